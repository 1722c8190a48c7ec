//! The statistics that count up to the end of a block.
//!
//! A block starts at a given bucket when the rest of the table, which ends just before it, has
//! room in its last bucket. Neither part then passes a key to the other.

use dashu_int::UBig;

use super::{RationalDistribution, distribution::tails, sizes::Sizes, walks};

pub(super) struct Blocks {
    sizes: Sizes,
    blocks: Vec<Vec<UBig>>,
    rests: Vec<Vec<UBig>>,
}

/// One kind of block, and the sequences in which such a block starts at a given bucket.
struct Start {
    buckets: usize,
    keys: usize,
    sequences: UBig,
}

impl Blocks {
    pub(super) fn new(sizes: Sizes) -> Self {
        Self { sizes, blocks: walks::blocks(sizes), rests: walks::with_room(sizes, 1) }
    }

    pub(super) fn uniform(&self) -> RationalDistribution {
        let counts = self.by_length(self.sizes.keys);
        let starts = counts.iter().sum();
        RationalDistribution::from_counts(counts, starts)
    }

    pub(super) fn at_bucket(&self) -> RationalDistribution {
        let starts = self.by_length(self.sizes.keys).into_iter().enumerate();
        let counts = starts.map(|(length, sequences)| sequences * length).collect();
        RationalDistribution::from_counts(counts, self.sizes.sequences())
    }

    pub(super) fn miss(&self) -> RationalDistribution {
        RationalDistribution::from_counts(self.misses(self.sizes.keys), self.sizes.sequences())
    }

    pub(super) fn miss_keys(&self) -> RationalDistribution {
        let mut counts = vec![UBig::ZERO; self.sizes.keys + 1];
        for block in self.starts(self.sizes.keys) {
            for skipped in 0..block.buckets {
                counts[block.keys - skipped * self.sizes.bucket_size] += &block.sequences;
            }
        }
        RationalDistribution::from_counts(counts, self.sizes.sequences())
    }

    /// Each key goes as far as a miss would have gone just before it came.
    pub(super) fn fcfs_displacement(&self) -> RationalDistribution {
        let Sizes { buckets, keys, .. } = self.sizes;
        let mut counts = vec![UBig::ZERO; buckets];
        for earlier in 0..keys {
            let later_homes = walks::power(buckets, keys - earlier);
            for (count, misses) in counts.iter_mut().zip(self.misses(earlier)) {
                *count += misses * &later_homes;
            }
        }
        RationalDistribution::from_counts(counts, self.sizes.sequences() * keys)
    }

    /// The sequences of `keys` keys in which a miss from a given bucket passes k full ones. Each
    /// block of more than k buckets has one such place to start.
    fn misses(&self, keys: usize) -> Vec<UBig> {
        tails(self.by_length(keys)).split_off(1)
    }

    fn by_length(&self, keys: usize) -> Vec<UBig> {
        let mut counts = vec![UBig::ZERO; self.sizes.buckets + 1];
        for block in self.starts(keys) {
            counts[block.buckets] += block.sequences;
        }
        counts
    }

    fn starts(&self, all_keys: usize) -> impl Iterator<Item = Start> {
        walks::binomials(all_keys).enumerate().filter_map(move |(keys, choices)| {
            let buckets = keys / self.sizes.bucket_size + 1;
            let rest = self.rests[self.sizes.buckets - buckets].get(all_keys - keys)?;
            Some(Start { buckets, keys, sequences: choices * &self.blocks[buckets][keys] * rest })
        })
    }
}
