//! Powers and binomial coefficients.

use dashu_int::IBig;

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
