//! The observed and expected costs that an audit compares.

use std::time::Duration;

use linprobe_model::{ExactModel, Model, Policy, Statistic};

use crate::{Error, Histogram, Measurements, Observation, Outcome};

/// A distribution that takes longer is measured in random tables instead.
const LONGEST_WAIT: Duration = Duration::from_millis(400);

/// What a table costs, observed or expected. See [`Auditor`](crate::Auditor) for an example.
///
/// A full table has no blocks and its misses never end, so those figures are then `None`.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Costs {
    /// The mean displacement of a key, which is the same under every policy.
    pub mean_displacement: f64,
    /// The displacement that 99% of keys do not exceed.
    pub p99_displacement: u64,
    /// The displacement that 99.9% of keys do not exceed.
    pub p999_displacement: u64,
    /// The largest displacement; when expected, its mean over random tables.
    pub max_displacement: f64,
    /// The full buckets that a miss passes on average, if its home is random.
    pub mean_miss: Option<f64>,
    /// The buckets in the longest block; when expected, its mean over random tables.
    pub longest_block: Option<f64>,
    /// Whether the percentiles are the exact model's, and not measured in tables.
    pub has_exact_percentiles: bool,
    /// The same for the largest displacement.
    pub has_exact_max_displacement: bool,
    /// The same for the longest block.
    pub has_exact_longest_block: bool,
}

impl Costs {
    /// From histograms, with `maximum` giving a statistic's largest value.
    fn new<'a>(
        policy: Policy,
        histogram: impl Fn(Statistic) -> Option<&'a Histogram>,
        maximum: impl Fn(Statistic) -> Option<f64>,
    ) -> Result<Self, Error> {
        let displacement = histogram(policy.displacement()).ok_or(Error::NoKeys)?;
        Ok(Self {
            mean_displacement: displacement.mean(),
            p99_displacement: displacement.quantile(0.99)?,
            p999_displacement: displacement.quantile(0.999)?,
            max_displacement: maximum(policy.displacement()).ok_or(Error::NoKeys)?,
            mean_miss: histogram(Statistic::Miss).map(Histogram::mean),
            longest_block: maximum(Statistic::Block),
            has_exact_percentiles: false,
            has_exact_max_displacement: false,
            has_exact_longest_block: false,
        })
    }

    pub(super) fn observed(policy: Policy, table: &Measurements) -> Result<Self, Error> {
        let maximum = |statistic| table.get(statistic).map(|seen| seen.max() as f64);
        Self::new(policy, |statistic| table.get(statistic), maximum)
    }

    pub(super) fn simulated(policy: Policy, tables: &Outcome) -> Result<Self, Error> {
        let histogram = |statistic| tables.get(statistic).map(Observation::histogram);
        let maximum = |statistic| tables.get(statistic).map(Observation::mean_maximum);
        Self::new(policy, histogram, maximum)
    }

    /// Replaces the figures that `model` knows and is quick to tell.
    pub(super) fn overruled(mut self, policy: Policy, model: &ExactModel) -> Result<Self, Error> {
        self.mean_displacement = model.mean(policy.displacement())?;
        self.mean_miss = model.mean(Statistic::Miss).ok();
        let law = |statistic| {
            let is_quick = model.time_needed(statistic) <= LONGEST_WAIT;
            is_quick.then(|| model.distribution(statistic).ok()).flatten()
        };
        let mean = |statistic| law(statistic).map(|law| law.mean()).filter(|mean| !mean.is_nan());
        let (farthest, longest) = rayon::join(
            || policy.max_displacement().and_then(mean),
            || mean(Statistic::LongestBlock),
        );
        (self.has_exact_max_displacement, self.has_exact_longest_block) =
            (farthest.is_some(), longest.is_some());
        self.max_displacement = farthest.unwrap_or(self.max_displacement);
        self.longest_block = longest.or(self.longest_block);
        if let Some(displacement) = law(policy.displacement()) {
            self.p99_displacement = displacement.quantile(0.99)?;
            self.p999_displacement = displacement.quantile(0.999)?;
            self.has_exact_percentiles = true;
        }
        Ok(self)
    }
}
