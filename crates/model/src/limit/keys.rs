//! The statistics that follow from the overflow into a bucket and the keys that hash to it.

use super::{Parameters, overflow};
use crate::{distribution::Law, tabulated::Tabulated};

#[derive(Debug, Clone)]
pub(super) struct KeyLaws {
    bucket_size: u64,
    arrivals: Tabulated,
    overflow: Tabulated,
    profile: Tabulated,
}

impl KeyLaws {
    pub fn new(parameters: Parameters) -> Self {
        let b = parameters.bucket_size;
        let arrivals = overflow::arrivals(parameters.keys_per_bucket());
        let overflow = overflow::law(parameters, &arrivals);

        // H = X + Q up to b keys; beyond, H − b is the bucket's own overflow.
        let incoming: Vec<f64> = (0..=b as u64).map(|k| overflow.pmf(k)).collect();
        let sum_is = |k: usize| -> f64 {
            arrivals.iter().zip(incoming[..=k].iter().rev()).map(|(x, q)| x * q).sum()
        };
        let passed_on = (1..=overflow.last()).map(|k| overflow.pmf(k));
        let weights = (0..=b).map(sum_is).chain(passed_on).collect();

        let pgf_reach = overflow::truncated_pgf_reach(parameters, b);
        Self {
            bucket_size: b as u64,
            arrivals: Tabulated::new(arrivals, Tabulated::NO_TAIL, pgf_reach),
            profile: Tabulated::new(weights, overflow.decay(), pgf_reach),
            overflow,
        }
    }

    pub fn overflow(&self) -> &Tabulated {
        &self.overflow
    }

    pub fn profile(&self) -> &Tabulated {
        &self.profile
    }

    /// Y = min(H, b).
    pub fn occupancy(&self) -> Tabulated {
        let not_full = (0..self.bucket_size).map(|k| self.profile.pmf(k));
        let weights = not_full.chain([self.profile.sf(self.bucket_size - 1)]).collect();
        Tabulated::new(weights, Tabulated::NO_TAIL, self.profile.pgf_reach())
    }

    /// A bucket has a key of rank v if more than v keys hash to it.
    pub fn home_rank(&self) -> Tabulated {
        let weights = (0..self.arrivals.last()).map(|rank| self.arrivals.sf(rank)).collect();
        Tabulated::new(weights, Tabulated::NO_TAIL, self.arrivals.pgf_reach())
    }

    /// P(C = c) is proportional to P(c < H ≤ c + b).
    pub fn robin_hood_rank(&self) -> Tabulated {
        // The window holds at least about 1 − α of the tail, so at most four digits cancel.
        let window = |rank| self.profile.sf(rank) - self.profile.sf(rank + self.bucket_size);
        let weights = (0..=self.profile.last()).map(window).collect();
        Tabulated::new(weights, self.profile.decay(), self.profile.pgf_reach())
    }

    /// D = ⌊C / b⌋.
    pub fn robin_hood_displacement(&self) -> Tabulated {
        let (b, rank) = (self.bucket_size, self.robin_hood_rank());
        let in_bucket = |d: u64| (d * b..(d + 1) * b).map(|c| rank.pmf(c)).sum();
        let weights = (0..=rank.last().div_ceil(b)).map(in_bucket).collect();
        Tabulated::new(weights, rank.decay() * b as f64, rank.pgf_reach() * b as f64)
    }
}
