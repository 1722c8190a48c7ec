//! What a map allocates, counted at the allocator.

mod common;

use allocation_counter::measure;
use common::{Seeded, fill, presized};
use linprobe_map::{HashMap, HashSet};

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
        let usage = measure(|| map = fill(presized(len, 0.8, 1), 0..len as u64));
        assert_eq!((usage.count_total, usage.bytes_current), (1, map.allocation_size() as i64));
        assert_eq!(map.capacity(), len.next_multiple_of(12));
        assert!(map.allocation_size() <= len.div_ceil(12) * 262 + 48);
    }
}

#[test]
fn a_large_map_grows_by_half() {
    let mut map = fill(presized(1200, 0.8, 1), 0..1200);
    map.insert(0, 0);
    assert_eq!((*map.entry(1).or_default(), map.capacity()), (!1, 1200));
    map.insert(1200, 0);
    assert_eq!(map.capacity(), 1800);
}

/// Growth under churn: tombstones count as load, and double a table whose length never changed.
#[test]
fn churn_at_full_capacity_never_allocates() {
    for (len, load) in [(12, 0.8), (1200, 0.8), (24_000, 0.8), (5400, 0.9), (2850, 0.95)] {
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

#[test]
fn the_maximum_load_keeps_entries_and_capacity() {
    let map = fill(presized(1500, 0.8, 1), 0..1000);
    for (load, buckets) in [(0.1, 1000), (0.5, 200), (0.8, 125), (0.99, 102)] {
        let other = map.clone().with_max_load(load).unwrap();
        assert_eq!((other.max_load(), other.probe_stats().buckets()), (load, buckets));
        assert!(other == map && other.capacity() >= 1500);
    }
    for load in [0.0, 0.09, 0.995, 1.0, -0.5, f64::NAN, f64::INFINITY] {
        assert!(map.clone().with_max_load(load).is_err());
    }
}
