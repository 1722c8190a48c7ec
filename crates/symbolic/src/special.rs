//! Ramanujan's Q functions and the tree polynomials.

use dashu_int::IBig;

use crate::{
    Error, Rational,
    error::{check, check_positive},
    integer::{fraction, parts, power},
};

/// The most terms of a sum, which then takes about a second.
pub(crate) const MOST_TERMS: u64 = 20_000;

/// Ramanujan's Q_r(m, n) = Σ_k C(k + r, k) · n(n − 1)⋯(n − k + 1) / mᵏ.
///
/// Fails if `m` is 0 or `n` is above 20,000.
///
/// ```
/// assert_eq!(linprobe_symbolic::ramanujan_q(0, 3, 2)?.to_string(), "17/9");
/// # Ok::<(), linprobe_symbolic::Error>(())
/// ```
pub fn ramanujan_q(r: u64, m: u64, n: u64) -> Result<Rational, Error> {
    check_positive("m", m)?;
    check("n", n, 0..=MOST_TERMS)?;
    Ok(sum_by_ratios(n, |k| ((IBig::from(r) + k) * (n + 1 - k), IBig::from(m) * k)))
}

/// The tree polynomial t_n(y) of Knuth and Pittel: n!·\[zⁿ\] (1 − T(z))^(−y).
///
/// Fails if `n` is above 20,000.
///
/// ```
/// // t₃(y) = y³ + 9y² + 17y counts the mappings of three points by their components.
/// assert_eq!(linprobe_symbolic::tree_polynomial(3, 10)?, 2070.into());
/// # Ok::<(), linprobe_symbolic::Error>(())
/// ```
pub fn tree_polynomial(n: u64, y: impl Into<Rational>) -> Result<Rational, Error> {
    check("n", n, 0..=MOST_TERMS)?;
    if n == 0 {
        return Ok(Rational::ONE);
    }
    // By Lagrange inversion, the sum over k ≥ 1 of C(n − 1, k − 1)·nⁿ⁻ᵏ·y(y + 1)⋯(y + k − 1).
    let y = y.into();
    let (numerator, unit) = parts(&y);
    let sum = sum_by_ratios(n - 1, |k| ((&numerator + &unit * k) * (n - k), &unit * k * n));
    Ok(sum * y * fraction(&power(n, n - 1), &IBig::ONE))
}

/// The sum of terms 0 to `last`, where term 0 is 1 and term k is `ratio(k)` times term k − 1.
/// Horner's rule on a numerator and a denominator needs only one reduction.
fn sum_by_ratios(last: u64, ratio: impl Fn(u64) -> (IBig, IBig)) -> Rational {
    let (mut numerator, mut denominator) = (IBig::ONE, IBig::ONE);
    for (above, below) in (1..=last).rev().map(ratio) {
        denominator *= below;
        numerator = numerator * above + &denominator;
    }
    fraction(&numerator, &denominator)
}
