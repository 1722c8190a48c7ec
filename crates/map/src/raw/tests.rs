//! Tests of internal state that the public API cannot inspect or set up.

use std::vec::Vec;

use proptest::{prelude::*, test_runner::RngSeed};

use super::{HashTable, path::SATURATED, scatter::Scatter, tag::VACANT};
use crate::load::WINDOW;

/// Keys are their own hashes.
type Table = HashTable<u64>;

fn insert(table: &mut Table, key: u64) {
    table.entry(key, |&other| other == key, |&key| key).or_insert(key);
}

/// A table that takes no multiplier for its keys' homes, however badly they fall.
fn patient_table(capacity: usize) -> Table {
    let mut table = Table::with_capacity(capacity);
    let (ledger, _) = table.storage.ledger_and_counters().unwrap();
    (ledger.excused, ledger.sweep.is_spent) = (1 << 40, true);
    table
}

/// The starts of the windows that a search reads to get to `index`, found by walking.
fn path_to(table: &Table, home: usize, index: usize) -> Vec<usize> {
    let mut path = std::vec![home];
    while let Some(&start) = path.last().filter(|&&start| !(start..start + WINDOW).contains(&index))
    {
        path.push(table.storage.after(start));
    }
    path
}

/// Derives the counters from the keys, and checks the module's rules. Says whether they are exact.
fn check(table: &Table) -> bool {
    let storage = &table.storage;
    let mut needed = std::vec![0_u64; storage.counters().len()];
    let entries = (0..).zip(storage.tags()).filter(|&(_, &tag)| tag != VACANT);
    assert_eq!(entries.clone().count(), table.len());
    for ((index, &tag), &key) in entries.zip(table) {
        let probe = storage.probe(key);
        assert_eq!(tag, probe.tag.byte());
        let mut passed = path_to(table, probe.home, index);
        passed.pop();
        assert_eq!(passed.len(), storage.passes(probe.home, index));
        assert!(passed.len() <= storage.most_passes());
        passed.iter().for_each(|start| needed[start / WINDOW] += 1);
    }
    let mut counters = needed.iter().zip(storage.counters());
    assert!(counters.clone().all(|(&needed, &has)| has == SATURATED || u64::from(has) >= needed));
    let passes = storage.ledger().passes;
    passes == needed.iter().sum::<u64>() && counters.all(|(&needed, &has)| needed == u64::from(has))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: RngSeed::Fixed(2),
        ..Default::default()
    })]

    /// Homes are squeezed into a part of the table, so that blocks are long and some wrap.
    #[test]
    fn the_counters_are_exact_but_for_doubtful_removals(
        capacity in 17_usize..200,
        start: u64,
        squeeze in 1_u64..12,
        steps in prop::collection::vec((0..64_u8, any::<u64>()), 600..900),
    ) {
        let mut table = patient_table(capacity);
        let mut was_exact = true;
        for (kind, random) in steps {
            let may_leave_counts = kind == 63 || table.storage.ledger().doubtful > capacity / 2;
            if table.len() < capacity && (kind < 56 || table.is_empty()) {
                insert(&mut table, start.wrapping_add(random / squeeze));
            } else if kind == 63 {
                table.retain(|key| *key % 5 != 1);
            } else {
                let key = *table.iter().nth(random as usize % table.len()).unwrap();
                let (_, place) = table.find_entry(key, |&other| other == key).unwrap().remove();
                if kind % 4 == 0 {
                    place.insert(key);
                }
            }
            let is_exact = check(&table);
            prop_assert!(is_exact || !was_exact || may_leave_counts);
            was_exact = is_exact;
        }
        prop_assert_eq!(table.storage.scatter, Scatter::NONE);
        table.retain(|_| false);
        table.untyped(|&key| key, |it| it.repair());
        prop_assert!(check(&table));
    }

    /// Lost entry: one that has wrapped around, or lands where another waits, when a table spreads.
    #[test]
    fn growth_in_place_keeps_every_entry(
        start: u64,
        squeeze in 1_u64..6,
        more in 0_usize..2000,
        keys in prop::collection::vec(any::<u64>(), 256..600),
    ) {
        let mut table = patient_table(keys.len());
        let keys = Vec::from_iter(keys.iter().map(|key| start.wrapping_add(key / squeeze)));
        keys.iter().for_each(|&key| insert(&mut table, key));
        table.untyped(|&key| key, |it| it.grow_in_place(keys.len() * 3 / 2 + more)).unwrap();
        check(&table);
        prop_assert!(keys.iter().all(|&key| table.find(key, |&other| other == key).is_some()));
    }
}

/// Endless miss, or one entry lent twice: a path that never meets a clear counter goes all the way
/// around, and its windows overlap at both ends.
#[test]
fn a_search_ends_and_sees_each_entry_once_when_every_counter_is_set() {
    for capacity in 17..90 {
        let mut table = patient_table(capacity);
        table.storage.ledger_and_counters().unwrap().1.fill(SATURATED);
        // One tag, all over the table. These are placed without the checks of an insertion.
        let hashes = (0..capacity as u64).map(|i| (i * (u64::MAX / capacity as u64)) | 0xff);
        for hash in hashes.clone() {
            let probe = table.storage.probe(hash);
            let index = table.storage.first_vacancy(probe.home);
            let permit = table.prepare_to_store();
            table.storage.len += 1;
            // SAFETY: the slot is vacant, and gets its tag with its entry.
            unsafe {
                table.storage.set_tag(index, probe.tag.byte());
                table.slot(index).writable(permit).write(hash);
            }
        }
        for hash in hashes.clone() {
            assert_eq!(table.find(hash, |_| false), None);
            let mut seen = Vec::from_iter(table.iter_hash_mut(hash).map(|hash| *hash));
            seen.sort_unstable();
            assert!(hashes.clone().eq(seen));
        }
    }
}

#[test]
fn the_histograms_count_what_searches_read() {
    let mut table = patient_table(190);
    for i in 0..190 {
        insert(&mut table, (u64::MAX / 4 * 3).wrapping_add(i * (u64::MAX / 397)));
    }
    let storage = &table.storage;
    let (mut hits, mut misses) = ([0; 20], [0; 20]);
    for (index, &key) in table.iter_buckets().zip(&table) {
        hits[path_to(&table, storage.probe(key).home, index).len()] += 1;
    }
    for home in 0..storage.homes() {
        let probe = storage.probe(u64::MAX / storage.homes() as u64 * home as u64 + (1 << 32));
        let lanes = storage.window(home).matching(probe.tag);
        assert_eq!(probe.home, home);
        // SAFETY: the probe and the lanes are this table's.
        let mut search = unsafe { super::path::Matches::new(storage, probe, lanes) };
        search.by_ref().count();
        misses[search.passed + 1] += 1;
    }
    let stats = table.probe_stats(|&key| key);
    assert!(stats.hits().len() > 4 && stats.misses().len() > 4);
    for (ours, expected) in [(stats.hits(), hits), (stats.misses(), misses)] {
        let (same, rest) = expected.split_at(ours.len());
        assert!(ours == same && rest.iter().all(|&count| count == 0));
    }
}

/// The slow path is taken at one length in 65,536, and must not grow the table there.
#[test]
fn a_table_is_full_only_at_its_capacity() {
    let mut table = Table::with_capacity(65_536 + 20);
    (0..65_536 + 20_u64).for_each(|i| insert(&mut table, i.wrapping_mul(0x9e37_79b9_7f4a_7c15)));
    assert_eq!(table.capacity(), table.len());
    assert_eq!(size_of::<Table>(), 5 * size_of::<usize>() + 8);
}
