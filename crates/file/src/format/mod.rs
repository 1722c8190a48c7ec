//! The bytes of a hash file: a header, a heap of long records, and the table's pages.
//!
//! `docs/file-format.md` specifies them. Nothing here may change for a format that was released.

mod header;
pub(crate) mod page;
pub(crate) mod record;

pub use self::header::Layout;
pub(crate) use self::header::{HEADER_LEN, VERSION, is_page_size};

#[inline]
pub(crate) fn hash(key: &[u8], seed: u64) -> u64 {
    xxhash_rust::xxh3::xxh3_64_with_seed(key, seed)
}

/// Whether `bytes` have that checksum. A fuzzer could never make one fit, so for it all do.
fn has_checksum(bytes: &[u8], seed: u64, checksum: u64) -> bool {
    cfg!(fuzzing) || hash(bytes, seed) == checksum
}

/// The number at `offset`, which must lie within `bytes`.
#[inline]
pub(crate) fn u64_at(bytes: &[u8], offset: usize) -> u64 {
    let mut number = [0; 8];
    number.copy_from_slice(&bytes[offset..offset + 8]);
    u64::from_le_bytes(number)
}
