//! The worst of a whole table, against fractions and against the distributions of one key or
//! bucket.

use crate::common::{assert_close, bucket_sizes, exact, fractions, model, seeded};
use linprobe_model::{
    Complex, Error,
    Statistic::{self, *},
};
use proptest::prelude::*;

const WORST: [Statistic; 3] = [MaxDisplacementRobinHood, MaxDisplacementFcfs, LongestBlock];

fn assert_equals_the_fractions(b: u64, m: u64, n: u64) {
    let model = exact(b, m, n);
    for statistic in WORST {
        let what = (b, m, n, statistic);
        if let Err(error) = statistic.check_defined(model.shape()) {
            assert_eq!(model.distribution(statistic).unwrap_err(), error);
            continue;
        }
        let (law, truth) = (model.distribution(statistic).unwrap(), fractions(b, m, n, statistic));
        for k in 0..=truth.max() + 1 {
            assert_close(law.cdf(k), truth.cdf(k).to_f64(), (what, "cdf", k));
            assert_close(law.sf(k), truth.sf(k).to_f64(), (what, "sf", k));
            assert_close(law.pmf(k), truth.pmf(k).to_f64(), (what, "pmf", k));
        }
        assert_close(law.mean(), truth.mean().to_f64(), (what, "mean"));
        assert_close(law.variance(), truth.variance().to_f64(), (what, "variance"));
    }
}

#[test]
fn every_tiny_table_equals_its_fractions() {
    for (b, m) in (1..=4).flat_map(|b| (1..=6).map(move |m| (b, m))) {
        (0..=b * m + 1).for_each(|n| assert_equals_the_fractions(b, m, n));
    }
}

#[test]
fn both_tails_keep_their_digits() {
    for (b, m, n) in [(1, 100, 100), (1, 100, 98), (1, 128, 40), (42, 3, 126), (8, 16, 70)] {
        assert_equals_the_fractions(b, m, n);
    }
}

#[test]
fn no_collision_is_the_birthday_problem() {
    for (m, n) in [(365_u64, 23), (1 << 60, 1000), (1_000_000, 20_000), (200, 200)] {
        let ln_none: f64 = (0..n).map(|i| (-(i as f64) / m as f64).ln_1p()).sum();
        let law = exact(1, m, n).distribution(MaxDisplacementRobinHood).unwrap();
        assert_close(law.pmf(0), ln_none.exp(), (m, n));
        assert_close(law.sf(0), -ln_none.exp_m1(), (m, n));
    }
}

/// The overflow's highest is the range of the table's walk, which tends to a Brownian bridge.
#[test]
fn a_full_table_has_kuipers_law() {
    let m = 400_000_000_u64;
    let law = exact(1, m, m).distribution(MaxDisplacementRobinHood).unwrap();
    let deviation = (m as f64).sqrt();
    assert!((law.mean() - (std::f64::consts::PI / 2.0).sqrt() * deviation).abs() < 2.0);
    for x in [0.8, 1.5, 4.0] {
        let term = |j: u32| (x * f64::from(j)).powi(2);
        let tail: f64 = (1..9).map(|j| 2.0 * (4.0 * term(j) - 1.0) * (-2.0 * term(j)).exp()).sum();
        assert!((law.sf((x * deviation) as u64) / tail - 1.0).abs() < 2e-3, "{x}");
    }
}

#[test]
fn moments_from_every_few_values_are_those_from_all() {
    for (statistic, m, n) in
        [(MaxDisplacementRobinHood, 20_000, 19_900), (LongestBlock, 1 << 20, 800_000)]
    {
        let law = exact(1, m, n).distribution(statistic).unwrap();
        let values = 0..=law.isf(1e-18).unwrap();
        let about = |origin: f64, order| -> f64 {
            values.clone().map(|k| law.pmf(k) * (k as f64 - origin).powi(order)).sum()
        };
        assert_close(law.mean(), about(0.0, 1), statistic);
        assert_close(law.variance(), about(law.mean(), 2), statistic);
        assert_close(law.central_moment(4).unwrap(), about(law.mean(), 4), statistic);
        assert_close(law.pgf(Complex::from(1.0)).unwrap().re, 1.0, statistic);
    }
}

#[test]
fn the_stated_reach_is_taken_and_more_is_refused() {
    for m in [2, 50, 2400, 2600, 9000, 10_000, 70_000, 1 << 20, 1 << 59] {
        for (b, load) in [(1, 0.9), (2, 0.865), (16, 0.951)] {
            let model = exact(b, m, ((b * m) as f64 * load) as u64);
            WORST.iter().for_each(|&it| assert!(model.distribution(it).is_ok(), "{it} {b} {m}"));
        }
    }
    let long = exact(1, 1 << 20, 943_718).distribution(MaxDisplacementFcfs).unwrap();
    assert!(!long.has_quick_moments() && long.is_quick_at(&[2000, 5000]));
    assert!(!long.is_quick_at(&(0..5000).collect::<Vec<_>>()));

    let error = exact(1, 1 << 20, 1_040_000).distribution(LongestBlock).unwrap_err();
    assert!(
        matches!(error, Error::TableOutOfReach { .. }) && error.to_string().contains("up to 9")
    );
    assert!(matches!(model(1, 0.5).mean(LongestBlock), Err(Error::Undefined { .. })));
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn small_tables_equal_their_fractions(b in bucket_sizes(30), slots in 30..=80_u64, share in 0.0..1.1_f64) {
        let m = slots / b;
        assert_equals_the_fractions(b, m, (share.min(1.0) * (b * m) as f64) as u64);
    }

    /// Far out, a table has one long block or none, and a miss passes k buckets from one place in it.
    #[test]
    fn a_long_block_is_as_rare_as_a_long_miss(b in bucket_sizes(16), bits in 55.0..59.0_f64, load in 0.01..0.7) {
        let m = bits.exp2() as u64;
        let longest = exact(b, m, ((b * m) as f64 * load) as u64).distribution(LongestBlock).unwrap();
        let miss = model(b, load).distribution(Miss).unwrap();
        for k in [1e-30, 1e-70].map(|tail| miss.isf(tail).unwrap() + 1) {
            assert_close(longest.sf(k), m as f64 * miss.pmf(k), (b, m, load, k));
        }
    }
}
