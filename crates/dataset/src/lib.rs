#![doc = include_str!("../README.md")]
//!
//! # Where to start
//!
//! - A [`Dataset`] looks up keys in its current [`Snapshot`], and can move to newer ones.
//! - A [`Writer`] makes new versions, from a [`Draft`] or by compacting or rolling back.
//!
//! # Terms
//!
//! A version is a list of *layers*. The oldest is the *base*, and each update adds a *delta* on top. A
//! layer is split into *shards* by a hash of the key, and each shard is one hash file.

mod error;
mod filter;
mod history;
mod manifest;
mod names;
mod read;
mod storage;
mod version;
mod write;

pub use linprobe_file::{Compression, Duplicates};

pub use self::{
    error::Error,
    read::{Dataset, Options, Snapshot},
    version::{Operation, Version},
    write::{Draft, Vacuumed, WriteOptions, Writer},
};

/// For linprobe's own front ends and tests. It is outside the compatibility promise.
#[doc(hidden)]
#[allow(missing_docs)]
pub mod internal {
    pub use crate::{
        manifest::{Layer, Manifest, Schema, ShardFile, Span, Tuning},
        storage::{Hook, Step},
        write::{Compaction, Job, Tally},
    };
}
