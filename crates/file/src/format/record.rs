//! A key with its value or values, or a pointer to them in the heap.

use std::ops::Range;

use super::{has_checksum, u64_at};

/// The bytes of a [`Spill`] in its page.
pub(crate) const SPILL_LEN: u64 = 33;

/// Appends `number` seven bits at a time, the lowest first.
pub(crate) fn push_varint(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

/// A number under 2³⁵ and the bytes that it takes.
#[inline]
fn read_varint(bytes: &[u8]) -> Option<(u64, usize)> {
    let mut number = 0;
    for (index, byte) in bytes.iter().take(5).enumerate() {
        number |= u64::from(byte & 0x7f) << (7 * index);
        if byte & 0x80 == 0 {
            return Some((number, index + 1));
        }
    }
    None
}

/// What a record starts with. It is never 0, which marks a [`Spill`].
pub(crate) fn prefix(key_len: usize, is_list: bool) -> u64 {
    2 * key_len as u64 + u64::from(is_list) + 1
}

/// The bytes of a record.
pub(crate) fn length(key_len: usize, is_list: bool, value_len: u64) -> u64 {
    u64::from(prefix(key_len, is_list).ilog2() / 7 + 1) + key_len as u64 + value_len
}

/// Where in a record's bytes its key is. The rest is the value, or a list of values.
#[derive(Debug, Clone)]
pub(crate) struct Parts {
    pub key: Range<usize>,
    pub is_list: bool,
}

impl Parts {
    #[inline]
    pub fn of(record: &[u8]) -> Option<Self> {
        let (prefix, start) = read_varint(record)?;
        let (key_len, is_list) = (prefix.checked_sub(1)? / 2, prefix % 2 == 0);
        let end = start.checked_add(usize::try_from(key_len).ok()?)?;
        (end <= record.len()).then_some(Self { key: start..end, is_list })
    }
}

/// Where in `list` the value is whose length stands at `offset`.
pub(crate) fn list_value(list: &[u8], offset: usize) -> Option<Range<usize>> {
    let (length, taken) = read_varint(list.get(offset..)?)?;
    let end = (offset + taken).checked_add(usize::try_from(length).ok()?)?;
    (end <= list.len()).then_some(offset + taken..end)
}

/// What a page holds of a record that lies in the heap.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Spill {
    /// The key's, so that a lookup of another key with the same tag reads no further.
    pub hash: u64,
    pub offset: u64,
    pub length: u64,
    pub checksum: u64,
}

impl Spill {
    #[inline]
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        (bytes.len() == SPILL_LEN as usize && bytes[0] == 0).then(|| {
            let [hash, offset, length, checksum] = [1, 9, 17, 25].map(|at| u64_at(bytes, at));
            Self { hash, offset, length, checksum }
        })
    }

    pub fn encode(self, bytes: &mut Vec<u8>) {
        let fields = [self.hash, self.offset, self.length, self.checksum];
        bytes.push(0);
        bytes.extend(fields.into_iter().flat_map(u64::to_le_bytes));
    }

    pub fn describes(self, record: &[u8]) -> bool {
        has_checksum(record, 0, self.checksum)
    }
}
