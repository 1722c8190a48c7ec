//! Whether the hash functions are given a key as text or as an integer.

use std::{fmt, str::FromStr};

use linprobe_model::wording;
use linprobe_sim::HashFunction;
use serde::Serialize;

use crate::{Failure, message, message::setting};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum KeyType {
    Text,
    U64,
}

impl KeyType {
    pub const ALL: &[Self] = &[Self::Text, Self::U64];

    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::U64 => "u64",
        }
    }

    pub(super) fn settle(given: Option<Self>, hash: Option<HashFunction>) -> Result<Self, Failure> {
        match (given, hash) {
            (Some(Self::Text), Some(hash @ HashFunction::SplitMix64)) => Err(Failure::input(
                message!("{} hashes only integers; give {}", hash, setting("key_type", Self::U64)),
            )
            .about("key_type")),
            (None, Some(HashFunction::SplitMix64)) => Ok(Self::U64),
            _ => Ok(given.unwrap_or(Self::Text)),
        }
    }
}

impl fmt::Display for KeyType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for KeyType {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        wording::find_by_name(Self::ALL, name)
            .map_err(|choices| wording::unknown_name("key type", name, &choices))
    }
}
