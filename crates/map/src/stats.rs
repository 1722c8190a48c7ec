//! What searches cost in a table as it stands.

use alloc::vec::Vec;

use crate::raw::BUCKET_SIZE;

/// Histograms of the buckets that a search reads, from
/// [`HashMap::probe_stats`](crate::HashMap::probe_stats).
///
/// They are counted over the whole table, not sampled. With a good hasher, the hits of a map
/// filled without removals follow the FCFS law of `linprobe-model`, and their mean does so after
/// any churn. For misses the model is an upper bound, as overflow bits stop them early.
///
/// ```
/// use linprobe_map::{HashSet, ProbeStats};
///
/// let stats = HashSet::<u32>::from_iter(0..1200).probe_stats();
///
/// assert_eq!(stats.buckets() * ProbeStats::BUCKET_SIZE, 1500);
/// assert_eq!(stats.hits().iter().sum::<u64>(), 1200);
/// assert_eq!(stats.misses().iter().sum::<u64>(), 8 * 100);
/// println!("{} keys are in their home bucket", stats.hits()[1]);
/// println!("a hit reads {:.3} buckets, a miss {:.3}", stats.reads_per_hit(), stats.reads_per_miss());
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ProbeStats {
    buckets: usize,
    hits: Vec<u64>,
    misses: Vec<u64>,
}

impl ProbeStats {
    /// The slots in a bucket.
    pub const BUCKET_SIZE: usize = BUCKET_SIZE;

    pub(crate) fn new(buckets: usize, hits: Vec<u64>, misses: Vec<u64>) -> Self {
        Self { buckets, hits, misses }
    }

    /// The buckets in the table.
    pub fn buckets(&self) -> usize {
        self.buckets
    }

    /// Element k counts the keys that are found by reading exactly k buckets. The slice ends at
    /// the longest search, and is empty if there are no keys.
    pub fn hits(&self) -> &[u64] {
        &self.hits
    }

    /// Element k counts the ways for a miss to read exactly k buckets. There are eight equally
    /// likely ways for each bucket, one for each of its overflow bits.
    pub fn misses(&self) -> &[u64] {
        &self.misses
    }

    /// The mean of [`hits`](Self::hits), or 0 if there are no keys.
    pub fn reads_per_hit(&self) -> f64 {
        mean(&self.hits)
    }

    /// The mean of [`misses`](Self::misses), or 0 if there are no buckets.
    pub fn reads_per_miss(&self) -> f64 {
        mean(&self.misses)
    }
}

fn mean(histogram: &[u64]) -> f64 {
    let reads: u64 = histogram.iter().zip(0..).map(|(searches, reads)| searches * reads).sum();
    reads as f64 / histogram.iter().sum::<u64>().max(1) as f64
}
