//! The distribution of a count of keys, given the distribution of a count of equal groups of keys.

use num_complex::Complex64;

use crate::law::{distribution::Law, moments::Moments};

/// The distribution of `factor` · X + U, where U is independent and uniform on 0..`width`.
pub(crate) struct Stretched<L> {
    pub law: L,
    pub factor: u64,
    /// From 1 to `factor`.
    pub width: u64,
}

impl<L: Law> Stretched<L> {
    /// The probability that X is in the group of `k` and that U takes one of `offsets` values.
    fn part(&self, k: u64, offsets: u64) -> f64 {
        self.law.pmf(k / self.factor) * (offsets as f64 / self.width as f64)
    }

    /// The number of values of U that do not exceed the offset of `k` in its group.
    fn offsets_up_to(&self, k: u64) -> u64 {
        (k % self.factor + 1).min(self.width)
    }
}

impl<L: Law> Law for Stretched<L> {
    fn pmf(&self, k: u64) -> f64 {
        self.part(k, u64::from(k % self.factor < self.width))
    }

    fn cdf(&self, k: u64) -> f64 {
        let earlier = (k / self.factor).checked_sub(1).map_or(0.0, |group| self.law.cdf(group));
        earlier + self.part(k, self.offsets_up_to(k))
    }

    fn sf(&self, k: u64) -> f64 {
        self.law.sf(k / self.factor) + self.part(k, self.width - self.offsets_up_to(k))
    }

    fn origin(&self) -> f64 {
        self.factor as f64 * self.law.origin()
    }

    fn moments(&self) -> Moments {
        let share = (self.width as f64).recip();
        let uniform = (0..self.width).map(|it| Moments::constant(it as f64).weighted(share)).sum();
        self.law.moments().scaled(self.factor as f64).plus(uniform)
    }

    fn pgf(&self, q: Complex64) -> Complex64 {
        let uniform = (0..self.width).fold(Complex64::ZERO, |sum, _| sum * q + 1.0);
        let power = (0..self.factor).fold(Complex64::ONE, |power, _| power * q);
        self.law.pgf(power) * uniform / self.width as f64
    }

    fn pgf_reach(&self) -> f64 {
        self.law.pgf_reach() / self.factor as f64
    }
}
