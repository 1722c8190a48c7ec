//! Linear probing under any policy, with deletion by moving later keys back.

use std::cmp::Reverse;

use linprobe_model::Policy;

use super::{
    Scheme,
    buckets::{Buckets, Entry},
    sequences::{Linear, Sequence},
};

pub(super) struct Shifting {
    buckets: Buckets,
    policy: Policy,
}

/// Under Robin Hood, the entry with the larger value moves on.
fn willingness(entry: &Entry) -> (Reverse<usize>, u64) {
    (Reverse(entry.passed), entry.key)
}

impl Shifting {
    pub fn new(buckets: Buckets, policy: Policy) -> Self {
        Self { buckets, policy }
    }

    fn probes(&self, key: u64) -> impl Iterator<Item = usize> + use<> {
        Linear.probes(key, self.buckets.count()).take(self.buckets.most_probes())
    }

    /// A bucket's keys are in order of willingness under Robin Hood, and otherwise of arrival.
    fn put(&mut self, bucket: usize, entry: Entry) {
        let entries = self.buckets.entries(bucket);
        let slot = match self.policy {
            Policy::RobinHood => {
                entries.partition_point(|it| willingness(it) < willingness(&entry))
            }
            _ => entries.len(),
        };
        self.buckets.insert(bucket, slot, entry);
    }

    /// The slot of a full `bucket` whose key moves on in place of the `arriving` one, if any.
    fn evicted(&self, bucket: usize, arriving: &Entry) -> Option<usize> {
        let entries = self.buckets.entries(bucket);
        match self.policy {
            Policy::RobinHood => Some(entries.len() - 1)
                .filter(|&last| willingness(&entries[last]) > willingness(arriving)),
            Policy::Lcfs => Some(0),
            _ => None,
        }
    }

    /// The distance from `hole` to the key that moves back into it, and that key's slot.
    fn returning(&self, hole: usize) -> Option<(usize, usize)> {
        for distance in 1..self.buckets.most_probes() {
            let bucket = self.buckets.after(hole, distance);
            let slot = self.buckets.entries(bucket).iter().position(|it| it.passed >= distance);
            // Under Robin Hood, a key further on cannot have an earlier home.
            if slot.is_some() || !self.buckets.is_full(bucket) || self.policy == Policy::RobinHood {
                return slot.map(|slot| (distance, slot));
            }
        }
        None
    }
}

impl Scheme for Shifting {
    fn insert(&mut self, key: u64) {
        let (mut moving, mut bucket) = (Entry { key, passed: 0 }, self.buckets.home(key));
        while moving.passed < self.buckets.most_probes() {
            if !self.buckets.is_full(bucket) {
                return self.put(bucket, moving);
            }
            if let Some(slot) = self.evicted(bucket, &moving) {
                let leaving = self.buckets.take(bucket, slot);
                self.put(bucket, moving);
                moving = leaving;
            }
            (moving.passed, bucket) = (moving.passed + 1, self.buckets.after(bucket, 1));
        }
    }

    fn remove(&mut self, key: u64) {
        let found = |bucket| Some((bucket, self.buckets.slot_of(bucket, key)?));
        let Some((mut hole, slot)) = self.probes(key).find_map(found) else { return };
        let mut was_full = self.buckets.is_full(hole);
        self.buckets.take(hole, slot);
        while was_full && let Some((distance, slot)) = self.returning(hole) {
            let bucket = self.buckets.after(hole, distance);
            was_full = self.buckets.is_full(bucket);
            let entry = self.buckets.take(bucket, slot);
            self.put(hole, Entry { passed: entry.passed - distance, ..entry });
            hole = bucket;
        }
    }

    fn for_each(&self, visit: &mut dyn FnMut(u64, usize)) {
        self.buckets.for_each(visit);
    }

    fn miss(&self, key: u64) -> Option<usize> {
        let stop = self.probes(key).position(|bucket| !self.buckets.is_full(bucket));
        stop.or(self.buckets.longest_miss())
    }

    fn early_miss(&self, key: u64) -> Option<usize> {
        let stops = |(passed, bucket): (usize, usize)| {
            let is_nearer_home = |entry: &Entry| entry.passed < passed;
            !self.buckets.is_full(bucket)
                || self.buckets.entries(bucket).last().is_some_and(is_nearer_home)
        };
        (self.policy == Policy::RobinHood).then(|| {
            let stop = self.probes(key).enumerate().position(stops);
            stop.or(self.buckets.longest_miss()).unwrap_or(self.buckets.count())
        })
    }

    fn stored(&self) -> usize {
        self.buckets.stored()
    }
}
