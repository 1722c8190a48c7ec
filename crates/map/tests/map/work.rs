//! Regression tests for wasted work: they count hashes, comparisons and stack use.

use std::{
    array,
    cell::Cell,
    hash::{Hash, Hasher},
    thread,
};

use crate::common::HashBy;
use linprobe_map::{HashMap, HashSet, HashTable};

thread_local! {
    static HASHES: Cell<u64> = const { Cell::new(0) };
    static COMPARISONS: Cell<u64> = const { Cell::new(0) };
}

#[derive(Clone, Copy, Eq)]
struct Counted(u64);

impl Hash for Counted {
    fn hash<H: Hasher>(&self, state: &mut H) {
        HASHES.set(HASHES.get() + 1);
        state.write_u64(self.0);
    }
}

impl PartialEq for Counted {
    fn eq(&self, other: &Self) -> bool {
        COMPARISONS.set(COMPARISONS.get() + 1);
        self.0 == other.0
    }
}

type Set = HashSet<Counted, HashBy>;

/// The hashes and the comparisons that `work` makes.
fn count(work: impl FnOnce()) -> (u64, u64) {
    let before = (HASHES.get(), COMPARISONS.get());
    work();
    (HASHES.get() - before.0, COMPARISONS.get() - before.1)
}

fn collected(hasher: HashBy, len: u64) -> Set {
    let mut set = Set::with_hasher(hasher);
    set.extend((0..len).map(Counted));
    set
}

thread_local!(static DRAW: Cell<u64> = const { Cell::new(0) });

/// A good hash, and an independent one for each value of `DRAW`.
const DRAWN: HashBy = HashBy(|key| HashBy::GOOD.0(key + (DRAW.get() << 40)));

/// Removes all but the last `kept_percent` of the keys in iteration order. The keys that remain
/// cover only that part of the hash range, so they cluster in a smaller table.
fn keep_the_last(set: &mut Set, kept_percent: usize) {
    let removed = set.len() * (100 - kept_percent) / 100;
    assert_eq!(set.extract_if(|_| true).take(removed).count(), removed);
}

/// Clustering after a rebuild. Each round provokes it again, in a table that has changed its
/// multiplier for the round before.
///
/// Even with random keys, up to one table in a hundred has a cluster that breaks these bounds on
/// reads. Clustering that the map fails to notice affects every draw, so the median draw is judged.
#[test]
fn a_rebuild_notices_that_its_keys_pile_up() {
    const DRAWS: usize = 5;
    let rebuilds: [fn(Set) -> Set; 3] = [
        |mut set| (set.shrink_to_fit(), set).1,
        |mut set| (set.shrink_to(set.len() + 100), set).1,
        |mut set| (set.shrink_to_fit(), set.with_max_load(0.7).unwrap()).1,
    ];
    for (rebuild, kept) in rebuilds.into_iter().zip([50, 70, 30]).chain([(rebuilds[0], 10)]) {
        let mut sets: [Set; DRAWS] = array::from_fn(|draw| {
            DRAW.set(draw as u64);
            collected(DRAWN, 60_000)
        });
        while sets[0].len() > 1000 {
            let stats: [_; DRAWS] = array::from_fn(|draw| {
                DRAW.set(draw as u64);
                let set = &mut sets[draw];
                keep_the_last(set, kept);
                let (hashes, _) = count(|| *set = rebuild(set.clone()));
                assert!(set.capacity() <= set.len() + 100 && hashes < 8 * set.len() as u64);
                set.probe_stats()
            });
            let cheap =
                stats.iter().filter(|it| it.reads_per_hit() < 1.01 && it.reads_per_miss() < 1.1);
            assert!(cheap.count() > DRAWS / 2, "{stats:?}");
        }
    }
}

/// Mild clustering, which shows only once the rebuilt table has been repaired. If it goes
/// unnoticed, a miss reads 1.5 windows.
#[test]
fn a_rebuild_notices_mild_clustering() {
    let misses = (0..30).map(|draw| {
        DRAW.set(draw);
        let mut set = collected(DRAWN, 5000);
        keep_the_last(&mut set, 85);
        set.shrink_to_fit();
        set.probe_stats().reads_per_miss()
    });
    let mean = misses.sum::<f64>() / 30.0;
    assert!(mean < 1.1, "{mean}");
}

/// A rebuild makes no hops, and in a small table a few far entries lengthen many misses.
#[test]
fn a_small_table_that_has_shrunk_misses_nearly_as_one_that_was_filled() {
    let misses = (0..400).map(|seed| {
        let mut map = crate::common::fill(crate::common::presized(1500, 0.78, seed), 0..500);
        map.shrink_to_fit();
        map.probe_stats().reads_per_miss()
    });
    let mean = misses.sum::<f64>() / 400.0;
    assert!(mean < 1.007, "{mean}");
}

