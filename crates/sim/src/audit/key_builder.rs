//! Finding the distinct keys of a stream.

use std::{hash::BuildHasher, ops::Range};

use linprobe_map::{HashTable, hash_map::RandomState, hash_table::Entry};
use linprobe_model::index::ToIndex;

use super::{keys::KeySet, texts::Texts};
use crate::{Error, HashFunction};

/// Keys are looked up this many at a time, so that the index's cache misses overlap.
const BATCH: usize = 1024;

/// Gathers a [`KeySet`] from a stream; see there for an example.
#[derive(Debug, Clone)]
pub struct KeySetBuilder {
    keys: KeySet,
    /// How many of `keys` have been looked up. The rest wait for their batch to fill.
    settled: usize,
    /// The positions in `keys` of the first of each kind.
    index: HashTable<u32>,
    hasher: RandomState,
    keeps_equal_keys: bool,
}

impl KeySetBuilder {
    /// For byte strings, which the [text hashes](HashFunction::TEXT) take.
    pub fn of_text() -> Self {
        Self::new(Some(Texts::default()), None)
    }

    /// For integers written as text. The text hashes take that text, and the others its value.
    /// Two spellings of one value are one key.
    pub fn of_integers() -> Self {
        Self::new(Some(Texts::default()), Some(Vec::new()))
    }

    /// For the keys of a table of integers: [`push`](Self::push) reads each in decimal or `0x`
    /// hex, and every hash takes its value, as in [`HashFunction::hash_u64`].
    pub fn of_u64() -> Self {
        Self::new(None, Some(Vec::new()))
    }

    fn new(texts: Option<Texts>, integers: Option<Vec<u64>>) -> Self {
        Self {
            keys: KeySet {
                len: 0,
                texts,
                integers,
                duplicates: 0,
                repeats: Vec::new(),
                collisions: 0,
            },
            settled: 0,
            index: HashTable::new(),
            hasher: RandomState::default(),
            keeps_equal_keys: false,
        }
    }

    /// Treats everything that is pushed as a different key, so that equal values collide and none
    /// is dropped. Use this to audit hash values that you computed yourself. Call it before the
    /// first push.
    ///
    /// ```
    /// let mut values = linprobe_sim::KeySetBuilder::of_u64().distinct();
    /// for key in 0..100_u64 {
    ///     values.push_u64(key % 10)?;
    /// }
    /// let values = values.finish()?;
    /// assert_eq!((values.len(), values.collisions(), values.duplicates()), (100, 90, 0));
    /// # Ok::<(), linprobe_sim::Error>(())
    /// ```
    #[must_use]
    pub fn distinct(self) -> Self {
        Self { keeps_equal_keys: true, ..self }
    }

    /// Adds a key. Fails, and leaves the key out, if it should be an integer and is not, or if
    /// memory runs out.
    pub fn push(&mut self, key: &[u8]) -> Result<(), Error> {
        let value = self.keys.integers.as_ref().map(|_| HashFunction::Identity.hash(key));
        self.push_both(key, value.transpose()?.unwrap_or_default())
    }

    /// The same as pushing `key` in decimal.
    pub fn push_u64(&mut self, key: u64) -> Result<(), Error> {
        let text = self.keys.texts.as_ref().map(|_| key.to_string());
        self.push_both(text.unwrap_or_default().as_bytes(), key)
    }

    /// Returns the set. Fails if memory runs out.
    pub fn finish(mut self) -> Result<KeySet, Error> {
        self.settle()?;
        Ok(self.keys)
    }

    fn push_both(&mut self, text: &[u8], value: u64) -> Result<(), Error> {
        if self.keys.len >= self.settled + BATCH {
            self.settle()?;
        }
        let no_room = self.no_room();
        let KeySet { texts, integers, len, .. } = &mut self.keys;
        integers.iter_mut().try_for_each(|it| it.try_reserve(1)).map_err(|_| no_room())?;
        if let Some(texts) = texts {
            texts.try_reserve().map_err(|_| no_room())?;
            texts.push(text)?;
        }
        integers.iter_mut().for_each(|integers| integers.push(value));
        *len += 1;
        Ok(())
    }

