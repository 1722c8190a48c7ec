//! The distinct keys of a stream, kept as their hashes.

use std::{fmt, hash::BuildHasher};

use hashbrown::{DefaultHashBuilder, HashTable, hash_table::Entry};

use crate::{Error, HashFunction};

const WIDE: [HashFunction; 3] = [HashFunction::Xxh3, HashFunction::SipHash13, HashFunction::Fnv1a];
const NARROW: [HashFunction; 4] =
    [HashFunction::Murmur3, HashFunction::Crc32, HashFunction::Djb2, HashFunction::Java];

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
/// let mut keys = linprobe_sim::KeySet::of_text();
/// for key in ["ant", "bee", "ant"] {
///     keys.insert(key.as_bytes())?;
/// }
/// assert_eq!((keys.len(), keys.repeats()), (2, 1));
/// # Ok::<(), linprobe_sim::Error>(())
/// ```
#[derive(Clone)]
pub struct KeySet {
    digests: Vec<Digests>,
    /// The keys' values, in a set of integers.
    integers: Option<Vec<u64>>,
    /// Positions in those vectors.
    index: HashTable<u32>,
    index_hasher: DefaultHashBuilder,
    repeats: u64,
}

impl KeySet {
    /// An empty set of byte strings, for the [text hashes](HashFunction::TEXT).
    pub fn of_text() -> Self {
        Self {
            digests: Vec::new(),
            integers: None,
            index: HashTable::new(),
            index_hasher: DefaultHashBuilder::default(),
            repeats: 0,
        }
    }

    /// An empty set of integers written as text, for [`HashFunction::Identity`] too. Two
    /// spellings of one value are one key.
    pub fn of_integers() -> Self {
        Self { integers: Some(Vec::new()), ..Self::of_text() }
    }

    /// Adds `key`, and says whether it was new. Fails if the set is of integers and `key` is
    /// none, or if there is no more room.
    pub fn insert(&mut self, key: &[u8]) -> Result<bool, Error> {
        let digests = Digests::new(key)?;
        let integer =
            self.integers.as_ref().map(|_| HashFunction::Identity.hash(key)).transpose()?;
        let position = self.reserve_one().ok_or(Error::TooManyDistinctKeys(self.len()))?;

        let hash = self.index_hash(&digests, integer);
        let is_same = |&other: &u32| match &self.integers {
            Some(integers) => Some(integers[other as usize]) == integer,
            None => self.digests[other as usize] == digests,
        };
        let Entry::Vacant(entry) = self.index.entry(hash, is_same, no_rehash) else {
            self.repeats += 1;
            return Ok(false);
        };
        entry.insert(position);
        self.digests.push(digests);
        if let Some(integers) = &mut self.integers {
            integers.extend(integer);
        }
        Ok(true)
    }

    /// Makes room for one more key, and returns its position.
    fn reserve_one(&mut self) -> Option<u32> {
        if self.index.len() == self.index.capacity() {
            self.grow_index()?;
        }
        self.digests.try_reserve(1).ok()?;
        if let Some(integers) = &mut self.integers {
            integers.try_reserve(1).ok()?;
        }
        u32::try_from(self.digests.len()).ok()
    }

    /// Rebuilding in order of position reads the keys in sequence; the table's own growth would
    /// read them at random, and miss the cache for each.
    fn grow_index(&mut self) -> Option<()> {
        let mut index = HashTable::new();
        index.try_reserve(2 * self.index.len().max(1), no_rehash).ok()?;
        for (position, digests) in self.digests.iter().enumerate() {
            let integer = self.integers.as_ref().map(|integers| integers[position]);
            index.insert_unique(self.index_hash(digests, integer), position as u32, no_rehash);
        }
        self.index = index;
        Some(())
    }

    fn index_hash(&self, digests: &Digests, integer: Option<u64>) -> u64 {
        self.index_hasher.hash_one(integer.unwrap_or(digests.wide[0]))
    }

    /// The number of distinct keys.
    pub fn len(&self) -> u64 {
        self.digests.len() as u64
    }

    /// Whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.digests.is_empty()
    }

    /// How many insertions were dropped because the key was already there.
    pub fn repeats(&self) -> u64 {
        self.repeats
    }

    pub(super) fn hashes(&self, function: HashFunction) -> Result<Vec<u64>, Error> {
        let column = |functions: &[_]| functions.iter().position(|&other| other == function);
        Ok(match (column(&WIDE), column(&NARROW)) {
            (Some(column), _) => self.digests.iter().map(|key| key.wide[column]).collect(),
            (_, Some(column)) => self.digests.iter().map(|key| key.narrow[column].into()).collect(),
            (None, None) => self.integers.clone().ok_or(Error::TextKeys)?,
        })
    }
}

fn no_rehash(_: &u32) -> u64 {
    unreachable!("the index has room before anything is inserted")
}

impl fmt::Debug for KeySet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeySet")
            .field("len", &self.len())
            .field("repeats", &self.repeats)
            .finish_non_exhaustive()
    }
}
