//! What searches cost in a table as it stands.

use alloc::vec::Vec;

use crate::load::WINDOW;

/// Histograms of the windows that a search reads, from
/// [`HashMap::probe_stats`](crate::HashMap::probe_stats).
///
/// A window is a bucket that slides: the 16 slots from a key's own home on. The histograms are
/// counted over the whole table, not sampled. With a good hasher, in a map filled without removals,
/// fewer hits need a second window than Robin Hood's law in `linprobe-model` allows.
///
/// ```
/// use linprobe_map::{HashSet, ProbeStats};
///
/// let stats = HashSet::<u32>::from_iter(0..1200).probe_stats();
///
/// assert_eq!(stats.buckets() * ProbeStats::BUCKET_SIZE, 1552);
/// assert_eq!(stats.hits().iter().sum::<u64>(), 1200);
/// println!("{} keys are in their home window", stats.hits()[1]);
/// println!("a hit reads {:.3} windows, a miss {:.3}", stats.reads_per_hit(), stats.reads_per_miss());
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ProbeStats {
    buckets: usize,
    hits: Vec<u64>,
    misses: Vec<u64>,
}

impl ProbeStats {
    /// The slots in a window.
    pub const BUCKET_SIZE: usize = WINDOW;

    pub(crate) fn new(buckets: usize, hits: Vec<u64>, misses: Vec<u64>) -> Self {
        Self { buckets, hits, misses }
    }

    /// The table's slots over [`BUCKET_SIZE`](Self::BUCKET_SIZE), rounded up.
    pub fn buckets(&self) -> usize {
        self.buckets
    }

    /// Element k counts the keys that are found by reading exactly k windows. The slice ends at
    /// the longest search, and is empty if there are no keys.
    pub fn hits(&self) -> &[u64] {
        &self.hits
    }

    /// Element k counts the ways for a miss to read exactly k windows. There is one way for each
    /// home slot, and all are equally likely.
    pub fn misses(&self) -> &[u64] {
        &self.misses
    }

    /// The mean of [`hits`](Self::hits), or 0 if there are no keys.
    pub fn reads_per_hit(&self) -> f64 {
        mean(&self.hits)
    }

    /// The mean of [`misses`](Self::misses), or 0 if nothing is allocated.
    pub fn reads_per_miss(&self) -> f64 {
        mean(&self.misses)
    }
}

fn mean(histogram: &[u64]) -> f64 {
    let reads: u64 = histogram.iter().zip(0..).map(|(searches, reads)| searches * reads).sum();
    reads as f64 / histogram.iter().sum::<u64>().max(1) as f64
}
