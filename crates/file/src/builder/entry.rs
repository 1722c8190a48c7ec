//! A key and a value as they wait to be sorted, in memory or in a run.

use super::value::Value;
use crate::format::u64_at;

/// The hash, the key's length, and the length of what stands for the value.
pub(super) const HEAD_LEN: usize = 16;

/// Set in the value's length when the value is long, and its range stands in its place.
const LONG: u32 = 1 << 31;

#[derive(Debug, Clone, Copy)]
pub(super) struct Entry<'a>(&'a [u8]);

impl<'a> Entry<'a> {
    #[inline]
    pub fn append(bytes: &mut Vec<u8>, hash: u64, key: &[u8], value: &Value) {
        let mut put = |flag: u32, value: &[u8]| {
            let lengths = key.len() as u64 | u64::from(value.len() as u32 | flag) << 32;
            bytes.extend_from_slice([hash, lengths].map(u64::to_le_bytes).as_flattened());
            bytes.extend_from_slice(key);
            bytes.extend_from_slice(value);
        };
        match value {
            Value::Short(value) => put(0, value),
            Value::Long(range) => {
                put(LONG, [range.start, range.end].map(u64::to_le_bytes).as_flattened())
            }
        }
    }

    /// The length of the entry whose head `bytes` start with.
    #[inline]
    pub fn len_at(bytes: &[u8]) -> usize {
        let lengths = u64_at(bytes, 8);
        HEAD_LEN + lengths as u32 as usize + ((lengths >> 32) as u32 & !LONG) as usize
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
        &self.0[HEAD_LEN..][..u64_at(self.0, 8) as u32 as usize]
    }

    #[inline]
    pub fn value(self) -> Value<'a> {
        let value = &self.0[HEAD_LEN + self.key().len()..];
        if (u64_at(self.0, 8) >> 32) as u32 & LONG == 0 {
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
