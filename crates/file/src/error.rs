//! The error type, and how keys are shown in its messages.

use std::io;

use linprobe_model::wording;

use crate::{ReadAt, VERSION};

/// Why a hash file could not be built or read.
///
/// ```
/// use linprobe_file::{Error, Reader};
///
/// assert!(matches!(Reader::new(&b"plain text"[..]), Err(Error::NotAHashFile)));
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Reading or writing the hash file, or a temporary one, failed.
    #[error(transparent)]
    Io(#[from] io::Error),

    /// Reading the builder's input failed.
    #[error("the input cannot be read: {0}")]
    Input(#[source] io::Error),

    /// Writing a file's records out as text failed.
    #[error("the records cannot be written: {0}")]
    Output(#[source] io::Error),

    /// The file does not start with the magic number.
    #[error("this is not a linprobe hash file, or page 0 is damaged: the magic number is missing")]
    NotAHashFile,

    /// The file was written by a later version of this crate.
    #[error(
        "the file has format version {version}, \
         but this linprobe reads only up to version {VERSION}"
    )]
    #[non_exhaustive]
    NewerFormat {
        /// The file's version.
        version: u32,
    },

    /// The file needs a feature that only a later version of this crate has.
    #[error("the file has the format flags {flags:#x}, which need a newer version of linprobe")]
    #[non_exhaustive]
    UnknownFlags {
        /// The flags that this version does not know.
        flags: u32,
    },

    /// Compression is needed, but this crate was built without its `zstd` feature.
    #[error("the values are compressed with zstd, which needs linprobe-file's feature `zstd`")]
    NeedsZstd,

    /// The file is corrupt or truncated.
    #[error("page {page} is damaged: {cause}")]
    #[non_exhaustive]
    Damaged {
        /// The page's offset in the file, divided by the page size.
        page: u64,
        /// What is wrong there.
        cause: String,
    },

    /// A key was added twice under [`Duplicates::Error`](crate::Duplicates::Error).
    #[error("the key '{}' is repeated", excerpt(key))]
    #[non_exhaustive]
    DuplicateKey {
        /// The key.
        key: Vec<u8>,
    },

    /// The file would have fewer records than
    /// [`BuildOptions::min_records`](crate::BuildOptions::min_records) requires, so it was not written.
    #[error("the file would have {}, but it must have at least {minimum}", of_records(*records))]
    #[non_exhaustive]
    TooFewRecords {
        /// How many records it would have.
        records: u64,
        /// How many it must have.
        minimum: u64,
    },

    /// The file at the path is no longer the version that was given to
    /// [`Builder::if_unchanged`](crate::Builder::if_unchanged), so it was left as it is.
    #[error("another writer replaced or deleted the file after it was read")]
    Conflict,

    /// A key or a value exceeds the maximum length.
    #[error("a {part} of {length} bytes is longer than the limit of {limit}")]
    #[non_exhaustive]
    TooLong {
        /// "key" or "value".
        part: &'static str,
        /// Its length.
        length: u64,
        /// The maximum length.
        limit: u64,
    },

    /// The input is not cdb text.
    #[error("record {record}, at byte {offset}: {cause}")]
    #[non_exhaustive]
    InvalidCdbText {
        /// The record's number, from 1.
        record: u64,
        /// Where the record starts, from 0.
        offset: u64,
        /// What is wrong with it.
        cause: String,
    },

    /// An argument is outside the allowed range.
    #[error("{}", wording::out_of_domain(name, value, domain))]
    #[non_exhaustive]
    OutOfDomain {
        /// The name of the argument.
        name: &'static str,
        /// Its value.
        value: String,
        /// The values that are allowed.
        domain: String,
    },

    /// No table size meets the budget, because too many keys have nearly equal hashes under every
    /// seed that was tried.
    #[error(
        "the budget cannot be met: under {seeds} seeds, too many keys have nearly the same hash"
    )]
    #[non_exhaustive]
    KeysCollide {
        /// How many seeds were tried.
        seeds: u32,
    },

    /// The model refused a parameter, or found no table for the budget.
    #[error(transparent)]
    Model(#[from] linprobe_model::Error),
}

impl Error {
    #[cold]
    pub(crate) fn damaged(page: u64, cause: impl ToString) -> Self {
        Self::Damaged { page, cause: cause.to_string() }
    }

    /// Pages of a replaced remote file look like damage, so this asks the `source` which it is.
    #[cold]
    pub(crate) fn or_change_of(self, source: &impl ReadAt) -> Self {
        match self {
            Self::Damaged { .. } => source.check_unchanged().map_or_else(Self::Io, |()| self),
            _ => self,
        }
    }

    pub(crate) fn out_of_domain(
        name: &'static str,
        value: impl ToString,
        domain: impl ToString,
    ) -> Self {
        Self::OutOfDomain { name, value: value.to_string(), domain: domain.to_string() }
    }
}

fn of_records(count: u64) -> String {
    if count == 1 { "1 record".to_owned() } else { format!("{count} records") }
}

/// The start of a key, with unprintable bytes escaped.
fn excerpt(key: &[u8]) -> String {
    const MOST_BYTES: usize = 80;
    let mut text = String::new();
    for chunk in key[..key.len().min(MOST_BYTES)].utf8_chunks() {
        for character in chunk.valid().chars() {
            if character.is_control() {
                text.extend(character.escape_default());
            } else {
                text.push(character);
            }
        }
        text.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    if key.len() > MOST_BYTES { text + "..." } else { text }
}
