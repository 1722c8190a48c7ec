//! The methods against each other, on tables that more than one can take.

use proptest::{prelude::*, test_runner::RngSeed};

use super::{
    reach::{FEWEST_AVERAGED_BUCKETS, FEWEST_FAR_BUCKETS},
    *,
};
use crate::{BucketCount, BucketSize, Complex, KeyCount, index::ToIndex};

fn model(b: u64, m: u64, n: u64) -> ExactModel {
    let (b, m) = (BucketSize::new(b).unwrap(), BucketCount::new(m).unwrap());
    ExactModel::new(Shape::new(b, m, KeyCount::new(n)).unwrap())
}

#[track_caller]
fn assert_agree(actual: f64, expected: f64, floor: f64, what: impl fmt::Debug) {
    let allowed = (1e-9 * expected).max(floor);
    assert!((actual - expected).abs() <= allowed, "{what:?}: {actual:e} is not {expected:e}");
}

/// The most keys that leave 4√slots free.
fn most_keys(b: u64, m: u64) -> u64 {
    b * m - (4.0 * ((b * m) as f64).sqrt()).ceil() as u64
}

fn assert_routes_agree(b: u64, m: u64, n: u64) {
    let models =
        [Route::Walks, Route::Large].map(|route| ExactModel { route: Ok(route), ..model(b, m, n) });
    let has_law = |&&it: &&Statistic| {
        it.check_defined(models[0].shape).is_ok()
            && (reach::has_runs(models[0].shape) || !large::is_of_runs(it))
            && it != Statistic::DisplacementLcfs
            && !it.is_of_whole_table()
            // With too many keys, this one does not depend on the method.
            && (it != Statistic::HomeKeys || n <= b * m)
    };
    for &statistic in Statistic::ALL.iter().filter(has_law) {
        let [counted, large] =
            models.each_ref().map(|model| model.distribution(statistic).unwrap());
        let (what, floor) = ((b, m, n, statistic), large.smallest_accurate());
        assert_agree(large.mean(), counted.mean(), floor, (what, "mean"));
        assert_agree(large.variance(), counted.variance(), floor, (what, "variance"));
        assert_agree(large.moment(4).unwrap(), counted.moment(4).unwrap(), floor, (what, "moment"));

        let first = n.saturating_sub(b * m);
        let span = counted.isf((floor * 1e-16).max(1e-100)).unwrap() + 2 - first;
        let ends = (0..span.min(20)).flat_map(|k| [k, span - k]);
        for k in ends.chain((0..=span).step_by(span.to_index() / 150 + 1)).map(|k| first + k) {
            assert_agree(large.pmf(k), counted.pmf(k), floor, (what, "pmf", k));
            assert_agree(large.cdf(k), counted.cdf(k), floor, (what, "cdf", k));
            assert_agree(large.sf(k), counted.sf(k), floor, (what, "sf", k));
        }
        for q in [(1.0, 1e-3), (1.0, 0.02), (1.0, 3.0), (0.0, 0.0)]
            .map(|(r, a)| Complex::from_polar(r, a))
        {
            let difference = large.pgf(q).unwrap() - counted.pgf(q).unwrap();
            assert!(difference.norm() < 1e-9, "{what:?}: the pgf at {q} is off by {difference}");
        }
    }
}

#[test]
fn the_routes_agree_in_nearly_full_and_overfull_tables() {
    for (b, m) in
        [(1, 2500), (2, 1100), (84, FEWEST_AVERAGED_BUCKETS), (16, 200), (256, FEWEST_FAR_BUCKETS)]
    {
        let (slots, roomy) = (b * m, most_keys(b, m));
        let deviation = (slots - roomy) / 4;
        for free in [0, 1, b + 1, deviation - 2, deviation + 2] {
            assert_routes_agree(b, m, slots - free);
        }
        for n in [roomy + 1, slots + 1, slots + 2 * deviation, slots + 8 * deviation, 3 * slots] {
            assert_routes_agree(b, m, n);
        }
    }
}

#[test]
fn the_average_of_lcfs_agrees_with_its_fractions() {
    for (b, m, n) in [(1, 190, 64), (1, 5000, 50), (2, 100, 64), (4, 45, 60), (16, 12, 64)] {
        let model = model(b, m, n);
        let counted = model.distribution(Statistic::DisplacementLcfs).unwrap();
        let averaged = lcfs::averaged(model.shape, &|_| Ok(())).unwrap();
        for k in 0..30 {
            assert_agree(averaged.sf(k), counted.sf(k), 1e-11, (b, m, n, k));
        }
        assert_agree(averaged.variance(), counted.variance(), 1e-10, (b, m, n));
    }
}

#[test]
#[ignore = "takes minutes"]
fn the_routes_agree_over_a_wide_sweep() {
    let mut tables = Vec::new();
    for b in [1, 2, 3, 7, 16, 50, 256, 1000, 4096, 20_000] {
        for m in [24, 40, 100, 333, 2100, 9000] {
            let (slots, deviation) = (b * m, ((b * m) as f64).sqrt());
            if slots <= 2000 || b as f64 * (m as f64).powf(1.5) > 5e6 {
                continue;
            }
            let near = [-30.0, -7.1, -3.0, -0.3, 0.0, 0.1, 0.99, 1.9, 3.9, 4.1, 6.9, 7.1, 15.0]
                .map(|away| slots as f64 - away * deviation);
            let far = [0.003, 0.02, 0.2, 0.5, 0.8, 10.0].map(|load| load * slots as f64);
            tables.extend(near.into_iter().chain(far).map(|n| (b, m, n as u64)));
        }
    }
    crate::sweep::run(tables, |(b, m, n)| assert_routes_agree(b, m, n));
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

/// Rows are interpolated from about the first of these sizes, and FCFS is sampled from the second.
#[test]
fn the_routes_agree_where_walks_are_sampled() {
    for b in [6800, 1 << 18] {
        assert_routes_agree(b, FEWEST_AVERAGED_BUCKETS, most_keys(b, FEWEST_AVERAGED_BUCKETS));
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
    let nearly_full =
        [10_000, 3 << 20, 5 << 20, largest / 10_000].map(|free| (largest, largest - free));
    for (m, n) in
        [(1_600_000_000, 1_599_840_000), (1 << 24, (1 << 24) - 2)].into_iter().chain(nearly_full)
    {
        let law = model(1, m, n).distribution(Statistic::Block).unwrap();
        for k in (0..180).map(|step| 1.17_f64.powi(step) as u64).filter(|&k| k < n) {
            let keys = Binomial { keys: n, part: k, whole: m }.pmf(k - 1);
            let starts = keys / k as f64 * (m - n - 1) as f64 / (m - k) as f64;
            let expected = starts * m as f64 / (m - n) as f64;
            // Scaled to the distribution of the block at a bucket, whose far entries are not all
            // tiny.
            let scale = k as f64 * (m - n) as f64 / m as f64;
            assert_agree(law.pmf(k), expected, large::ACCURACY, (m, n, k));
            assert_agree(law.pmf(k) * scale, expected * scale, large::ACCURACY, (m, n, k));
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
