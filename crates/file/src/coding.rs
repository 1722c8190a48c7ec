//! The hashes and integer encodings that all format versions share. Stored files depend on them, so
//! none may change.

use crate::MAX_PAGE_SIZE;

#[inline]
pub(crate) fn hash(bytes: &[u8], seed: u64) -> u64 {
    xxhash_rust::xxh3::xxh3_64_with_seed(bytes, seed)
}

/// Whether a checksum is the one stored. A fuzzer could never make one fit, so for it all are.
pub(crate) fn is_checksum(found: u64, stored: u64) -> bool {
    cfg!(fuzzing) || found == stored
}

pub(crate) fn has_checksum(bytes: &[u8], seed: u64, checksum: u64) -> bool {
    is_checksum(hash(bytes, seed), checksum)
}

/// The bucket of a hash, and how far through that bucket's hashes it is, in units of 2⁻³². A larger
/// hash never comes earlier.
#[inline]
pub(crate) fn home(hash: u64, buckets: u64) -> (u64, u32) {
    let place = u128::from(hash) * u128::from(buckets);
    ((place >> 64) as u64, (place >> 32) as u32)
}

pub(crate) fn is_page_size(bytes: u64) -> bool {
    bytes.is_power_of_two() && (512..=MAX_PAGE_SIZE).contains(&bytes)
}

/// The bytes at `offset`, which must lie within `bytes`.
#[inline]
pub(crate) fn array_at<const N: usize>(bytes: &[u8], offset: usize) -> [u8; N] {
    let mut array = [0; N];
    array.copy_from_slice(&bytes[offset..offset + N]);
    array
}

#[inline]
pub(crate) fn u32_at(bytes: &[u8], offset: usize) -> u32 {
    u32::from_le_bytes(array_at(bytes, offset))
}

#[inline]
pub(crate) fn u64_at(bytes: &[u8], offset: usize) -> u64 {
    u64::from_le_bytes(array_at(bytes, offset))
}

/// Appends `number` seven bits at a time, the lowest first.
#[inline]
pub(crate) fn push_varint(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

#[inline]
pub(crate) fn varint_len(number: u64) -> u64 {
    u64::from((number | 1).ilog2() / 7 + 1)
}

/// A number under 2³⁵ and the bytes that it takes.
#[inline]
pub(crate) fn read_varint(bytes: &[u8]) -> Option<(u64, usize)> {
    let mut number = 0;
    for (index, byte) in bytes.iter().take(5).enumerate() {
        number |= u64::from(byte & 0x7f) << (7 * index);
        if byte & 0x80 == 0 {
            return Some((number, index + 1));
        }
    }
    None
}
