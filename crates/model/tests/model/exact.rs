//! The exact model against fractions, closed forms, the limit model and its own identities.

use std::sync::{Arc, Mutex};

use crate::common::{
    LARGE_TABLE_ERROR, assert_close, assert_within, bucket_sizes, exact, ordinary_statistics,
    seeded,
};
use linprobe_model::{Error, LimitModel, RationalModel, Statistic::*};
use proptest::prelude::*;

fn assert_equals_the_fractions(b: u64, m: u64, n: u64) {
    let model = exact(b, m, n);
    let fractions = RationalModel::new(model.shape()).unwrap();
    for statistic in ordinary_statistics() {
        let what = (b, m, n, statistic);
        let Ok(truth) = fractions.distribution(statistic) else {
            let undefined = statistic.check_defined(model.shape()).unwrap_err();
            assert_eq!(model.distribution(statistic).unwrap_err(), undefined);
            continue;
        };
        let law = model.distribution(statistic).unwrap();
        assert_close(law.mean(), truth.mean().to_f64(), (what, "mean"));
        assert_close(model.mean(statistic).unwrap(), truth.mean().to_f64(), (what, "mean alone"));
        assert_close(law.variance(), truth.variance().to_f64(), (what, "variance"));
        for k in 0..=truth.max() + 1 {
            assert_close(law.pmf(k), truth.pmf(k).to_f64(), (what, "pmf", k));
            assert_close(law.cdf(k), truth.cdf(k).to_f64(), (what, "cdf", k));
            assert_close(law.sf(k), truth.sf(k).to_f64(), (what, "sf", k));
        }
    }
}

#[test]
fn every_tiny_table_equals_its_fractions() {
    for (b, m) in (1..=4).flat_map(|b| (1..=5).map(move |m| (b, m))) {
        (0..=b * m + 3).for_each(|n| assert_equals_the_fractions(b, m, n));
    }
}

#[test]
fn tails_keep_their_digits_down_to_the_floor() {
    for (b, m, n) in [(1, 200, 200), (1, 200, 70), (100, 2, 199), (40, 5, 60), (2, 100, 700)] {
        assert_equals_the_fractions(b, m, n);
    }
}

/// Ramanujan's Q_r(m, n), for r = 0 and 1.
fn ramanujan(m: u64, n: u64) -> [f64; 2] {
    let (mut sums, mut term) = ([0.0; 2], 1.0);
    for k in 0..=n {
        sums = [sums[0] + term, sums[1] + (k + 1) as f64 * term];
        term *= (n - k) as f64 / m as f64;
        if term < 1e-20 {
            break;
        }
    }
    sums
}

#[test]
fn means_are_knuths_up_to_a_full_table() {
    for m in [513_u64, 20_001, 1 << 24, 1 << 40] {
        for n in [m / 2, m - m.isqrt(), m - 2, m - 1, m] {
            let model = exact(1, m, n);
            let hit = (1.0 + ramanujan(m, n - 1)[0]) / 2.0;
            assert_close(model.mean(DisplacementLcfs).unwrap(), hit - 1.0, (m, n, "hit"));
            if n < m {
                let miss = (1.0 + ramanujan(m, n)[1]) / 2.0;
                assert_close(model.mean(Miss).unwrap(), miss - 1.0, (m, n, "miss"));
            }
        }
    }
}

#[test]
fn a_table_with_one_free_slot_is_one_block() {
    for (b, m) in [(5, 4000), (4096, 1 << 40), (3, 1 << 40), (1 << 23, 1 << 40)] {
        assert_close(exact(b, m, b * m - 1).mean(BlockAtBucket).unwrap(), m as f64, (b, m));
    }
}

#[test]
fn means_and_laws_agree_in_the_largest_counted_tables() {
    let shapes = [(2, 10_000, 20_000), (7, 2857, 19_990), (20, 1000, 20_100), (1, 20_000, 31_000)];
    for (b, m, n) in shapes {
        let model = exact(b, m, n);
        for statistic in ordinary_statistics().filter(|it| it.check_defined(model.shape()).is_ok())
        {
            let law = model.distribution(statistic).unwrap();
            assert_close(law.mean(), model.mean(statistic).unwrap(), (b, m, n, statistic));
        }
    }
}

#[test]
fn far_more_keys_than_slots_fill_every_slot() {
    let law = exact(3, 5, u64::MAX).distribution(Overflow).unwrap();
    assert_eq!((law.pmf(u64::MAX - 15), law.quantile(0.5)), (1.0, Ok(u64::MAX - 15)));
    assert_eq!(law.variance(), 0.0);
}

