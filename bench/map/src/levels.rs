//! The windows that searches read in a table at full capacity, filled and after long churn.

use std::{cell::Cell, hash::BuildHasher, ops::Range};

use foldhash::quality::FixedState;
use linprobe_map::HashTable;

const LEN: u64 = 100_000;
const LOADS: [f64; 5] = [0.7, 0.78, 0.85, 0.9, 0.95];

/// The turnovers before the first measurement, and the measurements, one after each that follows.
const WARM_UP: u64 = 10;
const SAMPLES: u64 = 20;

/// A table of hashes, with a count of the insertions that had to hash others.
struct Subject {
    table: HashTable<u64>,
    hops: u64,
}

impl Subject {
    fn insert(&mut self, key: u64) {
        let (hash, has_hashed) = (hash(key), Cell::new(false));
        self.table.insert_unique(hash, hash, |&hash| (has_hashed.set(true), hash).1);
        self.hops += u64::from(has_hashed.get());
    }

    fn churn(&mut self, keys: Range<u64>) {
        for key in keys {
            let old = hash(key - LEN);
            self.table.find_entry(old, |&other| other == old).expect("it was inserted").remove();
            self.insert(key);
        }
    }

    /// The shares of insertions that hopped since the last call and of far entries, and the mean reads.
    fn measure(&mut self) -> [f64; 4] {
        let stats = self.table.probe_stats(|&hash| hash);
        let [hops, far] = [std::mem::take(&mut self.hops), LEN - stats.hits()[1]];
        let percent = |count: u64| 100.0 * count as f64 / LEN as f64;
        [percent(hops), percent(far), stats.reads_per_hit(), stats.reads_per_miss()]
    }
}

fn hash(key: u64) -> u64 {
    FixedState::default().hash_one(key)
}

pub fn report() {
    println!(
        "| Load | Table | Insertions that hop | Far entries | Windows a hit | Windows a miss |"
    );
    println!("|---:|---|---:|---:|---:|---:|");
    for load in LOADS {
        let table = HashTable::with_capacity(LEN as usize).with_max_load(load, |&hash| hash);
        let mut subject = Subject { table: table.expect("the load is valid"), hops: 0 };
        let filled = mean(|sample| {
            subject.table.clear();
            ((SAMPLES - 1 - sample) * LEN..(SAMPLES - sample) * LEN)
                .for_each(|key| subject.insert(key));
            subject.measure()
        });
        subject.churn(LEN..(1 + WARM_UP) * LEN);
        subject.measure();
        let churned = mean(|sample| {
            subject.churn((1 + WARM_UP + sample) * LEN..(2 + WARM_UP + sample) * LEN);
            subject.measure()
        });
        for (name, [hops, far, hit, miss]) in [("filled", filled), ("churned", churned)] {
            println!("| {load} | {name} | {hops:.2}% | {far:.3}% | {hit:.4} | {miss:.3} |");
        }
    }
}

fn mean(sample: impl FnMut(u64) -> [f64; 4]) -> [f64; 4] {
    let samples: Vec<_> = (0..SAMPLES).map(sample).collect();
    std::array::from_fn(|i| samples.iter().map(|sample| sample[i]).sum::<f64>() / SAMPLES as f64)
}
