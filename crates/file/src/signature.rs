//! The first 128 bytes of a file, which hold the magic number, version, flags and a checksum in
//! every format.

use crate::{
    Error, VERSION,
    coding::{has_checksum, hash, u32_at, u64_at},
};

pub(crate) const LEN: usize = 128;

/// A transfer that takes the file for text changes one of these bytes.
const MAGIC: [u8; 8] = *b"\x89LPH\r\n\x1a\n";

const CHECKSUM_AT: usize = LEN - 8;

/// With up to 13 `fields`, and no flag.
pub(crate) fn encode(version: u32, fields: &[u64]) -> Vec<u8> {
    let mut bytes = [&MAGIC[..], &version.to_le_bytes(), &[0; 4]].concat();
    bytes.extend(fields.iter().copied().flat_map(u64::to_le_bytes));
    bytes.resize(CHECKSUM_AT, 0);
    bytes.extend(hash(&bytes, 0).to_le_bytes());
    bytes
}

/// Whether two agree up to their checksums.
pub(crate) fn is_same(one: &[u8], other: &[u8]) -> bool {
    one[..CHECKSUM_AT] == other[..CHECKSUM_AT]
}

/// The format of a file of `file_size` that starts with `bytes`, if it is one that can be read.
pub(crate) fn version(bytes: &[u8], file_size: u64) -> Result<u32, Error> {
    if !bytes.starts_with(&MAGIC[..bytes.len().min(MAGIC.len())]) {
        return Err(Error::NotAHashFile);
    }
    if bytes.len() < LEN {
        return Err(cut_short(0, file_size));
    }
    let (version, flags) = (u32_at(bytes, 8), u32_at(bytes, 12));
    if !has_checksum(&bytes[..CHECKSUM_AT], 0, u64_at(bytes, CHECKSUM_AT)) {
        let mut cause = "the header's checksum does not match".to_owned();
        if version > VERSION {
            cause += &format!(", and its format version {version} is newer than {VERSION}");
        }
        return Err(Error::damaged(0, cause));
    }
    match version {
        _ if version > VERSION => Err(Error::NewerFormat { version }),
        _ if flags != 0 => Err(Error::UnknownFlags { flags }),
        0 => Err(impossible()),
        _ => Ok(version),
    }
}

/// That a file of `file_size` has exactly the pages that its header gives it.
pub(crate) fn check_size(file_size: u64, pages: u64, page_size: u64) -> Result<(), Error> {
    match pages * page_size {
        size if file_size < size => Err(cut_short(file_size / page_size, file_size)),
        size if file_size > size => Err(Error::damaged(
            pages,
            format!("the file should end after {size} bytes, but it is longer"),
        )),
        _ => Ok(()),
    }
}

pub(crate) fn cut_short(page: u64, file_size: u64) -> Error {
    Error::damaged(page, format!("the file ends after {file_size} bytes"))
}

pub(crate) fn impossible() -> Error {
    Error::damaged(0, "the header's fields are inconsistent")
}
