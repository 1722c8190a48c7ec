//! Exact counts of the observed values of one statistic.

use std::collections::BTreeMap;

use linprobe_model::index::ToIndex;

use crate::Error;

/// Values under this have a counter each. Larger ones are rare, or come in long runs.
const DENSE_LIMIT: u64 = 1 << 16;

/// The values `first`, `first + step`, …, of which there are `length`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Run {
    pub first: u64,
    pub step: u64,
    pub length: u64,
}

impl Run {
    pub fn consecutive(first: u64, length: u64) -> Self {
        Self { first, step: 1, length }
    }

    fn last(self) -> u64 {
        self.first + self.step * (self.length - 1)
    }

    fn count_up_to(self, k: u64) -> u64 {
        k.checked_sub(self.first).map_or(0, |past| (past / self.step).min(self.length - 1) + 1)
    }
}

/// How often each value of a statistic was seen. It holds at least one observation.
///
/// ```
/// use linprobe_sim::{BucketCount, BucketSize, Policy, Statistic, Table, Wrap};
///
/// let (bucket_size, buckets) = (BucketSize::new(1)?, BucketCount::new(10)?);
/// let mut table = Table::new(bucket_size, buckets, Policy::Fcfs, Wrap::Around)?;
/// for key in [10, 20, 30, 7] {
///     table.insert(key)?;
/// }
/// let measured = table.measure();
/// let displacement = measured.get(Statistic::DisplacementFcfs).expect("there are keys");
/// assert_eq!((displacement.count(0), displacement.total(), displacement.max()), (2, 4, 2));
/// assert_eq!([displacement.pmf(1), displacement.cdf(1), displacement.sf(1)], [0.25, 0.75, 0.25]);
/// assert_eq!(displacement.mean(), 0.75);
/// # Ok::<(), linprobe_sim::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Histogram {
    dense: Vec<u64>,
    /// Runs that reach past the dense counters, and how often each was seen. Keeping them whole
    /// is what lets a nearly full table of 10⁹ keys be measured in little memory.
    runs: BTreeMap<Run, u64>,
}

impl Histogram {
    pub(crate) fn new() -> Self {
        Self { dense: Vec::new(), runs: BTreeMap::new() }
    }

    /// One observation, which takes no more memory for being large.
    pub(crate) fn single(value: u64) -> Self {
        Self { dense: Vec::new(), runs: BTreeMap::from([(Run::consecutive(value, 1), 1)]) }
    }

    #[inline]
    pub(crate) fn add(&mut self, value: u64, times: u64) {
        match usize::try_from(value).ok().and_then(|index| self.dense.get_mut(index)) {
            Some(count) => *count += times,
            None => self.add_run(Run::consecutive(value, 1), times),
        }
    }

    #[inline(never)]
    pub(crate) fn add_run(&mut self, run: Run, times: u64) {
        if times == 0 || run.length == 0 {
            return;
        }
        if run.last() >= DENSE_LIMIT {
            *self.runs.entry(run).or_default() += times;
            return;
        }
        if self.dense.len() <= run.last().to_index() {
            self.dense.resize(run.last().to_index() + 1, 0);
        }
        for index in 0..run.length {
            self.dense[(run.first + index * run.step).to_index()] += times;
        }
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        self.dense.resize(self.dense.len().max(other.dense.len()), 0);
        self.dense.iter_mut().zip(&other.dense).for_each(|(count, more)| *count += more);
        other.long_runs().for_each(|(run, times)| self.add_run(run, times));
    }

    /// Everything seen, a single value being a run of one.
    pub(crate) fn runs(&self) -> impl Iterator<Item = (Run, u64)> {
        let singles = (0..).zip(&self.dense).filter(|&(_, &times)| times > 0);
        let singles = singles.map(|(value, &times)| (Run::consecutive(value, 1), times));
        singles.chain(self.long_runs())
    }

    fn long_runs(&self) -> impl Iterator<Item = (Run, u64)> {
        self.runs.iter().map(|(&run, &times)| (run, times))
    }

    /// The sum of all observations.
    pub(crate) fn sum(&self) -> u128 {
        let sum = |(run, times): (Run, u64)| {
            (u128::from(run.first) + u128::from(run.last())) * u128::from(run.length) / 2
                * u128::from(times)
        };
        let dense = (0..).zip(&self.dense).map(|(value, &times)| value * u128::from(times));
        dense.chain(self.long_runs().map(sum)).sum()
    }

