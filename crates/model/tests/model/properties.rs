//! Laws that must hold at every bucket size and load. The statistics that count keys and those
//! that count buckets are computed by unrelated methods, so each family checks the other.

use crate::common::{
    FLOOR, TOLERANCE, assert_close, bucket_sizes, law, loads, model, ordinary_statistics, seeded,
};
use linprobe_model::{BucketSize, Distribution, Error, LimitModel, Statistic::*};
use proptest::prelude::*;

fn assert_coherent(law: &Distribution, k: u64, what: impl std::fmt::Debug) {
    assert_close(law.cdf(k) + law.sf(k), 1.0, (&what, "mass", k));
    assert_close(law.pmf(k + 1) + law.sf(k + 1), law.sf(k), (&what, "sf", k));
    assert_close(law.pmf(k + 1) + law.cdf(k), law.cdf(k + 1), (&what, "cdf", k));
}

fn assert_families_agree(b: u64, load: f64) {
    let model = model(b, load);
    let (what, keys_per_bucket) = ((b, load), b as f64 * load);
    let mean = law(&model, Overflow).mean() / keys_per_bucket;
    assert_close(law(&model, DisplacementFcfs).mean(), mean, (what, "FCFS"));
    assert_close(law(&model, DisplacementRobinHood).mean(), mean, (what, "Robin Hood"));
    assert_close(model.mean(DisplacementLcfs).unwrap(), mean, (what, "LCFS"));
    assert_close(law(&model, HomeRank).mean(), keys_per_bucket / 2.0, (what, "home rank"));

    let (occupancy, miss_keys) = (law(&model, Occupancy), law(&model, MissKeys));
    assert_close(occupancy.mean(), keys_per_bucket, (what, "occupancy"));
    assert_close(law(&model, Miss).sf(0), occupancy.pmf(b), (what, "full"));
    assert_close(law(&model, Block).mean(), 1.0 / model.tuba(0), (what, "not full"));
    // A miss that stops in its first bucket inspects just that bucket's keys.
    for keys in 0..b {
        assert_close(miss_keys.pmf(keys), occupancy.pmf(keys), (what, "pmf", keys));
        assert_close(miss_keys.cdf(keys), model.tuba(b - 1 - keys), (what, "cdf", keys));
    }
}

#[test]
fn the_families_agree_in_the_corners_of_reach() {
    for b in [1, 2, 4095, 4096] {
        for load in [5e-324, 1e-90, 0.001, 0.5, 0.8, 0.9999] {
            assert_families_agree(b, load);
        }
    }
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn the_families_agree(b in bucket_sizes(4096), load in loads()) {
        assert_families_agree(b, load);
    }

    #[test]
    fn probabilities_and_quantiles_cohere(
        b in bucket_sizes(1024),
        load in loads(),
        p in 0.0..1.0,
        zeros in 1.0..99.0,
    ) {
        let model = model(b, load);
        for statistic in ordinary_statistics() {
            let (law, tail) = (law(&model, statistic), 0.1_f64.powf(zeros));
            let (middle, far) = (law.quantile(p).unwrap(), law.isf(tail).unwrap());
            prop_assert!(law.cdf(middle) >= p * (1.0 - TOLERANCE));
            prop_assert!(middle == 0 || law.cdf(middle - 1) < p * (1.0 + TOLERANCE));
            prop_assert!(law.sf(far) <= tail && (far == 0 || law.sf(far - 1) > tail));
            for k in [0, middle, far] {
                assert_coherent(&law, k, statistic);
            }
            prop_assert_eq!((law.pmf(u64::MAX), law.cdf(u64::MAX)), (0.0, 1.0));
            assert_close(law.pgf(1.0.into()).unwrap().re, 1.0, statistic);
        }
    }

    #[test]
    fn mass_and_moments_are_sums_over_the_pmf(b in bucket_sizes(64), load in 0.01..0.8) {
        let model = model(b, load);
        for statistic in ordinary_statistics() {
            let law = law(&model, statistic);
            let last = law.isf((1e-30 * law.variance()).max(FLOOR)).unwrap();
            let pmf: Vec<f64> = (0..=last + 1).map(|k| law.pmf(k)).collect();
            let about = |origin: f64, order: u32| -> f64 {
                pmf.iter().enumerate().map(|(k, p)| p * (k as f64 - origin).powi(order as i32)).sum()
            };
            for order in 0..=4 {
                assert_close(law.moment(order).unwrap(), about(0.0, order), (statistic, order));
            }
            assert_close(law.variance(), about(law.mean(), 2), statistic);
            assert_close(law.central_moment(4).unwrap(), about(law.mean(), 4), statistic);
        }
    }

    #[test]
    fn the_joint_block_law_has_the_right_margins(b in bucket_sizes(40), load in 0.05..0.7, length in 1..30_u64) {
        let model = model(b, load);
        let (joint, block) = (model.block_law(), law(&model, Block));
        assert_close((0..=b).map(|keys| joint.pmf(length, keys)).sum(), block.pmf(length), "length");
        let keys = length % b;
        let over_lengths: f64 = (0..block.isf(1e-30).unwrap() + 2).map(|k| joint.pmf(k, keys)).sum();
        assert_close(over_lengths * model.tuba(0), law(&model, Occupancy).pmf(keys), "keys");
    }

    #[test]
    fn robin_hood_varies_least(b in bucket_sizes(4096), load in loads()) {
        let model = model(b, load);
        let fcfs = law(&model, DisplacementFcfs).variance();
        prop_assert!(law(&model, DisplacementRobinHood).variance() <= fcfs * (1.0 + TOLERANCE) + FLOOR);
    }
}

#[test]
fn what_cannot_be_answered_is_refused() {
    let new = |b, load: &str| LimitModel::new(BucketSize::new(b)?, load.parse()?).map(drop);
    assert!(matches!(new(4097, "0.5"), Err(Error::BucketSizeOutOfReach { bucket_size: 4097, .. })));
    assert!(matches!(new(8, "0.99991"), Err(Error::LoadOutOfReach { load: 0.99991, .. })));

    let model = model(2, 0.5);
    assert!(matches!(model.distribution(LongestBlock), Err(Error::Undefined { .. })));
    assert!(model.roots(f64::INFINITY.into()).is_err());
    assert!(model.block_law().pgf(1.0.into(), f64::NAN.into()).is_err());
    let miss = law(&model, Miss);
    for p in [-0.1, 1.0, f64::NAN] {
        assert!(miss.quantile(p).is_err());
    }
    assert!(miss.isf(0.0).is_err());
    assert!(miss.moment(5).is_err());
    // The radius of convergence is 4/e.
    assert!(miss.pgf(1.48.into()).is_err());
    assert!(miss.pgf(f64::NAN.into()).is_err());
}
