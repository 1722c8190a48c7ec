//! Counts the windows that hits and misses read, for `probe_stats`.

use alloc::vec::Vec;
use core::iter;

use super::allocator::Allocator;
use super::{table::HashTable, tag::VACANT};
use crate::{load::WINDOW, stats::ProbeStats};

impl<T, A: Allocator> HashTable<T, A> {
    /// Counts the windows that hits and misses read. It hashes every entry.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::new();
    /// table.insert_unique(7, 7, |&key| key);
    /// assert_eq!(table.probe_stats(|&key| key).reads_per_hit(), 1.0);
    /// ```
    pub fn probe_stats(&self, hasher: impl Fn(&T) -> u64) -> ProbeStats {
        let storage = &self.storage;
        if !storage.is_allocated() {
            return ProbeStats::new(0, Vec::new(), Vec::new());
        }
        let entries = (0..).zip(storage.tags()).filter(|&(_, &tag)| tag != VACANT);
        let homes = self.iter().map(|entry| storage.probe(hasher(entry)).home);
        let hits = entries.zip(homes).map(|((index, _), home)| storage.passes(home, index));
        let misses = (0..storage.homes()).map(|home| {
            let path = iter::successors(Some(home), |&start| Some(storage.after(start)));
            let passed = path.take_while(|start| storage.counters()[start / WINDOW] != 0);
            passed.take(storage.most_passes()).count()
        });
        ProbeStats::new(storage.tags().len().div_ceil(WINDOW), reads(hits), reads(misses))
    }
}

/// The histogram of windows read, by searches that pass these numbers of them.
fn reads(passes: impl Iterator<Item = usize>) -> Vec<u64> {
    let mut histogram = Vec::new();
    for reads in passes.map(|passes| passes + 1) {
        if histogram.len() <= reads {
            histogram.resize(reads + 1, 0);
        }
        histogram[reads] += 1;
    }
    histogram
}