    fn no_room(&self) -> impl Fn() -> Error + use<> {
        let keys = self.settled as u64;
        move || Error::TooManyDistinctKeys { keys }
    }

    /// Looks up the keys that wait, and drops or counts those that have come before.
    fn settle(&mut self) -> Result<(), Error> {
        let (first, pushed) = (self.settled, self.keys.len);
        u32::try_from(pushed).ok().and_then(|_| self.reserve(pushed)).ok_or_else(self.no_room())?;
        let hashes = self.hashes(first..pushed);
        let keys = &mut self.keys;
        // The index holds the position that a key will have; until then it lies at its origin.
        let mut origins = Vec::with_capacity(BATCH);
        let mut is_kept = Vec::with_capacity(BATCH);
        let mut repeated = Vec::new();
        for (position, hash) in (first..).zip(hashes) {
            let origin = |other: usize| other.checked_sub(first).map_or(other, |it| origins[it]);
            let key_at = |&other: &u32| keys.identity(origin(other.to_index()));
            let hasher = |other: &u32| self.hasher.hash_one(key_at(other));
            let is_same = |other: &u32| key_at(other) == keys.identity(position);
            let is_new = match self.index.entry(hash, is_same, hasher) {
                Entry::Vacant(entry) => {
                    entry.insert((first + origins.len()) as u32);
                    true
                }
                Entry::Occupied(entry) => {
                    repeated.extend((!self.keeps_equal_keys).then(|| entry.get().to_index()));
                    false
                }
            };
            is_kept.push(is_new || self.keeps_equal_keys);
            origins.extend((is_new || self.keeps_equal_keys).then_some(position));
        }
        if first + origins.len() < pushed {
            keys.retain_from(first, &is_kept);
        }
        keys.duplicates += (pushed - keys.len) as u64;
        keys.collisions = (keys.len - self.index.len()) as u64;
        self.settled = keys.len;
        self.count_repeats(&repeated)
    }

    fn count_repeats(&mut self, positions: &[usize]) -> Result<(), Error> {
        let (no_room, repeats) = (self.no_room(), &mut self.keys.repeats);
        let length = positions.iter().map(|position| position + 1).fold(repeats.len(), usize::max);
        repeats.try_reserve(length - repeats.len()).map_err(|_| no_room())?;
        repeats.resize(length, 0);
        positions.iter().for_each(|&it| repeats[it] = repeats[it].saturating_add(1));
        Ok(())
    }

    /// Hashing branches on a key's length, so between lookups it would stop them from overlapping.
    fn hashes(&self, positions: Range<usize>) -> Vec<u64> {
        positions.map(|position| self.hasher.hash_one(self.keys.identity(position))).collect()
    }

    /// Rebuilding in order of position reads the keys in sequence; the table's own growth would
    /// read them at random, and miss the cache for each.
    fn reserve(&mut self, capacity: usize) -> Option<()> {
        if capacity > self.index.capacity() {
            let key_at = |&position: &u32| self.keys.identity(position.to_index());
            let hasher = |position: &u32| self.hasher.hash_one(key_at(position));
            let mut index = HashTable::new();
            index.try_reserve(capacity.max(2 * self.index.capacity()), hasher).ok()?;
            for first in (0..self.settled).step_by(BATCH) {
                let hashes = self.hashes(first..self.settled.min(first + BATCH));
                for (position, hash) in (first as u32..).zip(hashes) {
                    let is_same = |other: &u32| key_at(other) == key_at(&position);
                    if self.keys.collisions == 0 || index.find(hash, is_same).is_none() {
                        index.insert_unique(hash, position, hasher);
                    }
                }
            }
            self.index = index;
        }
        Some(())
    }
}
