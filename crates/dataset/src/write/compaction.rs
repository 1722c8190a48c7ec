//! Decides which layers to merge, and merges them one span of routing hashes at a time.

#![allow(missing_docs, reason = "these types are internal")]

use linprobe_file::Duplicates;
use pollster::block_on;
use serde::{Deserialize, Serialize};

use super::job::Job;
use crate::{
    Error, Operation, Snapshot, Version,
    manifest::{Layer, Manifest, ShardFile, Span},
};

const MOST_DELTAS: usize = 8;

/// The base is rewritten when it has at most this many keys for each one in the deltas.
const BASE_KEYS_PER_DELTA_KEY: u64 = 10;

/// A merge of the newest layers of a version into one.
#[derive(Clone, Serialize, Deserialize)]
pub struct Compaction {
    source: Manifest,
    layers: usize,
    pub shards: usize,
}

/// How many of the newest layers to merge, given the keys in each, or `None` if all is well.
///
/// Beyond the limit on deltas, the newest two are merged, along with each older one that is no
/// larger than the result so far. For updates of equal size this is close to Bentley and Saxe's
/// binomial scheme, and a large delta is never rewritten for the sake of small ones.
fn layers_to_merge(keys: &[u64]) -> Option<usize> {
    let (&base, deltas) = keys.split_last()?;
    if !deltas.is_empty() && deltas.iter().sum::<u64>() * BASE_KEYS_PER_DELTA_KEY >= base {
        return Some(keys.len());
    }
    let fewest = deltas.len().checked_sub(MOST_DELTAS + 1)? + 2;
    let is_enough = |&count: &usize| deltas[count] > deltas[..count].iter().sum();
    (fewest..deltas.len()).find(is_enough).or(Some(deltas.len()))
}

impl Compaction {
    fn new(job: &Job, source: Manifest, layers: usize) -> Self {
        let merged = &source.layers[..layers];
        let (keys, raw_size) =
            (merged.iter().map(Layer::keys).sum(), merged.iter().map(Layer::raw_size).sum());
        Self {
            shards: job.shards_for(layers < source.layers.len(), keys, raw_size),
            source,
            layers,
        }
    }

    /// Merges everything, unless that would change nothing.
    pub fn full(job: &Job) -> Result<Option<Self>, Error> {
        let origin = job.origin()?;
        let is_useful = !origin.deltas().is_empty() || origin.tuning != job.plan.tuning;
        Ok(is_useful.then(|| Self::new(job, origin.clone(), origin.layers.len())))
    }

    /// What is needed to bring `source` within the limits on deltas.
    pub fn due(job: &Job, source: Manifest) -> Option<Self> {
        let layers = layers_to_merge(&Vec::from_iter(source.layers.iter().map(Layer::keys)))?;
        Some(Self::new(job, source, layers))
    }

    fn makes_base(&self) -> bool {
        self.layers == self.source.layers.len()
    }

    pub fn write_shard(&self, job: &Job, index: usize) -> Result<ShardFile, Error> {
        let (span, source) = (
            Span { index, shards: self.shards },
            Snapshot::new(job.storage.clone(), self.source.clone(), 0, None),
        );
        let mut shard =
            job.new_shard(span, !self.makes_base(), |it| it.duplicates(Duplicates::First))?;
        let add = &mut |key: &[u8], value: &[u8]| shard.add(key, value);
        let scanned = match self.makes_base() {
            true => source.scan(span, &job.storage.temporary_folder(), add),
            false => source.scan_deltas(self.layers, span, add),
        };
        scanned.map_err(|error| block_on(job.storage.explain(error, job.started_from())))?;
        shard.finish()
    }

    fn run(&self, job: &Job) -> Result<Layer, Error> {
        (0..self.shards)
            .map(|index| self.write_shard(job, index))
            .collect::<Result<_, _>>()
            .map(Layer)
    }

    /// `layers` with `merged` in place of those that it was made from, if they are still there.
    fn replace_in(&self, layers: &[Layer], merged: &Layer) -> Option<Vec<Layer>> {
        let old = &self.source.layers[..self.layers];
        let start = layers.windows(old.len()).position(|window| window == old)?;
        Some(
            [&layers[..start], std::slice::from_ref(merged), &layers[start + old.len()..]].concat(),
        )
    }

    pub fn commit(&self, job: &Job, merged: &Layer) -> Result<Version, Error> {
        let replace = |_: Option<&Manifest>, next: &mut Manifest| {
            job.check_files_survive(next)?;
            let conflict =
                || Error::conflict("another writer replaced the layers during this compaction");
            next.layers = self.replace_in(&next.layers, merged).ok_or_else(conflict)?;
            if self.makes_base() {
                next.tuning = job.plan.tuning.clone();
            }
            Ok(())
        };
        Ok(job.commit(replace)?.version())
    }

    pub(super) fn run_and_commit(&self, job: &Job) -> Result<Version, Error> {
        self.commit(job, &self.run(job)?)
    }

    /// Commits an update's `delta`, together with any compaction that it makes necessary.
    pub(super) fn commit_with_update(job: &Job, delta: Layer) -> Result<Version, Error> {
        let mut updated = job.origin()?.clone();
        updated.layers.insert(0, delta.clone());
        let compacted = match Self::due(job, updated.clone()) {
            Some(compaction) => compaction.replace_in(&updated.layers, &compaction.run(job)?),
            None => None,
        };
        let committed = job.commit_layer(delta, compacted)?;

        // If other updates got in first, the limits may be exceeded after all. This update has
        // succeeded either way, and the next one tries again.
        let mut repair = job.clone();
        (repair.plan.operation, repair.plan.origin) = (Operation::Compact, Some(committed.clone()));
        repair.plan.tuning = committed.tuning.clone();
        if let Some(compaction) =
            Self::due(&repair, committed.clone()).filter(|_| job.options.expected_version.is_none())
        {
            drop(compaction.run_and_commit(&repair));
        }
        Ok(committed.version())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn updates_stay_within_the_limits_and_are_rewritten_few_times() {
        const BASE: u64 = 10_000_000;
        for changed in [100, 1000, 10_000, 100_000] {
            let (mut layers, mut written, updates) = (vec![BASE], 0, 2 * BASE / 10 / changed);
            for _ in 0..updates {
                layers.insert(0, changed);
                if let Some(count) = layers_to_merge(&layers) {
                    let merged = layers.drain(..count).sum::<u64>().min(BASE);
                    layers.insert(0, merged);
                    written += merged;
                }
                assert!(
                    layers.len() <= 1 + MOST_DELTAS
                        && layers.iter().sum::<u64>() < BASE + BASE / 10
                );
            }
            assert!(
                written < 19 * updates * changed,
                "{changed}: {}",
                written / (updates * changed)
            );
        }
    }
}
