//! The distribution of the displacement under LCFS (last come, first served), which the paper
//! leaves open.
//!
//! A key moves on after every b arrivals at its bucket, so after c arrivals its displacement is
//! ⌊c/b⌋. The arrivals come from its home, the ℓ full buckets before that, and the ⌊c/b⌋ buckets
//! that it has passed. With t keys per bucket so far, ℓ grows by j at the rate Po(jt; jb − 1), a
//! Poisson probability. `flow` has the equations for the distribution of (c, ℓ), and `stepper`
//! integrates them from t = 0.

mod flow;
mod stepper;

use std::convert::Infallible;

use num_complex::Complex64;

use self::stepper::{Ray, Stepper};
use crate::{
    Distribution, index::ToIndex, law::tabulated::Tabulated, numeric::tree::exp_remainder,
};

/// The absolute accuracy of the distribution.
const ACCURACY: f64 = 1e-9;

/// A distribution follows runs until they are e^(−this) times rarer than the shortest.
pub(crate) const RUN_RARITY: f64 = 27.0;

/// A distribution that takes longer than this many seconds is refused.
pub(crate) const LONGEST_WAIT: f64 = 6.0;

/// A bound that rests on the equations is widened by this share, which is far above their error.
const MARGIN: f64 = 1e-3;

/// A bucket size and a real load.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Filling {
    pub bucket_size: u64,
    pub ln_load: f64,
}

impl Filling {
    /// ln R.
    pub fn decay(self) -> f64 {
        self.bucket_size as f64 * exp_remainder(self.ln_load)
    }

    fn keys_per_bucket(self) -> f64 {
        self.bucket_size as f64 * self.ln_load.exp()
    }

    /// About the seconds that it takes to get here, by a formula fitted to runs.
    pub fn seconds(self, rarity: f64) -> f64 {
        let (b, runs) = (self.bucket_size as f64, rarity / self.decay() + 8.0);
        let buckets =
            3.0 + 10.0 / (b * self.decay().sqrt()).sqrt() + 8.0 / (b * self.decay()).sqrt();
        let late = runs * runs * -b * self.ln_load.exp_m1() / 6.0;
        let early =
            (self.keys_per_bucket() + 30.0) * (buckets + 10.0) * 340.0 / (16.0 + b.min(100.0));
        (late + early) * (b + 2.0) * buckets * 4e-8
    }

    fn keys_by_displacement(self, mut stepper: Stepper) -> Vec<Complex64> {
        stepper.fill_to(self.keys_per_bucket());
        stepper.keys_by_displacement()
    }

    /// The limit model's distribution.
    pub fn law(self) -> Tabulated {
        let Ok(law) = self.averaged(&[(0.0, Complex64::ONE)], |_| Ok::<_, Infallible>(()));
        law
    }

    /// The sum over complex `loads` of this size, from the heaviest on, of the limit model's
    /// distribution at each one's angle times its weight.
    pub fn averaged<E>(
        self,
        loads: &[(f64, Complex64)],
        report: impl Fn(f64) -> Result<(), E>,
    ) -> Result<Tabulated, E> {
        let mut sums = Vec::new();
        for (done, &(angle, weight)) in loads.iter().enumerate() {
            report(done as f64 / loads.len() as f64)?;
            let ray = Ray { angle, weight: (weight.norm() / loads[0].1.norm()).sqrt() };
            let keys =
                self.keys_by_displacement(Stepper::new(self.bucket_size, RUN_RARITY, None, ray));
            sums.resize(sums.len().max(keys.len()), 0.0);
            sums.iter_mut().zip(keys).for_each(|(sum, keys)| *sum += (weight * keys).re);
        }
        Ok(Tabulated::ending(sums.into_iter().map(|sum| sum.max(0.0)).collect(), 1.0))
    }

    /// An upper bound on the limit model's P(D ≥ `passed`), which exceeds it by a thousandth of
    /// itself and by e^(−`rarity`).
    pub fn tail_bound(self, passed: u64, rarity: f64) -> f64 {
        let keys = self.keys_by_displacement(Stepper::new(
            self.bucket_size,
            rarity,
            Some(passed),
            Ray::REAL,
        ));
        let far: f64 =
            keys.iter().skip(passed.to_index_or_max().min(keys.len() - 1)).map(|it| it.re).sum();
        far.max(0.0) / self.keys_per_bucket() * (1.0 + MARGIN) + (-rarity).exp()
    }
}

pub(crate) fn distribution(law: &Tabulated) -> Distribution {
    Distribution::new(law.clone()).accurate_down_to(ACCURACY)
}