#[test]
fn the_gap_to_the_limit_model_shrinks_in_proportion_to_the_buckets() {
    for (b, tenths) in [(1, 5), (4, 8), (20, 9), (300, 9)] {
        let models = [1e5, 1e6, 1e7, 1e17].map(|m| m as u64 / b / 10 * 10);
        let models = models.map(|m| exact(b, m, b * m / 10 * tenths));
        let limit = LimitModel::for_shape(models[0].shape()).unwrap();
        for statistic in ordinary_statistics().filter(|&it| (b, it) != (1, Occupancy)) {
            let limit = limit.distribution(statistic).unwrap();
            let laws = models.each_ref().map(|model| model.distribution(statistic).unwrap());
            let gaps = laws.each_ref().map(|law| law.variance() - limit.variance());
            for ratio in [gaps[0] / gaps[1], gaps[1] / gaps[2]] {
                assert!((9.5..10.5).contains(&ratio), "b = {b}, {statistic}: {gaps:?}");
            }
            for k in [0.5, 1e-3, 1e-9].map(|tail| limit.isf(tail).unwrap()) {
                assert_within(laws[3].pmf(k), limit.pmf(k), LARGE_TABLE_ERROR, (b, statistic, k));
                assert_within(laws[3].sf(k), limit.sf(k), LARGE_TABLE_ERROR, (b, statistic, k));
            }
        }
    }
}

#[test]
fn the_reach_ends_where_it_says() {
    // The slots bind the first, and the bucket size the second.
    assert!(exact(1, 1 << 40, (1 << 40) - 1).check_reach().is_ok());
    assert!(exact(4096, 100, 409_599).check_reach().is_ok());
    for (b, m, most) in [(1, 1 << 42, (1 << 42) - (1 << 23)), (4097, 100, 407_139)] {
        assert!(exact(b, m, most).distribution(Miss).is_ok());
        let beyond = exact(b, m, most + 1);
        let error = beyond.distribution(Miss).unwrap_err();
        assert!(matches!(error, Error::TableOutOfReach { .. }));
        assert!(error.to_string().contains(&format!("up to {most} keys")), "{error}");
        assert!(beyond.mean(Miss).is_ok() && beyond.distribution(Overflow).is_ok());
    }
    let error = exact(1 << 21, 100, 5).distribution(Occupancy).unwrap_err();
    assert!(error.to_string().starts_with("bucket size 2097152"), "{error}");
}

/// The means have a method of their own, and the distributions of keys and of runs share only the
/// factors.
#[test]
fn nearly_full_tables_of_any_size_have_their_means() {
    let tables = [
        (1, 1 << 24),
        (7, 1 << 21),
        (256, 1 << 16),
        (3, 1 << 28),
        (1 << 15, 1 << 48),
        (1, 1 << 63),
    ];
    for (b, m) in tables {
        let (slots, deviation) = (b * m, u64::isqrt(b * m));
        for n in [slots - 3 * deviation, slots - 5, slots, slots + 2 * deviation] {
            let model = exact(b, m, n);
            for statistic in
                ordinary_statistics().filter(|it| ![Block, MissKeys, MissRobinHood].contains(it))
            {
                let needs_runs = [DisplacementFcfs, Miss, BlockAtBucket].contains(&statistic);
                let is_too_large = needs_runs && (slots > 1 << 40 || b > 4096);
                if statistic.check_defined(model.shape()).is_err() || is_too_large {
                    assert!(model.distribution(statistic).is_err());
                    continue;
                }
                let law = model.distribution(statistic).unwrap();
                assert_close(law.mean(), model.mean(statistic).unwrap(), (b, m, n, statistic));
            }
            if n < slots && slots <= 1 << 40 {
                let miss = model.distribution(Miss).unwrap();
                let not_full = model.distribution(Occupancy).unwrap().cdf(b - 1);
                assert_close(miss.pmf(0), not_full, (b, m, n));
            }
        }
    }
}

/// Birnbaum and Tingey's distribution of the one-sided Kolmogorov–Smirnov statistic, for single
/// slots: P(Q ≥ k) = Σ P(j buckets have j + k keys)·(f + k)/(m − j).
#[test]
fn far_tails_of_the_overflow_are_those_of_the_closed_form() {
    let m = 50_000_u64;
    for n in [m, m - 300, m - 2000, m / 2, 40] {
        let law = exact(1, m, n).distribution(Overflow).unwrap();
        assert_eq!(law.smallest_accurate(), 1e-100);
        for k in [0.5, 1e-10, 1e-20, 1e-50, 1e-99].map(|tail| law.isf(tail).unwrap().max(1)) {
            let mut ln_choices: f64 = (0..k).map(|i| ((n - i) as f64 / (i + 1) as f64).ln()).sum();
            let (mut lost, mut sum) = (0.0, 0.0);
            for j in 1..=n - k {
                let step = ((n - j - k + 1) as f64 / (j + k) as f64).ln() - lost;
                lost = (ln_choices + step - ln_choices) - step;
                ln_choices += step;
                let share = j as f64 / m as f64;
                let ln_keys = (j + k) as f64 * share.ln() + (n - j - k) as f64 * (-share).ln_1p();
                sum += (ln_choices + ln_keys).exp() * (m - n + k) as f64 / (m - j) as f64;
            }
            assert_close(law.sf(k - 1), sum, (n, k));
        }
    }
}

#[test]
fn a_fifth_of_the_buckets_overflow_with_six_and_a_half_keys_for_eight_slots() {
    let law = crate::common::model(8, "13/16").distribution(HomeKeys).unwrap();
    assert_eq!(format!("{:.2}", 100.0 * law.sf(8)), "20.84");
}

