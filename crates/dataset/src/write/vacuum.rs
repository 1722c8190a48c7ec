//! Deletes old versions and the files that only they need.
//!
//! A vacuum first commits a new value of `oldest`. From then on, no commit can refer to an older
//! version, or add a file that was started from one. So it is safe to delete such files, whatever
//! any clock says and however slow another writer is.

use std::{collections::HashSet, time::Duration};

use futures_util::future;
use pollster::block_on;

use super::{commit::now_ms, job::Job};
use crate::{
    Error,
    manifest::Manifest,
    names::{DATA, Id, VERSIONS},
    storage::Storage,
};

/// What a vacuum deleted, or would delete. See [`Writer`](crate::Writer) for an example.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Vacuumed {
    versions: u64,
    oldest_kept: u64,
    files: Vec<String>,
    bytes: u64,
}

impl Vacuumed {
    /// How many versions can no longer be read.
    pub fn versions(&self) -> u64 {
        self.versions
    }

    /// The number of the oldest version that can still be read.
    pub fn oldest_kept(&self) -> u64 {
        self.oldest_kept
    }

    /// The paths of the files, within the data set.
    pub fn files(&self) -> &[String] {
        &self.files
    }

    /// Their total size.
    pub fn bytes(&self) -> u64 {
        self.bytes
    }
}

pub(super) fn dry_run(storage: &Storage, older_than: Duration) -> Result<Vacuumed, Error> {
    let newest = block_on(storage.newest())?;
    let oldest = oldest_to_keep(storage, &newest, older_than)?;
    garbage(storage, &newest, oldest)
}

pub(super) fn run(job: &Job, older_than: Duration) -> Result<Vacuumed, Error> {
    let (storage, origin) = (&job.storage, job.origin()?);
    let oldest = oldest_to_keep(storage, origin, older_than)?;
    let mut newest = origin.clone();
    if oldest > origin.oldest {
        newest = job.commit(|_, next| {
            next.oldest = next.oldest.max(oldest);
            Ok(())
        })?;
    }
    let garbage = garbage(storage, &newest, newest.oldest)?;
    for files in garbage.files.chunks(256) {
        block_on(future::try_join_all(files.iter().map(|file| storage.delete(file))))?;
    }
    Ok(Vacuumed { versions: garbage.oldest_kept - origin.oldest.max(1), ..garbage })
}

/// A version is kept if it was the newest at any time within the period.
fn oldest_to_keep(
    storage: &Storage,
    newest: &Manifest,
    older_than: Duration,
) -> Result<u64, Error> {
    if older_than.is_zero() {
        // The vacuum's own version then replaces even the newest, which frees the files of failed writes.
        let is_clean = || {
            garbage(storage, newest, newest.number() + 1)
                .map(|it| it.files == [newest.commit.record()])
        };
        return Ok(newest.number() + u64::from(!(newest.oldest == newest.number() && is_clean()?)));
    }
    let cutoff = u128::from(now_ms()).saturating_sub(older_than.as_millis());
    let mut oldest = newest.number();
    block_on(storage.walk(newest, |version| {
        if u128::from(version.time_ms) > cutoff {
            oldest = version.number() - 1;
        }
    }))?;
    Ok(if oldest > 1 { oldest.max(newest.oldest) } else { newest.oldest })
}

/// The files that may be deleted once `oldest` has been committed.
fn garbage(storage: &Storage, newest: &Manifest, oldest: u64) -> Result<Vacuumed, Error> {
    let mut needed = HashSet::new();
    // The walk always visits the newest version, whose files the vacuum's own version has too.
    block_on(storage.walk(&Manifest { oldest, ..newest.clone() }, |version| {
        needed.extend((version.number() >= oldest).then_some(version.commit));
        needed.extend(version.layers.iter().flat_map(|layer| &layer.0).map(|file| file.id));
    }))?;
    let (mut files, mut bytes) = (Vec::new(), 0);
    // The record of a commit is garbage as soon as another commit has taken its number.
    for (folder, limit) in [(DATA, oldest), (VERSIONS, newest.number() + 1)] {
        for (path, size) in block_on(storage.list(folder))? {
            if Id::in_path(&path).is_some_and(|id| id.version < limit && !needed.contains(&id)) {
                files.push(path);
                bytes += size;
            }
        }
    }
    files.sort_unstable();
    Ok(Vacuumed {
        versions: oldest.max(1) - newest.oldest.max(1),
        oldest_kept: oldest.max(1),
        files,
        bytes,
    })
}
