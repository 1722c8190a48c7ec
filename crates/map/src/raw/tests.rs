//! What the public API cannot see or set up.

use std::vec::Vec;

use proptest::{prelude::*, test_runner::RngSeed};

use super::{distances::FAR, *};

/// Keys are their own hashes.
type Table = RawTable<u64, ()>;

fn insert(table: &mut Table, key: u64) {
    if let Entry::Vacant(entry) = table.entry(key, |&other| other == key, |&key| key) {
        entry.insert(key, ());
    }
}

/// The key whose product with the table's multiplier is `position`, a fraction of the table.
fn key_at(table: &Table, position: u64) -> u64 {
    let multiplier = table.scatter.multiplier();
    let newton = |x: u64, _| x.wrapping_mul(2_u64.wrapping_sub(multiplier.wrapping_mul(x)));
    position.wrapping_mul((0..6).fold(multiplier, newton))
}

/// A table that keeps its multiplier however badly the keys fall.
fn patient_table(buckets: usize) -> Table {
    let mut table = Table::with_capacity(12 * buckets);
    insert(&mut table, 0);
    table.patience = i64::MAX / 2;
    table
}

/// Derives the distances and overflow bits from the keys, and checks the module's three rules.
fn check(table: &Table) {
    let storage = &table.storage;
    let mut needed = std::vec![0; storage.buckets()];
    let mut len = 0;
    for (bucket, control) in storage.controls().iter().enumerate() {
        for (lane, &tag) in control.tags.iter().enumerate() {
            let mut distance = 0;
            if tag != Tag::VACANT {
                len += 1;
                let probe = table.probe(*table.key(Place { bucket, lane }));
                assert_eq!(tag, probe.tag());
                while (probe.home() + distance) % needed.len() != bucket {
                    needed[(probe.home() + distance) % storage.buckets()] |= tag.class_bit();
                    distance += 1;
                }
            }
            assert_eq!(storage.distances(bucket).get(lane), distance.min(FAR));
        }
    }
    assert_eq!(len, table.len());
    for (bucket, control) in storage.controls().iter().enumerate() {
        assert_eq!(control.overflow & needed[bucket], needed[bucket]);
        if !table.unsettled.contains(&bucket) {
            assert_eq!(control.overflow, needed[bucket], "bucket {bucket}");
            assert!(control.overflow == 0 || !control.tags.contains(&Tag::VACANT));
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: RngSeed::Fixed(2),
        ..Default::default()
    })]

    /// Homes are squeezed into a part of the table, so that blocks are long and some wrap.
    #[test]
    fn every_kind_of_removal_keeps_the_bits_exact(
        buckets in 1_usize..24,
        start: u64,
        squeeze in 1_u64..12,
        steps in prop::collection::vec((0..64_u8, any::<u64>()), 600..900),
    ) {
        let mut table = patient_table(buckets);
        for (kind, random) in steps {
            if table.len() < table.capacity() && (kind < 56 || table.len() == 1) {
                let key = key_at(&table, start.wrapping_add(random / squeeze));
                insert(&mut table, key);
                prop_assert!(table.unsettled.is_empty() || table.limit == 0);
            } else if kind == 63 && random % 4 == 0 {
                let mut extract = table.extract();
                while extract.next(|key, ()| key % 5 == 1).is_some() {}
            } else {
                let key = *table.iter().nth(random as usize % table.len()).unwrap().0;
                if kind % 2 == 0 {
                    let was_settled = table.unsettled.is_empty();
                    prop_assert!(table.remove(key, |&other| other == key, |&key| key).is_some());
                    prop_assert!(table.unsettled.is_empty() || !was_settled);
                } else if let Entry::Occupied(entry) = table.entry(key, |&k| k == key, |&k| k) {
                    entry.remove();
                }
            }
            check(&table);
        }
        table.settle(|&key| key);
        prop_assert!(table.unsettled.is_empty());
        check(&table);
    }
}

/// Endless miss: a search that relies on meeting a clear bit never returns if there is none.
#[test]
fn a_miss_ends_when_every_overflow_bit_is_set() {
    for buckets in [1, 2, 7] {
        let mut table = patient_table(buckets);
        table.storage.controls_mut().iter_mut().for_each(|control| control.overflow = u8::MAX);

        assert!((1..1000).all(|key| table.get(key, |&other| other == key).is_none()));
        assert_eq!(table.probe_stats(|&key| key).reads_per_miss(), buckets as f64);
    }
}

/// Skipped or repeated entry: a refill across the wrap moves an entry from the table's first
/// buckets into its last.
#[test]
fn extraction_visits_each_entry_once_across_the_wrap() {
    for (len, every) in [(40, 1), (40, 2), (100, 3), (230, 1), (230, 2), (230, 7)] {
        let mut table = patient_table(20);
        let near_the_end = |i: u64| u64::MAX - i * (u64::MAX / 20 / len);
        let mut keys: Vec<u64> = (0..len).map(|i| key_at(&table, near_the_end(i))).collect();
        keys.iter().for_each(|&key| insert(&mut table, key));
        assert_ne!(table.storage.controls()[19].overflow, 0);

        let mut visited = Vec::new();
        let mut extract = table.extract();
        let mut wanted = |key: &u64, (): &mut ()| {
            visited.push(*key);
            visited.len() % every == 0
        };
        while extract.next(&mut wanted).is_some() {}

        keys.push(0);
        keys.sort_unstable();
        visited.sort_unstable();
        assert_eq!(visited, keys);
        assert_eq!(table.len(), keys.len() - keys.len() / every);
        check(&table);
    }
}

#[test]
fn the_miss_histogram_counts_what_a_search_reads() {
    let mut table = patient_table(16);
    for i in 1..190 {
        let key = key_at(&table, (u64::MAX / 4 * 3).wrapping_add(i * (u64::MAX / 400)));
        insert(&mut table, key);
    }
    let controls = table.storage.controls();
    let mut expected = std::vec![0; 17];
    for tag in Tag::of_classes(u8::MAX) {
        for home in 0..16 {
            let passed = (home..).take_while(|bucket| controls[bucket % 16].is_passed_by(tag));
            expected[passed.count() + 1] += 1;
        }
    }
    let stats = table.probe_stats(|&key| key);
    assert!(stats.misses().len() > 8);
    assert_eq!(stats.misses(), &expected[..stats.misses().len()]);
    assert_eq!(stats.misses().iter().sum::<u64>(), 8 * 16);
}

/// Ghost entry: a displaced entry that a lying search finds "at home" leaves its distance behind.
#[test]
fn a_distance_without_an_entry_is_not_moved() {
    let mut table = patient_table(16);
    let bucket = u64::MAX / 16;
    let keys: Vec<u64> = (1..180).map(|i| key_at(&table, i * (bucket / 180))).collect();
    keys.iter().for_each(|&key| insert(&mut table, key));
    for &key in keys.iter().rev().step_by(3) {
        let (place, _) = table.find(table.probe(key), |&other| other == key).unwrap();
        // SAFETY: `find` gives a place that has a tag.
        unsafe { table.take(place, true, |&key: &u64| Some(key)) };

        let controls = table.storage.controls();
        assert_eq!(
            controls.iter().map(|control| control.occupied().count()).sum::<usize>(),
            table.len()
        );
    }
    let mut left: Vec<u64> = table.iter().map(|(&key, ())| key).collect();
    let mut extract = table.extract();
    while let Some((key, ())) = extract.next(|_, ()| true) {
        left.swap_remove(left.iter().position(|&other| other == key).unwrap());
    }
    assert_eq!((left.len(), table.len()), (0, 0));
}
