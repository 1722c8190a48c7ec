//! The public description of a version.

use std::{
    fmt,
    time::{Duration, SystemTime},
};

use serde::{Deserialize, Serialize};

/// What made a version. See [`Version`] for an example.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Operation {
    /// It replaced all the records.
    Build,
    /// It set and removed keys, and may have compacted layers too.
    Update,
    /// It merged layers, and changed no record.
    Compact,
    /// It restored the records of the version with this number.
    Rollback(u64),
    /// It deleted old versions, and changed no record.
    Vacuum,
}

impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Build => "build",
            Self::Update => "update",
            Self::Compact => "compact",
            Self::Rollback(_) => "rollback",
            Self::Vacuum => "vacuum",
        })
    }
}

/// One entry of a data set's log.
///
/// ```
/// use linprobe_dataset::{Operation, Writer};
///
/// # let folder = tempfile::tempdir()?;
/// let version = Writer::open(folder.path())?.build()?.commit()?;
/// assert_eq!((version.number(), version.operation()), (1, Operation::Build));
/// # Ok::<(), linprobe_dataset::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Version {
    pub(crate) number: u64,
    pub(crate) time_ms: u64,
    pub(crate) operation: Operation,
    pub(crate) shards: u64,
    pub(crate) deltas: u64,
    pub(crate) base_keys: u64,
    pub(crate) delta_keys: u64,
    pub(crate) size: u64,
}

impl Version {
    /// Versions are numbered from 1, with no gaps.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// When it was committed, by the writer's clock.
    pub fn time(&self) -> SystemTime {
        let since = Duration::from_millis(self.time_ms);
        SystemTime::UNIX_EPOCH.checked_add(since).unwrap_or(SystemTime::UNIX_EPOCH)
    }

    /// What made it.
    pub fn operation(&self) -> Operation {
        self.operation
    }

    /// The number of shards in its base.
    pub fn shards(&self) -> u64 {
        self.shards
    }

    /// The number of deltas on top of its base.
    pub fn deltas(&self) -> u64 {
        self.deltas
    }

    /// The number of keys in its base. Deltas may add to them and remove from them.
    pub fn base_keys(&self) -> u64 {
        self.base_keys
    }

    /// The number of new values and deletions in its deltas.
    pub fn delta_keys(&self) -> u64 {
        self.delta_keys
    }

    /// The bytes of its files, which it may share with other versions.
    pub fn size(&self) -> u64 {
        self.size
    }
}
