//! Orders of insertion and hashers that have made other maps quadratic.

use std::hash::BuildHasher;

use crate::common::{HashBy, Seeded, fill, presized};
use linprobe_map::HashMap;

/// Inserts `keys`, and returns the most windows that a hit read on average along the way. A pile-up
/// would not show at the end, since growth clears it.
fn worst_cost<S: BuildHasher>(mut map: HashMap<u64, u64, S>, keys: &[u64]) -> f64 {
    let mut worst = 0.0_f64;
    for chunk in keys.chunks(keys.len() / 32) {
        map = fill(map, chunk.iter().copied());
        worst = worst.max(map.probe_stats().reads_per_hit());
    }
    assert!(keys.iter().all(|key| map[key] == !key));
    worst
}

fn order_of(map: &Seeded) -> Vec<u64> {
    map.keys().copied().collect()
}

/// A table puts up with a few far entries, so this much more is not a pile-up.
const LINEAR: f64 = 1.1;

/// Quadratic copy: the keys arrive sorted by home, and all land at the front of a smaller table.
#[test]
fn copying_in_iteration_order_is_linear() {
    for len in [20_000, 60_000] {
        let original = fill(Seeded::default(), 0..len);
        let mut emptied = original.clone();
        emptied.retain(|_, _| false);
        emptied.shrink_to_fit();
        // A copy has taken a multiplier, which the next one would take too.
        let copy = fill(Seeded::default(), order_of(&original));
        let mut twin = copy.clone();
        twin.clear();
        twin.shrink_to(100);

        for target in [Seeded::default(), emptied, twin] {
            assert!(worst_cost(target.clone(), &order_of(&copy)) < LINEAR);
            assert!(worst_cost(target.clone(), &order_of(&original)) < LINEAR);
            assert!(worst_cost(target, &order_of(&original.clone())) < LINEAR);
        }
    }
}

/// Quadratic merge: the front of the target is over-full long before the whole of it has to grow.
#[test]
fn merging_a_map_or_its_clone_is_linear() {
    const LEN: u64 = 30_000;
    for capacity in [0, 36_000, 45_000, 59_000] {
        let original = fill(presized(capacity, 0.78, 1), 0..LEN);
        let stranger = fill(presized(capacity, 0.78, 1), LEN..2 * LEN);
        let mut clone = original.clone();
        clone.retain(|&key, _| key == 0);
        let clone = fill(clone, LEN..2 * LEN);

        for other in [stranger, clone] {
            assert!(worst_cost(original.clone(), &order_of(&other)) < LINEAR);
            assert!(worst_cost(other, &order_of(&original)) < LINEAR);
        }
    }
}

/// Clustered keys: a table that takes some bits of the hash as they are sees few distinct values.
#[test]
fn an_identity_hasher_costs_at_most_three_times_random_keys() {
    for len in [1000, 12_000, 65_000] {
        let cost = |keys: &mut dyn Iterator<Item = u64>| {
            let map = HashMap::with_capacity_and_hasher(len as usize, HashBy::IDENTITY);
            let stats = fill(map, keys).probe_stats();
            [stats.reads_per_hit(), stats.reads_per_miss()]
        };
        let random = cost(&mut (0..len).map(HashBy::GOOD.0));
        for shift in [0, 20, 48] {
            for first in 0..8 {
                let [hit, miss] = cost(&mut (first..first + len).map(|i| i << shift));
                assert!(hit <= 3.0 * random[0] && miss <= 3.0 * random[1], "{hit}, {miss}");
            }
        }
    }
}

/// The same for tags: were they equal, each search would compare every key in its bucket.
#[test]
fn an_identity_hasher_compares_few_keys() {
    use std::{cell::Cell, hash::Hash};
    thread_local!(static COMPARISONS: Cell<u64> = const { Cell::new(0) });

    #[derive(Eq)]
    struct Counted(u64);

    impl Hash for Counted {
        fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
            state.write_u64(self.0);
        }
    }

    impl PartialEq for Counted {
        fn eq(&self, other: &Self) -> bool {
            COMPARISONS.set(COMPARISONS.get() + 1);
            self.0 == other.0
        }
    }

    let comparisons = |key: &dyn Fn(u64) -> u64| {
        let mut map = HashMap::with_hasher(HashBy::IDENTITY);
        map.extend((0..30_000).map(|i| (Counted(key(i)), ())));
        COMPARISONS.set(0);
        assert!((0..60_000).all(|i| map.contains_key(&Counted(key(i))) == (i < 30_000)));
        COMPARISONS.get()
    };
    let random = comparisons(&HashBy::GOOD.0);
    for shift in [0, 20, 48] {
        assert!(comparisons(&|i| i << shift) <= 3 * random);
    }
}

/// Memory blow-up: a table that grows to escape long probes never stops.
#[test]
fn a_constant_hasher_is_right_and_takes_no_more_memory() {
    let mut map = fill(HashMap::with_hasher(HashBy::CONSTANT), 0..2000);
    assert_eq!(map.allocation_size(), fill(Seeded::default(), 0..2000).allocation_size());

    map.retain(|key, _| key % 3 != 0);
    for key in (1..2000).step_by(3) {
        assert_eq!(map.remove(&key), Some(!key));
    }
    let map = fill(map, 2000..2100);
    for key in 0..2200 {
        assert_eq!(map.contains_key(&key), if key < 2000 { key % 3 == 2 } else { key < 2100 });
    }
    assert!(map.probe_stats().hits().len() - 1 <= 2000 / 16 + 1);
}
