//! The variance of the total displacement in a table with long runs, by an integral over complex
//! loads that turns the limit model's sums (`runs`) into those of a table of n keys.
//!
//! The sums are singular at the b loads where (α·e^(1−α))^b = 1. The one at α = 1 is the largest
//! part. Each of the others contributes in proportion to α^f, where f is the number of free slots,
//! so they matter only in a table that is nearly full.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::runs::{ACCURACY, Integrand, exp_m1};
use crate::{
    Shape,
    numeric::{
        quadrature::gauss,
        tree::{exp_remainder, inner_root},
    },
};

/// The circle of loads keeps this many times 1/√slots from the pole at load 1.
const POLE_DISTANCE: f64 = 3.0;

/// The step in the load's angle, times √n. That pole then leaves an error under e^(−40).
const ANGLE_STEP: f64 = 0.4;

/// With more free slots than this many √slots, the mean overflow varies so little along the circle
/// that its change is integrated from its slope instead of being taken as a difference.
const NEARLY_CONSTANT: f64 = 1000.0;

/// So many singularities on each side of load 1 are added one by one, and the rest by an integral.
const NEAREST: u32 = 48;

pub(super) fn variance(shape: Shape, ln_load: f64) -> f64 {
    let (b, m) = (shape.bucket_size().get() as f64, shape.buckets().get() as f64);
    let (n, root_slots) = (shape.keys().get() as f64, (shape.slots() as f64).sqrt());
    let (free, ln_radius) = (shape.free_slots() as f64, ln_load.min(-POLE_DISTANCE / root_slots));
    let at_angle = |turn: Complex64| Integrand::at(b, turn + ln_radius);
    let centre = at_angle(Complex64::ZERO).sums(Complex64::ZERO);
    let matters = |&(angle, _): &(f64, f64)| free * shift(ln_radius.into(), angle).re < ACCURACY;
    let others: Vec<_> = other_singularities(shape.bucket_size().get()).filter(matters).collect();

    let [mut total, mut rest, mut change, mut square] = [0.0; 4];
    for index in 0.. {
        let turn = Complex64::new(0.0, f64::from(index) * ANGLE_STEP / n.sqrt());
        let exponent = n * exp_remainder(turn + (ln_radius - ln_load));
        if exponent.re < -ACCURACY {
            break;
        }
        let weight = exponent.exp() * if index == 0 { 1.0 } else { 2.0 };
        let mut add = |weight: Complex64, own_rest: Complex64, difference: Complex64| {
            rest += (weight * own_rest).re;
            change += (weight * difference).re;
            square += (weight * difference * difference).re;
        };
        let integrand = at_angle(turn);
        let sums = integrand.sums(Complex64::ZERO);
        let difference = if free > NEARLY_CONSTANT * root_slots {
            let middle = at_angle(turn / 2.0).sums(Complex64::ZERO);
            turn * (centre.slope + 4.0 * middle.slope + sums.slope) / 6.0
        } else {
            sums.overflow - centre.overflow
        };
        total += weight.re;
        add(weight, sums.rest, difference);

        for &(angle, count) in &others {
            let (ln_near, shift) = (turn + ln_radius, shift(turn + ln_radius, angle));
            let stretch = exp_m1(ln_near) / exp_m1(ln_near - shift);
            let sums = integrand.sums(shift);
            add(
                weight * count * stretch * (-free * shift).exp(),
                sums.rest,
                sums.overflow - centre.overflow,
            );
        }
    }
    m * (rest / total + m * (square / total - (change / total).powi(2)))
}

/// ln τ − ln α, for the load α at which α·e^(−α) is τ·e^(−τ) turned by `angle`.
fn shift(ln_near: Complex64, angle: f64) -> Complex64 {
    let mut depth = exp_remainder(ln_near) - Complex64::new(0.0, angle);
    depth.im -= TAU * (depth.im / TAU).round();
    ln_near - inner_root(depth)
}

/// A rule for summing a smooth function over the angles 2πℓ/b, for ℓ from 1 to b − 1. Each angle
/// comes with the number of terms that it stands for.
fn other_singularities(b: u64) -> impl Iterator<Item = (f64, f64)> {
    let (half, nearest) = (b as f64 / 2.0, f64::from(NEAREST));
    let singly = (1..=2 * NEAREST).map(f64::from);
    let mut rule: Vec<(f64, f64)> = Vec::new();
    if half <= 2.0 * nearest {
        rule.extend(
            singly.take_while(|&it| it <= half).map(|it| (it, if it == half { 0.5 } else { 1.0 })),
        );
    } else {
        rule.extend(singly.take_while(|&it| it <= nearest).map(|it| (it, 1.0)));
        // The midpoint form of the Euler–Maclaurin formula, with differences for derivatives.
        let corrections = [17.0, -291.0, 291.0, -17.0].map(|it| it / 5760.0);
        rule.extend([-1.0, 0.0, 1.0, 2.0].map(|it| nearest + it).into_iter().zip(corrections));
        let (start, end) = ((nearest + 0.5).ln(), half.ln());
        let nodes = gauss(start, end, ((end - start) / 2.0).ceil() as u32);
        rule.extend(nodes.map(|it| (it.position.exp(), it.width * it.position.exp())));
    }
    rule.into_iter().flat_map(move |(index, count)| {
        [-1.0, 1.0].map(|side| (side * TAU * index / b as f64, count))
    })
}
