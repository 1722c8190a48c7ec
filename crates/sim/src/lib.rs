#![doc = include_str!("../README.md")]
//!
//! # Where to start
//!
//! - [`Table`] is linear probing with buckets at its plainest: the reference for all else.
//! - [`Simulation`] fills many random tables and measures every statistic.
//! - [`Auditor`] tells whether a hash spreads a [`KeySet`] as well as a random one would.
//! - [`audit_hasher`] tells the same of any `BuildHasher`, in one call.

mod audit;
mod counting;
mod error;
mod filling;
mod histogram;
mod layout;
mod measurements;
mod memory;
mod progress;
mod random;
mod simulation;
mod table;
mod trials;

pub use audit::{
    Audit, Auditor, Costs, HashFunction, HasherAudit, KeySet, KeySetBuilder, Reduction, Survey,
    Verdict, audit_hasher,
};
pub use error::Error;
pub use histogram::Histogram;
pub use linprobe_model::{BucketCount, BucketSize, KeyCount, Policy, Shape, Statistic};
pub use measurements::Measurements;
pub use simulation::{Observation, Outcome, Simulation};
pub use table::{Insertion, Move, Search, Table, Wrap};
