//! The paper's equations between generating functions, written as it writes them.

use crate::common::{expand, order, power, total};
use linprobe_symbolic::{
    GeneratingFunction as Gf, Order, Rational, Series, add, bucket, fcfs, mark, mark_q, pos, pos_q,
    seq, solve,
};
use num_complex::Complex64;

/// Runs `check` on bucket sizes from 1 to one that no table fills.
fn for_each_size(check: impl Fn(u64, Order, &dyn Fn(Gf) -> Series)) {
    let order = order(6, 16);
    for b in [1, 2, 3, 5, 16, 17, 20] {
        check(b, order, &|function| expand(function, b, order));
    }
}

fn sum(order: Order, terms: impl Iterator<Item = Series>) -> Series {
    terms.fold(Series::constant(order, 0), |sum, term| sum + term)
}

/// The value at complex (z, w^b, q), where the series converges fast.
fn evaluate(series: &Series, z: f64, w_to_b: f64, q: Complex64) -> Complex64 {
    let (mut sum, mut z_term) = (Complex64::ZERO, 1.0);
    for n in 0..=series.order().keys() {
        for m in 0..=series.order().buckets() {
            let counts = series.counts(m, n).unwrap();
            let in_q = counts.iter().rev().fold(Complex64::ZERO, |sum, x| sum * q + x.to_f64());
            sum += in_q * z_term * w_to_b.powi(m as i32);
        }
        z_term *= z / (n + 1) as f64;
    }
    sum
}

fn unit_roots(b: u64) -> impl Iterator<Item = Complex64> {
    (0..b).map(move |j| Complex64::cis(std::f64::consts::TAU * j as f64 / b as f64))
}

/// ∏ (x − T(ωʲzw)/z).
fn product(b: u64, x: Complex64, z: f64, w: Complex64) -> Complex64 {
    unit_roots(b).map(|root| x - crate::common::tree(root * z * w) / z).product()
}

#[track_caller]
fn assert_close(left: Complex64, right: Complex64) {
    assert!((left - right).norm() < 1e-12 * right.norm(), "{left} is not {right}");
}

#[test]
fn t_is_the_tree_function() {
    let order = order(0, 20);
    let (tree, z) = (expand(Gf::T, 1, order), Series::z(order));
    // T′ = T/(z(1 − T)), and T = z·e^T by Horner's rule.
    assert_eq!(mark(&tree), tree.divide(&(1 - &tree)).unwrap());
    let step =
        |rest: Series, k: u8| 1 + (&tree * rest).divide(&Series::constant(order, k)).unwrap();
    assert_eq!(tree, z * (1..=20).rev().fold(Series::constant(order, 1), step));
}

#[test]
fn the_series_are_the_products_over_the_roots_of_unity() {
    let (z, w, q, one) = (0.08, 0.3_f64, Complex64::new(0.8, 0.5), Complex64::ONE);
    for b in 1..=4 {
        let series = |function| expand(function, b, order(32 / b, 32));
        let at = |function, q| evaluate(&series(function), b as f64 * z, w.powi(b as i32), q);
        let indexed =
            |family: fn(u64) -> Gf| (0..b).map(|d| at(family(d), one) * q.powu(d as u32)).sum();
        let (p, root_of_q) = (|x, w| product(b, x, z, w), q.powf(1.0 / b as f64));
        let (q_to_b, w_to_b, w) = (q.powu(b as u32), w.powi(b as i32), one * w);
        let exp = |x: Complex64| (x * b as f64 * z).exp();

        assert_close(indexed(Gf::F), q_to_b - p(q, one));
        assert_close(indexed(Gf::N), (q_to_b * p(1.0 / q, w) - p(one, w)) / (1.0 - q));
        assert_close(at(Gf::N(0), one), 1.0 - p(one, w));
        assert_close(at(Gf::Lambda(0), one), 1.0 / p(one, w));
        assert_close(at(Gf::B, q), (1.0 - p(one, w * root_of_q)) / p(one, w));
        assert_close(at(Gf::U, q), (p(one, w * root_of_q) / p(one, w) - 1.0) / (1.0 - q));

        let omega = |q: Complex64| p(q, w) / p(one, w) / (q.powu(b as u32) - w_to_b * exp(q));
        let c = |q| omega(q) * w_to_b * (exp(one) - exp(q)) / (1.0 - q);
        let floor = |x: Complex64| c(x) * (0..b).map(|p| x.powi(-(p as i32))).sum::<Complex64>();
        let rh: Complex64 = unit_roots(b).map(|root| floor(root * root_of_q) / b as f64).sum();
        assert_close(at(Gf::Omega, q), omega(q));
        assert_close(at(Gf::C, q), c(q));
        assert_close(at(Gf::Rh, q), rh);
    }
}

