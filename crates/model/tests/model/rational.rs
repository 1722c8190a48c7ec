//! Exact fractions, against enumeration, high-precision values and the distributions that tie them.

use crate::common::{assert_close, fractions, ordinary_statistics, ratio, seeded, shape};
use linprobe_model::{Error, Rational, RationalDistribution, RationalModel, Statistic::*};
use proptest::prelude::*;
use serde::Deserialize;

fn model(b: u64, m: u64, n: u64) -> Result<RationalModel, Error> {
    RationalModel::new(shape(b, m, n))
}

fn pmf(law: &RationalDistribution) -> Vec<Rational> {
    (0..=law.max()).map(|k| law.pmf(k)).collect()
}

#[derive(Deserialize)]
struct Case<Values> {
    statistic: String,
    b: u64,
    m: u64,
    n: u64,
    #[serde(flatten)]
    values: Values,
}

#[test]
fn tiny_tables_match_enumeration_exactly() {
    #[derive(Deserialize)]
    struct Fractions {
        pmf: Vec<String>,
    }
    let lines =
        [include_str!("../reference/tiny.jsonl"), include_str!("../reference/beyond-tiny.jsonl")];
    let lines = lines.iter().flat_map(|file| file.lines());
    assert_eq!(lines.clone().count(), 52 + 21);
    for line in lines {
        let case: Case<Fractions> = serde_json::from_str(line).unwrap();
        let law = fractions(case.b, case.m, case.n, case.statistic.parse().unwrap());
        let actual: Vec<String> = pmf(&law).iter().map(Rational::to_string).collect();
        assert_eq!(actual, case.values.pmf, "{line}");
    }
}

#[test]
fn tables_of_up_to_200_slots_match_ball_arithmetic() {
    #[derive(Deserialize)]
    struct Decimals {
        mean: f64,
        variance: f64,
        points: Vec<(u64, f64, f64)>,
    }
    let lines = include_str!("../reference/exact.jsonl").lines();
    let mut cases: Vec<Case<Decimals>> =
        lines.map(|line| serde_json::from_str(line).unwrap()).collect();
    cases.retain(|case| case.b * case.m <= RationalModel::MAX_SLOTS);
    assert_eq!(cases.len(), 8);
    for Case { statistic, b, m, n, values } in cases {
        let law = fractions(b, m, n, statistic.parse().unwrap());
        let compare = |actual: Rational, expected| {
            assert_close(actual.to_f64(), expected, (&statistic, b, m, n));
        };
        compare(law.mean(), values.mean);
        compare(law.variance(), values.variance);
        for (k, pmf, sf) in values.points {
            compare(law.pmf(k), pmf);
            compare(law.sf(k), sf);
        }
    }
}

#[test]
fn parking_matches_enumeration() {
    for (b, m, n) in [(1, 1, 4), (1, 2, 6), (1, 4, 7), (2, 3, 5), (2, 3, 9), (3, 2, 11), (4, 3, 0)]
    {
        let sequences = u64::pow(m, n as u32);
        let mut counts = vec![0; n as usize + 1];
        for sequence in 0..sequences {
            let at_home = |home| (0..n as u32).filter(|&i| sequence / m.pow(i) % m == home).count();
            let pass_on = |waiting: usize, home| (waiting + at_home(home)).saturating_sub(b);
            counts[(0..m).fold(0, pass_on)] += 1;
        }
        let lost = fractions(b as u64, m, n, Overflow);
        for (k, &count) in (0..).zip(&counts) {
            assert_eq!(lost.pmf(k), ratio(count, sequences), "b={b} m={m} n={n} k={k}");
        }
    }
}

#[test]
fn the_most_keys_leave_a_first_bucket_empty_as_often_as_they_should() {
    // With two places, one stays free just when no key has the first as its home.
    let n = RationalModel::MAX_KEYS;
    let lost = fractions(1, 2, n, Overflow);
    assert_eq!(lost.max(), n - 1);
    assert_eq!(lost.pmf(n - 1), ratio(1, 2).pow(n as u16));
    assert_eq!(lost.cdf(n - 3), Rational::ZERO);
}

#[test]
fn lcfs_needs_few_keys_rather_than_few_slots() {
    // Two keys share a home once in m times, and then one of them moves.
    assert_eq!(pmf(&fractions(1, 3000, 2, DisplacementLcfs)), [ratio(5999, 6000), ratio(1, 6000)]);
    assert_eq!(model(1, 3000, 2).unwrap().mean(DisplacementLcfs), Ok(ratio(1, 6000)));
    assert_eq!(pmf(&fractions(u64::MAX, 1, u64::MAX, DisplacementLcfs)), [Rational::ONE]);
    assert_eq!(pmf(&fractions(1, 10_000_000, 1, DisplacementLcfs)), [Rational::ONE]);
    assert_eq!(
        fractions(1, 70, 64, DisplacementLcfs).mean(),
        fractions(1, 70, 64, DisplacementFcfs).mean()
    );
}

