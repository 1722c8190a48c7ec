//! Numerical integration rules.

use std::{array, f64::consts::PI, sync::LazyLock};

use crate::numeric::tree;

/// The trapezoid rule's step in ln h. Its integrand is analytic within π/3 of the real line,
/// so the error is about e^(−2π²/(3 · step)), or 10⁻¹⁴.
const STEP: f64 = 0.2;

/// The first node lies e^(−40) below the finest scale.
const FIRST_NODE: i32 = -18;

/// k·ln R stays under this for every probability above 10⁻¹⁰⁰.
const LARGEST_EXPONENT: f64 = 256.0;

/// A rule ends where its integrand has fallen to e^(−this).
pub(crate) const NEGLIGIBLE_EXPONENT: f64 = 45.0;

/// A point of a quadrature rule.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Node {
    pub position: f64,
    pub width: f64,
}

/// An endless rule for integrands that fall like e^(−k·h), accurate for all k that matter.
///
/// The nodes are evenly spaced in ln h, but close in on 0 doubly exponentially below the finest
/// scale, 1/k for the largest k.
pub(crate) fn half_line(block_decay: f64) -> impl Iterator<Item = Node> {
    let finest = block_decay.min(1.0) / LARGEST_EXPONENT;
    (FIRST_NODE..).map(move |index| {
        let x = f64::from(index) * STEP;
        let position = finest * (x - (-x).exp()).exp();
        Node { position, width: STEP * position * (1.0 + (-x).exp()) }
    })
}

/// A load β at which keys arrived, on their table's way to a final load α.
#[derive(Debug, Clone, Copy)]
pub(crate) struct EarlierLoad {
    pub ln_load: f64,
    /// ln R(β).
    pub block_decay: f64,
    /// dβ/α.
    pub share: f64,
}

/// A rule for averages over the loads below e^`ln_load`, of what falls like a power of 1/R.
///
/// Its variable is the excess of ln R(β) over ln R(α). It leaves out the loads so low that a
/// bucket is as good as never full.
pub(crate) fn earlier_loads(bucket_size: f64, ln_load: f64) -> impl Iterator<Item = EarlierLoad> {
    let final_decay = bucket_size * tree::exp_remainder(ln_load);
    half_line(final_decay).take_while(|node| node.position < NEGLIGIBLE_EXPONENT).map(move |node| {
        let block_decay = final_decay + node.position;
        let earlier = tree::inner_root((block_decay / bucket_size).into()).re;
        // d ln R = −b(1 − β)/β dβ.
        let share = node.width * (earlier - ln_load).exp() / (-bucket_size * earlier.exp_m1());
        EarlierLoad { ln_load: earlier, block_decay, share }
    })
}

/// This many points integrate e^(zx) over (−1, 1) to 10⁻¹⁴ of its largest value, for |z| ≤ 8.
const GAUSS_POINTS: usize = 16;

/// Gauss and Legendre's rule on (−1, 1), ascending.
static GAUSS: LazyLock<[Node; GAUSS_POINTS]> = LazyLock::new(|| {
    let degree = GAUSS_POINTS as f64;
    let legendre_and_slope = |x: f64| {
        let (before, value) = (1..GAUSS_POINTS)
            .map(|k| k as f64)
            .fold((1.0, x), |(p0, p1), k| (p1, ((2.0 * k + 1.0) * x * p1 - k * p0) / (k + 1.0)));
        (value, degree * (before - x * value) / (1.0 - x * x))
    };
    array::from_fn(|index| {
        let guess = -(PI * (index as f64 + 0.75) / (degree + 0.5)).cos();
        // The guess has three digits, and each of Newton's steps doubles them.
        let position = (0..4).fold(guess, |x, _| {
            let (value, slope) = legendre_and_slope(x);
            x - value / slope
        });
        let (_, slope) = legendre_and_slope(position);
        Node { position, width: 2.0 / ((1.0 - position * position) * slope * slope) }
    })
});

/// Gauss and Legendre's rule on each of `panels` equal parts of an interval, ascending.
pub(crate) fn gauss(from: f64, to: f64, panels: u32) -> impl DoubleEndedIterator<Item = Node> {
    let half = (to - from) / f64::from(2 * panels);
    (0..panels).flat_map(move |panel| {
        let middle = from + f64::from(2 * panel + 1) * half;
        GAUSS.map(|node| Node { position: middle + half * node.position, width: half * node.width })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_panel_is_exact_for_polynomials() {
        for power in 0..2 * GAUSS_POINTS as i32 {
            let sum: f64 = gauss(0.0, 1.0, 1).map(|x| x.width * x.position.powi(power)).sum();
            assert!((sum * f64::from(power + 1) - 1.0).abs() < 1e-14, "x^{power}");
        }
    }
}
