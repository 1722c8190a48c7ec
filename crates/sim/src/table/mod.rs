//! The reference table, written to be read rather than to be fast.

mod measure;

use std::cmp::Reverse;

use linprobe_model::{BucketCount, BucketSize, Policy, index::ToIndex};

use crate::{Error, memory};

/// What becomes of a key that the last bucket passes on. See [`Table`] for an example.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wrap {
    /// It goes on to the first bucket, as in an ordinary hash table.
    Around,
    /// It is lost, as in the parking problem.
    Never,
}

/// A key leaving a full bucket for the next one. See [`Table::insert_and_watch`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Move {
    /// The key that moved on.
    pub key: u64,
    /// The bucket that it left.
    pub from: u64,
}

/// How an insertion ended. See [`Table`] for an example.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Insertion {
    /// The table holds one key more.
    Stored,
    /// The table held the key already, and is unchanged.
    AlreadyPresent,
    /// This key, which need not be the new one, fell off the end of a table that does not wrap.
    Lost(u64),
}

/// How a search ended. See [`Table`] for an example.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Search {
    /// The bucket that holds the key, if any does.
    pub bucket: Option<u64>,
    /// The buckets that the search read.
    pub buckets_read: u64,
}

/// A set of integers, stored by linear probing with buckets. A key's home is key mod m.
///
/// ```
/// use linprobe_sim::{BucketCount, BucketSize, Insertion, Policy, Table, Wrap};
///
/// let (bucket_size, buckets) = (BucketSize::new(2)?, BucketCount::new(10)?);
/// let mut table = Table::new(bucket_size, buckets, Policy::Fcfs, Wrap::Around)?;
/// for key in [9, 19, 29] {
///     assert_eq!(table.insert(key)?, Insertion::Stored);
/// }
/// assert_eq!(table.search(29).bucket, Some(0));
/// assert!(table.remove(9));
/// assert_eq!(table.search(29).buckets_read, 1);
/// # Ok::<(), linprobe_sim::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Table {
    bucket_size: u64,
    policy: Policy,
    wrap: Wrap,
    /// Within a bucket, keys are in order of precedence under Robin Hood, else of arrival.
    buckets: Vec<Vec<u64>>,
    len: u64,
    lost: Vec<u64>,
}

impl Table {
    /// An empty table. Fails if it would not fit in memory.
    pub fn new(
        bucket_size: BucketSize,
        buckets: BucketCount,
        policy: Policy,
        wrap: Wrap,
    ) -> Result<Self, Error> {
        let buckets = memory::per_bucket(buckets.get())?;
        Ok(Self { bucket_size: bucket_size.get(), policy, wrap, buckets, len: 0, lost: vec![] })
    }

    /// The number of keys stored.
    pub fn len(&self) -> u64 {
        self.len
    }

    /// Whether no key is stored.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The keys of each bucket in turn.
    pub fn buckets(&self) -> impl ExactSizeIterator<Item = &[u64]> {
        self.buckets.iter().map(Vec::as_slice)
    }

    /// The bucket that `key` tries first.
    pub fn home(&self, key: u64) -> u64 {
        key % self.buckets.len() as u64
    }

    /// Reads from the key's home up to the key, a bucket with a free slot, or the last bucket
    /// not yet read.
    pub fn search(&self, key: u64) -> Search {
        let mut buckets_read = 0;
        for bucket in self.probes(self.home(key).to_index()) {
            buckets_read += 1;
            if self.buckets[bucket].contains(&key) {
                return Search { bucket: Some(bucket as u64), buckets_read };
            }
            if !self.is_full(bucket) {
                break;
            }
        }
        Search { bucket: None, buckets_read }
    }

    /// Inserts `key`. A full table that wraps refuses it and stays as it was; one that does not
    /// wrap loses a key instead.
    pub fn insert(&mut self, key: u64) -> Result<Insertion, Error> {
        self.insert_and_watch(key, |_| ())
    }

    /// Like [`insert`](Self::insert), but calls `watch` for each key that moves on.
    pub fn insert_and_watch(
        &mut self,
        key: u64,
        mut watch: impl FnMut(Move),
    ) -> Result<Insertion, Error> {
        if self.search(key).bucket.is_some() {
            return Ok(Insertion::AlreadyPresent);
        }
        if self.wrap == Wrap::Around && self.len / self.bucket_size == self.buckets.len() as u64 {
            return Err(Error::TableFull { key });
        }
        let mut moving = key;
        for bucket in self.probes(self.home(key).to_index()) {
            let was_full = self.is_full(bucket);
            self.put(moving, bucket);
            if !was_full {
                self.len += 1;
                return Ok(Insertion::Stored);
            }
            let keys = &mut self.buckets[bucket];
            moving = keys.remove(if self.policy == Policy::Lcfs { 0 } else { keys.len() - 1 });
            watch(Move { key: moving, from: bucket as u64 });
        }
        self.lost.push(moving);
        Ok(Insertion::Lost(moving))
    }

    /// Removes `key`, and returns whether it was present.
    ///
    /// Later keys move back into the hole, so there are no tombstones. Under FCFS and Robin Hood,
    /// the table is then the same as if the key had never been inserted, except that lost keys stay
    /// lost.
    pub fn remove(&mut self, key: u64) -> bool {
        let Some(bucket) = self.search(key).bucket else {
            return false;
        };
        let mut hole = bucket.to_index();
        self.buckets[hole].retain(|&other| other != key);
        self.len -= 1;
        while let Some((bucket, slot)) = self.first_key_that_passed(hole) {
            let returning = self.buckets[bucket].remove(slot);
            self.put(returning, hole);
            hole = bucket;
        }
        true
    }

    fn first_key_that_passed(&self, hole: usize) -> Option<(usize, usize)> {
        for (distance, bucket) in self.probes(hole).enumerate().skip(1) {
            let passed = |&key: &u64| self.displacement(key, bucket) >= distance;
            if let Some(slot) = self.buckets[bucket].iter().position(passed) {
                return Some((bucket, slot));
            }
            if !self.is_full(bucket) {
                break;
            }
        }
        None
    }

    fn put(&mut self, key: u64, bucket: usize) {
        let keys = &self.buckets[bucket];
        let precedence = |key| (Reverse(self.displacement(key, bucket)), key);
        let slot = match self.policy {
            Policy::RobinHood => keys.partition_point(|&other| precedence(other) < precedence(key)),
            _ => keys.len(),
        };
        self.buckets[bucket].insert(slot, key);
    }

    /// Each bucket that a key from `start` can reach, in order.
    fn probes(&self, start: usize) -> impl Iterator<Item = usize> + use<> {
        let wrapped = if self.wrap == Wrap::Around { start } else { 0 };
        (start..self.buckets.len()).chain(0..wrapped)
    }

    fn displacement(&self, key: u64, bucket: usize) -> usize {
        (bucket + self.buckets.len() - self.home(key).to_index()) % self.buckets.len()
    }

    fn is_full(&self, bucket: usize) -> bool {
        self.buckets[bucket].len() as u64 == self.bucket_size
    }
}
