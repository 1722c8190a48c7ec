//! Dot products, using the widest SIMD instructions available. All processors get identical
//! results.

use fearless_simd::{Level, dispatch};

const LANES: usize = 32;

/// Over the length of the shorter.
pub(crate) fn dot(left: &[f64], right: &[f64]) -> f64 {
    let length = left.len().min(right.len());
    let (left, right) = (&left[..length], &right[..length]);
    if length < LANES {
        return left.iter().zip(right).fold(0.0, |sum, (x, y)| sum + x * y);
    }
    dispatch!(Level::new(), _ => in_lanes(left, right))
}

/// Adds `factor` times each of `terms` to `sums`, over the length of the shorter.
pub(crate) fn add_scaled(sums: &mut [f64], factor: f64, terms: &[f64]) {
    if terms.len() < LANES {
        return add_each(sums, factor, terms);
    }
    dispatch!(Level::new(), _ => add_each(sums, factor, terms));
}

#[inline(always)]
fn add_each(sums: &mut [f64], factor: f64, terms: &[f64]) {
    for (sum, term) in sums.iter_mut().zip(terms) {
        *sum += factor * term;
    }
}

#[inline(always)]
fn in_lanes(left: &[f64], right: &[f64]) -> f64 {
    let ((left, left_rest), (right, right_rest)) =
        (left.as_chunks::<LANES>(), right.as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (left, right) in left.iter().zip(right) {
        for lane in 0..LANES {
            sums[lane] += left[lane] * right[lane];
        }
    }
    for ((sum, x), y) in sums.iter_mut().zip(left_rest).zip(right_rest) {
        *sum += x * y;
    }
    for half in [16, 8, 4, 2, 1] {
        for lane in 0..half {
            sums[lane] += sums[lane + half];
        }
    }
    sums[0]
}
