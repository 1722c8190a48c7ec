//! The variance of the total displacement in a table with long runs, by contour integrals.
//!
//! An outer integral over complex loads turns the limit model into the table of n keys. At each
//! load, inner integrals sum over all lengths of runs at once. With λ keys per bucket of b slots,
//! e^ψ(w) is the transform of one step of the walk, where ψ(w) = λ(e^w − 1) − bw, so
//!
//! ```text
//! G(w) = Σ e^(kψ) = 1 / (e^(−ψ) − 1)    and    D(w) = ψ′(w)·G(w)
//! ```
//!
//! sum over all k ≥ 1. Near a full table, the root θ of ψ comes close to the root 0. The path is
//! therefore moved to the right of θ, and the residue at θ is added.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use crate::{
    Shape,
    numeric::tree::{exp_remainder, outer_root},
};

/// Each trapezoid rule has an error of about e^(−this), and ends where its terms are as small.
const ACCURACY: f64 = 42.0;

/// The circle of loads keeps this many times 1/√slots from the pole at load 1.
const POLE_DISTANCE: f64 = 3.0;

/// The step in the load's angle, times √n. That pole then leaves an error under e^(−40).
const ANGLE_STEP: f64 = 0.4;

/// With more free slots than this many √slots, the mean overflow varies so little along the circle
/// that its change is integrated from its slope instead of being taken as a difference.
const NEARLY_CONSTANT: f64 = 1000.0;

pub(super) fn variance(shape: Shape, ln_load: f64) -> f64 {
    let (b, m) = (shape.bucket_size().get() as f64, shape.buckets().get() as f64);
    let (n, root_slots) = (shape.keys().get() as f64, (shape.slots() as f64).sqrt());
    let ln_radius = ln_load.min(-POLE_DISTANCE / root_slots);
    let centre = Sums::at(b, ln_radius.into());
    let is_nearly_constant = shape.free_slots() as f64 > NEARLY_CONSTANT * root_slots;

    let [mut total, mut rest, mut change, mut square] = [0.0; 4];
    for index in 0.. {
        let turn = Complex64::new(0.0, f64::from(index) * ANGLE_STEP / n.sqrt());
        let exponent = n * exp_remainder(turn + (ln_radius - ln_load));
        if exponent.re < -ACCURACY {
            break;
        }
        let weight = exponent.exp() * if index == 0 { 1.0 } else { 2.0 };
        let sums = Sums::at(b, turn + ln_radius);
        let difference = if is_nearly_constant {
            let middle = Sums::at(b, turn / 2.0 + ln_radius);
            turn * (centre.slope + 4.0 * middle.slope + sums.slope) / 6.0
        } else {
            sums.overflow - centre.overflow
        };
        total += weight.re;
        rest += (weight * sums.rest).re;
        change += (weight * difference).re;
        square += (weight * difference * difference).re;
    }
    m * (rest / total + m * (square / total - (change / total).powi(2)))
}

/// The sums over runs in the limit model, at one complex load α.
struct Sums {
    /// The mean overflow μ, and dμ / d ln α.
    overflow: Complex64,
    slope: Complex64,
    /// E T²/m − m·μ².
    rest: Complex64,
}

impl Sums {
    fn at(b: f64, ln_load: Complex64) -> Self {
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

        // The residues at θ; `first` and `second` are ψ′(θ) and ψ″(θ).
        let (first, second) = (b * root - free, b * root + keys);
        let (k1, k2) = (ones(root), ramp(root));
        let (mut overflow, mut variance) = (k1, k2);
        let (mut excess, mut miss) = (k2 / first, (1.0 + k1) / first);
        let mut nested = k2 / first * (0.5 + 2.0 * k1 + second / (2.0 * first)) - k2 / 2.0;
        for (index, w) in path.nodes(0.0).enumerate() {
            let (g, d) = g_and_d(w);
            let around = between.iter().zip(&kernel[count - 1 - index..]);
            let positive = ones(root - w) + d / 2.0 + around.map(|(d, k)| d * k).sum::<Complex64>();
            let (g, d) = (g * path.weight(), d * path.weight());
            overflow += d * ones(w);
            variance += d * ramp(w);
            excess += g * ramp(w);
            miss += g * (1.0 + ones(w));
            nested += g * ramp(w) * positive + d * ones(w - root) * k2 / first;
        }
        Self { overflow, slope: keys * miss, rest: variance + 2.0 * (nested - overflow * excess) }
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

fn exp_m1(w: Complex64) -> Complex64 {
    exp_remainder(w) + w
}

/// Σ e^(−wy) over y ≥ 1.
fn ones(w: Complex64) -> Complex64 {
    exp_m1(w).inv()
}

/// Σ y·e^(−wy) over y ≥ 1.
fn ramp(w: Complex64) -> Complex64 {
    let ones = ones(w);
    ones * (1.0 + ones)
}
