//! What a map allocates, counted at the allocator.
//!
//! This is a binary of its own, because the counting allocator aborts on the huge requests that
//! other tests make.

#[path = "map/common/mod.rs"]
mod common;

use allocation_counter::measure;
use common::{Seeded, fill, presized};
use foldhash::quality::FixedState;
use linprobe_map::{HashMap, HashSet, hash_map::EntryRef};

#[test]
fn an_empty_map_does_not_allocate() {
    // The first random seed of a process is drawn with the help of an allocation.
    drop(HashSet::<u64>::new());
    let usage = measure(|| {
        let mut map = HashMap::<u64, u64>::with_capacity(0).with_max_load(0.9).unwrap();
        assert_eq!((map.remove(&1), map.get_batch(&[1]).next()), (None, Some(None)));
        map.reserve(0);
        map.extend(map.clone());
        map.retain(|_, _| false);
        map.shrink_to_fit();
        assert_eq!(map.drain().next(), None);
        assert_eq!(map.probe_stats().buckets(), 0);
    });
    assert_eq!(usage.count_total, 0);
}

#[test]
fn with_capacity_allocates_once_for_that_many_and_no_more() {
    for len in (1..100).chain([1000, 12_345, 100_000]) {
        let mut map = Seeded::default();
        let usage = measure(|| {
            map =
                fill(Seeded::with_capacity_and_hasher(len, FixedState::with_seed(1)), 0..len as u64)
        });
        assert_eq!((usage.count_total, usage.bytes_current), (1, map.allocation_size() as i64));
        assert_eq!(map.capacity(), len);
        assert!(map.allocation_size() <= len * 219 / 10 + 240);
    }
}

/// The standard map is hashbrown's.
#[test]
fn a_tiny_map_of_pairs_is_no_larger_than_the_standard_one() {
    type Standard = std::collections::HashMap<u64, u64, FixedState>;
    let (mut ours, mut standard) = (Seeded::default(), Standard::default());
    let mut bytes = [size_of::<Seeded>(), size_of::<Standard>()].map(|bytes| bytes as i64);
    for key in 0..16 {
        bytes[0] += measure(|| _ = ours.insert(key, key)).bytes_current;
        bytes[1] += measure(|| _ = standard.insert(key, key)).bytes_current;
        // Where hashbrown compares eight tags at once, its tables are eight bytes shorter.
        let narrow = if cfg!(target_arch = "x86_64") { 0 } else { 8 };
        assert!(bytes[0] <= bytes[1] + narrow, "{bytes:?} with key {key}");
    }
}

#[test]
fn a_large_map_grows_by_half() {
    let mut map = fill(presized(1200, 0.78, 1), 0..1200);
    map.insert(0, 0);
    assert_eq!((*map.entry(1).or_default(), map.capacity()), (!1, 1200));
    map.insert(1200, 0);
    assert_eq!(map.capacity(), 1800);
}

/// Growth under churn: tombstones count as load, and double a table whose length never changed.
#[test]
fn churn_at_full_capacity_never_allocates() {
    for (len, load) in [
        (12, 0.78),
        (40, 0.78),
        (150, 0.78),
        (1200, 0.78),
        (24_000, 0.78),
        (24_000, 0.8),
        (5400, 0.9),
        (2850, 0.95),
    ] {
        let mut map = fill(presized(len as usize, load, 1), 0..len);
        assert_eq!(map.capacity(), map.len());
        let usage = measure(|| {
            for key in len..len + 100_000 {
                assert!(map.remove(&(key - len)).is_some());
                map.insert(key, key);
            }
        });
        assert_eq!(usage.count_total, 0);
    }
}

/// The same where no hasher is at hand to take back what a removed key had counted.
#[test]
fn churn_by_retain_never_allocates() {
    let mut map = fill(presized(3000, 0.78, 1), 0..3000);
    let usage = measure(|| {
        for first in (3000..200_000).step_by(100) {
            map.retain(|&key, _| key >= first - 2900);
            map.extend((first..first + 100).map(|key| (key, key)));
        }
    });
    assert_eq!((usage.count_total, map.len()), (0, 3000));
}

#[test]
fn the_maximum_load_keeps_entries_and_capacity() {
    let map = fill(presized(1500, 0.78, 1), 0..1000);
    for (load, buckets) in [(0.1, 938), (0.5, 188), (0.78, 121), (0.8, 118), (0.99, 96)] {
        let other = map.clone().with_max_load(load).unwrap();
        assert_eq!((other.max_load(), other.probe_stats().buckets()), (load, buckets));
        assert!(other == map && other.capacity() == 1500);
    }
    for load in [0.0, 0.09, 0.995, 1.0, -0.5, f64::NAN, f64::INFINITY] {
        assert!(map.clone().with_max_load(load).is_err());
    }
}

#[test]
fn a_borrowed_key_is_copied_only_to_be_inserted() {
    let (mut map, mut set) = (HashMap::<String, u32>::new(), HashSet::<String>::new());
    let mut count = |word: &str| {
        *map.entry_ref(word).or_default() += 1;
        assert_eq!(set.get_or_insert_with(word, str::to_owned), word);
    };
    ["oak", "elm"].into_iter().for_each(&mut count);
    assert_eq!(measure(|| ["elm", "oak", "elm"].into_iter().for_each(count)).count_total, 0);
    assert_eq!((map["oak"], map["elm"], set.len()), (2, 3, 2));
    assert!(matches!(map.entry_ref("ash"), EntryRef::Vacant(_)));
}
