//! Reads a data set.

mod batch;
mod dataset;
mod options;
mod scan;
mod shard;
mod snapshot;
mod verify;

pub use self::{dataset::Dataset, options::Options, snapshot::Snapshot};
