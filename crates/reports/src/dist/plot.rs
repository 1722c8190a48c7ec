//! Plots the rows that `dist` prints, with the probabilities on a log axis.

use crate::show::{
    figure::{Axis, Figure, Pen, Point, Scale, Series, stairs},
    number::real,
};
use linprobe_model::Statistic;

use super::chart::Chart;

/// More dots than this would run together, so a line joins them instead.
const MOST_DOTS: usize = 60;

/// Rows nearer than this share of the axis are closer than can be seen.
const RESOLUTION: f64 = 0.001;

/// No probability under `floor` is drawn.
pub fn of(chart: &Chart<f64>, floor: f64) -> Figure {
    let statistic = chart.statistic;
    let is_drawn = |&row: &usize| chart.pmf[row].max(chart.sf[row]) >= floor;
    let mut rows: Vec<usize> = (0..chart.k.len()).filter(is_drawn).collect();
    rows.sort_by_key(|&row| chart.k[row]);
    rows.dedup_by_key(|row| chart.k[*row]);

    // Rows that were sampled ever more thinly need a log axis, where there is no k = 0.
    let k = |index: usize| rows.get(index).map_or(0, |&row| chart.k[row]) as f64;
    let (first, middle) = (k(0), k(rows.len().saturating_sub(1) / 2));
    let last = k(rows.len().saturating_sub(1));
    let is_log = last > 10.0 * middle.max(10.0);
    let shift = if is_log && first == 0.0 { 1.0 } else { 0.0 };

    let column = |values: &[f64]| {
        let points = rows.iter().map(|&row| (chart.k[row] as f64 + shift, values[row]));
        let mut points: Vec<Point> = points.filter(|&(_, p)| p >= floor).collect();
        if !is_log && rows.len() > MOST_DOTS {
            points.dedup_by(|next, kept| next.0 - kept.0 < RESOLUTION * (last - first));
        }
        points
    };
    let (pmf, sf) = (column(&chart.pmf), column(&chart.sf));
    let is_whole_range = last - first < rows.len() as f64;
    let series = if rows.len() > MOST_DOTS {
        vec![Series::line("P(X = k)", Pen::BLUE, pmf), Series::line("P(X > k)", Pen::RED, sf)]
    } else if is_whole_range && sf.len() > 1 {
        let tail = stairs(sf.iter().copied().chain(sf.last().map(|&(k, p)| (k + 1.0, p))));
        vec![Series::line("P(X > k)", Pen::RED, tail), Series::dots("P(X = k)", Pen::BLUE, pmf)]
    } else {
        vec![Series::dots("P(X > k)", Pen::RED, sf), Series::dots("P(X = k)", Pen::BLUE, pmf)]
    };

    let name = format!("{}, in {}", if shift > 0.0 { "k + 1" } else { "k" }, unit(statistic));
    let mean = chart.mean.map(|mean| format!(", with mean {}", real(mean)));
    Figure {
        title: format!("X = {statistic}{}", mean.unwrap_or_default()),
        subject: [chart.model.to_string(), chart.design.line()]
            .join(". ")
            .trim_end_matches(". ")
            .to_owned(),
        caption: format!("Nothing to draw: at these k every probability is under {floor:.0e}."),
        x: Axis::new(&name, if is_log { Scale::Log } else { Scale::Whole }).including(first + 1.0),
        y: Axis::new("Probability", Scale::Log).including(0.1).ending_at(1.0),
        series,
    }
}

fn unit(statistic: Statistic) -> &'static str {
    match statistic {
        Statistic::DisplacementFcfs
        | Statistic::DisplacementRobinHood
        | Statistic::DisplacementLcfs
        | Statistic::MaxDisplacementFcfs
        | Statistic::MaxDisplacementRobinHood
        | Statistic::TotalDisplacement
        | Statistic::MissRobinHood
        | Statistic::Miss => "buckets passed",
        Statistic::Block | Statistic::BlockAtBucket | Statistic::LongestBlock => "buckets",
        _ => "keys",
    }
}
