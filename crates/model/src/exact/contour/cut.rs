//! Runs of full buckets in the limit model, at a complex load.
//!
//! Σ P(B > k)·qᵏ is 1/Out(α) at s = q/R. Across the cut s = e^h ≥ 1 only Out's near root jumps,
//! so, as at a real load, P(B > k) = ∫₀^∞ μ(h)·e^(−k(ln R + h)) dh.

use std::f64::consts::PI;

use num_complex::Complex64;
use rustfft::FftPlanner;

use super::{circle::Point, geometric::Geometric};
use crate::{
    Error,
    exact::ladder::factor::Factor,
    numeric::{near_zero::exp_m1, quadrature, tree},
    progress::Report,
};

/// For k ≥ 1 the integrand falls at least like e^(−h).
const HIGHEST: f64 = 38.0;

#[derive(Debug, Clone)]
pub(in crate::exact) struct Component {
    /// h.
    pub height: f64,
    /// Im τ₀(h)·dh / π.
    pub jump: f64,
    /// ln τ₀(h), on the upper side.
    ln_root: Complex64,
    pub factor: Factor,
}

impl Component {
    /// μ(h)·dh.
    fn density(&self, ln_load: Complex64) -> Complex64 {
        let distances = exp_m1(self.ln_root - ln_load) * exp_m1(self.ln_root.conj() - ln_load);
        let others = self.factor.series_at(ln_load) - self.ln_root;
        self.jump * (-others - 2.0 * ln_load).exp() / distances
    }
}

/// The components for all loads whose ln R is at least `block_decay`.
pub(super) fn components(
    bucket_size: f64,
    block_decay: f64,
    report: &Report,
) -> Result<Vec<Component>, Error> {
    let nodes = quadrature::half_line(block_decay).take_while(|node| node.position < HIGHEST);
    let nodes: Vec<_> = nodes.collect();
    let mut planner = FftPlanner::new();
    let component = |(done, node): (usize, &quadrature::Node)| {
        report(done as f64 / nodes.len() as f64)?;
        let decay = Complex64::from(-node.position);
        let ln_root = tree::outer_root(decay / bucket_size);
        Ok(Component {
            height: node.position,
            jump: ln_root.exp().im * node.width / PI,
            ln_root,
            factor: Factor::new(bucket_size, decay, &mut planner),
        })
    };
    nodes.iter().enumerate().map(component).collect()
}

/// A sum of weight·e^(−k(ln R + h)) over loads and heights, for k ≥ 1.
#[derive(Debug, Clone)]
pub(super) struct Decays {
    /// ln R at each load.
    rows: Vec<Complex64>,
    /// Ascending.
    heights: Vec<f64>,
    /// Row by row.
    weights: Vec<Complex64>,
}

impl Decays {
    /// The average of P(U = k) = T₀·P(B > k) over `points`, and each point weighted by its T₀.
    pub fn of_misses(components: &[Component], points: &[Point]) -> (Self, Vec<Point>) {
        let mut weights = Vec::new();
        let mut not_full = |point: &Point| {
            let row = components.iter().map(|component| component.density(point.ln_load));
            let row: Vec<Complex64> = row.collect();
            let run = |c: &Component| Geometric::new(point.decay + c.height).odds;
            let full: Complex64 = components.iter().zip(&row).map(|(c, mu)| mu * run(c)).sum();
            let weight = point.weight / (1.0 + full);
            weights.extend(row.iter().map(|density| weight * density));
            Point { weight, ..*point }
        };
        let weighted = points.iter().map(&mut not_full).collect();
        (Self::new(components, points, weights), weighted)
    }

    fn new(components: &[Component], points: &[Point], weights: Vec<Complex64>) -> Self {
        Self {
            rows: points.iter().map(|point| point.decay).collect(),
            heights: components.iter().map(|component| component.height).collect(),
            weights,
        }
    }

    /// Each weight, with the ratio of its term.
    pub fn terms(&self) -> impl Iterator<Item = (Complex64, Geometric)> {
        let row = |decay| self.heights.iter().map(move |height| Geometric::new(decay + height));
        self.weights.iter().copied().zip(self.rows.iter().flat_map(row))
    }

    /// The same sum with each weight multiplied by a `factor` of its ratio.
    pub fn times(&self, factor: impl Fn(Geometric) -> Complex64) -> Self {
        let weights = self.terms().map(|(weight, ratio)| weight * factor(ratio)).collect();
        Self { rows: self.rows.clone(), heights: self.heights.clone(), weights }
    }

    pub fn at(&self, k: u64) -> f64 {
        let columns = falls(self.heights.iter().copied(), k);
        let row = |(weights, decay): (&[Complex64], &Complex64)| {
            let sum: Complex64 = weights.iter().zip(&columns).map(|(w, fall)| w * fall).sum();
            (sum * (-decay * k as f64).exp()).re
        };
        self.weights.chunks(self.heights.len().max(1)).zip(&self.rows).map(row).sum()
    }
}

/// e^(−k·h) for ascending `heights`, as far as it matters.
pub(super) fn falls(heights: impl Iterator<Item = f64>, k: u64) -> Vec<f64> {
    let exponents = heights.map(|height| k as f64 * height);
    exponents.take_while(|&exponent| exponent < 3.0 * HIGHEST).map(|x| (-x).exp()).collect()
}
