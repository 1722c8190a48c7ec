//! The number X of keys that hash to a bucket: the copies of a Poisson number of distinct keys.

use super::work::Work;
use crate::{
    Copies, Error, Load,
    index::ToIndex,
    numeric::{
        search::{crossing, gcd},
        tree::exp_remainder,
    },
};

/// Probabilities below e^(−this) are left out.
pub(super) const RARITY: f64 = 345.0;

/// The largest exponent that a double can take.
const LARGEST_EXPONENT: f64 = 700.0;

/// Panjer's recursion starts from 1 instead of P(X = 0), and is scaled down when it passes this.
const RESCALE: f64 = 1e100;

/// A term of that recursion costs as much as this many terms of a contiguous sum.
const SCATTERED_TERM: usize = 8;

/// Keys and slots are counted in groups, whose size divides the bucket size and every number of
/// copies. Otherwise most counts would be impossible, and the overflow would have no smooth tail.
#[derive(Debug, Clone)]
pub(super) struct Arrivals {
    pub group: u64,
    pub bucket_size: usize,
    pub load: Load,
    /// Each number of copies in ascending order, with the mean number of such keys per bucket.
    rates: Vec<(usize, f64)>,
}

impl Arrivals {
    pub fn new(bucket_size: u64, load: Load, copies: &Copies) -> Self {
        let group = copies.shares().iter().fold(bucket_size, |group, it| gcd(group, it.0));
        let distinct = bucket_size as f64 * load.get() / copies.mean();
        let rates = copies.shares().iter().map(|it| ((it.0 / group).to_index(), distinct * it.1));
        Self { group, bucket_size: (bucket_size / group).to_index(), load, rates: rates.collect() }
    }

    pub fn mean(&self) -> f64 {
        self.bucket_size as f64 * self.load.get()
    }

    /// The θ > 0 with E e^(θ(X − b)) = 1. The overflow's tail falls by e^(−θ) per key.
    pub fn decay(&self) -> f64 {
        let free = self.bucket_size as f64 * self.load.free();
        crossing(1e-15, self.steepest(), |decay| self.curvature(decay) >= decay * free)
    }

    /// ln E e^(`tilt`·(X − E X)).
    fn curvature(&self, tilt: f64) -> f64 {
        self.rates.iter().map(|&(copies, rate)| rate * exp_remainder(tilt * copies as f64)).sum()
    }

    fn steepest(&self) -> f64 {
        LARGEST_EXPONENT / self.rates[self.rates.len() - 1].0 as f64
    }

    /// P(X = 0), P(X = 1), …, up to where Chernoff's bound shows that the rest is negligible.
    pub fn probabilities(&self) -> Result<Vec<f64>, Error> {
        let tilts = (0..64).map(|index| self.steepest() * 0.8_f64.powi(index));
        let bounds = tilts.map(|tilt| self.mean() + (self.curvature(tilt) + RARITY) / tilt);
        let length = bounds.fold(f64::INFINITY, f64::min).to_index() + 2;
        Work::default().add(length, SCATTERED_TERM * self.rates.len())?;

        let smallest = (-RARITY).exp();
        let mut weights = vec![1.0];
        for keys in 1..length {
            let fitting = self.rates.iter().take_while(|(copies, _)| *copies <= keys);
            let terms =
                fitting.map(|&(copies, rate)| copies as f64 * rate * weights[keys - copies]);
            let weight = terms.sum::<f64>() / keys as f64;
            weights.push(if weight < smallest * smallest { 0.0 } else { weight });
            if weight > RESCALE {
                weights.iter_mut().for_each(|weight| *weight /= RESCALE);
            }
        }
        let total: f64 = weights.iter().rev().sum();
        weights
            .iter_mut()
            .for_each(|it| *it = if *it < smallest * total { 0.0 } else { *it / total });
        while weights.pop_if(|it| *it == 0.0).is_some() {}
        Ok(weights)
    }
}
