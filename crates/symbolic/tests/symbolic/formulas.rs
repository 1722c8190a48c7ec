//! The special functions, the explicit formulas and the expansions, against exact values.

use std::f64::consts::{E, TAU};

use crate::common::{expand, moments, order, power, total};
use linprobe_symbolic::{
    Error, GeneratingFunction as Gf, Rational, asymptotic, exact, ramanujan_q, seq, tree_polynomial,
};
use num_complex::Complex64;

#[test]
fn tree_polynomials_are_the_coefficients_of_their_series() {
    let order = order(0, 15);
    let tree = expand(Gf::T, 1, order);
    let t = |n, y: Rational| tree_polynomial(n, y).unwrap();
    for (y, n) in (0..6).flat_map(|y| (0..=15).map(move |n| (y, n))) {
        assert_eq!(t(n, y.into()), total(&seq(&tree).unwrap().pow(y), 0, n));
        assert_eq!(t(n, -Rational::from(y)), total(&(1 - &tree).pow(y), 0, n));
    }
    let half = Rational::ONE / Rational::from(2);
    let root = linprobe_symbolic::Series::from_counts(order, |_, n| [t(n, half.clone())]);
    assert_eq!(root.pow(2), seq(&tree).unwrap());
}

#[test]
fn ramanujan_q_obeys_its_recurrence() {
    // Q_r(m, n) = Q_(r−1)(m, n) + (n/m)·Q_r(m, n − 1), with Q_(−1) = 1.
    let q = |r, m, n| ramanujan_q(r, m, n).unwrap();
    for (r, m) in (0..5).flat_map(|r| [1, 2, 7, 1000].map(|m| (r, m))) {
        assert_eq!(q(r, m, 0), Rational::ONE);
        for n in 1..12 {
            let lower = if r == 0 { Rational::ONE } else { q(r - 1, m, n) };
            assert_eq!(q(r, m, n), lower + q(r, m, n - 1) * Rational::from(n) / Rational::from(m));
        }
    }
}

#[test]
fn the_formulas_for_single_slots_are_those_of_the_series() {
    let series = expand(Gf::Fcfs, 1, order(16, 16));
    for (m, n) in (1..=16).flat_map(|m| (1..=m).map(move |n| (m, n))) {
        let (mean, variance) = moments(&series, m, n);
        assert_eq!(exact::fcfs_mean(m, n).unwrap(), mean);
        assert_eq!(exact::fcfs_variance(m, n).unwrap(), variance);
        if n == m {
            assert_eq!(exact::full_fcfs_mean(n).unwrap(), mean);
            assert_eq!(exact::full_fcfs_variance(n).unwrap(), variance);
        }
        for k in 0..n + 2 {
            let probability = series.count(m, n, k as i64).unwrap() / total(&series, m, n);
            assert_eq!(exact::fcfs_probability(m, n, k).unwrap(), probability, "{m}, {n}, {k}");
        }
    }
}

#[test]
fn the_mean_overflow_is_the_derivative_of_omega() {
    for b in 1..=4 {
        let sums = expand(Gf::Omega, b, order(5, 24)).diff_q().at_q_one();
        for (m, n) in (1..=5).flat_map(|m| (0..=24).map(move |n| (m, n))) {
            assert_eq!(exact::mean_overflow(b, m, n).unwrap() * power(m, n), total(&sums, m, n));
        }
    }
}

/// The error times m^`decay` settles on a constant as m doubles. With a wrong term it would grow
/// by √2 or more each time.
#[track_caller]
fn assert_error_decays(
    decay: f64,
    sizes: [u64; 3],
    exact: impl Fn(u64) -> Result<Rational, Error>,
    expansion: impl Fn(u64) -> Result<f64, Error>,
) {
    let error = |m| exact(m).unwrap().to_f64() - expansion(m).unwrap();
    let scaled = sizes.map(|m| error(m) * (m as f64).powf(decay));
    assert!(scaled.windows(2).all(|pair| (pair[1] / pair[0] - 1.0).abs() < 0.1), "{scaled:?}");
}

#[test]
fn the_expansion_for_almost_full_tables_errs_by_one_over_m() {
    for b in [1, 2, 3, 5, 10] {
        assert_error_decays(
            1.0,
            [10, 20, 40],
            |m| exact::mean_overflow(b, m, b * m - 1),
            |m| asymptotic::almost_full_mean_overflow(b, m),
        );
    }
}

#[test]
fn the_expansion_for_full_tables_errs_by_one_over_m() {
    for b in [1, 2, 3, 5, 10] {
        assert_error_decays(
            1.0,
            [10, 20, 40],
            |m| exact::full_mean_displacement(b, m),
            |m| asymptotic::full_mean_displacement(b, m),
        );
    }
}

#[test]
fn the_expansions_for_full_single_slots_have_their_stated_errors() {
    let sizes = [400, 800, 1600];
    assert_error_decays(1.5, sizes, exact::full_fcfs_mean, asymptotic::full_fcfs_mean);
    assert_error_decays(0.5, sizes, exact::full_fcfs_variance, asymptotic::full_fcfs_variance);
}

#[test]
fn the_expansions_at_a_fixed_load_err_by_one_over_m_squared() {
    for quarters in 1..=3 {
        let (sizes, n) = ([2000, 4000, 8000], |m| m * quarters / 4);
        assert_error_decays(
            2.0,
            sizes,
            |m| exact::fcfs_mean(m, n(m)),
            |m| asymptotic::fcfs_mean(m, n(m)),
        );
        assert_error_decays(
            2.0,
            sizes,
            |m| exact::fcfs_variance(m, n(m)),
            |m| asymptotic::fcfs_variance(m, n(m)),
        );
    }
}

#[test]
fn the_sum_over_the_roots_is_that_of_the_tree_function() {
    for b in [2, 3, 7, 50, 200, 4096, 100_003, 1 << 20] {
        let term = |d: u64| {
            let tree = crate::common::tree(Complex64::cis(TAU * d as f64 / b as f64) / E);
            (tree / (1.0 - tree)).re
        };
        let expected: f64 = (1..b).map(term).sum();
        // For b = 1 the sum is empty, and the other terms depend on bm alone.
        let overflow = |b, m| asymptotic::almost_full_mean_overflow(b, m).unwrap();
        let sum = overflow(b, 1) - overflow(1, b);
        assert!((sum / expected - 1.0).abs() < 1e-9, "b = {b}: {sum} is not {expected}");
    }
}