#[test]
fn the_mean_of_lcfs_is_known_past_its_law() {
    let model = model(4, 50, 180).unwrap();
    assert!(matches!(model.distribution(DisplacementLcfs), Err(Error::TableOutOfReach { .. })));
    assert_eq!(model.mean(DisplacementLcfs), model.mean(DisplacementRobinHood));
}

#[test]
fn refusals_name_the_value_and_the_limit() {
    for (b, m, n, statistic, words) in [
        (1, 201, 100, Miss, ["201 slots", "up to 200 slots"]),
        (1, 3000, 2, Miss, ["3000 slots", "up to 200 slots"]),
        (1, u64::MAX, u64::MAX, DisplacementLcfs, ["18446744073709551615 slots", "64 keys"]),
        (1, 70, 65, DisplacementLcfs, ["65 keys", "up to 64 keys"]),
        (1, 129, 65, LongestBlock, ["129 slots", "up to 128 slots"]),
        (2, 5, 10_001, Overflow, ["10001 keys", "up to 10000 keys"]),
        (2, 1, u64::MAX, Overflow, ["18446744073709551615 keys", "up to 10000 keys"]),
        (2, 3, 7, DisplacementLcfs, ["7 keys", "6 slots"]),
        (2, 3, 6, Miss, ["miss", "full"]),
        (2, 3, 0, DisplacementLcfs, ["displacement-lcfs", "no key"]),
    ] {
        let error = model(b, m, n).and_then(|model| model.distribution(statistic)).unwrap_err();
        assert!(words.iter().all(|word| error.to_string().contains(word)), "{error}");
    }
}

/// b, m and n of a table that holds its keys, often empty or full.
fn tables(most_slots: u64) -> impl Strategy<Value = (u64, u64, u64)> {
    crate::common::bucket_sizes(most_slots).prop_flat_map(move |b| {
        (1..=most_slots / b).prop_flat_map(move |m| {
            (Just(b), Just(m), prop_oneof![6 => 0..=b * m, 1 => Just(0), 2 => Just(b * m)])
        })
    })
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn every_law_has_mass_1_and_the_moments_of_its_pmf((b, m, n) in tables(100)) {
        let model = model(b, m, n).unwrap();
        for statistic in ordinary_statistics() {
            let law = model.distribution(statistic);
            prop_assert_eq!(law.as_ref().err().cloned(), statistic.check_defined(model.shape()).err());
            let Ok(law) = law else { continue };
            let [mut mass, mut mean, mut square] = [Rational::ZERO; 3];
            for (k, probability) in (0..).zip(pmf(&law)) {
                mean += &probability * Rational::from(k);
                square += &probability * Rational::from(k * k);
                mass += probability;
                prop_assert_eq!(&law.cdf(k), &mass);
                prop_assert_eq!(law.sf(k), Rational::ONE - &mass);
            }
            prop_assert_eq!(mass, Rational::ONE);
            prop_assert!(law.pmf(law.max()) > Rational::ZERO);
            prop_assert_eq!(law.pmf(u64::MAX), Rational::ZERO);
            prop_assert_eq!(law.variance(), square - mean.pow(2));
            prop_assert_eq!(law.mean(), mean);
        }
    }

    #[test]
    fn keys_and_blocks_tell_the_same_story((b, m, n) in tables(200)) {
        prop_assume!(n > 0);
        let displacement = fractions(b, m, n, DisplacementFcfs).mean();
        prop_assert_eq!(&fractions(b, m, n, DisplacementRobinHood).mean(), &displacement);
        prop_assert_eq!(fractions(b, m, n, Overflow).mean(), displacement * ratio(n, m));
        let occupancy = fractions(b, m, n, Occupancy);
        prop_assert_eq!(occupancy.mean(), ratio(n, m));
        if n < b * m {
            prop_assert_eq!(fractions(b, m, n, Miss).pmf(0), occupancy.cdf(b - 1));
            prop_assert_eq!(fractions(b, m, n, Block).mean() * occupancy.cdf(b - 1), Rational::ONE);
        }
    }

    #[test]
    fn lcfs_has_the_common_mean_and_no_less_variance_than_robin_hood((b, m, n) in tables(40)) {
        prop_assume!(n > 0);
        let [lcfs, robin_hood] = [DisplacementLcfs, DisplacementRobinHood].map(|s| fractions(b, m, n, s));
        prop_assert_eq!(lcfs.mean(), robin_hood.mean());
        prop_assert!(lcfs.variance() >= robin_hood.variance());
    }
}
