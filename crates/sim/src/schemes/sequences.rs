//! Probe sequences. Each visits every bucket once before it repeats.

use std::iter;

use linprobe_model::index::ToIndex;

use crate::random::scramble;

pub(super) trait Sequence {
    /// The first step of `key`, and how much each later step grows, in buckets.
    fn steps(&self, key: u64) -> (usize, usize);

    /// The buckets that `key` tries, among `count`.
    fn probes(&self, key: u64, count: usize) -> impl Iterator<Item = usize> + use<Self> {
        let ((mut step, growth), home) = (self.steps(key), (key % count as u64).to_index());
        let next = move |&bucket: &usize| {
            let next = bucket + step;
            step += growth;
            Some(next.checked_sub(count).unwrap_or(next))
        };
        iter::successors(Some(home), next).take(count)
    }
}

pub(super) struct Linear;

impl Sequence for Linear {
    fn steps(&self, _: u64) -> (usize, usize) {
        (1, 0)
    }
}

/// The number of buckets must be a power of two.
pub(super) struct Triangular;

impl Sequence for Triangular {
    fn steps(&self, _: u64) -> (usize, usize) {
        (1, 1)
    }
}

pub(super) struct DoubleHashing {
    buckets: u64,
    /// A step that is a multiple of one of these would not visit every bucket.
    prime_factors: Vec<u64>,
}

impl DoubleHashing {
    pub fn new(buckets: usize) -> Self {
        let (mut rest, mut prime_factors) = (buckets as u64, Vec::new());
        for factor in 2..=rest.isqrt() {
            if rest.is_multiple_of(factor) {
                prime_factors.push(factor);
            }
            while rest.is_multiple_of(factor) {
                rest /= factor;
            }
        }
        prime_factors.extend((rest > 1).then_some(rest));
        Self { buckets: buckets as u64, prime_factors }
    }
}

impl Sequence for DoubleHashing {
    fn steps(&self, key: u64) -> (usize, usize) {
        let mut hash = key;
        loop {
            hash = scramble(hash);
            let step = hash % self.buckets;
            if !self.prime_factors.iter().any(|&factor| step.is_multiple_of(factor)) {
                return (step.to_index(), 0);
            }
        }
    }
}