#[test]
fn a_table_is_a_sequence_of_clusters() {
    for_each_size(|b, order, gf| {
        let (cluster, lambda) = (gf(Gf::N(0)), gf(Gf::Lambda(0)));
        assert_eq!(lambda, seq(&cluster).unwrap());
        assert_eq!(lambda, 1 + sum(order, (0..b).map(|d| gf(Gf::O(d)))));
        assert_eq!(gf(Gf::B), &lambda * cluster.w_to_wq());
        assert_eq!(gf(Gf::U), &lambda * pos_q(&cluster));
        assert_eq!(gf(Gf::Fcfs).filter(|m, n| n < b * m), &lambda * gf(Gf::Fc));
    });
}

#[test]
fn omega_solves_its_specification() {
    for_each_size(|b, order, gf| {
        let q_to = |power: u64| Series::q(order).pow(power as u16);
        let correction = (0..b).map(|d| gf(Gf::O(d)) - gf(Gf::O(d)).divide(&q_to(b - d)).unwrap());
        let correction = sum(order, correction);
        let specified = solve(order, |omega| {
            Ok(1 + (omega * bucket(order).z_to_zq()).divide(&q_to(b))? + &correction)
        });
        assert_eq!(specified.unwrap(), gf(Gf::Omega));
    });
}

#[test]
fn c_is_overflow_times_a_marked_bucket() {
    for_each_size(|_, order, gf| assert_eq!(gf(Gf::C), gf(Gf::Omega) * mark_q(bucket(order))));
}

#[test]
fn fcfs_is_the_integral_of_u() {
    for_each_size(|b, order, gf| {
        // Under w → w·e^(z − t), the terms of m buckets gain e^(mz)·e^(−mt).
        let integral = (1..=order.buckets()).map(|buckets| {
            let exp = Series::from_counts(order, |m, n| (m == 0).then(|| power(buckets, n)));
            add(gf(Gf::U).filter(|m, _| m == buckets).divide(&exp).unwrap()) * exp
        });
        assert_eq!(sum(order, integral).filter(|m, n| n <= b * m), gf(Gf::Fcfs));
    });
}

#[test]
fn the_fcfs_system_sums_to_fc() {
    for_each_size(|b, order, gf| {
        let by_free_slots = fcfs::solve_specification(b, order).unwrap();
        assert_eq!(sum(order, by_free_slots.into_iter()), gf(Gf::Fc));
    });
}

#[test]
fn the_specification_for_single_slots_gives_the_closed_forms() {
    let order = order(20, 20);
    let af = &expand(Gf::N(0), 1, order);
    let fc = solve(order, |fc| Ok(add(pos_q(af) * af + pos(fc) * af + pos(af) * fc))).unwrap();
    assert_eq!(fc, fcfs::closed_almost_full(order).unwrap());
    assert_eq!(fc, expand(Gf::Fc, 1, order));

    let full = fcfs::closed_full(order).unwrap();
    assert_eq!(full, add(pos_q(af) + pos(&fc)));
    assert_eq!(full, expand(Gf::Fc0, 1, order));

    // The ordinary differential equation on the way, `eqdiffFCFS2`.
    let tree = Series::z(order) * af;
    assert_eq!((1 - &tree) * pos(&fc), (1 + pos(&tree)) * &fc + &tree * pos_q(af));
    assert_eq!(fcfs::solve_specification(1, order).unwrap(), [fc]);
}

#[test]
fn the_moments_of_full_tables_are_rational_in_t() {
    let order = order(15, 15);
    let t = Series::z(order) * expand(Gf::N(0), 1, order);
    let full = fcfs::closed_full(order).unwrap();
    let (first, second) = (full.diff_q().at_q_one(), full.diff_q().diff_q().at_q_one());
    assert_eq!(full.at_q_one() * (1 - &t), t);
    assert_eq!(&first * 2 * (1 - &t).pow(2), t.pow(2));
    assert_eq!((first + second) * 6 * (1 - &t).pow(4), 3 * t.pow(2) - t.pow(4));
}

#[test]
fn erratum_the_closed_form_of_fcfs_lacks_the_full_tables() {
    let order = order(10, 10);
    let (printed, all) = (fcfs::closed_not_full(order).unwrap(), expand(Gf::Fcfs, 1, order));
    assert_eq!(total(&printed, 3, 3), Rational::ZERO);
    assert_eq!(total(&all, 3, 3), Rational::from(27));
    assert_eq!(printed, all.filter(|m, n| n < m));
    assert_eq!(printed + fcfs::closed_full(order).unwrap(), all);
}

#[test]
fn erratum_the_sequence_construction_of_fcfs_lacks_the_full_tables() {
    let order = order(5, 15);
    for b in 1..=3 {
        let gf = |function| expand(function, b, order);
        let printed = gf(Gf::Lambda(0)) * gf(Gf::Fc);
        assert_ne!(printed, gf(Gf::Fcfs));
        assert_eq!(printed + gf(Gf::Fc0), gf(Gf::Fcfs));
    }
}

#[test]
fn erratum_displacements_in_a_cluster_start_at_zero() {
    // In n + 1 = 3 buckets they are 0, 1 and 2, where the text has 1 to n + 1.
    let cluster = expand(Gf::N(0), 1, order(3, 2));
    assert_eq!(pos_q(cluster).counts(3, 2).unwrap(), [3, 3, 3].map(Rational::from));
}