#[test]
fn an_empty_table_of_any_size_has_empty_buckets() {
    let model = exact(8, 1 << 50, 0);
    for (statistic, value) in [(Occupancy, 0), (Overflow, 0), (MissKeys, 0), (Block, 1)] {
        assert_eq!(model.distribution(statistic).unwrap().pmf(value), 1.0, "{statistic}");
        assert_eq!(model.mean(statistic), Ok(value as f64), "{statistic}");
    }
    assert!(matches!(model.mean(DisplacementFcfs), Err(Error::Undefined { .. })));
}

#[test]
fn keys_that_fit_one_bucket_are_never_displaced() {
    for (b, statistic) in [1, 4].into_iter().flat_map(|b| [(b, DisplacementFcfs), (b, Overflow)]) {
        let law = exact(b, 1 << 32, b).distribution(statistic).unwrap();
        assert_eq!((law.sf(0), law.mean(), law.variance()), (0.0, 0.0, 0.0), "{statistic}");
    }
}

#[test]
fn a_large_table_refuses_a_quantile_below_its_accuracy() {
    let law = exact(4, 1_000_000, 3_000_000).distribution(Miss).unwrap();
    assert_eq!(law.smallest_accurate(), LARGE_TABLE_ERROR);
    assert!(law.isf(LARGE_TABLE_ERROR).is_ok() && law.isf(1e-15).is_err());
}

#[test]
fn progress_rises_to_the_end() {
    for m in [300, 30_000] {
        let shares = Arc::new(Mutex::new(Vec::new()));
        let sink = Arc::clone(&shares);
        let model = exact(4, m, 3 * m).with_progress(move |share| sink.lock().unwrap().push(share));
        model.distribution(DisplacementFcfs).unwrap();
        let shares = shares.lock().unwrap();
        assert!(shares.is_sorted() && (0.98..=1.0).contains(&shares[shares.len() - 1]));
    }
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn small_tables_equal_their_fractions(b in bucket_sizes(60), slots in 60..=120_u64, share in 0.0..1.3) {
        let m = slots / b;
        assert_equals_the_fractions(b, m, (share * (b * m) as f64) as u64);
    }

    /// The means, the distributions that count keys and those that count buckets each have their
    /// own method.
    #[test]
    fn the_three_families_of_a_large_table_agree(
        b in bucket_sizes(4096),
        bits in 15.0..40.0_f64,
        fullness in prop_oneof![Just(1.0), 0.0..1.0, (1.0..5.0).prop_map(|x| 1.0 - 0.1_f64.powf(x))],
    ) {
        let m = bits.exp2() as u64;
        let slots = (b * m) as f64;
        let most = slots - (4.0 * slots.sqrt()).max(slots / 1e4) - 2.0;
        let model = exact(b, m, (most * fullness).ceil() as u64);
        let law = |statistic| model.distribution(statistic).unwrap();
        let agree = |actual, expected, what: &str| {
            assert_within(actual, expected, LARGE_TABLE_ERROR, (model.shape(), what));
        };
        for statistic in ordinary_statistics().filter(|it| ![Block, MissKeys, MissRobinHood].contains(it)) {
            agree(law(statistic).mean(), model.mean(statistic).unwrap(), statistic.name());
        }
        let (miss, miss_keys, occupancy) = (law(Miss), law(MissKeys), law(Occupancy));
        agree(miss.pmf(0), occupancy.cdf(b - 1), "not full");
        agree(law(Block).mean() * miss.pmf(0), 1.0, "block");
        for passed in [1, miss.quantile(0.99).unwrap() + 1] {
            let keys = (passed * b..(passed + 1) * b).map(|k| miss_keys.pmf(k));
            agree(keys.sum(), miss.pmf(passed), "miss-keys");
        }
    }
}

#[test]
fn a_cancelled_model_reports_it_and_can_be_asked_again() {
    use std::{
        ops::ControlFlow,
        sync::atomic::{AtomicBool, Ordering},
    };

    let cases = [
        (exact(4, 100, 350), DisplacementFcfs),
        (exact(4, 100_000, 300_000), Miss),
        (exact(1, 30_000, 29_990), Miss),
        (exact(4, 100_000, 399_999), Overflow),
        (exact(4, 1000, 1000), DisplacementLcfs),
    ];
    for (plain, statistic) in cases {
        let has_cancelled = AtomicBool::new(false);
        let model = plain.clone().with_cancellable_progress(move |_| {
            match has_cancelled.swap(true, Ordering::Relaxed) {
                false => ControlFlow::Break(()),
                true => ControlFlow::Continue(()),
            }
        });
        assert_eq!(model.distribution(statistic).unwrap_err(), Error::Cancelled, "{statistic}");
        let [again, plain] = [model, plain].map(|it| it.distribution(statistic).unwrap().mean());
        assert_eq!(again, plain);
    }
    let worst = exact(4, 100, 350).distribution(LongestBlock).unwrap();
    assert_eq!(worst.prepare_moments(&|| ControlFlow::Break(())), Err(Error::Cancelled));
    assert_eq!(worst.prepare_moments(&|| ControlFlow::Continue(())), Ok(()));
}
