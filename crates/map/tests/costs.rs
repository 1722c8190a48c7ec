//! The buckets that searches read, against `linprobe-model`.

mod common;

use common::{Seeded, fill, presized};
use linprobe_map::{ProbeStats, hash_map::Entry};
use linprobe_model::{BucketCount, BucketSize, ExactModel, KeyCount, Shape, Statistic};

const TABLES: u64 = 100;

fn model_of(map: &Seeded) -> ExactModel {
    let size = BucketSize::new(ProbeStats::BUCKET_SIZE as u64).unwrap();
    let buckets = BucketCount::new(map.probe_stats().buckets() as u64).unwrap();
    ExactModel::new(Shape::new(size, buckets, KeyCount::new(map.len() as u64)).unwrap())
}

/// Keys within a table are not independent, so each table gives one sample.
#[track_caller]
fn assert_mean(samples: impl Iterator<Item = f64>, expected: f64) {
    let samples: Vec<f64> = samples.collect();
    let count = samples.len() as f64;
    let mean = samples.iter().sum::<f64>() / count;
    let variance =
        samples.iter().map(|sample| (sample - mean).powi(2)).sum::<f64>() / (count - 1.0);
    let error = (variance / count).sqrt();
    assert!((mean - expected).abs() < 4.0 * error, "{mean} ± {error} is not {expected}");
    assert!(error < 0.25 * expected, "{mean} ± {error} is too rough to tell");
}

fn share_above(histogram: &[u64], reads: usize) -> f64 {
    histogram.iter().skip(reads + 1).sum::<u64>() as f64 / histogram.iter().sum::<u64>() as f64
}

#[test]
fn a_fresh_map_follows_the_fcfs_law_and_beats_the_law_of_misses() {
    for (len, load, furthest) in [(6000, 0.8, 5), (2700, 0.9, 12)] {
        let map = |seed| fill(presized(len, load, seed), 0..len as u64);
        let model = model_of(&map(0));
        let hit = model.distribution(Statistic::DisplacementFcfs).unwrap();
        let miss = model.distribution(Statistic::Miss).unwrap();
        let tables: Vec<_> = (0..TABLES).map(|seed| map(seed).probe_stats()).collect();

        assert_mean(tables.iter().map(|stats| stats.reads_per_hit() - 1.0), hit.mean());
        for distance in 0..=furthest {
            let tails = tables.iter().map(|stats| share_above(stats.hits(), distance + 1));
            assert_mean(tails, hit.sf(distance as u64));
            let tails = tables.iter().map(|stats| share_above(stats.misses(), distance + 1));
            assert!(tails.sum::<f64>() / (TABLES as f64) < miss.sf(distance as u64));
        }
    }
}

/// Decay under churn: tombstones lengthen misses, and in the end make the table grow.
#[test]
fn churn_keeps_the_models_mean_and_makes_misses_no_dearer() {
    const LEN: u64 = 600;
    let mut after = Vec::new();
    let mut fresh = Vec::new();
    for seed in 0..TABLES {
        let mut map = fill(presized(LEN as usize, 0.8, seed), 0..LEN);
        fresh.push(map.probe_stats());
        for key in LEN..21 * LEN {
            map.remove(&(key - LEN));
            map.insert(key, key);
        }
        after.push(map.probe_stats());
    }
    let model = model_of(&fill(presized(LEN as usize, 0.8, 0), 0..LEN));
    let hit = model.mean(Statistic::DisplacementFcfs).unwrap();
    assert_mean(after.iter().map(|stats| stats.reads_per_hit() - 1.0), hit);

    let passed = |tables: &[ProbeStats]| {
        tables.iter().map(|stats| stats.reads_per_miss() - 1.0).collect::<Vec<_>>().into_iter()
    };
    assert_mean(passed(&after), passed(&fresh).sum::<f64>() / TABLES as f64);
    assert!(passed(&after).sum::<f64>() / (TABLES as f64) < model.mean(Statistic::Miss).unwrap());
}

/// The total displacement depends on the keys alone, so any trace of a removed key would show.
#[test]
fn every_kind_of_removal_leaves_the_cost_of_a_table_that_never_had_the_key() {
    let ways: [fn(&mut Seeded, u64); 4] = [
        |map, key| assert!(map.remove(&key).is_some()),
        |map, key| match map.entry(key) {
            Entry::Occupied(entry) => assert_eq!(entry.remove(), !key),
            Entry::Vacant(_) => panic!("{key} is lost"),
        },
        |map, key| map.retain(|&other, _| other != key),
        |map, key| assert_eq!(map.extract_if(|&other, _| other == key).next(), Some((key, !key))),
    ];
    for load in [0.8, 0.97] {
        for remove in ways {
            // Key 0 comes first in both maps, so that they pick the same multiplier.
            let mut map = fill(presized(600, load, 1), 0..600);
            for key in 600..2400 {
                remove(&mut map, key - 599);
                map.insert(key, !key);
            }
            let fresh = fill(presized(600, load, 1), [0].into_iter().chain(1801..2400));
            assert_eq!(map, fresh);
            assert_eq!(map.probe_stats().reads_per_hit(), fresh.probe_stats().reads_per_hit());
        }
    }
}
