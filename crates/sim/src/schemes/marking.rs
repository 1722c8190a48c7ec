//! A table in which keys never move, for any probe sequence. A bucket that searches must pass is
//! marked, by tombstones or by an overflow counter.

use super::{
    Scheme,
    buckets::{Buckets, Entry},
    sequences::Sequence,
};

pub(super) struct Marking<S> {
    buckets: Buckets,
    sequence: S,
    /// A miss stops at the first bucket whose mark is 0.
    ///
    /// With counters, a mark counts the stored keys that passed the bucket. With tombstones, it is
    /// 1 once the bucket has been full: from then on, each of its free slots is a tombstone.
    marks: Vec<usize>,
    has_counters: bool,
    tombstones: usize,
}

impl<S: Sequence> Marking<S> {
    pub fn new(buckets: Buckets, sequence: S, has_counters: bool) -> Self {
        Self { marks: vec![0; buckets.count()], buckets, sequence, has_counters, tombstones: 0 }
    }

    fn probes(&self, key: u64) -> impl Iterator<Item = usize> + use<S> {
        self.sequence.probes(key, self.buckets.count()).take(self.buckets.most_probes())
    }
}

impl<S: Sequence> Scheme for Marking<S> {
    fn insert(&mut self, key: u64) {
        let has_room = |&(_, bucket): &(usize, usize)| !self.buckets.is_full(bucket);
        let Some((passed, bucket)) = self.probes(key).enumerate().find(has_room) else { return };
        self.buckets.push(bucket, Entry { key, passed });
        if self.has_counters {
            self.probes(key).take(passed).for_each(|bucket| self.marks[bucket] += 1);
        } else {
            self.tombstones -= self.marks[bucket];
            self.marks[bucket] |= usize::from(self.buckets.is_full(bucket));
        }
    }

    fn remove(&mut self, key: u64) {
        let found = |bucket| Some((bucket, self.buckets.slot_of(bucket, key)?));
        let Some((bucket, slot)) = self.probes(key).find_map(found) else { return };
        let passed = self.buckets.take(bucket, slot).passed;
        if self.has_counters {
            self.probes(key).take(passed).for_each(|bucket| self.marks[bucket] -= 1);
        } else {
            self.tombstones += self.marks[bucket];
        }
    }

    fn for_each(&self, visit: &mut dyn FnMut(u64, usize)) {
        self.buckets.for_each(visit);
    }

    fn miss(&self, key: u64) -> Option<usize> {
        self.probes(key).position(|bucket| self.marks[bucket] == 0).or(self.buckets.longest_miss())
    }

    fn stored(&self) -> usize {
        self.buckets.stored()
    }

    fn tombstones(&self) -> usize {
        self.tombstones
    }
}
