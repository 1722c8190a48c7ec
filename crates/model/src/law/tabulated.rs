//! A distribution stored as a table with a geometric tail.

use num_complex::Complex64;

use crate::{
    index::ToIndex,
    law::{distribution::Law, moments::Moments},
};

/// A distribution held as a table of its first probabilities, and a geometric tail after them.
#[derive(Debug, Clone)]
pub(crate) struct Tabulated {
    pmf: Vec<f64>,
    /// Summed upward and downward, so that each keeps its digits where it is small.
    cdf: Vec<f64>,
    sf: Vec<f64>,
    /// Past the table each probability is e^(−decay) times the one before.
    decay: f64,
    pgf_reach: f64,
}

impl Tabulated {
    /// The `decay` of a distribution that ends with its table.
    pub const NO_TAIL: f64 = f64::INFINITY;

    /// Scales `weights`, of which there is at least one, and their tail to a total of 1.
    pub fn new(mut weights: Vec<f64>, decay: f64, pgf_reach: f64) -> Self {
        let tail = weights[weights.len() - 1] / decay.exp_m1();
        let total = weights.iter().sum::<f64>() + tail;
        weights.iter_mut().for_each(|weight| *weight /= total);

        let mut below = 0.0;
        let cdf = weights.iter().map(|p| {
            below += p;
            below
        });
        let mut sf = vec![tail / total; weights.len()];
        for k in (1..weights.len()).rev() {
            sf[k - 1] = sf[k] + weights[k];
        }
        Self { cdf: cdf.collect(), sf, pmf: weights, decay, pgf_reach }
    }

    /// A distribution whose probabilities after `weights` are 0, or too small to matter even when
    /// they are multiplied by e^`spare_exponent`.
    pub fn ending(weights: Vec<f64>, spare_exponent: f64) -> Self {
        let pgf_reach = spare_exponent / weights.len() as f64;
        Self::new(weights, Self::NO_TAIL, pgf_reach)
    }

    /// A distribution whose probabilities after `weights` are 0, or below 10⁻¹⁴⁰.
    pub fn complete(weights: Vec<f64>) -> Self {
        const SPARE_EXPONENT: f64 = 60.0;
        Self::ending(weights, SPARE_EXPONENT)
    }

    /// The last k in the table.
    pub fn last(&self) -> u64 {
        self.pmf.len() as u64 - 1
    }

    pub fn decay(&self) -> f64 {
        self.decay
    }

    /// The moments of X − `origin`.
    pub fn moments_about(&self, origin: f64) -> Moments {
        let head = self.pmf.iter().enumerate();
        let tail = Moments::geometric(self.decay)
            .shifted(self.pmf.len() as f64 - origin)
            .weighted(self.sf(self.last()));
        head.map(|(k, &p)| Moments::constant(k as f64 - origin).weighted(p)).chain([tail]).sum()
    }

    /// The logarithm of the factor by which the tail has fallen at a `k` past the table.
    fn fall(&self, k: u64) -> f64 {
        -((k - self.last()) as f64) * self.decay
    }

    fn falling_column(&self, column: &[f64], k: u64) -> f64 {
        if k <= self.last() {
            column[k.to_index()]
        } else {
            column[column.len() - 1] * self.fall(k).exp()
        }
    }
}

impl Law for Tabulated {
    fn pmf(&self, k: u64) -> f64 {
        self.falling_column(&self.pmf, k)
    }

    fn cdf(&self, k: u64) -> f64 {
        let beyond = self.sf(k);
        if beyond < 0.5 {
            1.0 - beyond
        } else if k <= self.last() {
            self.cdf[k.to_index()]
        } else {
            self.cdf[self.cdf.len() - 1] - self.sf(self.last()) * self.fall(k).exp_m1()
        }
    }

    fn sf(&self, k: u64) -> f64 {
        self.falling_column(&self.sf, k)
    }

    fn origin(&self) -> f64 {
        self.moments_about(0.0).get(1).round()
    }

    fn moments(&self) -> Moments {
        self.moments_about(self.origin())
    }

    fn pgf(&self, q: Complex64) -> Complex64 {
        let tail = self.sf(self.last()) * geometric_pgf(self.decay, 1.0 - q);
        self.pmf.iter().rev().fold(tail, |sum, p| sum * q + p)
    }

    fn pgf_reach(&self) -> f64 {
        self.pgf_reach
    }
}

/// E q^X where P(X ≥ k) = e^(−k·`decay`), from 1 − q so that nothing cancels near q = 1.
pub(crate) fn geometric_pgf(decay: f64, one_minus_q: Complex64) -> Complex64 {
    (1.0 + one_minus_q / decay.exp_m1()).inv()
}
