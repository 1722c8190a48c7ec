//! The settings for writing and for reading a hash file.

use std::str::FromStr;

use linprobe_file::{BuildOptions, Cap, Compression, DEFAULT_CACHE_SIZE, Duplicates};
use linprobe_reports::request::{self, ByteSize, Count};
use serde::Deserialize;

use crate::network::Network;

/// Which values of a repeated key to keep.
#[derive(Clone, Copy, Default)]
pub enum Keep {
    #[default]
    Error,
    First,
    Last,
    All,
}

impl Keep {
    pub const ALL: &[Self] = &[Self::Error, Self::First, Self::Last, Self::All];

    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::First => "first",
            Self::Last => "last",
            Self::All => "all",
        }
    }
}

impl From<Keep> for Duplicates {
    fn from(keep: Keep) -> Self {
        match keep {
            Keep::Error => Self::Error,
            Keep::First => Self::First,
            Keep::Last => Self::Last,
            Keep::All => Self::All,
        }
    }
}

impl FromStr for Keep {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let found = Self::ALL.iter().find(|keep| keep.name().eq_ignore_ascii_case(text));
        found.copied().ok_or("it must be error, first, last or all")
    }
}

/// The settings of a build or a merge.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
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
    pub force: bool,
    #[serde(flatten)]
    pub network: Network,
}

impl Settings {
    pub(crate) fn options(&self) -> BuildOptions {
        let options = BuildOptions::new().duplicates(self.duplicates.unwrap_or_default().into());
        let options = self.seed.iter().fold(options, |it, seed| it.seed(seed.0));
        let options = self.min_records.iter().fold(options, |it, count| it.min_records(count.0));
        let options = self.memory.iter().fold(options, |it, size| it.memory(size.0));
        let options = self.page_size.iter().fold(options, |it, size| it.page_size(size.0));
        let options = self.read_size.iter().fold(options, |it, size| it.read_size(size.0));
        let options = self.compress.into_iter().fold(options, BuildOptions::compression);
        self.hit.iter().copied().fold(options, BuildOptions::hit)
    }
}

/// The settings for opening a file.
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ReadSettings {
    #[serde(deserialize_with = "request::optional")]
    pub cache_size: Option<ByteSize>,
    #[serde(flatten)]
    pub network: Network,
}

impl ReadSettings {
    pub(crate) fn cache_bytes(&self) -> u64 {
        self.cache_size.map_or(DEFAULT_CACHE_SIZE, |size| size.0)
    }
}

impl From<&Network> for ReadSettings {
    fn from(network: &Network) -> Self {
        Self { cache_size: None, network: network.clone() }
    }
}
