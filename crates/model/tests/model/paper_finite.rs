//! The results on finite tables in the paper's probabilistic sections, against exact fractions.
//! `docs/theory/paper.md` says which test checks which result.

use crate::common::{assert_close, fractions, law, model, ratio};
use linprobe_model::{Rational, RationalDistribution, Statistic::*};

const TINY: [(u64, u64, u64); 6] =
    [(1, 1, 0), (1, 5, 4), (2, 4, 6), (2, 5, 7), (3, 3, 8), (4, 2, 5)];

/// X_1, …, X_m for each of the mⁿ hash sequences.
fn home_counts(m: u64, n: u64) -> impl Iterator<Item = Vec<i64>> {
    (0..m.pow(n as u32)).map(move |sequence| {
        let mut counts = vec![0; m as usize];
        (0..n as u32).for_each(|key| counts[(sequence / m.pow(key) % m) as usize] += 1);
        counts
    })
}

/// `h1` for the last bucket, with sums that go back up to `laps` times round the table.
fn last_profile(b: u64, counts: &[i64], laps: usize) -> i64 {
    let backwards = counts.iter().rev().cycle().take(laps * counts.len());
    let sums = backwards.scan(0, |sum, count| {
        *sum += count - b as i64;
        Some(*sum)
    });
    sums.max().unwrap() + b as i64
}

#[track_caller]
fn assert_law_of(values: impl Iterator<Item = i64>, law: &RationalDistribution) {
    let values: Vec<i64> = values.collect();
    for k in 0..=law.max() + 1 {
        let count = values.iter().filter(|&&value| value == k as i64).count();
        assert_eq!(law.pmf(k), ratio(count as u64, values.len() as u64), "k = {k}");
    }
}

fn pgf(law: &RationalDistribution, q: f64) -> f64 {
    (0..=law.max()).map(|k| law.pmf(k).to_f64() * q.powi(k as i32)).sum()
}

/// Lemma 6.2: (i) is one lap, for any n, and (ii) is any number of laps.
#[test]
fn profile_and_overflow_are_maxima_of_partial_sums() {
    let overflows = |b, m, n, laps| {
        home_counts(m, n).map(move |counts| (last_profile(b, &counts, laps) - b as i64).max(0))
    };
    for (b, m, n) in TINY {
        for laps in [1, 3] {
            let profiles = home_counts(m, n).map(|counts| last_profile(b, &counts, laps));
            assert_law_of(profiles, &fractions(b, m, n, Profile));
            assert_law_of(overflows(b, m, n, laps), &fractions(b, m, n, Overflow));
        }
    }
    assert_law_of(overflows(2, 3, 9, 1), &fractions(2, 3, 9, Overflow));
}

/// Theorem 10.11, and Corollary 10.2 with it.
#[test]
fn a_bucket_sees_finite_blocks_biased_by_their_size() {
    for (b, m, n) in TINY {
        let with_room = home_counts(m, n).filter(|counts| last_profile(b, counts, 1) < b as i64);
        let share = ratio(with_room.count() as u64, m.pow(n as u32));
        let (block, at_bucket) = (fractions(b, m, n, Block), fractions(b, m, n, BlockAtBucket));
        assert_eq!(block.mean() * &share, Rational::ONE);
        for k in 0..=m + 1 {
            assert_eq!(at_bucket.pmf(k), &share * Rational::from(k) * block.pmf(k));
        }
    }
}

/// Theorem 7.4(ii) and Corollary 7.5(ii). The gap falls as R^(−m), which here is under 10⁻¹⁰.
#[test]
fn poisson_transforms_tend_to_the_limit_laws() {
    let (b, m, load, q) = (2, 40, 0.4, 0.7);
    let mean_keys = (b * m) as f64 * load;
    let transform = |last: u64, f: &dyn Fn(u64) -> f64| -> f64 {
        let poisson = |n| (1..=n).fold((-mean_keys).exp(), |p, i| p * mean_keys / i as f64);
        (0..=last).map(|n| poisson(n) * f(n)).sum()
    };
    let limit = model(b, load);
    let overflow = transform(3 * m, &|n| pgf(&fractions(b, m, n, Overflow), q));
    assert_close(overflow, law(&limit, Overflow).pgf(q.into()).unwrap().re, "overflow");
    let not_full = transform(b * m, &|n| fractions(b, m, n, Occupancy).cdf(b - 1).to_f64());
    assert_close(not_full, limit.tuba(0), "not full");
}

/// Lemmas 7.3 and 10.8 name no constants. Here e^c is √R and C is the limit model's own moment,
/// with the b-th root of e^c for the statistics that count keys.
#[test]
fn exponential_moments_are_bounded_for_all_sizes() {
    let load = 0.75_f64;
    for b in [1, 4] {
        let limit = model(b, load);
        let per_key = ((load - 1.0).exp() / load).sqrt();
        for (statistic, q) in
            [(Profile, per_key), (Overflow, per_key), (BlockAtBucket, per_key.powi(b as i32))]
        {
            let bound = law(&limit, statistic).pgf(q.into()).unwrap().re;
            for m in [4, 8, 20, 48] {
                for n in [b * m / 4, b * m / 2, b * m * 3 / 4] {
                    let moment = pgf(&fractions(b, m, n, statistic), q);
                    assert!(moment <= bound, "{statistic} b={b} m={m} n={n}: {moment} > {bound}");
                }
            }
        }
    }
}