/// Quadratic shrinking: a rebuild for each slot that can be saved.
#[test]
fn shrinking_after_each_change_is_linear() {
    const LEN: u64 = 5000;
    let mut set = Set::with_hasher(HashBy::GOOD);
    let (inserting, _) = count(|| {
        (0..LEN).for_each(|key| (set.insert(Counted(key)), set.shrink_to_fit()).1);
    });
    let (toggling, _) = count(|| {
        for key in (LEN..2 * LEN).map(Counted) {
            set.insert(key);
            set.shrink_to_fit();
            set.remove(&key);
            set.shrink_to_fit();
        }
    });
    let (removing, _) = count(|| {
        for key in 0..LEN {
            assert!(set.remove(&Counted(key)));
            set.shrink_to_fit();
            assert!(set.capacity() <= 2 * set.len());
        }
    });
    assert!(
        inserting.max(toggling).max(removing) < 10 * LEN,
        "{inserting}, {toggling}, {removing}"
    );
}

#[test]
fn a_saving_that_is_worth_a_rebuild_is_made() {
    let mut set = Set::with_hasher(HashBy::GOOD);
    for len in [1000, 2500, 10_000] {
        (0..len).for_each(|key| _ = set.insert(Counted(key)));
        set.shrink_to_fit();
        assert_eq!(set.capacity() as u64, len);
    }
    set.reserve(10_000);
    set.shrink_to_fit();
    assert_eq!(set.capacity(), 10_000);
}

/// Hashing in vain: no move helps keys whose hashes are equal.
#[test]
fn keys_that_collide_in_groups_take_few_hashes() {
    const LEN: u64 = 8192;
    let in_turn = HashBy(|key| DRAWN.0(key / 128));
    let interleaved =
        [HashBy(|key| HashBy::GOOD.0(key % 64)), HashBy(|key| HashBy::GOOD.0(key % 16))];
    // How such groups happen to overlap decides how often the table is repaired.
    for (draw, hasher) in (0..).zip([in_turn; 6].into_iter().chain(interleaved)) {
        DRAW.set(draw);
        let mut set = collected(hasher, LEN);
        let (replacing, _) = count(|| {
            assert!((0..LEN).map(Counted).all(|key| set.remove(&key) && set.insert(key)));
        });
        let (churning, _) = count(|| {
            assert!(
                (0..LEN).all(|key| set.remove(&Counted(key)) && set.insert(Counted(key + LEN)))
            );
        });
        assert!(replacing.max(churning) < 6 * LEN, "{replacing}, {churning}");
    }
}

/// Unused bits: a table takes its homes from one end of the hash, and its tags from the other.
#[test]
fn a_hash_with_constant_bits_costs_at_most_three_times_a_good_one() {
    thread_local!(static MASK: Cell<u64> = const { Cell::new(0) });
    let masked =
        HashBy(|key| HashBy::GOOD.0(key) & MASK.get() | 0x5555_5555_5555_5555 & !MASK.get());
    let cost = |mask: u64, len: u64, capacity: usize| {
        MASK.set(mask);
        let mut set = Set::with_capacity_and_hasher(capacity, masked);
        let (hashes, compared) = count(|| (0..len).for_each(|key| _ = set.insert(Counted(key))));
        let stats = set.probe_stats();
        let searches = len.max(1000);
        let compared_in = |first: u64, keys: u64| {
            let (_, all) =
                count(|| (0..searches).for_each(|i| _ = set.get(&Counted(first + i % keys))));
            all as f64 / searches as f64
        };
        [
            1.0 + (hashes + compared) as f64 / len as f64,
            stats.reads_per_hit() + compared_in(0, len),
            stats.reads_per_miss() + compared_in(len, searches),
        ]
    };
    let one_byte_constant = (0..8).map(|byte| !(0xff << (8 * byte)));
    let masks = Vec::from_iter(one_byte_constant.chain([u64::MAX << 32, u64::MAX >> 32]));
    for len in [8, 16, 17, 24, 40, 100, 250, 600, 1000, 2500, 30_000] {
        for capacity in [0, len as usize] {
            let good = cost(u64::MAX, len, capacity);
            for &mask in &masks {
                let weak = cost(mask, len, capacity);
                let is_cheap = (0..3).all(|kind| weak[kind] <= 3.0 * good[kind]);
                assert!(is_cheap, "{mask:x}, {len} in {capacity}: {weak:?} against {good:?}");
            }
        }
    }
}

/// Stack overflow: without optimisation, each function that hands a value on has a copy of it.
#[test]
fn large_values_fit_a_small_stack() {
    type Large = [u8; 128 << 10];
    type Map = HashMap<u64, Large>;
    let ways: [fn(&mut Map, u64); 7] = [
        |map, key| assert!(map.insert(key, [1; 128 << 10]).is_none()),
        |map, key| assert_eq!(map.entry(key).or_insert([1; 128 << 10])[0], 1),
        |map, key| assert_eq!(map.entry(key).or_insert_with(|| [1; 128 << 10])[0], 1),
        |map, key| assert_eq!(map.entry_ref(&key).or_insert([1; 128 << 10])[0], 1),
        |map, key| assert!(map.remove(&(key / 7)).is_none_or(|value| value[0] == 1)),
        |map, key| map.retain(|&other, _| other != key / 5),
        |map, _| map.shrink_to_fit(),
    ];
    let work = move || {
        let mut map = HashMap::new();
        (0..140).for_each(|key| ways[key as usize % ways.len()](&mut map, key));
        assert!(map.len() > 16 && map.clone() == map);
        HashTable::<Large>::new().insert_unique(1, [1; 128 << 10], |_| 1);
    };
    thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}
