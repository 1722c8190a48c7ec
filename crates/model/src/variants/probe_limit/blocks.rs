//! Blocks of at most K buckets under FCFS. No key of such a block can have been dropped, so they
//! are as likely as in a table without a probe limit.
//!
//! Let p(ℓ, d) be the probability that a bucket which is not full holds d keys and follows exactly
//! ℓ full buckets. That block holds ℓb + d keys, so at load α
//!
//! ```text
//! p(ℓ, d) = (its value at load 1) · α^(ℓb + d) · e^(−(ℓ + 1)·b·(α − 1)).
//! ```

use crate::numeric::{
    dot::{add_scaled, dot},
    poisson::{self, ln_poisson},
    tree::exp_remainder,
};

/// Smaller factors are taken as 0, because subnormal numbers are slow.
const SMALLEST_FACTOR: f64 = 1e-290;

/// p(ℓ, d) at load 1, for ℓ < K.
pub(super) struct ShortBlocks {
    bucket_size: usize,
    shares: Vec<Vec<f64>>,
    /// (ℓ + 1)·p(ℓ, b − 1): the rate at which the last bucket of a block fills up.
    rates: Vec<f64>,
}

/// The same at another load.
pub(super) struct AtLoad<'a> {
    blocks: &'a ShortBlocks,
    /// The factor of p(ℓ, d) that depends on ℓ, and the factor that depends on d.
    by_run: Vec<f64>,
    by_keys: Vec<f64>,
    pub rates: Vec<f64>,
}

impl ShortBlocks {
    /// A block arises when a key joins its last bucket, or fills a bucket between two blocks.
    pub fn new(bucket_size: usize, limit: usize) -> Self {
        let b = bucket_size;
        let rate = |buckets: usize| ln_poisson((buckets * b - 1) as u64, 1.0).exp();
        let rates: Vec<f64> = (1..=limit).map(rate).collect();
        let mut shares = vec![poisson::weights(b as f64)[..b].to_vec()];
        for run in 1..limit {
            let mut row = vec![0.0; b];
            for (shorter, &rate) in shares.iter().rev().zip(&rates) {
                add_scaled(&mut row, rate, shorter);
            }
            let mut fewer = 0.0;
            for (keys, share) in row.iter_mut().enumerate() {
                *share = (*share + (run + 1) as f64 * fewer) * b as f64 / (run * b + keys) as f64;
                fewer = *share;
            }
            shares.push(row);
        }
        Self { bucket_size, shares, rates }
    }

    pub fn at(&self, load: f64) -> AtLoad<'_> {
        let (b, load) = (self.bucket_size as f64, load.max(SMALLEST_FACTOR));
        let (ln_load, flush) = (load.ln(), |it: f64| if it < SMALLEST_FACTOR { 0.0 } else { it });
        let (decay, ln_last_power) = (b * exp_remainder(ln_load), (b - 1.0) * ln_load);
        let falling = |ln_first: f64| {
            (0..self.rates.len()).map(move |run| flush((ln_first - run as f64 * decay).exp()))
        };
        // The powers of the load are scaled so that the largest is 1.
        let ratio = load.min(load.recip());
        let powers = std::iter::successors(Some(1.0), |power| Some(flush(power * ratio)));
        let mut by_keys: Vec<f64> = powers.take(self.bucket_size).collect();
        if load > 1.0 {
            by_keys.reverse();
        }
        let by_run = falling(b * (1.0 - load) + ln_last_power.max(0.0)).collect();
        let rates = falling(b * (1.0 - load) + ln_last_power).zip(&self.rates);
        AtLoad { blocks: self, by_run, by_keys, rates: rates.map(|(x, y)| x * y).collect() }
    }
}

impl AtLoad<'_> {
    /// The sum of p(ℓ, d) over d, for each ℓ.
    pub fn runs(&self) -> Vec<f64> {
        let rows = self.blocks.shares.iter().zip(&self.by_run);
        rows.map(|(row, &factor)| if factor > 0.0 { factor * dot(row, &self.by_keys) } else { 0.0 })
            .collect()
    }

    /// The sum of `weights[ℓ]`·p(ℓ, d) over ℓ, for each d.
    pub fn weighted(&self, weights: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut sums = vec![0.0; self.by_keys.len()];
        for ((row, factor), weight) in self.blocks.shares.iter().zip(&self.by_run).zip(weights) {
            if factor * weight >= SMALLEST_FACTOR {
                add_scaled(&mut sums, factor * weight, row);
            }
        }
        sums.iter_mut().zip(&self.by_keys).for_each(|(sum, power)| *sum *= power);
        sums
    }
}
