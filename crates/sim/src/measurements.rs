//! The observations from one table.

use std::collections::BTreeMap;

use linprobe_model::Statistic;

use crate::{Histogram, Wrap};

/// Each statistic whose largest value in a table is a statistic too.
const WORST: [(Statistic, Statistic); 3] = [
    (Statistic::DisplacementFcfs, Statistic::MaxDisplacementFcfs),
    (Statistic::DisplacementRobinHood, Statistic::MaxDisplacementRobinHood),
    (Statistic::Block, Statistic::LongestBlock),
];

/// The histogram of each statistic in one table. See [`Histogram`] for an example.
#[derive(Debug, Clone)]
pub struct Measurements(BTreeMap<Statistic, Histogram>);

impl Measurements {
    /// Leaves out the statistics of which nothing was seen, and adds those of the whole table.
    pub(crate) fn new(
        wrap: Wrap,
        histograms: impl IntoIterator<Item = (Statistic, Histogram)>,
    ) -> Self {
        let seen = histograms.into_iter().filter(|(_, seen)| seen.runs().next().is_some());
        let mut all: BTreeMap<_, _> = seen.collect();
        for (statistic, worst) in WORST {
            let Some(largest) = all.get(&statistic).map(Histogram::max) else { continue };
            all.entry(worst).or_insert_with(Histogram::new).add(largest, 1);
        }
        // Each key is passed on once for each bucket of its displacement.
        if wrap == Wrap::Around && all.contains_key(&Statistic::HomeRank) {
            let total = u64::try_from(all[&Statistic::Overflow].sum()).unwrap_or(u64::MAX);
            all.insert(Statistic::TotalDisplacement, Histogram::single(total));
        }
        Self(all)
    }

    /// `None` where the statistic is not defined: the displacement under another policy, a
    /// key's statistics in an empty table, misses and blocks in a full table that wraps, or the
    /// total displacement in a table that does not wrap.
    pub fn get(&self, statistic: Statistic) -> Option<&Histogram> {
        self.0.get(&statistic)
    }

    pub(crate) fn into_histograms(self) -> impl Iterator<Item = (Statistic, Histogram)> {
        self.0.into_iter()
    }
}
