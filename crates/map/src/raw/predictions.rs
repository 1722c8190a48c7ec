//! Tests that a table filled without removals matches `linprobe-model`, with buckets of one slot.
//!
//! Moving entries within their windows changes neither the total displacement nor the set of full
//! slots. So both are the same as in plain, first come first served (FCFS) linear probing.

use std::{cell::Cell, hash::BuildHasher, vec::Vec};

use foldhash::quality::FixedState;
use linprobe_model::{BucketCount, BucketSize, ExactModel, KeyCount, Shape, Statistic};

use super::HashTable;
use crate::load::WINDOW;

const TABLES: u64 = 60;
const LEN: usize = 20_000;

/// Shares of a table's keys, and their mean displacement.
struct Survey {
    displacement: f64,
    found_window_full: f64,
    far: f64,
}

fn survey(load: f64, seed: u64) -> (Survey, usize) {
    let hashes = Cell::new(0);
    let hasher = |&hash: &u64| (hashes.set(hashes.get() + 1), hash).1;
    let mut table = HashTable::new().with_max_load(load, hasher).unwrap();
    table.reserve(LEN, hasher);
    let mut full = 0;
    for hash in (0..LEN).map(|key| FixedState::with_seed(seed).hash_one(key)) {
        let is_full = table.storage.window(table.storage.probe(hash).home).vacant().is_empty();
        let before = hashes.get();
        table.insert_unique(hash, hash, hasher);
        assert!(is_full || hashes.get() == before, "only a full window hashes other keys");
        full += usize::from(is_full);
    }
    let slots = table.num_buckets();
    let homes = table.iter().map(|&hash| table.storage.probe(hash).home);
    let displacements =
        table.iter_buckets().zip(homes).map(|(index, home)| (index + slots - home) % slots);
    let share = |count: usize| count as f64 / LEN as f64;
    let survey = Survey {
        displacement: share(displacements.clone().sum()),
        found_window_full: share(full),
        far: share(displacements.filter(|&slots| slots >= WINDOW).count()),
    };
    (survey, table.storage.homes())
}

/// Keys within a table are not independent, so each table gives one sample.
fn mean_and_error(surveys: &[Survey], sample: impl Fn(&Survey) -> f64) -> (f64, f64) {
    let count = surveys.len() as f64;
    let mean = surveys.iter().map(&sample).sum::<f64>() / count;
    let squares: f64 = surveys.iter().map(|survey| (sample(survey) - mean).powi(2)).sum();
    (mean, (squares / (count - 1.0) / count).sqrt())
}

#[test]
fn a_filled_table_follows_the_model() {
    for load in [0.7, 0.78, 0.85] {
        let (surveys, homes): (Vec<_>, Vec<_>) = (0..TABLES).map(|seed| survey(load, seed)).unzip();
        let (size, buckets) =
            (BucketSize::new(1).unwrap(), BucketCount::new(homes[0] as u64).unwrap());
        let model = ExactModel::new(Shape::new(size, buckets, KeyCount::new(LEN as u64)).unwrap());
        let fcfs = model.distribution(Statistic::DisplacementFcfs).unwrap();
        let robin_hood = model.distribution(Statistic::DisplacementRobinHood).unwrap();
        let last_lane = WINDOW as u64 - 1;

        for ((mean, error), expected) in [
            (mean_and_error(&surveys, |survey| survey.displacement), fcfs.mean()),
            (mean_and_error(&surveys, |survey| survey.found_window_full), fcfs.sf(last_lane)),
        ] {
            assert!((mean - expected).abs() < 4.0 * error, "{mean} ± {error} is not {expected}");
            assert!(error < 0.02 * expected, "{mean} ± {error} is too rough to tell");
        }
        let (far, _) = mean_and_error(&surveys, |survey| survey.far);
        assert!(far < robin_hood.sf(last_lane), "{far} at load {load}");
        assert!(far > 0.0 || load < 0.78);
    }
}
