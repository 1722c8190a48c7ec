//! Arithmetic on the first few moments of a random variable.

use std::{array, iter::Sum};

pub(crate) const MAX_ORDER: usize = 4;

pub(crate) const BINOMIAL: [[f64; MAX_ORDER + 1]; MAX_ORDER + 1] = [
    [1.0, 0.0, 0.0, 0.0, 0.0],
    [1.0, 1.0, 0.0, 0.0, 0.0],
    [1.0, 2.0, 1.0, 0.0, 0.0],
    [1.0, 3.0, 3.0, 1.0, 0.0],
    [1.0, 4.0, 6.0, 4.0, 1.0],
];

/// E Xⁿ for n = 0..=4.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Moments([f64; MAX_ORDER + 1]);

impl Moments {
    pub fn constant(value: f64) -> Self {
        Self(array::from_fn(|order| value.powi(order as i32)))
    }

    /// Takes E Xⁿ from `moment(n)`.
    pub fn from_fn(moment: impl Fn(usize) -> f64) -> Self {
        Self(array::from_fn(|order| if order == 0 { 1.0 } else { moment(order) }))
    }

    /// The geometric distribution on 0, 1, … with P(X ≥ k) = e^(−k·`decay`).
    pub fn geometric(decay: f64) -> Self {
        let mean = decay.exp_m1().recip();
        Self([
            1.0,
            mean,
            mean * (1.0 + 2.0 * mean),
            mean * (1.0 + mean * (6.0 + 6.0 * mean)),
            mean * (1.0 + mean * (14.0 + mean * (36.0 + 24.0 * mean))),
        ])
    }

    pub fn get(self, order: usize) -> f64 {
        self.0[order]
    }

    /// The moments of X + Y, for independent X and Y.
    pub fn plus(self, other: Self) -> Self {
        Self(array::from_fn(|n| (0..=n).map(|i| BINOMIAL[n][i] * self.0[i] * other.0[n - i]).sum()))
    }

    /// The moments of X + `offset`.
    pub fn shifted(self, offset: f64) -> Self {
        self.plus(Self::constant(offset))
    }

    /// The moments of `factor` · X.
    pub fn scaled(self, factor: f64) -> Self {
        Self(array::from_fn(|order| self.0[order] * factor.powi(order as i32)))
    }

    /// This distribution's term in a mixture, to be summed with the others.
    pub fn weighted(self, probability: f64) -> Self {
        Self(self.0.map(|moment| moment * probability))
    }
}

impl Sum for Moments {
    /// Sums the terms of a mixture. What weight they lack of 1 is an atom at 0.
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        let mut total = Self::constant(0.0);
        for term in terms {
            for order in 1..=MAX_ORDER {
                total.0[order] += term.0[order];
            }
        }
        total
    }
}
