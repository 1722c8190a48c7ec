//! The big integers used in sums, and their conversion to the public fraction type.

use dashu_int::IBig;

use crate::Rational;

/// The `denominator` is not 0.
pub(crate) fn fraction(numerator: &IBig, denominator: &IBig) -> Rational {
    Rational::from_le_bytes(&numerator.to_le_bytes(), &denominator.to_le_bytes())
        .expect("the denominator is not 0")
}

/// The numerator and the denominator.
pub(crate) fn parts(fraction: &Rational) -> (IBig, IBig) {
    let (numerator, denominator) = fraction.to_le_bytes();
    (IBig::from_le_bytes(&numerator), IBig::from_le_bytes(&denominator))
}

/// With 0⁰ = 1.
pub(crate) fn power(base: u64, exponent: u64) -> IBig {
    IBig::from(base).pow(exponent as usize)
}

/// C(n, 0), C(n, 1), …, C(n, n).
pub(crate) fn binomial_row(n: u64) -> Vec<IBig> {
    ratios(n, |k| n + 1 - k)
}

/// C(n, 0), C(n + 1, 1), …, C(n + last, last): the ways to deal the keys of a labelled product.
pub(crate) fn binomial_diagonal(n: u64, last: u64) -> Vec<IBig> {
    ratios(last, |k| n + k)
}

fn ratios(last: u64, numerator: impl Fn(u64) -> u64) -> Vec<IBig> {
    let mut values = vec![IBig::ONE];
    for k in 1..=last {
        values.push(&values[k as usize - 1] * numerator(k) / k);
    }
    values
}
