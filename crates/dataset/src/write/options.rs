//! The settings for writing.

use std::{fmt, sync::Arc};

use linprobe_file::{BuildOptions, Cap, Compression, Duplicates};

use crate::{
    Error,
    manifest::{MOST_BITS, Tuning},
    names::Hex,
    storage::{Access, Hook},
};

/// The settings of a [`Writer`](crate::Writer).
///
/// A build records its shards, compression, page size, read size, budgets and seed in the data set.
/// Updates and compactions use those unless they are given others.
///
/// ```
/// use linprobe_dataset::{Compression, WriteOptions};
///
/// # let folder = tempfile::tempdir()?;
/// let writer = WriteOptions::new().shards(4).compression(Compression::Zstd(3)).open(folder.path())?;
/// assert_eq!(writer.build()?.commit()?.shards(), 4);
/// # Ok::<(), linprobe_dataset::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct WriteOptions {
    pub(super) access: Access,
    pub(super) tuning: Tuning,
    pub(super) duplicates: Duplicates,
    pub(super) memory: u64,
    pub(super) min_records: u64,
    pub(super) expected_version: Option<u64>,
    pub(super) is_only_writer: bool,
    pub(super) compacts: bool,
    pub(super) progress: Arc<dyn Fn(f64) + Send + Sync>,
}

impl WriteOptions {
    /// Returns the default settings.
    pub fn new() -> Self {
        Self {
            access: Access::default(),
            tuning: Tuning::default(),
            duplicates: Duplicates::Error,
            memory: 256 << 20,
            min_records: 0,
            expected_version: None,
            is_only_writer: false,
            compacts: true,
            progress: Arc::new(drop),
        }
    }

    /// Sets the number of shards in the base: a power of two up to 65,536. By default there are
    /// enough to keep each to about 256 MiB.
    pub fn shards(mut self, count: u64) -> Self {
        self.tuning.shards = Some(count);
        self
    }

    /// Sets how values are compressed. By default they are not.
    pub fn compression(mut self, compression: Compression) -> Self {
        self.tuning.compression = Some(compression.to_string());
        self
    }

    /// See [`BuildOptions::page_size`].
    pub fn page_size(mut self, bytes: u64) -> Self {
        self.tuning.page_size = Some(bytes);
        self
    }

    /// See [`BuildOptions::read_size`].
    pub fn read_size(mut self, bytes: u64) -> Self {
        self.tuning.read_size = Some(bytes);
        self
    }

    /// See [`BuildOptions::hit`].
    pub fn hit(mut self, cap: Cap) -> Self {
        self.tuning.hit.push(cap.to_string());
        self
    }

    /// See [`BuildOptions::seed`].
    pub fn seed(mut self, seed: u64) -> Self {
        self.tuning.seed = Some(Hex(seed));
        self
    }

    /// Sets what to do if a draft sets a key twice. By default it is an error. A key has only one
    /// value, so [`Duplicates::All`] is refused.
    pub fn duplicates(self, duplicates: Duplicates) -> Self {
        Self { duplicates, ..self }
    }

    /// Limits the memory for sorting, in bytes. The minimum is 1 MiB and the default 256 MiB.
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: bytes, ..self }
    }

    /// Refuses to commit a draft that sets fewer than `count` keys, so that a truncated input is
    /// not published.
    pub fn min_records(self, count: u64) -> Self {
        Self { min_records: count, ..self }
    }

    /// Commits only on top of the version with this number, and otherwise fails with
    /// [`Error::Conflict`]. With 0, it commits only if there is no data set yet.
    pub fn expect_version(self, number: u64) -> Self {
        Self { expected_version: Some(number), ..self }
    }

    /// Promises that no other writer or vacuum runs at the same time. A server that does not
    /// enforce conditional writes can be used only with this promise.
    pub fn single_writer(self, is_only_writer: bool) -> Self {
        Self { is_only_writer, ..self }
    }

    /// Sets whether an update also merges layers when there are too many. By default it does, so
    /// that at most 8 deltas hold less than a tenth as many keys as the base.
    pub fn auto_compact(self, compacts: bool) -> Self {
        Self { compacts, ..self }
    }

    /// Sets the endpoint, credentials, headers and timeouts for a URL.
    #[cfg(feature = "remote")]
    pub fn remote(mut self, options: linprobe_remote::Options) -> Self {
        self.access.remote = options;
        self
    }

    /// Internal to linprobe. It gets the share of a layer that is written, and may unwind to cancel.
    #[doc(hidden)]
    pub fn progress(self, progress: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self { progress: Arc::new(progress), ..self }
    }

    /// Internal, for tests.
    #[doc(hidden)]
    pub fn hook(mut self, hook: Hook) -> Self {
        self.access.hook = Some(hook);
        self
    }

    pub(super) fn for_files(&self, tuning: &Tuning) -> Result<BuildOptions, Error> {
        Ok(tuning.options()?.memory(self.memory).duplicates(self.duplicates))
    }

    pub(super) fn check(&self, tuning: &Tuning) -> Result<(), Error> {
        let most = 1 << MOST_BITS;
        if let Some(shards) = tuning.shards.filter(|&it| !it.is_power_of_two() || it > most) {
            return Err(Error::invalid(format!(
                "the number of shards is {shards}, but must be a power of two from 1 to {most}"
            )));
        }
        if self.duplicates == Duplicates::All {
            return Err(Error::invalid(
                "a key of a data set has one value, so keep the first or the last, and not all",
            ));
        }
        self.for_files(tuning)?.validate().map_err(Error::building)
    }
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for WriteOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WriteOptions")
            .field("expected_version", &self.expected_version)
            .finish_non_exhaustive()
    }
}
