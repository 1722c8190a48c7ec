//! The manifest, which describes one version. docs/reference/dataset-format.md specifies it.

#![allow(missing_docs, reason = "these types are internal, and the manual specifies their fields")]

use std::ops::Range;

use linprobe_file::{BuildOptions, Compression};
use serde::{Deserialize, Serialize};
use serde_json::{Value, value::RawValue};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use crate::{
    Error,
    names::{Hex, Id},
    version::{Operation, Version},
};

const FORMAT: &str = "linprobe-dataset";
const FORMAT_VERSION: u64 = 1;

/// A layer has at most 2 to this power of shards.
pub const MOST_BITS: u32 = 16;

/// Nine layers with the most shards are shorter than this.
pub const LONGEST: u64 = 256 << 20;

/// Hash files try seeds from 0 upwards. If one used this seed, a shard's keys would crowd together.
pub const ROUTING_SEED: Hex = Hex(u64::from_be_bytes(*b"linprobe"));

/// The first byte of each value in a delta.
pub const DELETION: u8 = 0;
pub const NEW_VALUE: u8 = 1;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Manifest {
    /// It tells this data set from an earlier one at the same location.
    pub dataset: Hex,
    pub commit: Id,
    pub time_ms: u64,
    pub operation: Operation,
    /// Some earlier commits, newest first. See `history`.
    pub ancestors: Vec<Id>,
    /// Versions below this, and files that were started from them, may have been deleted.
    pub oldest: u64,
    pub routing_seed: Hex,
    pub tuning: Tuning,
    pub schema: Option<Schema>,
    /// Newest first. The last is the base.
    pub layers: Vec<Layer>,
}

/// The settings with which later writers build files, unless they are given others.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Tuning {
    pub shards: Option<u64>,
    pub compression: Option<String>,
    pub page_size: Option<u64>,
    pub read_size: Option<u64>,
    pub hit: Vec<String>,
    pub seed: Option<Hex>,
}

/// Describes typed keys and rows. This crate only needs to know whether one schema extends another.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Schema {
    /// Names of the key's columns.
    pub key: Vec<String>,
    pub columns: Vec<Value>,
    /// How many of the columns the data set was built with. Updates added the rest.
    pub built_with: usize,
    pub avro: Value,
}

/// Its shards, in the order of their routing hashes.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Layer(pub Vec<ShardFile>);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ShardFile {
    pub id: Id,
    pub size: u64,
    pub salt: Hex,
    pub keys: u64,
    /// The bytes of its keys and values, uncompressed.
    pub raw_size: u64,
    pub dictionary_size: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub filter: Option<FilterFile>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct FilterFile {
    pub size: u64,
    pub checksum: Hex,
}

#[derive(Serialize, Deserialize)]
struct Envelope<'a> {
    format: String,
    format_version: u64,
    checksum: Option<String>,
    #[serde(borrow)]
    content: Option<&'a RawValue>,
}

impl Manifest {
    pub fn number(&self) -> u64 {
        self.commit.version
    }

    pub fn deltas(&self) -> &[Layer] {
        &self.layers[..self.layers.len() - 1]
    }

    pub fn base(&self) -> &Layer {
        &self.layers[self.layers.len() - 1]
    }

    pub fn version(&self) -> Version {
        Version {
            number: self.number(),
            time_ms: self.time_ms,
            operation: self.operation,
            shards: self.base().0.len() as u64,
            deltas: self.deltas().len() as u64,
            base_keys: self.base().keys(),
            delta_keys: self.deltas().iter().map(Layer::keys).sum(),
            size: self.layers.iter().map(Layer::size).sum(),
        }
    }

    pub(crate) fn encode(&self) -> Result<Vec<u8>, Error> {
        let content = serde_json::value::to_raw_value(self).map_err(Error::invalid)?;
        let envelope = Envelope {
            format: FORMAT.to_owned(),
            format_version: FORMAT_VERSION,
            checksum: Some(Hex(xxh3_64(content.get().as_bytes())).into()),
            content: Some(&content),
        };
        serde_json::to_vec(&envelope).map_err(Error::invalid)
    }

