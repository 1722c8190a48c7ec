//! A distribution shifted by a constant.

use num_complex::Complex64;

use crate::law::{distribution::Law, moments::Moments};

/// The distribution of X + `offset`.
pub(crate) struct Shifted<L> {
    pub law: L,
    pub offset: u64,
}

impl<L: Law> Law for Shifted<L> {
    fn pmf(&self, k: u64) -> f64 {
        k.checked_sub(self.offset).map_or(0.0, |k| self.law.pmf(k))
    }

    fn cdf(&self, k: u64) -> f64 {
        k.checked_sub(self.offset).map_or(0.0, |k| self.law.cdf(k))
    }

    fn sf(&self, k: u64) -> f64 {
        k.checked_sub(self.offset).map_or(1.0, |k| self.law.sf(k))
    }

    fn origin(&self) -> f64 {
        self.offset as f64 + self.law.origin()
    }

    fn moments(&self) -> Moments {
        self.law.moments()
    }

    fn pgf(&self, q: Complex64) -> Complex64 {
        q.powf(self.offset as f64) * self.law.pgf(q)
    }

    /// Each step of the offset multiplies what the distribution left out by |q|.
    fn pgf_reach(&self) -> f64 {
        (self.law.pgf_reach().recip() + self.offset as f64).recip()
    }
}
