//! What the hashes are given of each key.

use linprobe_sim::HashFunction;
use serde::Serialize;

use crate::Failure;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum KeyType {
    Text,
    U64,
}

impl KeyType {
    pub fn settle(given: Option<Self>, hash: Option<HashFunction>) -> Result<Self, Failure> {
        match (given, hash) {
            (Some(Self::Text), Some(hash @ HashFunction::SplitMix64)) => Err(Failure::input(
                format!("{hash} takes integers and no text; give --key-type u64"),
            )),
            (None, Some(HashFunction::SplitMix64)) => Ok(Self::U64),
            _ => Ok(given.unwrap_or(Self::Text)),
        }
    }
}
