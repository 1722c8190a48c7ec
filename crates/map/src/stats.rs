//! `ProbeStats`: the measured cost of searches in an existing table.

use alloc::vec::Vec;

use crate::load::WINDOW;

/// Histograms of the windows that a search reads, from
/// [`HashMap::probe_stats`](crate::HashMap::probe_stats).
///
/// A *window* is 16 consecutive slots, and a search starts with the window at the slot that the
/// key's hash picks. A *hit* is a search for a key that is present, and a *miss* is one for a key that
/// is absent. The histograms count the whole table; they are not sampled.
///
/// With a good hasher and no removals, the share of hits that need a second window is less than the
/// share of keys that Robin Hood hashing displaces by 16 slots or more, which `linprobe-model` computes.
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
    /// The number of slots in a window.
    pub const BUCKET_SIZE: usize = WINDOW;

    pub(crate) fn new(buckets: usize, hits: Vec<u64>, misses: Vec<u64>) -> Self {
        Self { buckets, hits, misses }
    }

    /// The number of slots divided by [`BUCKET_SIZE`](Self::BUCKET_SIZE), rounded up.
    pub fn buckets(&self) -> usize {
        self.buckets
    }

    /// Element k counts the keys that are found by reading exactly k windows. The slice ends at
    /// the longest search, and is empty if there are no keys.
    pub fn hits(&self) -> &[u64] {
        &self.hits
    }

    /// Element k counts the starting slots from which a miss reads exactly k windows. All starting
    /// slots are equally likely.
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
