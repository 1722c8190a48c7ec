//! The generating functions against the model's fractions, which count walks instead.

use crate::common::{expand, order, power, rational_model, total};
use linprobe_model::Statistic;
use linprobe_symbolic::{GeneratingFunction as Gf, Rational, exact};

/// Bucket sizes and buckets.
const SHAPES: [(u64, u64); 5] = [(1, 20), (2, 12), (4, 8), (7, 5), (16, 3)];

/// For every m and each n in `keys(bm)`, the counts are `tables(b, m, n)` times the model's
/// distribution.
fn assert_law<R: Iterator<Item = u64>>(
    function: Gf,
    statistic: Statistic,
    keys: impl Fn(u64) -> R,
    tables: impl Fn(u64, u64, u64) -> Rational,
) {
    for (b, buckets) in SHAPES {
        let series = expand(function, b, order(buckets, keys(b * buckets).last().unwrap()));
        for (m, n) in (1..=buckets).flat_map(|m| keys(b * m).map(move |n| (m, n))) {
            let law = rational_model(b, m, n).distribution(statistic).unwrap();
            let tables = tables(b, m, n);
            let expected: Vec<_> = (0..=law.max()).map(|k| law.pmf(k) * &tables).collect();
            assert_eq!(series.counts(m, n).unwrap(), expected, "{function}: {b}, {m}, {n}");
        }
    }
}

fn all_tables(_: u64, m: u64, n: u64) -> Rational {
    power(m, n)
}

fn marked_tables(_: u64, m: u64, n: u64) -> Rational {
    power(m, n - 1) * Rational::from(n)
}

/// The tables in which a given bucket holds `keys`.
fn with_occupancy(b: u64, m: u64, n: u64, keys: std::ops::Range<u64>) -> Rational {
    let law = rational_model(b, m, n).distribution(Statistic::Occupancy).unwrap();
    keys.fold(Rational::ZERO, |sum, k| sum + law.pmf(k)) * power(m, n)
}

#[test]
fn omega_is_the_overflow() {
    assert_law(Gf::Omega, Statistic::Overflow, |slots| 0..slots + 6, all_tables);
}

#[test]
fn c_and_rh_are_the_robin_hood_rank_and_displacement() {
    assert_law(Gf::C, Statistic::RobinHoodRank, |slots| 1..=slots, marked_tables);
    assert_law(Gf::Rh, Statistic::DisplacementRobinHood, |slots| 1..=slots, marked_tables);
}

#[test]
fn b_is_the_block() {
    assert_law(Gf::B, Statistic::Block, |slots| 0..slots, |b, m, n| with_occupancy(b, m, n, 0..b));
}

#[test]
fn u_is_the_miss() {
    assert_law(Gf::U, Statistic::Miss, |slots| 0..slots, all_tables);
}

#[test]
fn fcfs_and_fc_0_are_the_fcfs_displacement() {
    assert_law(Gf::Fcfs, Statistic::DisplacementFcfs, |slots| 1..=slots, marked_tables);
    assert_law(Gf::Fc0, Statistic::DisplacementFcfs, |slots| slots..=slots, marked_tables);
}

#[test]
fn fc_is_the_fcfs_displacement_with_one_slot_free() {
    let one_free = |slots: u64| (slots - 1..slots).filter(|&keys| keys > 0);
    assert_law(Gf::Fc, Statistic::DisplacementFcfs, one_free, marked_tables);
}

#[test]
fn lambda_and_o_are_the_occupancy() {
    for (b, m) in SHAPES {
        for d in 0..b {
            let [lambda, o] = [Gf::Lambda(d), Gf::O(d)].map(|f| expand(f, b, order(m, b * m)));
            for n in 0..=b * m {
                assert_eq!(total(&lambda, m, n), with_occupancy(b, m, n, 0..b - d));
                assert_eq!(total(&o, m, n), with_occupancy(b, m, n, d..d + 1));
            }
        }
    }
}

#[test]
fn n_and_f_are_the_blocks_that_span_the_table() {
    for (b, m) in SHAPES {
        for d in 0..b {
            let (n, order) = (b * (m - 1) + d, order(m, b * m));
            let law = rational_model(b, m, n).distribution(Statistic::BlockAtBucket).unwrap();
            // The block may end at any of the m buckets.
            let almost_full = law.pmf(m) * power(m, n - 1);
            assert_eq!(total(&expand(Gf::F(d), b, order), 0, n), almost_full);
            assert_eq!(total(&expand(Gf::N(b - 1 - d), b, order), m, n), almost_full);
        }
    }
}

#[test]
fn the_explicit_means_are_the_models() {
    for (b, m) in SHAPES {
        let mean = |n, statistic| rational_model(b, m, n).mean(statistic).ok();
        for n in 0..b * m + 6 {
            let overflow = mean(n, Statistic::Overflow);
            assert!(overflow.is_some());
            assert_eq!(exact::mean_overflow(b, m, n).ok(), overflow);
            assert_eq!(exact::mean_overflow_alternating(b, m, n).ok(), overflow);
            assert_eq!(exact::mean_block(b, m, n).ok(), mean(n, Statistic::Block));
            for policy in [Statistic::DisplacementFcfs, Statistic::DisplacementRobinHood] {
                assert_eq!(exact::mean_displacement(b, m, n).ok(), mean(n, policy));
            }
        }
        let full = mean(b * m, Statistic::DisplacementFcfs).unwrap();
        assert_eq!(exact::full_mean_displacement(b, m), Ok(full));
    }
}
