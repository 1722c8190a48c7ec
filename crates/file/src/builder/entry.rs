//! The encoding of a key and a value while they wait to be sorted, in memory or on disk.

use super::value::Value;
use crate::{
    coding::{array_at, u32_at, u64_at},
    stored::Kind,
};

/// The hash, the key's length with the role above it, and the length of what stands for the value.
pub(super) const HEAD_LEN: usize = 16;

/// Set in the value's length when the value is long, and its range stands in its place.
const LONG: u32 = 1 << 31;

/// The bits that the length of a key may take.
const KEY_BITS: u32 = 24;

/// A key's removal sorts before its values.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Plain,
    Compressed,
    Removal,
}

impl Role {
    pub fn kind(self) -> Kind {
        if self == Self::Compressed { Kind::Compressed } else { Kind::Plain }
    }
}

/// An entry that is about to be stored.
pub(super) struct EntryParts<'a> {
    /// Copied as two words. A wider load of what was just stored as two would have to wait for
    /// every earlier store, and those often miss the cache.
    head: [[u8; 8]; 2],
    key: &'a [u8],
    value: &'a [u8],
}

impl<'a> EntryParts<'a> {
    /// `range` is room for what stands for a long value.
    #[inline]
    pub fn new(
        hash: u64,
        key: &'a [u8],
        role: Role,
        value: &Value<'a>,
        range: &'a mut [[u8; 8]; 2],
    ) -> Self {
        let (flag, value) = match value {
            Value::Short(value) => (0, *value),
            Value::Long(long) => {
                *range = [long.start, long.end].map(u64::to_le_bytes);
                (LONG, range.as_flattened())
            }
        };
        let lengths = key.len() as u64
            | (role as u64) << KEY_BITS
            | u64::from(value.len() as u32 | flag) << 32;
        Self { head: [hash, lengths].map(u64::to_le_bytes), key, value }
    }

    #[inline]
    pub fn len(&self) -> usize {
        HEAD_LEN + self.key.len() + self.value.len()
    }

    #[inline]
    pub fn pieces(&self) -> [&[u8]; 4] {
        [&self.head[0], &self.head[1], self.key, self.value]
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Entry<'a>(&'a [u8]);

impl<'a> Entry<'a> {
    /// The entries that lie end to end in `bytes`.
    pub fn all_of(mut bytes: &'a [u8]) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let length = (!bytes.is_empty()).then(|| Self::len_at(bytes))?;
            bytes.split_off(..length).map(Self)
        })
    }

    #[inline]
    pub fn parts(self) -> EntryParts<'a> {
        let (key, value) = self.0[HEAD_LEN..].split_at(key_len(self.0));
        EntryParts { head: [array_at(self.0, 0), array_at(self.0, 8)], key, value }
    }

    /// The length of the entry whose head `bytes` start with.
    #[inline]
    pub fn len_at(bytes: &[u8]) -> usize {
        HEAD_LEN + key_len(bytes) + (u32_at(bytes, 12) & !LONG) as usize
    }

    /// The entry that `bytes` start with.
    #[inline]
    pub fn first_of(bytes: &'a [u8]) -> Self {
        Self(&bytes[..Self::len_at(bytes)])
    }

    #[inline]
    pub fn bytes(self) -> &'a [u8] {
        self.0
    }

    #[inline]
    pub fn hash(self) -> u64 {
        u64_at(self.0, 0)
    }

    #[inline]
    pub fn key(self) -> &'a [u8] {
        &self.0[HEAD_LEN..][..key_len(self.0)]
    }

    #[inline]
    pub fn role(self) -> Role {
        match u32_at(self.0, 8) >> KEY_BITS {
            0 => Role::Plain,
            1 => Role::Compressed,
            _ => Role::Removal,
        }
    }

    /// What entries of one hash are sorted by.
    pub fn rank(self) -> (&'a [u8], bool) {
        (self.key(), self.role() != Role::Removal)
    }

    #[inline]
    pub fn value(self) -> Value<'a> {
        let value = &self.0[HEAD_LEN + self.key().len()..];
        if u32_at(self.0, 12) & LONG == 0 {
            Value::Short(value)
        } else {
            Value::Long(u64_at(value, 0)..u64_at(value, 8))
        }
    }

    #[inline]
    pub fn has_key_of(self, other: Self) -> bool {
        self.hash() == other.hash() && self.key() == other.key()
    }
}

#[inline]
fn key_len(head: &[u8]) -> usize {
    (u32_at(head, 8) % (1 << KEY_BITS)) as usize
}
