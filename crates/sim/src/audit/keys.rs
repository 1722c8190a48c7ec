//! The distinct keys of a stream, kept as their hashes.

use std::{fmt, hash::BuildHasher};

use hashbrown::{DefaultHashBuilder, HashTable, hash_table::Entry};

use crate::{Error, HashFunction};

const WIDE: [HashFunction; 3] = [HashFunction::Xxh3, HashFunction::SipHash13, HashFunction::Fnv1a];
const NARROW: [HashFunction; 4] =
    [HashFunction::Murmur3, HashFunction::Crc32, HashFunction::Djb2, HashFunction::Java];

/// Keys are looked up this many at a time, so that the index's cache misses overlap.
const BATCH: usize = 1024;

/// Every text hash of one key.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Digests {
    wide: [u64; WIDE.len()],
    narrow: [u32; NARROW.len()],
}

impl Digests {
    fn new(key: &[u8]) -> Result<Self, Error> {
        let mut digests = Self { wide: [0; WIDE.len()], narrow: [0; NARROW.len()] };
        for (digest, function) in digests.wide.iter_mut().zip(WIDE) {
            *digest = function.hash(key)?;
        }
        for (digest, function) in digests.narrow.iter_mut().zip(NARROW) {
            *digest = function.hash(key)? as u32;
        }
        Ok(digests)
    }
}

/// Distinct keys in order of arrival, ready to be audited under any hash.
///
/// Keys are not stored, so each takes about 50 bytes whatever its length. Two texts count as one
/// key when all seven text hashes agree on them, 320 bits in all.
///
/// ```
/// let mut keys = linprobe_sim::KeySetBuilder::of_text();
/// for key in ["ant", "bee", "ant"] {
///     keys.push(key.as_bytes())?;
/// }
/// let keys = keys.finish()?;
/// assert_eq!((keys.len(), keys.duplicates()), (2, 1));
/// # Ok::<(), linprobe_sim::Error>(())
/// ```
#[derive(Clone)]
pub struct KeySet {
    digests: Vec<Digests>,
    /// The keys' values, in a set of integers.
    integers: Option<Vec<u64>>,
    duplicates: u64,
}

impl KeySet {
    /// The number of distinct keys.
    pub fn len(&self) -> u64 {
        self.digests.len() as u64
    }

    /// Whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.digests.is_empty()
    }

    /// How many keys were dropped because they had come before.
    pub fn duplicates(&self) -> u64 {
        self.duplicates
    }

    pub(super) fn hashes(&self, function: HashFunction) -> Result<Vec<u64>, Error> {
        let column = |functions: &[_]| functions.iter().position(|&other| other == function);
        Ok(match (column(&WIDE), column(&NARROW)) {
            (Some(column), _) => self.digests.iter().map(|key| key.wide[column]).collect(),
            (_, Some(column)) => self.digests.iter().map(|key| key.narrow[column].into()).collect(),
            (None, None) => self.integers.clone().ok_or(Error::TextKeys)?,
        })
    }

    /// A hash of what makes the key at `position` the key that it is.
    fn fingerprint(&self, position: usize) -> u64 {
        match &self.integers {
            Some(integers) => integers[position],
            None => self.digests[position].wide[0],
        }
    }

    fn are_same(&self, one: usize, other: usize) -> bool {
        match &self.integers {
            Some(integers) => integers[one] == integers[other],
            None => self.digests[one] == self.digests[other],
        }
    }
}

/// Gathers a [`KeySet`] from a stream; see there for an example.
#[derive(Debug, Clone)]
pub struct KeySetBuilder {
    /// The keys in the index, which are distinct, and then those not yet looked up.
    keys: KeySet,
    /// Positions in `keys`.
    index: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl KeySetBuilder {
    /// For byte strings, which the [text hashes](HashFunction::TEXT) take.
    pub fn of_text() -> Self {
        Self::new(None)
    }

    /// For integers written as text, which [`HashFunction::Identity`] takes too. Two spellings
    /// of one value are one key.
    pub fn of_integers() -> Self {
        Self::new(Some(Vec::new()))
    }

    fn new(integers: Option<Vec<u64>>) -> Self {
        let keys = KeySet { digests: Vec::new(), integers, duplicates: 0 };
        Self { keys, index: HashTable::new(), hasher: DefaultHashBuilder::default() }
    }

    /// Fails, and leaves `key` out, if it should be an integer and is none or if there is no
    /// more room.
    pub fn push(&mut self, key: &[u8]) -> Result<(), Error> {
        if self.keys.digests.len() >= self.index.len() + BATCH {
            self.drop_duplicates()?;
        }
        let (digests, no_room) = (Digests::new(key)?, self.no_room());
        self.keys.digests.try_reserve(1).map_err(|_| no_room())?;
        if let Some(integers) = &mut self.keys.integers {
            integers.try_reserve(1).map_err(|_| no_room())?;
            integers.push(HashFunction::Identity.hash(key)?);
        }
        self.keys.digests.push(digests);
        Ok(())
    }

    /// Fails if there is no room for the last keys.
    pub fn finish(mut self) -> Result<KeySet, Error> {
        self.drop_duplicates()?;
        Ok(self.keys)
    }

    fn no_room(&self) -> impl Fn() -> Error + use<> {
        let keys = self.index.len() as u64;
        move || Error::TooManyDistinctKeys { keys }
    }

    /// Moves the new ones among the keys not yet looked up into the index.
    fn drop_duplicates(&mut self) -> Result<(), Error> {
        let pushed = self.keys.digests.len();
        u32::try_from(pushed).ok().and_then(|_| self.reserve(pushed)).ok_or_else(self.no_room())?;
        let keys = &mut self.keys;
        for position in self.index.len()..pushed {
            let (hash, next) = (self.hasher.hash_one(keys.fingerprint(position)), self.index.len());
            let is_same = |&other: &u32| keys.are_same(other as usize, position);
            if let Entry::Vacant(entry) = self.index.entry(hash, is_same, no_rehash) {
                entry.insert(next as u32);
                keys.digests[next] = keys.digests[position];
                keys.integers.iter_mut().for_each(|integers| integers[next] = integers[position]);
            }
        }
        let distinct = self.index.len();
        keys.duplicates += (pushed - distinct) as u64;
        keys.digests.truncate(distinct);
        keys.integers.iter_mut().for_each(|integers| integers.truncate(distinct));
        Ok(())
    }

    /// Rebuilding in order of position reads the keys in sequence; the table's own growth would
    /// read them at random, and miss the cache for each.
    fn reserve(&mut self, capacity: usize) -> Option<()> {
        if capacity > self.index.capacity() {
            let mut index = HashTable::new();
            index.try_reserve(capacity.max(2 * self.index.capacity()), no_rehash).ok()?;
            for position in 0..self.index.len() {
                let hash = self.hasher.hash_one(self.keys.fingerprint(position));
                index.insert_unique(hash, position as u32, no_rehash);
            }
            self.index = index;
        }
        Some(())
    }
}

fn no_rehash(_: &u32) -> u64 {
    unreachable!("the index has room before anything is inserted")
}

impl fmt::Debug for KeySet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeySet")
            .field("len", &self.len())
            .field("duplicates", &self.duplicates)
            .finish_non_exhaustive()
    }
}
