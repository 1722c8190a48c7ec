//! The storage of a table with fixed buckets.

use linprobe_model::index::ToIndex;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Entry {
    pub key: u64,
    /// The buckets that a search passes before it finds this key.
    pub passed: usize,
}

pub(super) struct Buckets {
    size: usize,
    entries: Vec<Entry>,
    lengths: Vec<usize>,
    stored: usize,
    /// The most buckets that a key may try. It is at most the number of buckets.
    limit: Option<usize>,
}

impl Buckets {
    pub fn new(size: usize, count: usize, limit: Option<usize>) -> Self {
        let entries = vec![Entry::default(); size * count];
        Self { size, entries, lengths: vec![0; count], stored: 0, limit }
    }

    pub fn count(&self) -> usize {
        self.lengths.len()
    }

    pub fn stored(&self) -> usize {
        self.stored
    }

    pub fn home(&self, key: u64) -> usize {
        (key % self.count() as u64).to_index()
    }

    /// The bucket that is `steps` after `bucket`, for at most one lap of steps.
    pub fn after(&self, bucket: usize, steps: usize) -> usize {
        (bucket + steps).checked_sub(self.count()).unwrap_or(bucket + steps)
    }

    /// The most buckets that a search reads before it gives up or repeats itself.
    pub fn most_probes(&self) -> usize {
        self.limit.unwrap_or(self.count())
    }

    /// The cost of a miss that finds nowhere to stop. Without a probe limit, it never ends.
    pub fn longest_miss(&self) -> Option<usize> {
        self.limit.map(|limit| limit - 1)
    }

    pub fn entries(&self, bucket: usize) -> &[Entry] {
        &self.entries[bucket * self.size..][..self.lengths[bucket]]
    }

    pub fn is_full(&self, bucket: usize) -> bool {
        self.lengths[bucket] == self.size
    }

    pub fn slot_of(&self, bucket: usize, key: u64) -> Option<usize> {
        self.entries(bucket).iter().position(|entry| entry.key == key)
    }

    pub fn push(&mut self, bucket: usize, entry: Entry) {
        self.insert(bucket, self.lengths[bucket], entry);
    }

    pub fn insert(&mut self, bucket: usize, slot: usize, entry: Entry) {
        let entries = &mut self.entries[bucket * self.size..][..self.size];
        if slot < self.lengths[bucket] {
            entries.copy_within(slot..self.lengths[bucket], slot + 1);
        }
        entries[slot] = entry;
        self.lengths[bucket] += 1;
        self.stored += 1;
    }

    pub fn take(&mut self, bucket: usize, slot: usize) -> Entry {
        let entries = &mut self.entries[bucket * self.size..][..self.lengths[bucket]];
        let entry = entries[slot];
        entries.copy_within(slot + 1.., slot);
        self.lengths[bucket] -= 1;
        self.stored -= 1;
        entry
    }

    pub fn for_each(&self, visit: &mut dyn FnMut(u64, usize)) {
        let entries = (0..self.count()).flat_map(|bucket| self.entries(bucket));
        entries.for_each(|entry| visit(entry.key, entry.passed));
    }
}
