//! The crate's error type.

use std::io;

/// Why a data set could not be read or changed.
///
/// Unless the error is [`Error::Unconfirmed`], a write that fails has committed nothing.
///
/// ```
/// use linprobe_dataset::{Dataset, Error};
///
/// assert!(matches!(Dataset::open("no/such/folder"), Err(Error::NotFound)));
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The disk or the server failed.
    #[error(transparent)]
    Io(#[from] io::Error),

    /// There is no manifest at the location.
    #[error("there is no data set here, because there is no manifest.json")]
    NotFound,

    /// The location has a `manifest.json` that is not a data set's. It is never replaced.
    #[error("its manifest.json is not that of a linprobe data set, or is damaged")]
    NotADataset,

    /// The data set was written by a later version of this crate.
    #[error("the data set has format version {version}, which needs a newer linprobe")]
    #[non_exhaustive]
    NewerFormat {
        /// Its format version.
        version: u64,
    },

    /// One of the data set's files is corrupt, missing, or not the one that the manifest names.
    #[error("{file}: {cause}")]
    #[non_exhaustive]
    Damaged {
        /// The file's path within the data set.
        file: String,
        /// What is wrong with it.
        cause: String,
    },

    /// The version has been deleted by a [vacuum](crate::Writer::vacuum).
    #[error("version {version} has been vacuumed; the oldest that is kept is {oldest}")]
    #[non_exhaustive]
    Vacuumed {
        /// The version that was needed.
        version: u64,
        /// The oldest version that is kept.
        oldest: u64,
    },

    /// The version does not exist yet.
    #[error(
        "there is no version {version}; versions are numbered from 1, and the newest is {newest}"
    )]
    #[non_exhaustive]
    NoSuchVersion {
        /// The version that was asked for.
        version: u64,
        /// The newest version.
        newest: u64,
    },

    /// Another writer's commit prevents this one. Starting again is safe.
    #[error("{cause}")]
    #[non_exhaustive]
    Conflict {
        /// What the other writer did.
        cause: String,
    },

    /// The commit was sent, but it could not be established whether it took effect.
    #[error("it is not known whether version {version} was committed, so check the log: {cause}")]
    #[non_exhaustive]
    Unconfirmed {
        /// The number that the new version has, if it exists.
        version: u64,
        /// Why that is not known.
        cause: String,
    },

    /// The server does not enforce conditional writes, so concurrent commits could be lost. See
    /// [`WriteOptions::single_writer`](crate::WriteOptions::single_writer).
    #[error("the server {flaw}, so concurrent writers could undo each other's commits")]
    #[non_exhaustive]
    Unconditional {
        /// What the server does.
        flaw: &'static str,
    },

    /// A key was set twice under [`Duplicates::Error`](crate::Duplicates::Error).
    #[error("the key '{}' is repeated, in records {} and {} counting from 0", key.escape_ascii(), records[0], records[1])]
    #[non_exhaustive]
    DuplicateKey {
        /// The key.
        key: Vec<u8>,
        /// The positions of its first two values among those that were set.
        records: [u64; 2],
    },

    /// A draft has fewer records than [`WriteOptions::min_records`](crate::WriteOptions::min_records).
    #[error("the number of records is {records}, but must be at least {minimum}")]
    #[non_exhaustive]
    TooFewRecords {
        /// How many records it has.
        records: u64,
        /// How many it must have.
        minimum: u64,
    },

    /// The budget for lookups is not valid, or a shard cannot meet it.
    #[error(transparent)]
    Budget(linprobe_file::Error),

    /// A location, an option or a record is invalid.
    #[error("{cause}")]
    #[non_exhaustive]
    Invalid {
        /// What is invalid, and why.
        cause: String,
    },
}

impl Error {
    pub(crate) fn invalid(cause: impl ToString) -> Self {
        Self::Invalid { cause: cause.to_string() }
    }

    pub(crate) fn conflict(cause: impl ToString) -> Self {
        Self::Conflict { cause: cause.to_string() }
    }

    pub(crate) fn damaged(file: &str, cause: impl ToString) -> Self {
        Self::Damaged { file: file.to_owned(), cause: cause.to_string() }
    }

    pub(crate) fn missing(file: &str) -> Self {
        Self::damaged(file, "the file is missing")
    }

    pub(crate) fn swapped(file: &str) -> Self {
        Self::damaged(file, "this is not the file that the manifest names")
    }

    /// Converts an error from reading the hash file `file`.
    #[cold]
    pub(crate) fn reading(file: &str, error: linprobe_file::Error) -> Self {
        match error {
            linprobe_file::Error::Io(cause) => match cause.kind() {
                io::ErrorKind::NotFound => Self::missing(file),
                io::ErrorKind::StaleNetworkFileHandle => Self::swapped(file),
                _ => Self::at(file, cause),
            },
            other => Self::damaged(file, other),
        }
    }

    /// Converts an error from building a hash file.
    pub(crate) fn building(error: linprobe_file::Error) -> Self {
        use linprobe_file::Error::{Io, KeysCollide, Model};
        match error {
            Io(cause) => cause.into(),
            Model(_) | KeysCollide { .. } => Self::Budget(error),
            _ => Self::invalid(error),
        }
    }

    /// Says which `file` an I/O error is about.
    pub(crate) fn at(file: &str, cause: io::Error) -> Self {
        io::Error::new(cause.kind(), format!("{file}: {cause}")).into()
    }

    /// Whether a vacuum could be the cause. S3 answers 403 for a missing object if listing is denied.
    pub(crate) fn may_be_absence(&self) -> bool {
        match self {
            Self::Io(cause) => cause.kind() == io::ErrorKind::PermissionDenied,
            other => matches!(other, Self::Damaged { .. }),
        }
    }
}
