//! One write, from the version at which it starts to the files that it stores.

#![allow(missing_docs, reason = "these types are internal")]

use std::sync::Arc;

use linprobe_file::{BuildOptions, Builder};
use pollster::block_on;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::options::WriteOptions;
use crate::{
    Error, Operation,
    filter::Filter,
    manifest::{
        FilterFile, MOST_BITS, Manifest, ROUTING_SEED, Schema, ShardFile, Span, Tuning, route,
    },
    names::{Hex, Id},
    storage::Storage,
};

/// The most uncompressed bytes that a shard of the base should hold.
const BASE_SHARD: u64 = 256 << 20;

/// A delta's shard is read once for each shard of the base that it overlaps, so it is kept smaller.
const DELTA_SHARD: u64 = 32 << 20;

/// What a record costs a writer's memory apart from its bytes, so that tiny records get more shards.
const PER_RECORD: u64 = 8;

#[derive(Clone)]
pub struct Job {
    pub(super) storage: Arc<Storage>,
    pub(super) options: WriteOptions,
    pub(super) plan: Plan,
}

/// The part of a job that is sent to other processes. It holds no credentials.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Plan {
    pub operation: Operation,
    /// The newest version when the job started.
    pub origin: Option<Manifest>,
    pub tuning: Tuning,
    pub schema: Option<Schema>,
}

/// What became of the records that a draft was given.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Tally {
    pub set: u64,
    pub removed: u64,
    /// Values that were left out because their key was set again.
    pub repeated: u64,
    /// Values that were left out because their key was also removed.
    pub overruled: u64,
}

impl std::iter::Sum for Tally {
    fn sum<I: Iterator<Item = Self>>(tallies: I) -> Self {
        tallies.fold(Self::default(), |sum, it| Self {
            set: sum.set + it.set,
            removed: sum.removed + it.removed,
            repeated: sum.repeated + it.repeated,
            overruled: sum.overruled + it.overruled,
        })
    }
}

impl Job {
    pub(super) fn start(
        storage: Arc<Storage>,
        options: WriteOptions,
        operation: Operation,
    ) -> Result<Self, Error> {
        let origin = block_on(storage.head())?.map(|head| head.manifest);
        let (tuning, schema) = match &origin {
            _ if operation == Operation::Build => (options.tuning.clone(), None),
            Some(origin) => (options.tuning.or(&origin.tuning), origin.schema.clone()),
            None => return Err(Error::NotFound),
        };
        options.check(&tuning)?;
        let job = Self { storage, options, plan: Plan { operation, origin, tuning, schema } };
        job.check_expected(job.started_from())?;
        if let Some(remote) = job.storage.remote().filter(|_| !job.options.is_only_writer) {
            block_on(remote.check_conditions(job.new_id()?))?;
        }
        Ok(job)
    }

    pub fn save(&self) -> Result<String, Error> {
        serde_json::to_string(&self.plan).map_err(Error::invalid)
    }

    pub(super) fn resume(
        storage: Arc<Storage>,
        options: WriteOptions,
        saved: &str,
    ) -> Result<Self, Error> {
        Ok(Self { storage, options, plan: serde_json::from_str(saved).map_err(Error::invalid)? })
    }

    pub fn origin(&self) -> Result<&Manifest, Error> {
        self.plan.origin.as_ref().ok_or(Error::NotFound)
    }

    /// The number of the version from which it started, or 0 for a new data set.
    pub fn started_from(&self) -> u64 {
        self.plan.origin.as_ref().map_or(0, Manifest::number)
    }

    pub fn is_update(&self) -> bool {
        self.plan.operation == Operation::Update
    }

    /// Whether committing so many `changes` would only repeat the version from which it started.
    pub fn changes_nothing(&self, changes: u64) -> bool {
        let stored = self.plan.origin.as_ref().and_then(|origin| origin.schema.as_ref());
        self.is_update() && changes == 0 && self.schema() == stored
    }

    pub fn schema(&self) -> Option<&Schema> {
        self.plan.schema.as_ref()
    }

    pub fn set_schema(&mut self, schema: Schema) {
        self.plan.schema = Some(schema);
    }

