//! The parallel iterators against the sequential ones, and when they are cut short.

use std::{panic, sync::Arc};

use linprobe_map::{HashMap, HashSet, HashTable};
use rayon::prelude::*;

use crate::common::{HashBy, fill};

const LENGTHS: [u64; 7] = [0, 1, 16, 17, 50, 300, 20_000];

fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items
}

#[test]
fn a_map_gives_the_same_entries_in_parallel() {
    for len in LENGTHS {
        let mut map = fill(HashMap::with_hasher(HashBy::GOOD), 0..len);
        assert_eq!(Vec::from_par_iter(&map), Vec::from_iter(&map));
        assert_eq!(Vec::from_par_iter(map.par_keys()), Vec::from_iter(map.keys()));
        assert_eq!(Vec::from_par_iter(map.par_values()), Vec::from_iter(map.values()));

        let before = map.clone();
        map.par_iter_mut().for_each(|(key, value)| *value = 2 * key);
        map.par_values_mut().for_each(|value| *value += 1);
        assert_eq!((map.par_eq(&map.clone()), map.par_eq(&before)), (true, len == 0));

        let expected = Vec::from_iter((0..len).map(|key| (key, 2 * key + 1)));
        assert_eq!(sorted(map.clone().into_par_iter().collect()), expected);
        assert_eq!(sorted(map.par_drain().collect()), expected);
        assert_eq!((map.len(), map.capacity()), (0, before.capacity()));
        map.par_extend(&before);
        assert!(map == before);
    }
}

#[test]
fn the_last_value_of_a_repeated_key_wins() {
    let map: HashMap<u32, u32> = (0..50_000_u32).into_par_iter().map(|n| (n % 10, n)).collect();
    assert_eq!(map, (49_990..50_000).map(|n| (n % 10, n)).collect());
}

#[test]
fn set_algebra_agrees() {
    let sets: [HashSet<u32>; 4] = [0..0, 0..900, 5..12, 800..2000].map(HashSet::from_par_iter);
    for (a, b) in sets.iter().flat_map(|a| sets.iter().map(move |b| (a, b))) {
        assert_eq!(Vec::from_par_iter(a.par_union(b)), Vec::from_iter(a.union(b)));
        assert_eq!(Vec::from_par_iter(a.par_intersection(b)), Vec::from_iter(a.intersection(b)));
        assert_eq!(Vec::from_par_iter(a.par_difference(b)), Vec::from_iter(a.difference(b)));
        assert_eq!(HashSet::from_par_iter(a.par_symmetric_difference(b).copied()), a ^ b);
        assert_eq!(
            [a.par_is_subset(b), a.par_is_superset(b), a.par_is_disjoint(b), a.par_eq(b)],
            [a.is_subset(b), a.is_superset(b), a.is_disjoint(b), a == b]
        );
    }
}

#[test]
fn entries_that_are_not_reached_are_dropped_once() {
    type Table = HashTable<(u64, Arc<()>)>;
    let ways: [fn(&mut Table); 5] = [
        |table| drop(table.par_drain()),
        |table| drop(table.par_drain().find_any(|entry| entry.0 % 50 == 7)),
        |table| drop(std::mem::take(table).into_par_iter().find_first(|entry| entry.0 > 9)),
        |table| drop(std::mem::take(table).into_par_iter()),
        |table| {
            let fail = |entry: (u64, _)| {
                if entry.0 == 0 {
                    panic::resume_unwind(Box::new(()));
                }
            };
            let expected = !table.is_empty();
            let drain = panic::AssertUnwindSafe(|| table.par_drain().for_each(fail));
            assert_eq!(panic::catch_unwind(drain).is_err(), expected);
        },
    ];
    for (way, len) in ways.into_iter().flat_map(|way| LENGTHS.map(|len| (way, len))) {
        let (mut table, shared) = (Table::new(), Arc::new(()));
        let hasher = |entry: &(u64, _)| HashBy::GOOD.0(entry.0);
        for entry in (0..len).map(|key| (key, shared.clone())) {
            table.insert_unique(hasher(&entry), entry, hasher);
        }
        assert_eq!(table.par_iter_mut().count() as u64, len);
        way(&mut table);
        assert_eq!((table.len(), table.par_iter().count(), Arc::strong_count(&shared)), (0, 0, 1));
    }
}
