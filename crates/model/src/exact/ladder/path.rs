//! Paths for Cauchy's integral. Each is symmetric, and only its upper half is listed.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use crate::{
    Shape,
    numeric::{poisson::ln_poisson, tree::exp_remainder},
};

/// The trapezoid rule confuses n keys with n ± its number of points, which is this many √n and
/// a few more.
const POINTS_PER_DEVIATION: f64 = 14.0;
const SPARE_POINTS: f64 = 16.0;

/// In deviations. The normal weight has fallen to e^(−50) at the end.
const PARABOLA_END: f64 = 10.0;

/// [z^j] F is Σ Re(`weight`·e^(j·`decay`)·F(e^(−`decay`))).
#[derive(Debug, Clone, Copy)]
pub(in crate::exact) struct Node {
    pub decay: Complex64,
    pub weight: Complex64,
}

impl Node {
    pub fn weight_for(self, buckets: u64) -> Complex64 {
        self.weight * (self.decay * buckets as f64).exp()
    }
}

/// A path round the cut z ≥ 1 for coefficients near z^`buckets`, from 24 up.
///
/// It suits walks that end `distance` deviations from their start. At distance 0 it lies on the
/// cut, where an integrand's small imaginary part keeps its own digits.
pub(in crate::exact) fn parabola(buckets: f64, distance: f64, step: f64) -> Vec<Node> {
    let places = (0..(PARABOLA_END / step) as u32).map(|index| (f64::from(index) + 0.5) * step);
    let node = |root: Complex64| Node {
        decay: root * root / (2.0 * buckets),
        weight: root * step / (PI * buckets),
    };
    places.map(|place| node(Complex64::new(distance, place))).collect()
}

/// A circle for the coefficients up to z^`last`, of a function whose coefficients are bounded.
pub(in crate::exact) fn circle(last: u32) -> Vec<Node> {
    // Later coefficients intrude at e^(−37), and rounding grows by e^3.
    let half = 6 * last;
    let node = |index: u32| Node {
        decay: Complex64::new(18.5, PI * (f64::from(index) + 0.5)) / f64::from(half),
        weight: f64::from(half).recip().into(),
    };
    (0..half).map(node).collect()
}

/// ln(n/N), with all its digits in a nearly full table.
pub(in crate::exact) fn ln_load(shape: Shape) -> f64 {
    let (slots, keys) = (shape.slots(), shape.keys().get());
    match slots.checked_sub(keys) {
        Some(free) => -(free as f64 / keys as f64).ln_1p(),
        None => ((keys - slots) as f64 / slots as f64).ln_1p(),
    }
}

/// How many deviations a table's load is from 1: about its free slots over √slots.
pub(in crate::exact) fn distance(shape: Shape) -> f64 {
    (2.0 * shape.slots() as f64 * exp_remainder(ln_load(shape))).sqrt()
}

/// A complex load. A table's probability is Σ Re(e^`ln_weight`·the limit model's).
#[derive(Debug, Clone, Copy)]
pub(in crate::exact) struct Load {
    pub ln_load: Complex64,
    pub ln_weight: Complex64,
}

/// The circle of loads e^`shift` times a table's own, outward from the real line. `variance` is
/// at least that of the number of keys, given the event, in a Poisson table at such a load.
pub(in crate::exact) fn loads(
    shape: Shape,
    shift: f64,
    variance: f64,
) -> impl Iterator<Item = Load> {
    let keys = shape.keys().get();
    let half = ((POINTS_PER_DEVIATION * variance.sqrt() + SPARE_POINTS) / 2.0).ceil();
    let (own, ln_share) = (ln_load(shape), -half.ln() - ln_poisson(keys, 0.0));
    (0..half as u64).map(move |index| {
        let moved = Complex64::new(shift, (index as f64 + 0.5) * TAU / (2.0 * half));
        Load { ln_load: own + moved, ln_weight: keys as f64 * exp_remainder(moved) + ln_share }
    })
}