    pub(super) fn routing_seed(&self) -> Hex {
        self.plan.origin.as_ref().map_or(ROUTING_SEED, |origin| origin.routing_seed)
    }

    pub fn route(&self, key: &[u8]) -> u64 {
        route(key, self.routing_seed())
    }

    pub(super) fn check_expected(&self, newest: u64) -> Result<(), Error> {
        match self.options.expected_version {
            Some(expected) if expected != newest => Err(Error::conflict(match newest {
                0 => format!("there is no data set yet, but version {expected} was expected"),
                _ => format!("the newest version is {newest}, but {expected} was expected"),
            })),
            _ => Ok(()),
        }
    }

    pub(super) fn new_id(&self) -> Result<Id, Error> {
        Ok(Id::new(self.started_from())?)
    }

    /// The number of shards for a new layer with so many records and bytes.
    pub(super) fn shards_for(&self, is_delta: bool, records: u64, raw_size: u64) -> usize {
        let size = raw_size + PER_RECORD * records;
        let shards = match self.plan.tuning.shards {
            _ if is_delta => size.div_ceil(DELTA_SHARD),
            given => given.unwrap_or(size.div_ceil(BASE_SHARD)),
        };
        shards.next_power_of_two().min(1 << MOST_BITS) as usize
    }

    /// The shards for a layer whose size is unknown, except that it comes in so many `parts`.
    pub fn shards_for_parts(&self, parts: usize) -> usize {
        let given = self.plan.tuning.shards.filter(|_| !self.is_update());
        given.map_or(parts.next_power_of_two().min(1 << MOST_BITS), |shards| shards as usize)
    }

    pub(super) fn new_shard(
        &self,
        span: Span,
        is_delta: bool,
        adjust: impl FnOnce(BuildOptions) -> BuildOptions,
    ) -> Result<NewShard<'_>, Error> {
        let (id, options) = (self.new_id()?, adjust(self.options.for_files(&self.plan.tuning)?));
        let builder = self.storage.builder(&id.hash_file(), options)?;
        Ok(NewShard { job: self, id, span, builder, hashes: is_delta.then(Vec::new), added: 0 })
    }
}

/// A shard that is being built.
pub(super) struct NewShard<'a> {
    job: &'a Job,
    id: Id,
    span: Span,
    builder: Builder,
    /// For a delta's filter.
    hashes: Option<Vec<u64>>,
    added: u64,
}

impl NewShard<'_> {
    pub fn add(&mut self, key: &[u8], stored: &[u8]) -> Result<(), Error> {
        if self.added.is_multiple_of(1 << 14) {
            (self.job.options.progress)(self.span.index as f64 / self.span.shards as f64);
        }
        self.added += 1;
        self.hashes.iter_mut().for_each(|hashes| hashes.push(self.job.route(key)));
        self.builder.add(key, stored).map_err(Error::building)
    }

    /// Stores the shard. A repeated key is reported without its positions.
    pub fn finish(self) -> Result<ShardFile, Error> {
        let Self { job, id, span, .. } = self;
        let progress =
            |share| (job.options.progress)((span.index as f64 + share) / span.shards as f64);
        let layout =
            job.storage.finish(&id.hash_file(), self.builder, progress)?.map_err(|error| {
                match error {
                    linprobe_file::Error::DuplicateKey { key, .. } => {
                        Error::DuplicateKey { key, records: [0; 2] }
                    }
                    other => Error::building(other),
                }
            })?;
        let filter = self.hashes.map(|hashes| {
            let bytes = Filter::build(hashes)?;
            let filter = FilterFile { size: bytes.len() as u64, checksum: Hex(xxh3_64(&bytes)) };
            block_on(job.storage.write(&id.filter(), bytes)).map(|()| filter)
        });
        Ok(ShardFile {
            id,
            size: layout.file_size(),
            salt: Hex(layout.salt().unwrap_or_default()),
            keys: layout.keys(),
            raw_size: layout.raw_size().unwrap_or_default(),
            dictionary_size: layout.dictionary_len(),
            filter: filter.transpose()?,
        })
    }
}
