//! The routes against each other, on tables that more than one can take.

use proptest::{prelude::*, test_runner::RngSeed};

use super::{reach::FEWEST_AVERAGED_BUCKETS, *};
use crate::{BucketCount, BucketSize, Complex, KeyCount};

fn model(b: u64, m: u64, n: u64) -> ExactModel {
    let (b, m) = (BucketSize::new(b).unwrap(), BucketCount::new(m).unwrap());
    ExactModel::new(Shape::new(b, m, KeyCount::new(n)).unwrap())
}

#[track_caller]
fn assert_agree(actual: f64, expected: f64, what: impl fmt::Debug) {
    let allowed = (1e-9 * expected).max(CONTOUR_ACCURACY);
    assert!((actual - expected).abs() <= allowed, "{what:?}: {actual:e} is not {expected:e}");
}

/// The most keys that leave 4√slots free.
fn most_keys(b: u64, m: u64) -> u64 {
    b * m - (4.0 * ((b * m) as f64).sqrt()).ceil() as u64
}

fn assert_routes_agree(b: u64, m: u64, n: u64) {
    let models = [Route::Walks, Route::Contour]
        .map(|route| ExactModel { route: Ok(route), ..model(b, m, n) });
    for &statistic in Statistic::ALL.iter().filter(|&&it| it != Statistic::DisplacementLcfs) {
        let [counted, averaged] =
            models.each_ref().map(|model| model.distribution(statistic).unwrap());
        let what = (b, m, n, statistic);
        assert_agree(averaged.mean(), counted.mean(), (what, "mean"));
        assert_agree(averaged.variance(), counted.variance(), (what, "variance"));
        assert_agree(averaged.moment(4).unwrap(), counted.moment(4).unwrap(), (what, "moment"));

        let last = counted.isf(1e-30).unwrap() + 2;
        for k in (0..last.min(20)).chain((0..=last).step_by(last as usize / 150 + 1)) {
            assert_agree(averaged.pmf(k), counted.pmf(k), (what, "pmf", k));
            assert_agree(averaged.cdf(k), counted.cdf(k), (what, "cdf", k));
            assert_agree(averaged.sf(k), counted.sf(k), (what, "sf", k));
        }
        for q in [(1.0, 1e-3), (1.0, 0.02), (1.0, 3.0), (0.0, 0.0)]
            .map(|(r, a)| Complex::from_polar(r, a))
        {
            let difference = averaged.pgf(q).unwrap() - counted.pgf(q).unwrap();
            assert!(difference.norm() < 1e-9, "{what:?}: the pgf at {q} is off by {difference}");
        }
    }
}

#[test]
fn the_routes_agree_where_one_gives_way_to_the_other() {
    let m = FEWEST_AVERAGED_BUCKETS;
    for (b, m) in [(1, 2001), (84, m), (834, m), (4096, m), (3, 6667), (50, 401)] {
        assert_routes_agree(b, m, most_keys(b, m));
    }
    for n in [1, 2, 16, 17, 100] {
        assert_routes_agree(16, 1251, n);
    }
}

/// The factor is found in one way where overflow is rare, and in another where it is not.
#[test]
fn the_routes_agree_as_overflow_becomes_rare() {
    for n in (17_000..=19_000).step_by(200) {
        assert_routes_agree(512, 40, n);
    }
}

/// With single slots, a block of k is one with probability 1/k given its keys, and the bucket
/// before it is free as often as any.
#[test]
fn huge_tables_have_the_blocks_of_the_closed_form() {
    let largest = 1_u64 << 40;
    for (m, n) in [(1_600_000_000, 1_599_840_000), (largest, largest - largest.div_ceil(10_000))] {
        let law = model(1, m, n).distribution(Statistic::Block).unwrap();
        for k in (0..140).map(|step| 1.17_f64.powi(step) as u64).filter(|&k| k < n) {
            let keys = Binomial { keys: n, part: k, whole: m }.pmf(k - 1);
            let starts = keys / k as f64 * (m - n - 1) as f64 / (m - k) as f64;
            let expected = starts * m as f64 / (m - n) as f64;
            // Scaled to the law of the block at a bucket, whose far entries are not all tiny.
            let scale = k as f64 * (m - n) as f64 / m as f64;
            assert_agree(law.pmf(k), expected, (m, k));
            assert_agree(law.pmf(k) * scale, expected * scale, (m, k));
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1957),
        failure_persistence: None,
        ..ProptestConfig::with_cases(24)
    })]

    #[test]
    fn the_routes_agree(ln_b in 0.0..7.0_f64, slots in 2001..30_000_u64, room in -4.0..0.0_f64) {
        let b = ln_b.exp() as u64;
        let m = (slots / b).max(FEWEST_AVERAGED_BUCKETS);
        let n = (most_keys(b, m) as f64 * (1.0 - room.exp().powi(2))).ceil() as u64;
        assert_routes_agree(b, m, n);
    }
}
