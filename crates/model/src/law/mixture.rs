//! A mixture of geometric distributions.

use num_complex::Complex64;

use crate::{
    law::{
        distribution::{Law, PGF_REACH},
        moments::Moments,
        tabulated::geometric_pgf,
    },
    numeric::dot::dot,
};

/// Keeps q and the terms made from it within the range of a double.
const LARGEST_LN_Q: f64 = 300.0;

/// A mixture of geometric distributions on 0, 1, …, with an atom at 0 for what their weights lack
/// of 1.
///
/// The decays form a grid, each the sum of its row's and its column's, so a query takes one
/// exponential for each row and column rather than one for each distribution.
#[derive(Debug, Clone)]
pub(crate) struct Mixture {
    /// Both ascending.
    row_decays: Vec<f64>,
    column_decays: Vec<f64>,
    /// Each distribution's weight, row by row.
    weights: Vec<f64>,
    /// Each distribution's weight times its P(X = 0).
    zero_weights: Vec<f64>,
    atom: f64,
}

impl Mixture {
    pub fn new(
        row_decays: Vec<f64>,
        column_decays: Vec<f64>,
        weights: Vec<f64>,
        atom: f64,
    ) -> Self {
        let mut mixture = Self { row_decays, column_decays, weights, zero_weights: vec![], atom };
        mixture.zero_weights =
            mixture.laws().map(|(weight, decay)| -weight * (-decay).exp_m1()).collect();
        mixture
    }

    /// Each distribution's weight and decay: P(X ≥ k) = e^(−k·decay).
    pub fn laws(&self) -> impl Iterator<Item = (f64, f64)> {
        let row = |row_decay| self.column_decays.iter().map(move |decay| row_decay + decay);
        self.weights.iter().copied().zip(self.row_decays.iter().flat_map(row))
    }

    /// Σ weight · e^(−`steps`·decay).
    fn decayed(&self, weights: &[f64], steps: f64) -> f64 {
        let factors = |decays: &[f64]| -> Vec<f64> {
            let all = decays.iter().map(|decay| (-steps * decay).exp());
            all.take_while(|factor| factor.is_normal()).collect()
        };
        let columns = factors(&self.column_decays);
        let rows = weights.chunks(self.column_decays.len()).zip(factors(&self.row_decays));
        rows.fold(0.0, |sum, (row, factor)| sum + factor * dot(row, &columns))
    }
}

impl Law for Mixture {
    fn pmf(&self, k: u64) -> f64 {
        self.decayed(&self.zero_weights, k as f64) + if k == 0 { self.atom } else { 0.0 }
    }

    /// P(X = 0) is at least 1 − α, so at most four digits cancel.
    fn cdf(&self, k: u64) -> f64 {
        1.0 - self.sf(k)
    }

    fn sf(&self, k: u64) -> f64 {
        self.decayed(&self.weights, k as f64 + 1.0)
    }

    fn origin(&self) -> f64 {
        0.0
    }

    fn moments(&self) -> Moments {
        self.laws().map(|(weight, decay)| Moments::geometric(decay).weighted(weight)).sum()
    }

    fn pgf(&self, q: Complex64) -> Complex64 {
        let terms = self.laws().map(|(weight, decay)| weight * geometric_pgf(decay, 1.0 - q));
        terms.sum::<Complex64>() + self.atom
    }

    fn pgf_reach(&self) -> f64 {
        (PGF_REACH * self.row_decays[0]).min(LARGEST_LN_Q)
    }
}
