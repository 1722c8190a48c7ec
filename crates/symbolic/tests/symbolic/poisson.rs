//! The Poisson transform, and the limits that lead from the series to the limit model.

use crate::common::{expand, order, power, total};
use linprobe_model::{BucketSize, Complex, LimitModel, Statistic};
use linprobe_symbolic::{GeneratingFunction as Gf, Rational, Series, poisson, ramanujan_q};
use proptest::{collection::vec, prelude::*, test_runner::RngSeed};

/// Low enough for 40 buckets to be an infinite table to ten digits.
const LOAD: f64 = 0.2;
const BUCKETS: u64 = 40;

fn limit_model(b: u64) -> LimitModel {
    LimitModel::new(BucketSize::new(b).unwrap(), LOAD.to_string().parse().unwrap()).unwrap()
}

/// The transform of the share of the tables of `m` buckets that have the value `k`.
fn transformed(series: &Series, b: u64, m: u64, k: i64) -> f64 {
    let share =
        |n| if n < b * m { (series.count(m, n, k).unwrap() / power(m, n)).to_f64() } else { 0.0 };
    poisson::transform((b * m) as f64 * LOAD, share).unwrap()
}

/// The coefficient of qᵏ at z = bα and w = e^(−α), which by `laPoiss` is a sum of transforms.
fn at_load(series: &Series, b: u64, k: i64) -> f64 {
    (1..=BUCKETS).map(|m| transformed(series, b, m, k)).sum()
}

#[track_caller]
fn assert_close(left: f64, right: f64) {
    assert!((left - right).abs() <= 1e-9 * right.abs(), "{left} is not {right}");
}

#[test]
fn the_transform_gives_the_moments_of_a_poisson_variable() {
    for mean in [0.0, 1e-9, 0.5, 30.0, 1e4, 1e9] {
        assert_close(poisson::transform(mean, |n| n as f64).unwrap(), mean);
        assert_close(poisson::transform(mean, |n| (n as f64 - mean).powi(2)).unwrap(), mean);
    }
    assert_close(poisson::transform(200.0, |n| f64::from(n == 0)).unwrap(), (-200.0_f64).exp());
}

#[test]
fn ramanujan_q_transforms_to_a_power_of_one_minus_the_load() {
    for r in 0..4 {
        let sequence: Vec<_> = (0..12).map(|n| ramanujan_q(r, 7, n).unwrap()).collect();
        let binomial = |k: u64| Rational::from((1..=r).fold(1, |c, i| c * (k + i) / i));
        assert_eq!(
            poisson::expand(7, &sequence).unwrap(),
            (0..12).map(binomial).collect::<Vec<_>>()
        );
    }
}

#[test]
fn the_exact_expansion_sums_to_the_transform() {
    let (b, m) = (2, 3);
    let lambda = expand(Gf::Lambda(0), b, order(m, 30));
    let shares: Vec<_> = (0..=30).map(|n| total(&lambda, m, n) / power(m, n)).collect();
    let in_load = poisson::expand(b * m, &shares).unwrap();
    let value = in_load.iter().rev().fold(0.0, |sum, x| sum * LOAD + x.to_f64());
    assert_close(value, transformed(&lambda, b, m, 0));
}

#[test]
fn the_last_bucket_has_room_with_the_probability_of_the_limit_model() {
    for (b, d) in [(1, 0), (2, 0), (2, 1), (3, 0), (3, 2)] {
        let lambda = expand(Gf::Lambda(d), b, order(BUCKETS, b * BUCKETS));
        assert_close(transformed(&lambda, b, BUCKETS, 0), limit_model(b).tuba(d));
    }
}

#[test]
fn clusters_at_a_load_sum_to_the_product_over_the_other_roots() {
    let x = 0.7_f64;
    for b in 1..=3 {
        let n = |d| at_load(&expand(Gf::N(d), b, order(BUCKETS, b * BUCKETS)), b, 0);
        let roots = limit_model(b).roots(1.0.into()).unwrap();
        let factors = roots[1..].iter().map(|root| Complex::from(1.0) - Complex::from(x) * root);
        let product = factors.fold(Complex::from(1.0), |product, factor| product * factor);
        assert_close((0..b).map(|d| n(d) * x.powi(d as i32)).sum(), product.re);
    }
}

#[test]
fn a_property_of_the_last_cluster_tends_to_its_law_in_the_limit_model() {
    for b in 1..=3 {
        let (model, order) = (limit_model(b), order(BUCKETS, b * BUCKETS));
        let in_cluster = linprobe_symbolic::pos_q(expand(Gf::N(0), b, order));
        let (in_table, law) =
            (expand(Gf::U, b, order), model.distribution(Statistic::Miss).unwrap());
        for k in 0..3 {
            let limit = model.tuba(0) * at_load(&in_cluster, b, k);
            assert_close(transformed(&in_table, b, BUCKETS, k), limit);
            assert_close(limit, law.pmf(k as u64));
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn inversion_undoes_expansion(slots in 1..100_u64, values in vec(-99..99, 0..12)) {
        let sequence: Vec<Rational> = values.into_iter().map(Rational::from).collect();
        prop_assert_eq!(poisson::invert(slots, &poisson::expand(slots, &sequence)?)?, sequence);
    }
}
