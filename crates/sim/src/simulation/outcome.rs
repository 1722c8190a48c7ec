//! The combined observations from many tables.

use std::collections::{BTreeMap, btree_map::Entry};

use linprobe_model::Statistic;

use super::estimate::Ratio;
use crate::Histogram;

/// The results of a [`Simulation`](crate::Simulation); see there for an example.
#[derive(Debug, Clone)]
pub struct Outcome {
    pub(super) trials: u64,
    pub(super) observations: BTreeMap<Statistic, Observation>,
}

impl Outcome {
    /// The number of tables filled.
    pub fn trials(&self) -> u64 {
        self.trials
    }

    /// `None` where the statistic is not defined, as for [`Measurements`](crate::Measurements).
    pub fn get(&self, statistic: Statistic) -> Option<&Observation> {
        self.observations.get(&statistic)
    }
}

/// One statistic over all the tables. See [`Simulation`](crate::Simulation) for an example.
#[derive(Debug, Clone)]
pub struct Observation {
    histogram: Histogram,
    ratio: Ratio,
    sum_of_maxima: u128,
}

impl Observation {
    pub(crate) fn of_one_table(histogram: Histogram) -> Self {
        let ratio = Ratio::of_one_table(histogram.sum() as f64, histogram.total() as f64);
        Self { sum_of_maxima: histogram.max().into(), histogram, ratio }
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        self.histogram.merge(&other.histogram);
        self.ratio.merge(&other.ratio);
        self.sum_of_maxima += other.sum_of_maxima;
    }

    pub(super) fn merge_into(self, entry: Entry<'_, Statistic, Self>) {
        entry.and_modify(|all| all.merge(&self)).or_insert(self);
    }

    /// The observations of all tables together.
    pub fn histogram(&self) -> &Histogram {
        &self.histogram
    }

    /// A 95% confidence interval for the mean, from the spread between tables; `None` for a
    /// single table. It is approximate where only a few tables differ from the rest.
    pub fn confidence_interval(&self) -> Option<(f64, f64)> {
        let mean = self.histogram.mean();
        self.ratio.margin().map(|margin| ((mean - margin).max(0.0), mean + margin))
    }

    /// The largest value in a table, averaged over the tables.
    pub fn mean_maximum(&self) -> f64 {
        self.sum_of_maxima as f64 / self.ratio.tables() as f64
    }
}
