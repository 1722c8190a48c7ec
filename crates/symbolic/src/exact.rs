//! The paper's explicit formulas for a table of `m` buckets of `b` slots with `n` keys, as
//! fractions.
//!
//! Each fails if `b` or `m` is 0, if the table is not one that the formula describes, or if `n`
//! is above 1,000; those that rest on [`ramanujan_q`] or [`tree_polynomial`] take 20,000.
//!
//! ```
//! use linprobe_symbolic::exact;
//!
//! assert_eq!(exact::mean_overflow(1, 2, 6)?.to_string(), "257/64");
//! assert_eq!(exact::mean_overflow_alternating(1, 2, 6)?.to_string(), "257/64");
//! assert_eq!(exact::mean_displacement(2, 3, 6)?.to_string(), "80/243");
//! assert_eq!(exact::full_mean_displacement(2, 3)?.to_string(), "80/243");
//! assert_eq!(exact::mean_block(2, 3, 5)?.to_string(), "3");
//!
//! // For b = 1: of two keys in two slots, the second is displaced half the time.
//! assert_eq!(exact::fcfs_probability(2, 2, 1)?.to_string(), "1/4");
//! assert_eq!(exact::fcfs_variance(2, 2)?.to_string(), "3/16");
//! assert_eq!(exact::fcfs_mean(2, 2)?, exact::full_fcfs_mean(2)?);
//! assert_eq!(exact::fcfs_variance(2, 2)?, exact::full_fcfs_variance(2)?);
//! # Ok::<(), linprobe_symbolic::Error>(())
//! ```

use dashu_int::IBig;

use crate::{
    Error, GeneratingFunction, Order, Rational,
    error::{BUCKET_SIZE, BUCKETS, KEYS, check, check_positive},
    integer::{binomial_diagonal, binomial_row, fraction, power},
    ramanujan_q,
    special::MOST_TERMS,
    tree_polynomial,
};

/// The mean overflow, by Corollary `CEQ`, for any `n`.
///
/// It is m⁻ⁿ Σ_j Σ_k C(n, j)(j − kb) kʲ⁻¹ (m − k)ⁿ⁻ʲ, for k from 1 to min(m, ⌊j/b⌋). The paper
/// leaves out the bound m, which matters when n > bm.
pub fn mean_overflow(b: u64, m: u64, n: u64) -> Result<Rational, Error> {
    check_table(b, m, n)?;
    let mut sum = IBig::ZERO;
    for k in 1..=m.min(n / b) {
        let mut term = power(k, n - 1);
        for j in (k * b + 1..=n).rev() {
            sum += &term * (j - k * b);
            term = term * j * (m - k) / ((n + 1 - j) * k);
        }
    }
    Ok(fraction(&sum, &power(m, n)))
}

/// The mean overflow by the alternating sum `eqmn98`, for any `n`.
///
/// It is Σ_(i≥2) C(n, i)(−1/m)ⁱ Σ_(k=1..m) kⁱ⁻¹ C(bk − i, bk − 1).
pub fn mean_overflow_alternating(b: u64, m: u64, n: u64) -> Result<Rational, Error> {
    check_table(b, m, n)?;
    // The last binomial is 0 up to i = bk, and (−1)^(bk − 1)·C(i − 2, bk − 1) from there on.
    let mut inner_sums = vec![IBig::ZERO; n as usize + 1];
    for k in (1..=m.min(n / b)).filter(|k| k * b < n) {
        let slots = k * b;
        let mut signed_power = power(k, slots);
        let binomials = binomial_diagonal(slots - 1, n - slots - 1);
        for (sum, binomial) in inner_sums[slots as usize + 1..].iter_mut().zip(binomials) {
            *sum += binomial * &signed_power;
            signed_power *= -IBig::from(k);
        }
    }
    let terms = inner_sums.into_iter().zip(binomial_row(n));
    let sum = terms.fold(IBig::ZERO, |sum, (inner, binomial)| sum * m + inner * binomial);
    Ok(fraction(&sum, &power(m, n)))
}

/// The mean displacement under any policy, by Lemma `LED`: m/n times the mean overflow.
/// For 1 ≤ n ≤ bm.
pub fn mean_displacement(b: u64, m: u64, n: u64) -> Result<Rational, Error> {
    check_table(b, m, n)?;
    check(KEYS, n, 1..=b.saturating_mul(m))?;
    Ok(mean_overflow(b, m, n)? * Rational::from(m) / Rational::from(n))
}

/// The mean displacement in a full table, by the alternating sum before `asymptRH`.
pub fn full_mean_displacement(b: u64, m: u64) -> Result<Rational, Error> {
    check_table(b, m, 0)?;
    check("the number of slots", b.saturating_mul(m), 1..=Order::MAX)?;
    let last_key = Rational::from(m - 1) / Rational::from(2 * m);
    Ok((mean_overflow_alternating(b, m, b * m - 1)? + last_key) / Rational::from(b))
}

