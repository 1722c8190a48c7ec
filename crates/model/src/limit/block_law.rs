//! A run of full buckets together with the keys in the bucket that ends it.
//!
//! Across the cut, the paper's `psiby` jumps by the block length's jump times
//! ∏_{ℓ≥1} (t − ζ_ℓ)/(1 − ζ_ℓ). So within each component of the mixture the last bucket's keys
//! are independent of the length, and that polynomial is their generating function.

use std::fmt;

use num_complex::Complex64;

use super::{
    cut::{Cut, Sampling},
    polynomial::EXPANSION_REACH,
    runs,
};
use crate::{
    Complex, Error,
    law::{
        distribution::{Law, check_in_disc},
        mixture::Mixture,
        moments::Moments,
        tabulated::{Tabulated, geometric_pgf},
    },
};

#[derive(Clone)]
struct RunAndEnd {
    bucket_size: u64,
    run: Mixture,
    /// The last bucket's keys, for each of the run's components.
    ends: Vec<Tabulated>,
}

impl RunAndEnd {
    fn new(cut: &Cut, sampling: Sampling) -> Self {
        let (b, load) = (cut.parameters.bucket_size, cut.parameters.load.get());
        let reach = EXPANSION_REACH / b as f64;
        let end = |weights| Tabulated::new(weights, Tabulated::NO_TAIL, reach);
        Self {
            bucket_size: b as u64,
            run: runs::full_buckets(cut, sampling),
            ends: cut.components.iter().map(|c| end(c.polynomial.expand(load))).collect(),
        }
    }

    fn components(&self) -> impl Iterator<Item = (f64, f64, &Tabulated)> {
        self.run.laws().zip(&self.ends).map(|((weight, decay), end)| (weight, decay, end))
    }

    /// The probability of exactly `full` full buckets and a last bucket of which `event` tells.
    fn probability(&self, full: u64, event: impl Fn(&Tabulated) -> f64) -> f64 {
        let one = |(weight, decay, end): (f64, f64, _)| {
            -weight * (-decay).exp_m1() * (-(full as f64) * decay).exp() * event(end)
        };
        self.components().map(one).sum()
    }

    /// E q^full · t^keys.
    fn pgf(&self, one_minus_q: Complex64, t: Complex64) -> Complex64 {
        let one = |(weight, decay, end): (f64, f64, &Tabulated)| {
            weight * geometric_pgf(decay, one_minus_q) * end.pgf(t)
        };
        self.components().map(one).sum()
    }
}

/// The joint distribution of a block's length B and the keys Y_B in its last bucket.
///
/// ```
/// use linprobe_model::{BucketSize, LimitModel};
///
/// let law = LimitModel::new(BucketSize::new(2)?, "0.5".parse()?)?.block_law();
/// // A block of one empty bucket: none of the Poisson(1) keys came.
/// assert!((law.pmf(1, 0) - (-1.0_f64).exp()).abs() < 1e-12);
/// // The last bucket is never full.
/// assert_eq!(law.pmf(3, 2), 0.0);
/// # Ok::<(), linprobe_model::Error>(())
/// ```
#[derive(Clone)]
pub struct BlockLaw(RunAndEnd);

impl BlockLaw {
    pub(super) fn new(cut: &Cut) -> Self {
        Self(RunAndEnd::new(cut, Sampling::ByBlock))
    }

    /// P(B = `length`, Y_B = `last_bucket_keys`).
    pub fn pmf(&self, length: u64, last_bucket_keys: u64) -> f64 {
        let joint = |full| self.0.probability(full, |end| end.pmf(last_bucket_keys));
        length.checked_sub(1).map_or(0.0, joint).clamp(0.0, 1.0)
    }

    /// E q^B · t^(Y_B), which is t^b − ∏(t − ζ_ℓ(q)): the paper's `psiby`.
    ///
    /// Each of `q` and `t` may lie in a disc larger than the unit disc, as for
    /// [`Distribution::pgf`](crate::Distribution::pgf).
    pub fn pgf(&self, q: Complex, t: Complex) -> Result<Complex, Error> {
        check_in_disc("|q|", q, self.0.run.pgf_reach())?;
        check_in_disc("|t|", t, self.0.ends[0].pgf_reach())?;
        Ok(q * Complex::wrap(self.0.pgf(1.0 - q.inner(), t.inner())))
    }
}

impl fmt::Debug for BlockLaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BlockLaw").finish_non_exhaustive()
    }
}

/// Ũ = b·U + the keys in the bucket where the search ends.
pub(super) struct MissKeys {
    law: RunAndEnd,
    keys_per_bucket: f64,
}

impl MissKeys {
    pub fn new(cut: &Cut) -> Self {
        Self {
            law: RunAndEnd::new(cut, Sampling::ByBucket),
            keys_per_bucket: cut.parameters.keys_per_bucket(),
        }
    }

    fn split(&self, k: u64) -> (u64, u64) {
        (k / self.law.bucket_size, k % self.law.bucket_size)
    }
}

impl Law for MissKeys {
    fn pmf(&self, k: u64) -> f64 {
        let (full, keys) = self.split(k);
        self.law.probability(full, |end| end.pmf(keys))
    }

    fn cdf(&self, k: u64) -> f64 {
        let (full, keys) = self.split(k);
        let shorter = full.checked_sub(1).map_or(0.0, |fewer| self.law.run.cdf(fewer));
        shorter + self.law.probability(full, |end| end.cdf(keys))
    }

    fn sf(&self, k: u64) -> f64 {
        let (full, keys) = self.split(k);
        self.law.run.sf(full) + self.law.probability(full, |end| end.sf(keys))
    }

    fn origin(&self) -> f64 {
        self.keys_per_bucket.floor()
    }

    fn moments(&self) -> Moments {
        let one = |(weight, decay, end): (f64, f64, &Tabulated)| {
            let in_full_buckets = Moments::geometric(decay).scaled(self.law.bucket_size as f64);
            in_full_buckets.plus(end.moments_about(self.origin())).weighted(weight)
        };
        self.law.components().map(one).sum()
    }

    fn pgf(&self, q: Complex64) -> Complex64 {
        // 1 − q^b, factored so that it keeps its digits near q = 1.
        let powers = (0..self.law.bucket_size).fold(Complex64::ZERO, |sum, _| sum * q + 1.0);
        self.law.pgf((1.0 - q) * powers, q)
    }

    fn pgf_reach(&self) -> f64 {
        self.law.run.pgf_reach() / self.law.bucket_size as f64
    }
}
