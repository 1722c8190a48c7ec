//! A statistic in six numbers: its mean, its variance and four percentiles.

use std::time::Duration;

use linprobe_model::{Error, Model, Policy, Statistic};
use linprobe_sim::{Histogram, Wrap, estimates::LEVELS};
use serde::Serialize;

use super::{
    grid::Grid,
    number::{or_missing, real},
    search::Search,
};
use crate::{Message, failure::if_known, message, message::call};

pub const QUANTILE_NAMES: [&str; 4] = ["p50", "p90", "p99", "p99.9"];

/// A summary of every statistic waits no longer than this for any one.
const MOMENT: Duration = Duration::from_millis(80);

/// What is not known, or not defined, is missing.
#[derive(Debug, Clone, Copy, Default, Serialize)]
pub struct Summary {
    pub mean: Option<f64>,
    pub variance: Option<f64>,
    pub p50: Option<u64>,
    pub p90: Option<u64>,
    pub p99: Option<u64>,
    #[serde(rename = "p99.9")]
    pub p999: Option<u64>,
}

/// The costs of the searches in a table with one policy.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct BucketsRead {
    pub hit: Summary,
    pub miss: Summary,
    /// Empty under another policy.
    #[serde(rename = "miss-robin-hood")]
    pub robin_hood_miss: Summary,
}

impl Summary {
    pub const FIELDS: [&str; 6] = ["mean", "variance", "p50", "p90", "p99", "p99.9"];

    pub fn new(mean: f64, variance: f64, [p50, p90, p99, p999]: [Option<u64>; 4]) -> Self {
        // An integral that fails its own check gives NaN.
        let [mean, variance] = [mean, variance].map(|it| (!it.is_nan()).then_some(it));
        Self { mean, variance, p50, p90, p99, p999 }
    }

    /// As much as `model` knows and is quick to tell, which may be only the mean, or nothing.
    pub fn predicted(model: &dyn Model, statistic: Statistic) -> Result<Self, Error> {
        Self::within(MOMENT, model, statistic)
    }

    /// The same, for a distribution that is worth a longer `wait`.
    pub fn within(wait: Duration, model: &dyn Model, statistic: Statistic) -> Result<Self, Error> {
        match (model.time_needed(statistic) > wait, statistic.is_maximum()) {
            (false, _) => Self::at_any_cost(model, statistic),
            (true, false) => Self::moments_only(model, statistic),
            (true, true) => Ok(Self::default()),
        }
    }

    /// The moments that are known without the distribution.
    fn moments_only(model: &dyn Model, statistic: Statistic) -> Result<Self, Error> {
        let variance = match statistic {
            Statistic::TotalDisplacement => if_known(model.variance(statistic))?,
            _ => None,
        };
        Ok(Self { mean: if_known(model.mean(statistic))?, variance, ..Self::default() })
    }

    pub fn at_any_cost(model: &dyn Model, statistic: Statistic) -> Result<Self, Error> {
        match model.distribution(statistic) {
            Ok(distribution) => {
                let quantiles = LEVELS.map(|level| distribution.quantile(level).ok());
                // The costs of searching are those that a plan was held to, to the last digit.
                let is_cost = statistic == Statistic::Miss
                    || Policy::ALL.iter().any(|it| it.displacement() == statistic);
                let mean = if is_cost { model.mean(statistic)? } else { distribution.mean() };
                Ok(Self::new(mean, distribution.variance(), quantiles))
            }
            Err(
                Error::TableOutOfReach { .. } | Error::Undefined { .. } | Error::Unsupported { .. },
            ) => Self::moments_only(model, statistic),
            Err(error) => Err(error),
        }
    }

    /// Tells where to get the distributions among `statistics` that [`predicted`](Self::predicted) skips.
    pub fn left_to_dist(
        model: &dyn Model,
        statistics: impl Iterator<Item = Statistic>,
    ) -> Option<Message> {
        let costly: Vec<_> =
            statistics.filter(|&it| model.time_needed(it) > MOMENT).map(Statistic::name).collect();
        let names = costly.join(", ");
        (!costly.is_empty()).then(|| {
            message!(
                "Exact figures for these take longer to compute, so ask {} for them: {}.",
                call("dist", []),
                names
            )
        })
    }

    /// The model's table wraps. Only the overflow has the same distribution in one that does not.
    pub fn predicted_with(
        wrap: Wrap,
        model: &dyn Model,
        statistic: Statistic,
    ) -> Result<Self, Error> {
        match wrap {
            Wrap::Never if statistic != Statistic::Overflow => Ok(Self::default()),
            _ => Self::predicted(model, statistic),
        }
    }

    pub fn observed(histogram: &Histogram) -> Self {
        let quantiles = LEVELS.map(|level| histogram.quantile(level).ok());
        Self::new(histogram.mean(), histogram.variance(), quantiles)
    }

    /// A search reads one bucket more than it passes.
    pub fn in_buckets_read(self) -> Self {
        let [p50, p90, p99, p999] = self.quantiles().map(|k| k.map(|k| k + 1));
        Self { mean: self.mean.map(|mean| mean + 1.0), p50, p90, p99, p999, ..self }
    }

    /// A row for each search, whose summary is in buckets read.
    pub fn grid_of_reads(searches: &[(Search, Self)]) -> Grid {
        let mut grid = Grid::new(["Buckets read", "mean"].iter().chain(&QUANTILE_NAMES));
        searches.iter().for_each(|(search, reads)| grid.row(search.title(), reads.cells()));
        grid
    }

    /// The mean and the quantiles, for people.
    pub fn cells(self) -> impl Iterator<Item = String> {
        [or_missing(self.mean, real)]
            .into_iter()
            .chain(self.quantiles().map(|k| or_missing(k, |k| k.to_string())))
    }

    pub fn quantiles(self) -> [Option<u64>; 4] {
        [self.p50, self.p90, self.p99, self.p999]
    }
}