/// The mean length of a block, by Corollary `CEB`: mⁿ over the count of Λ₀. For n < bm.
///
/// Also fails if Λ₀ is [outside the supported range](GeneratingFunction::order_in_reach) at that
/// order.
pub fn mean_block(b: u64, m: u64, n: u64) -> Result<Rational, Error> {
    check_table(b, m, n)?;
    check(KEYS, n, 0..=b.saturating_mul(m) - 1)?;
    let last_bucket_free = GeneratingFunction::Lambda(0).expand(b, Order::new(m, n)?)?;
    Ok(Rational::from(m).pow(n as u16) / last_bucket_free.count(m, n, 0)?)
}

/// For b = 1 and 1 ≤ n ≤ m, the probability that a key's FCFS displacement is `k`.
///
/// It is 1 − (n − 1)/(2m) − Σ_(j<k) C(n − 1, j)(j + 1)ʲ⁻² (m − j − 1)ⁿ⁻ʲ⁻¹ / mⁿ⁻¹.
pub fn fcfs_probability(m: u64, n: u64, k: u64) -> Result<Rational, Error> {
    check_single_slots(m, n, Order::MAX)?;
    let term = |(j, binomial): (u64, IBig)| {
        let tables = binomial * power(j + 1, j) * power(m - j - 1, n - j - 1);
        fraction(&tables, &power(j + 1, 2))
    };
    let sum: Rational = (0..k).zip(binomial_row(n - 1)).map(term).sum();
    let at_home = Rational::ONE - Rational::from(n - 1) / Rational::from(2 * u128::from(m));
    Ok(at_home - sum / Rational::from(m).pow(n as u16 - 1))
}

/// For b = 1 and 1 ≤ n ≤ m, the mean displacement: (Q₀(m, n − 1) − 1)/2, by `average`.
///
/// The paper states it for the probes of a successful search, which are one more.
pub fn fcfs_mean(m: u64, n: u64) -> Result<Rational, Error> {
    check_single_slots(m, n, MOST_TERMS)?;
    Ok((ramanujan_q(0, m, n - 1)? - Rational::ONE) / Rational::from(2))
}

/// For b = 1 and 1 ≤ n ≤ m, the variance of the FCFS displacement:
/// Q₂(m, n − 1)/3 − Q₀(m, n − 1)²/4 − 1/12.
pub fn fcfs_variance(m: u64, n: u64) -> Result<Rational, Error> {
    check_single_slots(m, n, MOST_TERMS)?;
    let (q_0, q_2) = (ramanujan_q(0, m, n - 1)?, ramanujan_q(2, m, n - 1)?);
    let twelfths = q_2 * Rational::from(4) - q_0.pow(2) * Rational::from(3) - Rational::ONE;
    Ok(twelfths / Rational::from(12))
}

/// For b = 1 and n = m, the mean displacement: (t_n(2)/2 − t_n(1)) / nⁿ, from the proof of
/// Corollary `CFC0`.
pub fn full_fcfs_mean(n: u64) -> Result<Rational, Error> {
    tree_moment(n, &[-6, 3])
}

/// For b = 1 and n = m, the variance of the FCFS displacement, from its second moment
/// (t_n(4)/3 − t_n(3)/3 − t_n(2)/2 + 2·t_n(1)/3) / nⁿ in the proof of Corollary `CFC0`.
pub fn full_fcfs_variance(n: u64) -> Result<Rational, Error> {
    Ok(tree_moment(n, &[4, -3, -2, 2])? - full_fcfs_mean(n)?.pow(2))
}

/// Σ_y c_y·t_n(y) / nⁿ, given c₁, c₂, … in sixths.
fn tree_moment(n: u64, sixths: &[i8]) -> Result<Rational, Error> {
    check(KEYS, n, 1..=MOST_TERMS)?;
    let mut sum = Rational::ZERO;
    for (y, &weight) in (1..).zip(sixths) {
        sum += tree_polynomial(n, y)? * Rational::from(weight);
    }
    Ok(sum * fraction(&IBig::ONE, &(power(n, n) * 6)))
}

fn check_table(b: u64, m: u64, n: u64) -> Result<(), Error> {
    check_positive(BUCKET_SIZE, b)?;
    check_positive(BUCKETS, m)?;
    check(KEYS, n, 0..=Order::MAX)
}

fn check_single_slots(m: u64, n: u64, most_keys: u64) -> Result<(), Error> {
    check_positive(BUCKETS, m)?;
    check(KEYS, n, 1..=m.min(most_keys))
}
