//! The reference table against enumeration, the paper's figures and a set.

use std::collections::BTreeSet;

use crate::common::table;
use linprobe_model::{BucketCount, BucketSize, Policy, Rational, RationalModel, Statistic};
use linprobe_sim::{Error, Insertion, Table, Wrap};
use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};
use serde::Deserialize;

fn contents(table: &Table) -> Vec<Vec<u64>> {
    table.buckets().map(<[u64]>::to_vec).collect()
}

/// How often each value of `statistic` occurs over all m^n sequences of homes.
fn enumerate(b: u64, m: u64, n: u32, wrap: Wrap, statistic: Statistic) -> Vec<u64> {
    let is_own =
        |it: &&Policy| it.displacement() == statistic || it.max_displacement() == Some(statistic);
    let policy = Policy::ALL.iter().find(is_own);
    let mut counts = Vec::new();
    for sequence in 0..m.pow(n) {
        let keys: Vec<u64> = (0..n).map(|i| u64::from(i) * m + sequence / m.pow(i) % m).collect();
        let measured = table(b, m, *policy.unwrap_or(&Policy::Fcfs), wrap, &keys).measure();
        let histogram = measured.get(statistic).unwrap();
        counts.resize(counts.len().max(histogram.max() as usize + 1), 0);
        (0..).zip(&mut counts).for_each(|(k, count)| *count += histogram.count(k));
    }
    counts
}

#[test]
fn enumeration_gives_the_reference_fractions() {
    #[derive(Deserialize)]
    struct Case {
        statistic: String,
        b: u64,
        m: u64,
        n: u32,
        pmf: Vec<String>,
    }
    let lines = include_str!("../../../model/tests/reference/tiny.jsonl").lines();
    assert_eq!(lines.clone().count(), 52);
    for line in lines {
        let Case { statistic, b, m, n, pmf } = serde_json::from_str(line).unwrap();
        let counts = enumerate(b, m, n, Wrap::Around, statistic.parse().unwrap());
        let total: u64 = counts.iter().sum();
        assert_eq!(counts.len(), pmf.len(), "{line}");
        for (count, fraction) in counts.iter().zip(&pmf) {
            let (above, below) = fraction.split_once('/').unwrap_or((fraction, "1"));
            let (above, below): (u64, u64) = (above.parse().unwrap(), below.parse().unwrap());
            assert_eq!(count * below, above * total, "{line}");
        }
    }
}

#[test]
fn enumeration_gives_the_fractions_beyond_the_paper() {
    use Statistic::*;
    for (b, m, n) in [(1, 5, 4), (1, 5, 5), (2, 4, 6), (2, 3, 6), (3, 3, 7)] {
        let shape = crate::common::shape(b, m, n);
        let all = [
            DisplacementLcfs,
            MissRobinHood,
            HomeKeys,
            MaxDisplacementFcfs,
            MaxDisplacementRobinHood,
            LongestBlock,
        ];
        for statistic in all.into_iter().filter(|it| it.check_defined(shape).is_ok()) {
            let law = RationalModel::new(shape).unwrap().distribution(statistic).unwrap();
            let counts = enumerate(b, m, n as u32, Wrap::Around, statistic);
            let total = Rational::from(counts.iter().sum::<u64>());
            for (k, &count) in (0..).zip(&counts) {
                assert_eq!(law.pmf(k), Rational::from(count) / &total, "{statistic} {shape:?}");
            }
        }
    }
}

#[test]
fn the_robin_hood_miss_is_that_of_a_search_that_stops_early() {
    let (b, m) = (3, 50);
    let keys: Vec<u64> = (0..145_u64).map(|i| i * m + i * i * i % 47).collect();
    let table = table(b, m, Policy::RobinHood, Wrap::Around, &keys);
    let buckets = contents(&table);
    let stops = |home: u64, passed: u64| {
        let (place, keys) = (home + passed, &buckets[((home + passed) % m) as usize]);
        keys.len() < b as usize || keys.iter().any(|key| (place + m - key % m) % m < passed)
    };
    let passed: Vec<u64> = (0..m).map(|home| (0..).find(|&k| stops(home, k)).unwrap()).collect();
    let measured = table.measure();
    for k in 0..m {
        let searches = passed.iter().filter(|&&it| it == k).count() as u64;
        assert_eq!(measured.get(Statistic::MissRobinHood).unwrap().count(k), searches);
    }
}

#[test]
fn parking_loses_what_a_bucket_would_pass_on() {
    let lost = enumerate(2, 4, 6, Wrap::Never, Statistic::Overflow);
    let passed = enumerate(2, 4, 6, Wrap::Around, Statistic::Overflow);
    assert_eq!(lost.iter().map(|count| 4 * count).collect::<Vec<_>>(), passed);

    // Six cars and two spaces: the mean loss is 257/64.
    let lost = enumerate(1, 2, 6, Wrap::Never, Statistic::Overflow);
    assert_eq!((0..).zip(lost).map(|(k, count)| k * count).sum::<u64>(), 257);
}