    fn count_up_to(&self, k: u64) -> u64 {
        self.runs().map(|(run, times)| run.count_up_to(k) * times).sum()
    }

    /// The number of observations.
    pub fn total(&self) -> u64 {
        let in_runs = self.long_runs().map(|(run, times)| run.length * times);
        self.dense.iter().copied().chain(in_runs).sum()
    }

    /// The number of observations equal to `k`.
    pub fn count(&self, k: u64) -> u64 {
        self.count_up_to(k) - k.checked_sub(1).map_or(0, |below| self.count_up_to(below))
    }

    /// The share of observations equal to `k`.
    pub fn pmf(&self, k: u64) -> f64 {
        self.count(k) as f64 / self.total() as f64
    }

    /// The share of observations up to `k`.
    pub fn cdf(&self, k: u64) -> f64 {
        self.count_up_to(k) as f64 / self.total() as f64
    }

    /// The share of observations above `k`.
    pub fn sf(&self, k: u64) -> f64 {
        let total = self.total();
        (total - self.count_up_to(k)) as f64 / total as f64
    }

    /// The least k that at least a share `p` of the observations do not exceed. Fails unless
    /// 0 ≤ `p` ≤ 1.
    pub fn quantile(&self, p: f64) -> Result<u64, Error> {
        if !(0.0..=1.0).contains(&p) {
            let (value, domain) = (format!("{p:?}"), "from 0 to 1".to_owned());
            return Err(Error::OutOfDomain { name: "the quantile's level", value, domain });
        }
        let total = self.total() as f64;
        let (mut low, mut high) = (0, self.max());
        while low < high {
            let middle = low + (high - low) / 2;
            if self.count_up_to(middle) as f64 / total >= p {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        Ok(low)
    }

    /// The largest observation.
    pub fn max(&self) -> u64 {
        // The last dense counter is never 0.
        let in_runs = self.long_runs().map(|(run, _)| run.last());
        in_runs.fold(self.dense.len().saturating_sub(1) as u64, u64::max)
    }

    /// The mean of the observations.
    pub fn mean(&self) -> f64 {
        self.sum() as f64 / self.total() as f64
    }

    /// Their mean squared distance from the mean.
    pub fn variance(&self) -> f64 {
        let mean = self.mean();
        let squares = |(run, times): (Run, u64)| {
            let (step, length) = (run.step as f64, run.length as f64);
            let offset = (run.first as f64 + run.last() as f64) / 2.0 - mean;
            let within = step * step * (length * length - 1.0) / 12.0;
            times as f64 * length * (offset * offset + within)
        };
        self.runs().map(squares).sum::<f64>() / self.total() as f64
    }
}

#[cfg(test)]
mod tests {
    use proptest::{collection::vec, prelude::*, test_runner::RngSeed};

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::with_cases(64) })]

        #[test]
        fn runs_on_both_sides_of_the_dense_limit_act_as_their_values(
            runs in vec((DENSE_LIMIT - 300..DENSE_LIMIT + 100, 1..9_u64, 1..40_u64, 1..4_u64), 1..12),
            p in 0.01..1.0_f64,
        ) {
            let (mut histogram, mut values) = (Histogram::new(), Vec::new());
            for (first, step, length, times) in runs {
                histogram.add_run(Run { first, step, length }, times);
                values.extend((0..length * times).map(|index| first + index % length * step));
            }
            values.sort_unstable();
            let count = values.len() as f64;
            let mean = values.iter().sum::<u64>() as f64 / count;
            let variance = values.iter().map(|&v| (v as f64 - mean).powi(2)).sum::<f64>() / count;
            let k = values[(p * count).ceil().to_index() - 1];

            prop_assert_eq!(histogram.mean(), mean);
            prop_assert!((histogram.variance() - variance).abs() <= 1e-9 * variance);
            prop_assert_eq!(histogram.quantile(p), Ok(k));
            prop_assert!(histogram.quantile(p + 1.0).is_err() && histogram.quantile(f64::NAN).is_err());
            prop_assert_eq!(histogram.max(), values[values.len() - 1]);
            prop_assert_eq!(histogram.count(k), values.iter().filter(|&&v| v == k).count() as u64);
            prop_assert_eq!(histogram.sf(k), values.iter().filter(|&&v| v > k).count() as f64 / count);
        }
    }
}
