//! A statistic in six numbers, predicted or observed.

use linprobe_model::{Error, LimitModel, Statistic};
use linprobe_sim::Histogram;
use serde::Serialize;

use super::number::or_missing;

pub const QUANTILE_NAMES: [&str; 4] = ["p50", "p90", "p99", "p99.9"];
const LEVELS: [f64; 4] = [0.5, 0.9, 0.99, 0.999];

/// Only the mean is always known.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Summary {
    pub mean: f64,
    pub variance: Option<f64>,
    p50: Option<u64>,
    p90: Option<u64>,
    p99: Option<u64>,
    #[serde(rename = "p99.9")]
    pub p999: Option<u64>,
}

impl Summary {
    fn new(mean: f64, variance: Option<f64>, [p50, p90, p99, p999]: [Option<u64>; 4]) -> Self {
        Self { mean, variance, p50, p90, p99, p999 }
    }

    pub fn predicted(model: &LimitModel, statistic: Statistic) -> Result<Self, Error> {
        match model.distribution(statistic) {
            Ok(law) => {
                let quantiles = LEVELS.map(|level| law.quantile(level).ok());
                Ok(Self::new(law.mean(), Some(law.variance()), quantiles))
            }
            Err(Error::OnlyMeanKnown) => Ok(Self::new(model.mean(statistic)?, None, [None; 4])),
            Err(error) => Err(error),
        }
    }

    pub fn observed(histogram: &Histogram) -> Self {
        let quantiles = LEVELS.map(|level| histogram.quantile(level));
        Self::new(histogram.mean(), Some(histogram.variance()), quantiles)
    }

    /// A search reads one bucket more than it passes.
    pub fn in_buckets_read(self) -> Self {
        Self::new(self.mean + 1.0, self.variance, self.quantiles().map(|k| k.map(|k| k + 1)))
    }

    pub fn quantiles(self) -> [Option<u64>; 4] {
        [self.p50, self.p90, self.p99, self.p999]
    }

    pub fn quantile_cells(self) -> [String; 4] {
        self.quantiles().map(|k| or_missing(k, |k| k.to_string()))
    }
}
