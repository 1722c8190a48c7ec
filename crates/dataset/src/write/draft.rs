//! The records of a build or an update, before they are committed.

use std::{collections::HashSet, fmt};

use linprobe_file::{MAX_KEY_LEN, MAX_VALUE_LEN};

use super::{
    compaction::Compaction,
    job::{Job, Tally},
    spool::{self, Record, Spool},
};
use crate::{
    Error, Version,
    manifest::{DELETION, Layer, NEW_VALUE, ShardFile, Span},
};

/// Collects the records of a new version. Nothing is visible until it is [committed](Self::commit).
///
/// Records that do not fit in memory go to a temporary file. See [the crate](crate) for an example.
pub struct Draft {
    job: Job,
    spool: Spool,
    values: u64,
}

impl Draft {
    /// Internal to linprobe.
    #[doc(hidden)]
    pub fn new(job: Job) -> Self {
        Self {
            spool: Spool::new(job.storage.temporary_folder(), job.options.memory),
            job,
            values: 0,
        }
    }

    /// Internal to linprobe.
    #[doc(hidden)]
    pub fn job(&mut self) -> &mut Job {
        &mut self.job
    }

    /// Gives `key` this value. A key may have up to 1 MiB, and a value must be under 1 GiB.
    pub fn set(&mut self, key: &[u8], value: &[u8]) -> Result<(), Error> {
        self.set_at(self.values, key, value)
    }

    /// Internal to linprobe. An error about a repeated key will name this `position`.
    #[doc(hidden)]
    pub fn set_at(&mut self, position: u64, key: &[u8], value: &[u8]) -> Result<(), Error> {
        self.push(position, key, Some(value))?;
        self.values += 1;
        Ok(())
    }

    /// Leaves `key` out of the new version, even if this draft also sets it. It need not exist.
    pub fn remove(&mut self, key: &[u8]) -> Result<(), Error> {
        self.push(0, key, None)
    }

    fn push(&mut self, position: u64, key: &[u8], value: Option<&[u8]>) -> Result<(), Error> {
        // A delta adds a byte to each value.
        let parts =
            [("key", key, MAX_KEY_LEN), ("value", value.unwrap_or_default(), MAX_VALUE_LEN - 1)];
        if let Some((part, bytes, limit)) =
            parts.into_iter().find(|(_, bytes, limit)| bytes.len() > *limit)
        {
            return Err(Error::invalid(format!(
                "a {part} of {} bytes is longer than the limit of {limit}",
                bytes.len()
            )));
        }
        Ok(self.spool.push(Record { hash: self.job.route(key), position, key, value })?)
    }

    /// Writes the draft's files and makes them the newest version.
    ///
    /// An update goes on top of any versions that other writers have committed meanwhile. An empty
    /// update commits nothing, and returns the version from which it started.
    pub fn commit(self) -> Result<Version, Error> {
        Ok(self.commit_and_tally()?.0)
    }

    /// The `async` form of [`commit`](Self::commit). Dropping the future does not stop the commit.
    pub async fn commit_async(self) -> Result<Version, Error> {
        blocking::unblock(|| self.commit()).await
    }

    /// Internal to linprobe.
    #[doc(hidden)]
    pub fn commit_and_tally(self) -> Result<(Version, Tally), Error> {
        let job = &self.job;
        job.check_enough(self.values)?;
        if job.changes_nothing(self.spool.records) {
            return Ok((job.origin()?.version(), Tally::default()));
        }
        let shards = job.shards_for(job.is_update(), self.spool.records, self.spool.raw_size);
        let written: Result<(Vec<_>, Vec<_>), _> =
            Span::all(shards).map(|span| self.write_shard(span)).collect();
        let (files, tallies) = written?;
        drop(self.spool);
        let (layer, tally) = (Layer(files), tallies.into_iter().sum::<Tally>());
        job.check_enough(tally.set)?;
        let version = match job.is_update() && job.options.compacts {
            true => Compaction::commit_with_update(job, layer)?,
            false => job.commit_layer(layer, None)?.version(),
        };
        Ok((version, tally))
    }

    /// Internal to linprobe. Splits its records among so many shards, for other drafts to import.
    #[doc(hidden)]
    pub fn export(&self, shards: usize) -> Result<Vec<Vec<u8>>, Error> {
        let mut parts = vec![Vec::new(); shards];
        self.spool.for_each(Span { index: 0, shards: 1 }, |record| {
            record.write_to(&mut parts[Span::of(record.hash, shards).index]);
            Ok(())
        })?;
        Ok(parts)
    }

    /// Internal to linprobe.
    #[doc(hidden)]
    pub fn import(&mut self, exported: &[u8]) -> Result<(), Error> {
        spool::records(exported).try_for_each(|Record { position, key, value, .. }| match value {
            Some(value) => self.set_at(position, key, value),
            None => self.remove(key),
        })
    }

    /// Internal to linprobe. Stores the records in `span` as one shard.
    #[doc(hidden)]
    pub fn write_shard(&self, span: Span) -> Result<(ShardFile, Tally), Error> {
        let is_delta = self.job.is_update();
        let mut shard = self.job.new_shard(span, is_delta, |options| options)?;
        let mut removed = HashSet::<Vec<u8>>::new();
        if self.spool.records > self.values {
            self.spool.for_each(span, |record| {
                let is_new = record.value.is_none() && removed.insert(record.key.to_vec());
                if is_new && is_delta { shard.add(record.key, &[DELETION]) } else { Ok(()) }
            })?;
        }
        let (mut given, mut overruled, mut tagged) = (0, 0, vec![NEW_VALUE]);
        self.spool.for_each(span, |Record { key, value, .. }| {
            let Some(value) = value else { return Ok(()) };
            if removed.contains(key) {
                overruled += 1;
                return Ok(());
            }
            given += 1;
            if !is_delta {
                return shard.add(key, value);
            }
            tagged.truncate(1);
            tagged.extend_from_slice(value);
            shard.add(key, &tagged)
        })?;
        let file = shard.finish().map_err(|error| self.located(error, span))?;
        let removed = removed.len() as u64;
        let set = file.keys - if is_delta { removed } else { 0 };
        Ok((file, Tally { set, removed, repeated: given - set, overruled }))
    }

    /// Finds where a repeated key was set.
    fn located(&self, error: Error, span: Span) -> Error {
        let Error::DuplicateKey { key, .. } = error else { return error };
        let mut positions = Vec::new();
        let searched = self.spool.for_each(span, |record| {
            positions.extend((record.key == key && positions.len() < 2).then_some(record.position));
            Ok(())
        });
        searched.err().unwrap_or_else(|| Error::DuplicateKey {
            key,
            records: positions.try_into().unwrap_or_default(),
        })
    }
}

impl fmt::Debug for Draft {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Draft").field("records", &self.spool.records).finish_non_exhaustive()
    }
}
