//! Plots the tail of each kind of lookup: the share that read more than k buckets.

use linprobe_model::{Distribution, Error, Model};
use linprobe_sim::Histogram;

use super::{even_steps, log_steps, whole};
use crate::{
    failure::if_known,
    show::{
        figure::{Axis, Figure, Pen, Point, Scale, Series, stairs},
        search::Search,
    },
};

/// Predicted tails are followed down to here, unless they start lower.
const USUAL_FLOOR: f64 = 1e-6;

/// The axis ends this many times above the model's accuracy, so that all it shows is within 1%.
const ACCURACY_MARGIN: f64 = 100.0;

/// With more reads than this, a linear axis would squeeze the short tails into its corner.
const LONGEST_LINEAR: u64 = 30;

const CURVE_POINTS: u32 = 150;
const DOTS: u32 = 24;

/// The distributions and histograms count buckets passed; the figure counts buckets read.
#[derive(Default)]
pub struct Tails<'a> {
    predicted: Vec<(String, Pen, Distribution)>,
    observed: Vec<(String, Pen, &'a Histogram)>,
    budgets: Vec<(String, Pen, Point)>,
}

impl<'a> Tails<'a> {
    /// Adds a line, if `model` knows the tail of `search`. Tells whether it does.
    pub fn predict(
        &mut self,
        name: &str,
        model: &dyn Model,
        search: Search,
    ) -> Result<bool, Error> {
        let distribution = if_known(model.distribution(search.statistic()))?;
        let is_known = distribution.is_some();
        self.predicted.extend(distribution.map(|it| (name.to_owned(), Pen::of(search), it)));
        Ok(is_known)
    }

    /// Adds dots.
    pub fn observe(&mut self, name: &str, pen: Pen, passed: &'a Histogram) {
        self.observed.push((name.to_owned(), pen, passed));
    }

    /// Marks that at most a `share` of searches may take more than so many `reads`.
    pub fn budget(&mut self, name: &str, pen: Pen, reads: f64, share: f64) {
        self.budgets.push((name.to_owned(), pen.pointing(), (reads, share)));
    }

    pub fn figure(&self, subject: &str) -> Result<Figure, Error> {
        let floor = self.floor();
        let (mut series, mut too_rare, mut unseen) = (Vec::new(), Vec::new(), Vec::new());
        let mut longest = self.observed.iter().map(|(.., seen)| seen.max()).max().unwrap_or(0);
        for (name, pen, distribution) in &self.predicted {
            let end = distribution.isf(floor)?;
            longest = longest.max(end);
            match end {
                0 => too_rare.push(name.as_str()),
                _ => series.push(Series::line(name, *pen, curve(distribution, end, floor))),
            }
        }
        let longest = self.budgets.iter().map(|(.., at)| at.0 as u64).fold(longest, u64::max);
        let scale = if longest > LONGEST_LINEAR { Scale::Log } else { Scale::Whole };
        for (name, pen, seen) in &self.observed {
            match seen.max() {
                0 => unseen.push(name.as_str()),
                _ => series.push(Series::dots(name, *pen, dots(seen, longest, &scale))),
            }
        }

        let mut caption = Vec::new();
        if !series.is_empty() {
            caption.push(
                "A curve crosses 0.01 at its 99th percentile (p99), and 0.001 at p99.9.".to_owned(),
            );
            if unseen.len() < self.observed.len() {
                caption.push(
                    "The lowest dots come from only a few searches, so they are noisy.".to_owned(),
                );
            }
            if !self.budgets.is_empty() {
                caption.push("A budget is met if its curve passes through the tip of the wedge, or below it.".to_owned());
            }
            let wedges = self.budgets.iter().map(|(name, pen, at)| Series::dots(name, *pen, [*at]));
            series.extend(wedges);
        }
        if !too_rare.is_empty() {
            let names = too_rare.join("; ");
            caption
                .push(format!("A second read is too rare to draw, under {floor:.0e} ({names})."));
        }
        if !unseen.is_empty() {
            caption.push(format!("No search read a second bucket ({}).", unseen.join("; ")));
        }
        if caption.is_empty() {
            caption.push("No tails are drawn, since only means are known.".to_owned());
        }
        Ok(Figure {
            title: "How long the slow searches are".to_owned(),
            subject: subject.to_owned(),
            caption: caption.join(" "),
            x: Axis::new("Buckets read, k", scale).including(1.0).including(2.0),
            y: Axis::new("Share that read more than k", Scale::Log)
                .starting_at(floor)
                .ending_at(1.0),
            series,
        })
    }

    /// The power of ten at which the axis ends.
    fn floor(&self) -> f64 {
        let distributions = || self.predicted.iter().map(|(.., distribution)| distribution);
        let rarest_seen = self.observed.iter().map(|(.., seen)| 0.5 / seen.total() as f64);
        let wanted = rarest_seen.reduce(f64::min).unwrap_or_else(|| {
            let highest =
                distributions().map(|distribution| distribution.sf(0)).fold(0.0, f64::max);
            let budgets = self.budgets.iter().map(|(.., (_, share))| share / 10.0);
            budgets.fold(USUAL_FLOOR.min(highest / 1000.0), f64::min)
        });
        let accurate = distributions().map(Distribution::smallest_accurate).fold(1e-100, f64::max);
        10_f64.powf(wanted.log10().floor().max((accurate * ACCURACY_MARGIN).log10().round()))
    }
}

/// Up to `end` buckets passed, where the tail falls through the `floor`.
fn curve(distribution: &Distribution, end: u64, floor: f64) -> Vec<Point> {
    let reads = whole(log_steps(1.0, end as f64, CURVE_POINTS));
    let above =
        reads.into_iter().map(|reads| (reads as f64, distribution.sf(reads - 1).max(floor)));
    stairs(above.chain([(end as f64 + 1.0, floor)]))
}

/// Evenly spread along an axis that reaches `longest`, and the last.
fn dots(seen: &Histogram, longest: u64, scale: &Scale) -> Vec<Point> {
    let steps: Vec<f64> = match scale {
        Scale::Log => log_steps(1.0, longest as f64, DOTS).collect(),
        _ => even_steps(1.0, LONGEST_LINEAR as f64, LONGEST_LINEAR as u32).collect(),
    };
    let reads = whole(steps.into_iter().map(|reads| reads.min(seen.max() as f64)));
    reads.into_iter().map(|reads| (reads as f64, seen.sf(reads - 1))).collect()
}

#[cfg(test)]
mod tests {
    use linprobe_model::{BucketCount, BucketSize, ExactModel, KeyCount, Shape};

    use super::*;

    #[test]
    fn the_axis_ends_above_the_accuracy_of_the_model() {
        let floor = |buckets: u64| {
            let (size, keys) = (BucketSize::new(20).unwrap(), KeyCount::new(2 * buckets));
            let shape = Shape::new(size, BucketCount::new(buckets).unwrap(), keys).unwrap();
            let mut tails = Tails::default();
            assert!(tails.predict("miss", &ExactModel::new(shape), Search::Miss).unwrap());
            format!("{:.0e}", tails.floor())
        };
        // Some 6e-14 of the buckets are full, which only the smaller table resolves.
        assert_eq!([floor(100), floor(1_000_000)], ["1e-17", "1e-12"]);
    }
}
