//! The public entry to every kind of write.

use std::{ffi::OsStr, fmt, sync::Arc, time::Duration};

use blocking::unblock;
use pollster::block_on;

use super::{
    compaction::Compaction,
    draft::Draft,
    job::Job,
    options::WriteOptions,
    vacuum::{self, Vacuumed},
};
use crate::{Error, Operation, Version, manifest::Manifest, storage::Storage};

/// Makes new versions of the data set at a path or an `s3://` URL.
///
/// Each commit is atomic, even if the process is killed. Any number of writers may run at once:
/// their commits land in some order, and one that cannot land returns an error.
///
/// An `_async` method runs its blocking twin on another thread. Dropping its future does not stop it.
///
/// ```
/// use std::time::Duration;
///
/// use linprobe_dataset::{Dataset, Writer};
///
/// # let folder = tempfile::tempdir()?;
/// let writer = Writer::open(folder.path())?;
/// let mut draft = writer.build()?;
/// draft.set(b"figs", b"7")?;
/// draft.commit()?;
/// let mut mistake = writer.update()?;
/// mistake.remove(b"figs")?;
/// mistake.commit()?;
///
/// assert_eq!(writer.rollback(1)?.number(), 3);
/// assert_eq!(writer.compact()?.deltas(), 0);
/// assert_eq!(writer.vacuum(Duration::ZERO)?.versions(), 3);
/// assert_eq!(Dataset::open(folder.path())?.get(b"figs")?, Some(b"7".to_vec()));
/// # Ok::<(), linprobe_dataset::Error>(())
/// ```
#[derive(Clone)]
pub struct Writer {
    storage: Arc<Storage>,
    options: WriteOptions,
}

impl WriteOptions {
    /// Prepares to write the data set at a path or an `s3://` URL, which need not exist yet. This
    /// reads and writes nothing.
    pub fn open(self, location: impl AsRef<OsStr>) -> Result<Writer, Error> {
        self.check(&self.tuning)?;
        let storage = Storage::new(location.as_ref(), &self.access)?;
        storage.remote().into_iter().try_for_each(|remote| remote.check_writable())?;
        Ok(Writer { storage: storage.into(), options: self })
    }
}

impl Writer {
    /// [Opens](WriteOptions::open) a writer with the default options.
    pub fn open(location: impl AsRef<OsStr>) -> Result<Self, Error> {
        WriteOptions::new().open(location)
    }

    /// Internal to linprobe. Starts a job whose steps the caller runs.
    #[doc(hidden)]
    pub fn start(&self, operation: Operation) -> Result<Job, Error> {
        Job::start(self.storage.clone(), self.options.clone(), operation)
    }

    /// Internal to linprobe. Continues a job that another process [saved](Job::save).
    #[doc(hidden)]
    pub fn resume(&self, saved: &str) -> Result<Job, Error> {
        Job::resume(self.storage.clone(), self.options.clone(), saved)
    }

    /// Starts a version that will hold only the draft's records. It creates the data set if necessary.
    pub fn build(&self) -> Result<Draft, Error> {
        self.start(Operation::Build).map(Draft::new)
    }

    /// The `async` form of [`build`](Self::build).
    pub async fn build_async(&self) -> Result<Draft, Error> {
        self.elsewhere(Self::build).await
    }

    /// Starts a version that will differ from the newest only in the keys that the draft sets and removes.
    pub fn update(&self) -> Result<Draft, Error> {
        self.start(Operation::Update).map(Draft::new)
    }

    /// The `async` form of [`update`](Self::update).
    pub async fn update_async(&self) -> Result<Draft, Error> {
        self.elsewhere(Self::update).await
    }

    /// Commits a new version that has the records of the one with this `number`. No data is copied.
    pub fn rollback(&self, number: u64) -> Result<Version, Error> {
        let job = self.start(Operation::Rollback(number))?;
        let restore = |newest: Option<&Manifest>, next: &mut Manifest| {
            let old = block_on(self.storage.find(newest.ok_or(Error::NotFound)?, number))?;
            (next.layers, next.schema, next.tuning) = (old.layers, old.schema, old.tuning);
            Ok(())
        };
        Ok(job.commit(restore)?.version())
    }

    /// The `async` form of [`rollback`](Self::rollback).
    pub async fn rollback_async(&self, number: u64) -> Result<Version, Error> {
        self.elsewhere(move |writer| writer.rollback(number)).await
    }

    /// Merges every layer into a new base. If there is no delta and no setting to change, it commits
    /// nothing and returns the newest version.
    pub fn compact(&self) -> Result<Version, Error> {
        let job = self.start(Operation::Compact)?;
        match Compaction::full(&job)? {
            Some(compaction) => compaction.run_and_commit(&job),
            None => Ok(job.origin()?.version()),
        }
    }

    /// The `async` form of [`compact`](Self::compact).
    pub async fn compact_async(&self) -> Result<Version, Error> {
        self.elsewhere(Self::compact).await
    }

    /// Deletes the versions that were replaced more than `older_than` ago, and the files that no
    /// other version needs. If any version expires, this commits a new one with the same records.
    ///
    /// A reader or a writer that is still using a deleted version gets an error. So choose a period
    /// that is longer than any write takes, and than any reader goes without a refresh.
    pub fn vacuum(&self, older_than: Duration) -> Result<Vacuumed, Error> {
        vacuum::run(&self.start(Operation::Vacuum)?, older_than)
    }

    /// The `async` form of [`vacuum`](Self::vacuum).
    pub async fn vacuum_async(&self, older_than: Duration) -> Result<Vacuumed, Error> {
        self.elsewhere(move |writer| writer.vacuum(older_than)).await
    }

    /// Returns what [`vacuum`](Self::vacuum) would delete, and changes nothing.
    pub fn vacuum_dry_run(&self, older_than: Duration) -> Result<Vacuumed, Error> {
        vacuum::dry_run(&self.storage, older_than)
    }

    async fn elsewhere<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Self) -> T + Send + 'static,
    ) -> T {
        let this = self.clone();
        unblock(move || work(&this)).await
    }
}

impl fmt::Debug for Writer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Writer").field(&self.options).finish()
    }
}
