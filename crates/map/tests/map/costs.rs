//! Measures the windows that searches read under churn, which the model does not predict.

use crate::common::{HashBy, Seeded, fill, presized};
use linprobe_map::hash_map::Entry;

const LEN: u64 = 12_000;

/// Removes the keys of a range, which are the oldest.
type Removal = fn(&mut Seeded, std::ops::Range<u64>);

/// The mean windows that a hit and a miss read, over each of `turnovers`.
fn costs(remove: Removal, batch: u64, turnovers: u64) -> Vec<[f64; 2]> {
    let mut map = fill(presized(LEN as usize, 0.78, 1), 0..LEN);
    let bytes = map.allocation_size();
    let turnover = |turn: u64| {
        let mut sums = [0.0; 2];
        for first in (turn * LEN..(turn + 1) * LEN).step_by(batch as usize) {
            remove(&mut map, first..first + batch);
            map.extend((first + LEN..first + LEN + batch).map(|key| (key, !key)));
            if (first + batch) % (LEN / 4) == 0 {
                let stats = map.probe_stats();
                sums = [sums[0] + stats.reads_per_hit(), sums[1] + stats.reads_per_miss()];
            }
        }
        assert_eq!((map.len(), map.allocation_size()), (LEN as usize, bytes));
        sums.map(|sum| sum / 4.0)
    };
    (0..turnovers).map(turnover).collect()
}

/// Decay under churn: traces of removed keys add up, and searches get longer without end.
#[test]
fn the_cost_of_churn_levels_off_with_every_kind_of_removal() {
    let by_key: Removal = |map, keys| keys.for_each(|key| assert_eq!(map.remove(&key), Some(!key)));
    let by_entry: Removal = |map, keys| {
        keys.for_each(|key| match map.entry(key) {
            Entry::Occupied(entry) => assert_eq!(entry.remove(), !key),
            Entry::Vacant(_) => panic!("{key} is lost"),
        });
    };
    let by_retain: Removal = |map, keys| map.retain(|&key, _| key >= keys.end);
    let by_extract: Removal = |map, keys| map.extract_if(|&key, _| key < keys.end).for_each(drop);

    for (remove, batch) in [(by_key, 1), (by_entry, 1), (by_retain, 120), (by_extract, 1000)] {
        let costs = costs(remove, batch, 50);
        let mean = |turns: &[[f64; 2]], kind: usize| {
            turns.iter().map(|turn| turn[kind]).sum::<f64>() / turns.len() as f64
        };
        let (early, late) = costs[10..].split_at(20);
        for turns in [early, late] {
            let (hit, miss) = (mean(turns, 0), mean(turns, 1));
            assert!(hit < 1.005 && miss < 1.1, "{hit} and {miss} in batches of {batch}");
        }
        assert!(mean(late, 1) < mean(early, 1) + 0.015);
    }
}

/// Collapse: far entries that never come home push more out, until each miss reads the whole table.
#[test]
fn churn_at_a_high_load_stays_local() {
    let mut map = fill(presized(LEN as usize, 0.95, 1), 0..LEN);
    for key in LEN..12 * LEN {
        map.remove(&(key - LEN));
        map.insert(key, !key);
    }
    let stats = map.probe_stats();
    assert!(stats.reads_per_hit() < 6.0 && stats.reads_per_miss() < stats.buckets() as f64 / 4.0);
}

#[test]
fn the_highest_load_is_right() {
    let map = linprobe_map::HashMap::with_hasher(HashBy::GOOD).with_max_load(0.99).unwrap();
    let mut map = fill(map, 0..3000);
    map.shrink_to_fit();
    for key in 3000..12_000 {
        assert_eq!(map.remove(&(key - 3000)), Some(!(key - 3000)));
        assert_eq!(map.insert(key, !key), None);
    }
    assert!(map.allocation_size() < 3000 * 18);
    assert!((0..13_000).all(|key| map.contains_key(&key) == (9000..12_000).contains(&key)));
}
