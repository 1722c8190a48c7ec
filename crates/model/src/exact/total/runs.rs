//! Sums over all lengths of runs in the limit model, as integrals.
//!
//! With λ keys per bucket of b slots, e^ψ(w) is the transform of one step of the walk, where
//! ψ(w) = λ(e^w − 1) − bw. So
//!
//! ```text
//! G(w) = Σ e^(kψ) = 1 / (e^(−ψ) − 1)    and    D(w) = ψ′(w)·G(w)
//! ```
//!
//! sum over all k ≥ 1. Near a full table, the root θ of ψ comes close to the root 0. The path is
//! therefore moved to the right of θ, and the residue at θ is added.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use crate::numeric::tree::{exp_remainder, outer_root};

/// Each trapezoid rule has an error of about e^(−this), and ends where its terms are as small.
pub(super) const ACCURACY: f64 = 42.0;

/// The sums at one complex load α.
pub(super) struct Sums {
    /// The mean overflow μ, and dμ / d ln α.
    pub overflow: Complex64,
    pub slope: Complex64,
    /// E T²/m − m·μ².
    pub rest: Complex64,
}

/// G and D along the path, for a complex load τ near 1. They are the same, apart from a shift in
/// w, for each of the b loads α at which (α·e^(−α))^b has the same value.
pub(super) struct Integrand {
    keys: Complex64,
    root: Complex64,
    /// ψ′(θ) and ψ″(θ).
    derivatives: (Complex64, Complex64),
    nodes: Vec<Node>,
}

/// The values include the node's weight.
struct Node {
    w: Complex64,
    g: Complex64,
    d: Complex64,
    /// G times the part of D with positive powers of e^w.
    nested: Complex64,
    /// D / (e^(w − θ) − 1).
    beside_root: Complex64,
}

impl Integrand {
    pub fn at(b: f64, ln_load: Complex64) -> Self {
        let (keys, free) = (b * ln_load.exp(), -b * exp_m1(ln_load));
        let root = first_root(ln_load);
        let path = Path::right_of(b, ln_load, root);
        let g_and_d = |w: Complex64| {
            let g = exp_m1(free * w - keys * exp_remainder(w)).inv();
            (g, g * (keys * exp_m1(w) - free))
        };

        // The part of D with positive powers of e^w is a principal value on the path. Nodes that
        // lie halfway between the others give it as accurately as any other integral.
        let between: Vec<_> = path.nodes(0.5).map(|w| g_and_d(w).1 * path.weight()).collect();
        let count = between.len();
        let gap = |index: usize| (index as f64 + 1.5 - count as f64) * path.step;
        let kernel: Vec<_> = (0..2 * count).map(|it| ones(Complex64::new(0.0, gap(it)))).collect();
        let node = |(index, w): (usize, Complex64)| {
            let (g, d) = g_and_d(w);
            let around = between.iter().zip(&kernel[count - 1 - index..]);
            let positive = ones(root - w) + d / 2.0 + around.map(|(d, k)| d * k).sum::<Complex64>();
            let (g, d) = (g * path.weight(), d * path.weight());
            Node { w, g, d, nested: g * positive, beside_root: d * ones(w - root) }
        };
        let nodes = path.nodes(0.0).enumerate().map(node).collect();
        Self { keys, root, derivatives: (b * root - free, b * root + keys), nodes }
    }

    /// The sums at the load α with ln τ − ln α = `shift`.
    pub fn sums(&self, shift: Complex64) -> Sums {
        let (first, second) = self.derivatives;
        let k1 = ones(self.root + shift);
        let k2 = k1 * (1.0 + k1);
        // These are the residues at θ.
        let (mut overflow, mut variance) = (k1, k2);
        let (mut excess, mut miss) = (k2 / first, (1.0 + k1) / first);
        let mut nested = k2 / first * (0.5 + 2.0 * k1 + second / (2.0 * first)) - k2 / 2.0;
        for node in &self.nodes {
            let ones = ones(node.w + shift);
            // Σ y·e^(−wy) over y ≥ 1.
            let ramp = ones * (1.0 + ones);
            overflow += node.d * ones;
            variance += node.d * ramp;
            excess += node.g * ramp;
            miss += node.g * (1.0 + ones);
            nested += node.nested * ramp + node.beside_root * k2 / first;
        }
        let slope = self.keys * (-shift).exp() * miss;
        Sums { overflow, slope, rest: variance + 2.0 * (nested - overflow * excess) }
    }
}

/// A vertical line, halfway between θ and the next roots of e^ψ = 1.
struct Path {
    middle: Complex64,
    step: f64,
    nodes_each_way: i32,
}

impl Path {
    fn right_of(b: f64, ln_load: Complex64, root: Complex64) -> Self {
        let next = |turn: f64| outer_root(exp_remainder(ln_load) + Complex64::new(0.0, turn / b));
        let (left, right) = (root.re.max(0.0), next(TAU).re.min(next(-TAU).re) - ln_load.re);
        let (position, clearance) = ((left + right) / 2.0, (right - left) / 2.0);
        let half_period = (ACCURACY / (2.0 * clearance)).ceil();
        let step = PI / half_period;
        // Past this angle, Re ψ < −ACCURACY.
        let cosine = (ln_load.exp().re + position - ACCURACY / b) / (ln_load.re + position).exp();
        let nodes_each_way = (cosine.max(-1.0).acos() / step).ceil().min(half_period) as i32;
        Self { middle: Complex64::new(position, -ln_load.im), step, nodes_each_way }
    }

    fn nodes(&self, offset: f64) -> impl Iterator<Item = Complex64> {
        (-self.nodes_each_way..self.nodes_each_way)
            .map(move |it| self.middle + Complex64::new(0.0, (f64::from(it) + offset) * self.step))
    }

    fn weight(&self) -> f64 {
        self.step / TAU
    }
}

/// Solves (e^θ − 1 − θ)/θ = 1/α − 1 by Newton's method.
fn first_root(ln_load: Complex64) -> Complex64 {
    const STEPS: usize = 12;
    (0..STEPS).fold(-2.0 * ln_load, |root, _| {
        let ratio = exp_remainder(root) / root;
        root - (ratio - exp_m1(-ln_load)) / (1.0 + ratio - ratio / root)
    })
}

pub(super) fn exp_m1(w: Complex64) -> Complex64 {
    exp_remainder(w) + w
}

/// Σ e^(−wy) over y ≥ 1.
fn ones(w: Complex64) -> Complex64 {
    exp_m1(w).inv()
}
