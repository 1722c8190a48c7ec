//! Makes a new version current, by replacing the manifest on condition that it has not changed.

use std::{
    io::ErrorKind,
    thread,
    time::{Duration, SystemTime},
};

use pollster::block_on;

use super::job::Job;
use crate::{
    Error,
    history::{Head, ancestors_after},
    manifest::{Layer, Manifest, Schema},
    names::{Hex, Id},
};

/// How many times other writers may get in first. Each time, one of them has committed.
const MOST_ATTEMPTS: u32 = 200;

const LONGEST_PAUSE_MS: u64 = 250;

pub(super) fn now_ms() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_millis() as u64)
}

impl Job {
    /// Fails if a draft that sets so many `records` must not be committed.
    pub fn check_enough(&self, records: u64) -> Result<(), Error> {
        let minimum = self.options.min_records;
        if records < minimum { Err(Error::TooFewRecords { records, minimum }) } else { Ok(()) }
    }

    /// Commits a build's base or an update's delta. If no other writer has changed the layers, an
    /// update commits `compacted` in place of all of them and the delta.
    pub fn commit_layer(
        &self,
        layer: Layer,
        compacted: Option<Vec<Layer>>,
    ) -> Result<Manifest, Error> {
        self.commit(|newest, next| {
            self.check_files_survive(next)?;
            if !self.is_update() {
                (next.layers, next.schema) = (vec![layer.clone()], self.plan.schema.clone());
                next.tuning = self.plan.tuning.clone();
                return Ok(());
            }
            let (newest, origin) = (newest.ok_or(Error::NotFound)?, self.origin()?);
            next.schema = self.schema_on_top_of(newest)?;
            match &compacted {
                Some(layers) if newest.layers == origin.layers => next.layers = layers.clone(),
                _ => next.layers.insert(0, layer.clone()),
            }
            Ok(())
        })
    }

    /// A vacuum may delete any uncommitted file that was started from a version that it deletes.
    pub(super) fn check_files_survive(&self, next: &Manifest) -> Result<(), Error> {
        if self.started_from() < next.oldest {
            return Err(Error::conflict(
                "a vacuum during this write may have deleted its files; run it again",
            ));
        }
        Ok(())
    }

    /// The schema that can read both this update's rows and those of `newest`.
    fn schema_on_top_of(&self, newest: &Manifest) -> Result<Option<Schema>, Error> {
        match (self.schema(), &newest.schema) {
            (None, None) => Ok(None),
            (Some(own), Some(stored)) if stored.extends(own) => Ok(Some(stored.clone())),
            (Some(own), Some(stored)) if own.extends(stored) => Ok(Some(own.clone())),
            _ => Err(Error::conflict(
                "another writer changed the schema during this update; run it again",
            )),
        }
    }

    /// `change` gets the newest version, and edits a copy of it into the next. It is called again
    /// whenever another writer commits first.
    pub(super) fn commit(
        &self,
        mut change: impl FnMut(Option<&Manifest>, &mut Manifest) -> Result<(), Error>,
    ) -> Result<Manifest, Error> {
        for attempt in 0..MOST_ATTEMPTS {
            // This is the last chance to cancel.
            (self.options.progress)(1.0);
            let head = block_on(self.storage.head())?;
            let newest = head.as_ref().map(|head| &head.manifest);
            let mut next = self.successor(newest)?;
            change(newest, &mut next)?;
            if !next.is_possible() {
                return Err(Error::invalid("these files do not make a valid version"));
            }
            let bytes = next.encode()?;
            block_on(self.storage.write(&next.commit.record(), bytes.clone()))?;
            if block_on(self.publish(&next, bytes, head.as_ref()))? {
                return Ok(next);
            }
            let mut random = fastrand::Rng::with_seed(Hex::random()?.0);
            thread::sleep(Duration::from_millis(
                random.u64(..LONGEST_PAUSE_MS.min(4 << attempt.min(8))),
            ));
        }
        Err(Error::conflict(format!(
            "other writers committed first {MOST_ATTEMPTS} times; run this again"
        )))
    }

    fn successor(&self, newest: Option<&Manifest>) -> Result<Manifest, Error> {
        let number = newest.map_or(0, Manifest::number);
        self.check_expected(number)?;
        let is_same = |origin: &Manifest| newest.is_some_and(|it| it.dataset == origin.dataset);
        if !self.plan.origin.as_ref().is_none_or(is_same)
            || newest.is_some_and(|it| it.routing_seed != self.routing_seed())
        {
            return Err(Error::conflict("the data set was deleted or replaced during this write"));
        }
        Ok(Manifest {
            dataset: newest.map_or_else(Hex::random, |it| Ok(it.dataset))?,
            commit: Id::new(number + 1)?,
            time_ms: now_ms(),
            operation: self.plan.operation,
            ancestors: newest.map(ancestors_after).unwrap_or_default(),
            oldest: newest.map_or(0, |it| it.oldest),
            routing_seed: self.routing_seed(),
            tuning: newest.map(|it| it.tuning.clone()).unwrap_or_default(),
            schema: newest.and_then(|it| it.schema.clone()),
            layers: newest.map(|it| it.layers.clone()).unwrap_or_default(),
        })
    }

    /// Returns whether `next` is now in the history. If it is not, a vacuum will delete its record.
    ///
    /// A reply can be lost, and a retry can then fail its condition because of the first attempt. So
    /// unless the server confirms the write, only what is stored decides the outcome.
    async fn publish(
        &self,
        next: &Manifest,
        bytes: Vec<u8>,
        head: Option<&Head>,
    ) -> Result<bool, Error> {
        let (expected, scratch) = (head.map(|head| &head.stored), Id::new(next.number() - 1)?);
        let swapped =
            self.storage.swap(bytes, expected, scratch, self.options.is_only_writer).await;
        match swapped {
            Ok(true) | Err(Error::Unconditional { .. }) => return swapped,
            Ok(false) | Err(_) => {}
        }
        let unconfirmed =
            |cause: Error| Error::Unconfirmed { version: next.number(), cause: cause.to_string() };
        let now = self.storage.head().await.map_err(unconfirmed)?.map(|head| head.manifest);
        match now.filter(|now| now.number() >= next.number()) {
            Some(now) if now.dataset != next.dataset => Ok(false),
            Some(now) if now.ancestors.contains(&next.commit) => Ok(true),
            Some(now) => {
                Ok(self.storage.find(&now, next.number()).await.map_err(unconfirmed)?.commit
                    == next.commit)
            }
            None => match swapped {
                // A request that got no reply could still arrive.
                Err(Error::Io(cause))
                    if self.storage.remote().is_some() && cause.kind() == ErrorKind::Other =>
                {
                    Err(unconfirmed(cause.into()))
                }
                Err(error) => Err(error),
                // Trying again could apply an update twice, if a delayed attempt arrived after all.
                Ok(_) => Err(unconfirmed(Error::conflict(
                    "the server refused to replace a manifest that has not changed",
                ))),
            },
        }
    }
}