#[test]
fn the_papers_robin_hood_figures() {
    let keys = [36, 77, 24, 69, 18, 56, 97, 78, 49, 79, 38, 10];
    let mut table = table(2, 10, Policy::RobinHood, Wrap::Around, &keys);
    let mut figure: [&[u64]; 10] =
        [&[69, 79], &[10], &[], &[], &[24], &[], &[36, 56], &[77, 97], &[18, 38], &[78, 49]];
    assert_eq!(contents(&table), figure);

    let mut moves = Vec::new();
    table.insert_and_watch(58, |step| moves.push((step.key, step.from))).unwrap();
    (figure[0], figure[1], figure[9]) = (&[49, 69], &[79, 10], &[58, 78]);
    assert_eq!(contents(&table), figure);
    assert_eq!(moves, [(58, 8), (49, 9), (79, 0)]);
}

#[test]
fn lcfs_moves_the_key_that_has_been_longest_in_the_bucket() {
    let table = table(2, 3, Policy::Lcfs, Wrap::Around, &[1, 4, 0, 3, 6]);
    assert_eq!(contents(&table), [vec![3, 6], vec![4, 0], vec![1]]);
}

#[test]
fn a_full_table_refuses_keys_and_ends_searches() {
    for &policy in Policy::ALL {
        let mut table = table(2, 3, policy, Wrap::Around, &[2, 5, 8, 11, 14, 17]);
        let before = contents(&table);
        assert!(matches!(table.insert(1), Err(Error::TableFull { key: 1, .. })));
        assert_eq!(table.insert(8), Ok(Insertion::AlreadyPresent));
        assert_eq!(contents(&table), before);
        assert_eq!((table.search(1).bucket, table.search(1).buckets_read), (None, 3));
        assert!(table.measure().get(Statistic::Miss).is_none());
    }
}

#[test]
fn a_table_too_large_for_memory_is_refused() {
    let (size, buckets) = (BucketSize::new(1).unwrap(), BucketCount::new(u64::MAX).unwrap());
    let refusal = Table::new(size, buckets, Policy::Fcfs, Wrap::Around).unwrap_err();
    assert!(matches!(refusal, Error::OutOfMemory { buckets: u64::MAX, .. }));
}

/// A bucket size, a number of buckets, and distinct keys that fit, in two orders.
fn fillings() -> impl Strategy<Value = (u64, u64, Vec<u64>, Vec<u64>)> {
    (1..5_u64, 1..10_u64).prop_flat_map(|(b, m)| {
        let keys = proptest::collection::btree_set(0..500_u64, 1..=(b * m) as usize);
        keys.prop_flat_map(move |keys| {
            let shuffled = Just(Vec::from_iter(keys)).prop_shuffle();
            (Just(b), Just(m), shuffled.clone(), shuffled)
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn occupancy_depends_on_neither_policy_nor_order(
        (b, m, keys, reordered) in fillings(),
        wrap in select(&[Wrap::Around, Wrap::Never][..]),
    ) {
        let occupancy = |table: Table| table.buckets().map(<[u64]>::len).collect::<Vec<_>>();
        let expected = occupancy(table(b, m, Policy::Fcfs, wrap, &keys));
        for &policy in Policy::ALL {
            prop_assert_eq!(&occupancy(table(b, m, policy, wrap, &reordered)), &expected);
        }
        let robin_hood = |keys| contents(&table(b, m, Policy::RobinHood, wrap, keys));
        prop_assert_eq!(robin_hood(&keys), robin_hood(&reordered));
    }

    #[test]
    fn removal_leaves_no_trace((b, m, keys, reordered) in fillings()) {
        let others: Vec<u64> = keys.iter().copied().filter(|&key| key != reordered[0]).collect();
        for policy in [Policy::Fcfs, Policy::RobinHood] {
            let mut removed = table(b, m, policy, Wrap::Around, &keys);
            prop_assert!(removed.remove(reordered[0]));
            prop_assert_eq!(contents(&removed), contents(&table(b, m, policy, Wrap::Around, &others)));
        }
    }

    #[test]
    fn it_behaves_as_a_set(
        b in 1..4_u64,
        m in 1..7_u64,
        policy in select(Policy::ALL),
        wrap in select(&[Wrap::Around, Wrap::Never][..]),
        steps in vec((prop::bool::weighted(0.65), 0..24_u64), 0..120),
    ) {
        let (mut table, mut set) = (table(b, m, policy, wrap, &[]), BTreeSet::new());
        for (inserts, key) in steps {
            if !inserts {
                prop_assert_eq!(table.remove(key), set.remove(&key));
            } else if let Ok(insertion) = table.insert(key) {
                prop_assert_eq!(insertion != Insertion::AlreadyPresent, set.insert(key));
                if let Insertion::Lost(lost) = insertion {
                    prop_assert!(wrap == Wrap::Never && set.remove(&lost));
                }
            } else {
                prop_assert_eq!(set.len() as u64, b * m);
            }
            prop_assert_eq!(table.len(), set.len() as u64);
            for key in 0..24 {
                prop_assert_eq!(table.search(key).bucket.is_some(), set.contains(&key));
            }
        }
    }
}
