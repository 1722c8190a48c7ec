//! A key and a value as they wait to be sorted, in memory or in a run.

use std::io;

use super::{arena::Arena, value::Value};
use crate::{
    coding::{u32_at, u64_at},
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

#[derive(Debug, Clone, Copy)]
pub(super) struct Entry<'a>(&'a [u8]);

impl<'a> Entry<'a> {
    /// Puts one in the `arena`, and returns where it starts and its length.
    #[inline]
    pub fn append(
        arena: &mut Arena,
        hash: u64,
        key: &[u8],
        role: Role,
        value: &Value,
    ) -> io::Result<(usize, usize)> {
        let ends;
        let (flag, value) = match value {
            Value::Short(value) => (0, *value),
            Value::Long(range) => {
                ends = [range.start, range.end].map(u64::to_le_bytes);
                (LONG, ends.as_flattened())
            }
        };
        let (bytes, start) = arena.take(HEAD_LEN + key.len() + value.len())?;
        let lengths = key.len() as u64
            | (role as u64) << KEY_BITS
            | u64::from(value.len() as u32 | flag) << 32;
        bytes[..8].copy_from_slice(&hash.to_le_bytes());
        bytes[8..HEAD_LEN].copy_from_slice(&lengths.to_le_bytes());
        bytes[HEAD_LEN..][..key.len()].copy_from_slice(key);
        bytes[HEAD_LEN + key.len()..].copy_from_slice(value);
        Ok((start, bytes.len()))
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
