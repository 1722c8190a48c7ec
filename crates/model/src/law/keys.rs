//! The statistics that follow from the overflow into a bucket and the keys that hash to it.

use crate::{
    Statistic,
    index::ToIndex,
    law::{distribution::Law, tabulated::Tabulated},
    numeric::sums::window_sums,
};

#[derive(Debug, Clone)]
pub(crate) struct KeyLaws {
    bucket_size: u64,
    overflow: Tabulated,
    profile: Tabulated,
}

impl KeyLaws {
    /// `up_to_full` holds P(H = k) for k = 0..=b. Beyond that, H − b is the overflow.
    pub fn new(up_to_full: Vec<f64>, overflow: Tabulated, pgf_reach: f64) -> Self {
        let bucket_size = up_to_full.len() as u64 - 1;
        let mut weights = up_to_full;
        weights.extend((1..=overflow.last()).map(|k| overflow.pmf(k)));
        Self {
            bucket_size,
            profile: Tabulated::new(weights, overflow.decay(), pgf_reach),
            overflow,
        }
    }

    /// For a limit model, in which the keys that hash to a bucket, with the probabilities
    /// `arrivals`, are independent of the overflow that enters it.
    pub fn of_independent(
        bucket_size: usize,
        arrivals: &[f64],
        overflow: Tabulated,
        pgf_reach: f64,
    ) -> Self {
        let incoming: Vec<f64> = (0..=bucket_size as u64).map(|k| overflow.pmf(k)).collect();
        let sum_is = |k: usize| -> f64 {
            arrivals.iter().zip(incoming[..=k].iter().rev()).map(|(x, q)| x * q).sum()
        };
        Self::new((0..=bucket_size).map(sum_is).collect(), overflow, pgf_reach)
    }

    pub fn profile(&self) -> &Tabulated {
        &self.profile
    }

    /// Y = min(H, b).
    fn occupancy(&self) -> Tabulated {
        let not_full = (0..self.bucket_size).map(|k| self.profile.pmf(k));
        let weights = not_full.chain([self.profile.sf(self.bucket_size - 1)]).collect();
        Tabulated::new(weights, Tabulated::NO_TAIL, self.profile.pgf_reach())
    }

    /// P(C = c) is proportional to P(c < H ≤ c + b).
    fn robin_hood_rank(&self) -> Tabulated {
        let trying = (1..=self.profile.last() + self.bucket_size).map(|k| self.profile.pmf(k));
        let weights = window_sums(&Vec::from_iter(trying), self.bucket_size.to_index());
        Tabulated::new(weights, self.profile.decay(), self.profile.pgf_reach())
    }

    /// D = ⌊C / b⌋.
    fn robin_hood_displacement(&self) -> Tabulated {
        self.in_buckets(&self.robin_hood_rank())
    }

    /// ⌊H / b⌋.
    fn robin_hood_miss(&self) -> Tabulated {
        self.in_buckets(&self.profile)
    }

    fn in_buckets(&self, keys: &Tabulated) -> Tabulated {
        let b = self.bucket_size;
        let in_bucket = |d: u64| (d * b..(d + 1) * b).map(|c| keys.pmf(c)).sum();
        let weights = (0..=keys.last().div_ceil(b)).map(in_bucket).collect();
        Tabulated::new(weights, keys.decay() * b as f64, keys.pgf_reach() * b as f64)
    }

    /// For a statistic that the profile gives.
    pub fn law(&self, statistic: Statistic) -> Tabulated {
        match statistic {
            Statistic::Occupancy => self.occupancy(),
            Statistic::Profile => self.profile.clone(),
            Statistic::Overflow => self.overflow.clone(),
            Statistic::RobinHoodRank => self.robin_hood_rank(),
            Statistic::MissRobinHood => self.robin_hood_miss(),
            _ => self.robin_hood_displacement(),
        }
    }
}

/// A bucket has a key of rank v if more than v keys hash to it.
pub(crate) fn home_rank(arrivals: &Tabulated) -> Tabulated {
    let weights = (0..arrivals.last()).map(|rank| arrivals.sf(rank)).collect();
    Tabulated::new(weights, Tabulated::NO_TAIL, arrivals.pgf_reach())
}
