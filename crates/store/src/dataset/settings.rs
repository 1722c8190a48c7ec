//! The settings for reading and for writing a data set.

use linprobe_dataset::{Options, WriteOptions};
use linprobe_file::{Cap, Compression};
use linprobe_reports::request::{self, ByteSize, Count};
use serde::Deserialize;

use super::period::Period;
use crate::{network::Network, remote, settings::Keep};

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct OpenSettings {
    #[serde(deserialize_with = "request::optional")]
    pub version: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub refresh_every: Option<Period>,
    #[serde(deserialize_with = "request::optional")]
    pub cache_size: Option<ByteSize>,
    /// The most memory for filters. Work that looks up few keys is quicker with none.
    #[serde(deserialize_with = "request::optional")]
    pub filter_memory: Option<ByteSize>,
    #[serde(flatten)]
    pub network: Network,
}

impl OpenSettings {
    pub fn options(&self) -> Options {
        let options = remote::for_reading(Options::new(), &self.network);
        let options = self.version.iter().fold(options, |it, version| it.version(version.0));
        let options =
            self.refresh_every.iter().fold(options, |it, period| it.refresh_every(period.0));
        let options = self.cache_size.iter().fold(options, |it, size| it.cache_size(size.0));
        self.filter_memory.iter().fold(options, |it, size| it.filter_memory(size.0))
    }
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct WriteSettings {
    #[serde(deserialize_with = "request::optional")]
    pub shards: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub duplicates: Option<Keep>,
    #[serde(deserialize_with = "request::optional")]
    pub memory: Option<ByteSize>,
    #[serde(deserialize_with = "request::optional")]
    pub compress: Option<Compression>,
    #[serde(deserialize_with = "request::optional")]
    pub read_size: Option<ByteSize>,
    #[serde(deserialize_with = "request::optional")]
    pub page_size: Option<ByteSize>,
    #[serde(deserialize_with = "request::list")]
    pub hit: Vec<Cap>,
    #[serde(deserialize_with = "request::optional")]
    pub seed: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub min_records: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub expect_version: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub older_than: Option<Period>,
    pub dry_run: bool,
    pub single_writer: bool,
    pub allow_empty: bool,
    pub no_compact: bool,
    #[serde(flatten)]
    pub network: Network,
}

impl WriteSettings {
    pub(super) fn options(&self) -> WriteOptions {
        let options = remote::for_writing(WriteOptions::new(), &self.network)
            .duplicates(self.duplicates.unwrap_or_default().into())
            .single_writer(self.single_writer)
            .auto_compact(!self.no_compact);
        let options = self.shards.iter().fold(options, |it, count| it.shards(count.0));
        let options = self.seed.iter().fold(options, |it, seed| it.seed(seed.0));
        let options = self.min_records.iter().fold(options, |it, count| it.min_records(count.0));
        let options =
            self.expect_version.iter().fold(options, |it, version| it.expect_version(version.0));
        let options = self.memory.iter().fold(options, |it, size| it.memory(size.0));
        let options = self.page_size.iter().fold(options, |it, size| it.page_size(size.0));
        let options = self.read_size.iter().fold(options, |it, size| it.read_size(size.0));
        let options = self.compress.into_iter().fold(options, WriteOptions::compression);
        self.hit.iter().copied().fold(options, WriteOptions::hit)
    }
}
