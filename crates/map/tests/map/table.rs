//! `HashTable` against a list, with several entries under each hash.

use crate::common::HashBy;
use linprobe_map::{HashSet, HashTable, hash_table::Entry};
use proptest::{prelude::*, test_runner::RngSeed};

type Pair = (u64, u8);

fn sorted(entries: impl IntoIterator<Item = Pair>) -> Vec<Pair> {
    let mut entries = Vec::from_iter(entries);
    entries.sort_unstable();
    entries
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn a_table_answers_as_a_list(
        hash in prop::sample::select(vec![0, 1, 2, 3]),
        steps in prop::collection::vec((0..19_u8, 0..60_u64, 0..8_u8), 0..900),
    ) {
        let hash = [HashBy::GOOD, HashBy::IDENTITY, HashBy::FEW, HashBy::CONSTANT][hash].0;
        let hasher = |entry: &Pair| hash(entry.0);
        let (mut table, mut list) = (HashTable::new(), Vec::<Pair>::new());
        for (operation, key, value) in steps {
            let (pair, position) = ((key, value), list.iter().position(|&it| it == (key, value)));
            match operation {
                0 | 1 => {
                    let is_full = table.len() == table.capacity();
                    let inserted = table.insert_within_capacity(hash(key), pair).map(|it| *it.get());
                    prop_assert_eq!(inserted.is_err(), is_full);
                    list.extend(inserted);
                }
                2..=6 => list.push(*table.insert_unique(hash(key), pair, hasher).get()),
                7 | 8 => match table.entry(hash(key), |&it| it == pair, hasher) {
                    Entry::Occupied(entry) => prop_assert_eq!(*entry.get(), list[position.unwrap()]),
                    Entry::Vacant(entry) => {
                        prop_assert_eq!(position, None);
                        list.push(*entry.insert(pair).get());
                    }
                },
                9..=11 => {
                    let removed = table.find_entry(hash(key), |&it| it == pair).map(|it| it.remove().0);
                    prop_assert_eq!(removed.ok(), position.map(|at| list.swap_remove(at)));
                }
                12 => {
                    let step = |it: &mut Pair| it.1 = (it.1 + u8::from(it.0 == key)) % 8;
                    table.iter_hash_mut(hash(key)).for_each(step);
                    list.iter_mut().for_each(step);
                }
                13 => {
                    let taken = sorted(table.extract_if(|it| it.0 == key));
                    prop_assert_eq!(taken, sorted(list.iter().copied().filter(|it| it.0 == key)));
                    list.retain(|it| it.0 != key);
                }
                14 => table.shrink_to(value.into(), hasher),
                15 => table = table.clone(),
                16 | 17 => {
                    let index = (key * 8 + u64::from(value)) as usize % (table.num_buckets() + 1);
                    let others = Vec::from_iter(table.iter_buckets().filter(|&it| it != index));
                    if let Ok(entry) = table.get_bucket_entry(index) {
                        let (at, is_kept) = (list.iter().position(|it| it == entry.get()), operation == 16);
                        entry.replace_entry_with(|old| is_kept.then_some((old.0, value)));
                        let old = list.swap_remove(at.unwrap());
                        list.extend(is_kept.then_some((old.0, value)));
                    }
                    prop_assert!(table.iter_buckets().filter(|&it| it != index).eq(others));
                }
                _ => {
                    let at = |index| table.get_bucket(index).unwrap();
                    prop_assert!(table.iter_buckets().map(at).eq(&table));
                    prop_assert!(table.iter_hash_buckets(hash(key)).map(at).eq(table.iter_hash(hash(key))));
                    let found = table.find_bucket_index(hash(key), |&it| it == pair).map(at);
                    prop_assert_eq!(found, position.and(Some(&pair)));
                    prop_assert!(list.iter().all(|it| table.find(hasher(it), |other| other == it).is_some()));
                }
            }
            let of_key = |it: &Pair| it.0 == key;
            let found = table.iter_hash(hash(key)).copied().filter(of_key);
            prop_assert_eq!(sorted(found), sorted(list.iter().copied().filter(of_key)));
            prop_assert_eq!(table.find(hash(key), |&it| it == pair).is_some(), list.contains(&pair));
        }
        prop_assert_eq!(sorted(table), sorted(list));
    }
}

#[test]
fn a_table_filled_without_a_hasher_is_repaired_and_not_rebuilt() {
    let (hash, mut table) = (HashBy::GOOD.0, HashTable::with_capacity(20_000));
    for key in 0..19_900 {
        table.insert_within_capacity(hash(key), key).unwrap();
    }
    let reads = |table: &HashTable<u64>| table.probe_stats(|&key| hash(key)).reads_per_miss();
    assert!((1.1..1.5).contains(&reads(&table)), "{}", reads(&table));
    (19_900..20_000).for_each(|key| _ = table.insert_unique(hash(key), key, |&key| hash(key)));
    assert!(
        reads(&table) < 1.05
            && table.iter().map(|&key| hash(key) >> 60).take(500).all(|top| top == 0)
    );
}

#[test]
#[should_panic = "the new key is not equal to the key that was looked up"]
fn a_made_value_must_equal_the_one_asked_for() {
    HashSet::<u8>::new().get_or_insert_with(&1, |_| 2);
}
