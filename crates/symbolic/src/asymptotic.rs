//! The paper's expansions for large tables of `m` buckets of `b` slots, with all its terms.
//!
//! These are approximations, and each names the order of its error. Each fails if `b` or `m` is 0
//! or `b` is above 2²⁰.
//!
//! ```
//! use linprobe_symbolic::{asymptotic, exact};
//!
//! let truth = exact::full_mean_displacement(5, 100)?.to_f64();
//! assert!((asymptotic::full_mean_displacement(5, 100)? - truth).abs() < 2e-4);
//! assert_eq!(format!("{:.1}", asymptotic::almost_full_mean_overflow(5, 100)?), "12.2");
//!
//! // For b = 1, a full table of 500 and one that is half full.
//! assert_eq!(format!("{:.3}", asymptotic::full_fcfs_mean(500)?), "13.348");
//! assert_eq!(format!("{:.0}", asymptotic::full_fcfs_variance(500)?), "2199");
//! assert_eq!(format!("{:.3}", asymptotic::fcfs_mean(500, 250)?), "0.492");
//! assert_eq!(format!("{:.2}", asymptotic::fcfs_variance(500, 250)?), "1.50");
//! # Ok::<(), linprobe_symbolic::Error>(())
//! ```

use std::f64::consts::{PI, TAU};

use crate::{
    Error,
    error::{BUCKET_SIZE, BUCKETS, KEYS, check, check_positive},
};

/// Up to here, [`sum_over_roots`] is within 10⁻⁹ of the truth, relatively.
const LARGEST_BUCKET_SIZE: u64 = 1 << 20;

/// The mean overflow with bm − 1 keys, by the expansion after `eqmn98`; the error is O(1/m).
///
/// It is √(2πbm)/4 − 7/6 + Σ_(d=1..b−1) T(ωᵈ/e)/(1 − T(ωᵈ/e)) + √(2π/(bm))/48.
pub fn almost_full_mean_overflow(b: u64, m: u64) -> Result<f64, Error> {
    Ok(shared_terms(b, m)? - 7.0 / 6.0)
}

/// The mean displacement in a full table, by `asymptRH`; the error is O(1/m).
///
/// b times it is [`almost_full_mean_overflow`] with −2/3 in place of −7/6.
pub fn full_mean_displacement(b: u64, m: u64) -> Result<f64, Error> {
    Ok((shared_terms(b, m)? - 2.0 / 3.0) / b as f64)
}

/// For b = 1 and n = m, the mean displacement, by Corollary `CFC0`; the error is O(n^(−3/2)).
pub fn full_fcfs_mean(n: u64) -> Result<f64, Error> {
    Ok(full_mean_displacement(1, n)? - 2.0 / (135.0 * n as f64))
}

/// For b = 1 and n = m, the variance of the FCFS displacement, by Corollary `CFC0`; the error is
/// O(n^(−1/2)).
pub fn full_fcfs_variance(n: u64) -> Result<f64, Error> {
    check_positive(BUCKETS, n)?;
    let n = n as f64;
    let half_powers = (TAU * n).sqrt() * (n / 12.0 + 13.0 / 144.0);
    Ok(half_powers + (1.0 / 9.0 - PI / 8.0) * n - 47.0 / 405.0 - PI / 48.0)
}

/// For b = 1 and 1 ≤ n < m, the mean displacement; at a fixed load α the error is O(1/m²).
///
/// It is α/(2(1 − α)) − 1/(2(1 − α)³m), and of no use unless (1 − α)²m is large.
pub fn fcfs_mean(m: u64, n: u64) -> Result<f64, Error> {
    let (load, free) = load_and_rest(m, n)?;
    Ok(load / (2.0 * free) - 1.0 / (2.0 * free.powi(3) * m as f64))
}

/// For b = 1 and 1 ≤ n < m, the variance of the FCFS displacement, as [`fcfs_mean`].
///
/// It is 1/(3(1 − α)³) − 1/(4(1 − α)²) − 1/12 − (1 + 3α)/(2(1 − α)⁵m).
pub fn fcfs_variance(m: u64, n: u64) -> Result<f64, Error> {
    let (load, free) = load_and_rest(m, n)?;
    // The first three terms over one denominator, since they cancel at a low load.
    let limit = load * (6.0 - 3.0 * load + load * load) / (12.0 * free.powi(3));
    Ok(limit - (1.0 + 3.0 * load) / (2.0 * free.powi(5) * m as f64))
}

fn load_and_rest(m: u64, n: u64) -> Result<(f64, f64), Error> {
    check(BUCKETS, m, 2..=u64::MAX)?;
    check(KEYS, n, 1..=m - 1)?;
    Ok((n as f64 / m as f64, (m - n) as f64 / m as f64))
}

fn shared_terms(b: u64, m: u64) -> Result<f64, Error> {
    check(BUCKET_SIZE, b, 1..=LARGEST_BUCKET_SIZE)?;
    check_positive(BUCKETS, m)?;
    let slots = b as f64 * m as f64;
    Ok((TAU * slots).sqrt() / 4.0 + sum_over_roots(b as f64) + (TAU / slots).sqrt() / 48.0)
}

/// Σ T(ωᵈ/e)/(1 − T(ωᵈ/e)) over d = 1, …, b − 1, without complex numbers.
///
/// T/(1 − T) is Σ nⁿzⁿ/n!, and on its path of steepest descent nⁿe⁻ⁿ/n! is the mean of e^(−ng)
/// over 0 < t < π, with g = 1 − t·cot t + ln(t/sin t). Summing the geometric series leaves the
/// mean of b/(e^(bg) − 1) − 1/(e^g − 1). That is smooth and periodic with a peak of width 1/√b,
/// so the midpoint rule converges faster than any power.
fn sum_over_roots(b: f64) -> f64 {
    let points = 256 + 16 * b.sqrt() as u32;
    let integrand = |point: u32| {
        let t = PI * (f64::from(point) + 0.5) / f64::from(points);
        let g = 1.0 - t / t.tan() + (t / t.sin()).ln();
        b / (b * g).exp_m1() - 1.0 / g.exp_m1()
    };
    (0..points).map(integrand).sum::<f64>() / f64::from(points)
}