    pub(crate) fn decode(bytes: &[u8], file: &str) -> Result<Self, Error> {
        let envelope = match serde_json::from_slice::<Envelope>(bytes) {
            Ok(envelope) if envelope.format == FORMAT => envelope,
            Err(cause)
                if bytes.windows(FORMAT.len()).take(32).any(|it| it == FORMAT.as_bytes()) =>
            {
                return Err(Error::damaged(file, cause));
            }
            _ if file == crate::names::MANIFEST => return Err(Error::NotADataset),
            _ => return Err(Error::damaged(file, "this is not a version of a data set")),
        };
        if envelope.format_version != FORMAT_VERSION {
            return Err(Error::NewerFormat { version: envelope.format_version });
        }
        let content = envelope.content.map_or("", RawValue::get);
        if envelope.checksum != Some(Hex(xxh3_64(content.as_bytes())).into()) {
            return Err(Error::damaged(file, "its checksum does not match"));
        }
        let manifest: Self =
            serde_json::from_str(content).map_err(|it| Error::damaged(file, it))?;
        manifest
            .is_possible()
            .then_some(manifest)
            .ok_or(Error::damaged(file, "it contradicts itself"))
    }

    /// Once this holds, no index is out of bounds and no sum overflows.
    pub(crate) fn is_possible(&self) -> bool {
        let is_sound = |(index, Layer(files)): (usize, &Layer)| {
            let is_delta = index + 1 < self.layers.len();
            files.len().is_power_of_two()
                && files.len() <= 1 << MOST_BITS
                && files.iter().all(|file| file.filter.is_some() == is_delta)
        };
        let files = self.layers.iter().flat_map(|layer| &layer.0);
        let sizes =
            files.flat_map(|it| [it.size, it.keys, it.raw_size, it.filter.map_or(0, |it| it.size)]);
        !self.layers.is_empty()
            && self.layers.iter().enumerate().all(is_sound)
            && sizes.map(u128::from).sum::<u128>() < 1 << 58
            && (self.oldest.max(1)..).contains(&self.number())
            && self.ancestors.first().map_or(0, |parent| parent.version) + 1 == self.number()
            && self.ancestors.is_sorted_by(|newer, older| newer.version > older.version)
    }
}

impl Layer {
    pub fn keys(&self) -> u64 {
        self.0.iter().map(|file| file.keys).sum()
    }

    pub fn size(&self) -> u64 {
        self.0.iter().map(|file| file.size + file.filter.map_or(0, |filter| filter.size)).sum()
    }

    pub fn raw_size(&self) -> u64 {
        self.0.iter().map(|file| file.raw_size).sum()
    }
}

impl Tuning {
    /// These settings, with those of `stored` where none is given.
    pub(crate) fn or(&self, stored: &Self) -> Self {
        Self {
            shards: self.shards.or(stored.shards),
            compression: self.compression.clone().or(stored.compression.clone()),
            page_size: self.page_size.or(stored.page_size),
            read_size: self.read_size.or(stored.read_size),
            hit: if self.hit.is_empty() { &stored.hit } else { &self.hit }.clone(),
            seed: self.seed.or(stored.seed),
        }
    }

    pub(crate) fn options(&self) -> Result<BuildOptions, Error> {
        let compression = self.compression.as_deref().map_or(Ok(Compression::None), str::parse);
        let mut options = BuildOptions::new().compression(compression.map_err(Error::invalid)?);
        for cap in &self.hit {
            options = options.hit(cap.parse().map_err(Error::invalid)?);
        }
        options = self.page_size.into_iter().fold(options, BuildOptions::page_size);
        options = self.read_size.into_iter().fold(options, BuildOptions::read_size);
        Ok(options.seed(self.seed.map_or(0, |seed| seed.0)))
    }
}

impl Schema {
    /// Whether this schema can read rows that were written under `older`.
    pub(crate) fn extends(&self, older: &Self) -> bool {
        self.key == older.key
            && self.columns.starts_with(&older.columns)
            && self.built_with <= older.columns.len()
    }
}

#[inline]
pub fn route(key: &[u8], seed: Hex) -> u64 {
    xxh3_64_with_seed(key, seed.0)
}

/// The routing hashes of shard `index` in a layer of `shards`, which is a power of two.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Span {
    pub index: usize,
    pub shards: usize,
}

impl Span {
    #[inline]
    pub fn of(hash: u64, shards: usize) -> Self {
        Self { index: ((u128::from(hash) * shards as u128) >> 64) as usize, shards }
    }

    pub fn all(shards: usize) -> impl Iterator<Item = Self> {
        (0..shards).map(move |index| Self { index, shards })
    }

    pub fn contains(self, hash: u64) -> bool {
        Self::of(hash, self.shards) == self
    }

    /// Which of another number of `shards` overlap with this one.
    pub fn overlapping(self, shards: usize) -> Range<usize> {
        let first = (self.index as u64 * shards as u64 / self.shards as u64) as usize;
        first..first + (shards / self.shards).max(1)
    }
}
