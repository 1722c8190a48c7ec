//! Binary search, and the greatest common divisor.

use std::{convert::Infallible, ops::ControlFlow};

/// The least k for which `holds`, given that it holds for every larger k too, or else
/// `u64::MAX`. It takes about 2·log₂ k calls.
pub(crate) fn least_where(holds: impl Fn(u64) -> bool) -> u64 {
    let ControlFlow::Continue(least) =
        try_least_where::<Infallible>(|k| ControlFlow::Continue(holds(k)));
    least
}

/// Like [`least_where`], but stops as soon as `holds` returns `Break`.
pub(crate) fn try_least_where<B>(
    holds: impl Fn(u64) -> ControlFlow<B, bool>,
) -> ControlFlow<B, u64> {
    let (mut low, mut high) = (0, 0);
    while high < u64::MAX && !holds(high)? {
        low = high + 1;
        high = 2 * high + 1;
    }
    while low < high {
        let middle = low + (high - low) / 2;
        if holds(middle)? {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    ControlFlow::Continue(low)
}

/// The least number from `low` to `high`, both positive, for which `holds`, to full precision. It
/// must hold for every larger number too.
pub(crate) fn crossing(low: f64, high: f64, holds: impl Fn(f64) -> bool) -> f64 {
    // Positive doubles are ordered as their bits are.
    let (mut low, mut high) = (low.to_bits(), high.to_bits());
    while low < high {
        let middle = low.midpoint(high);
        if holds(f64::from_bits(middle)) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    f64::from_bits(low)
}

pub(crate) fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
