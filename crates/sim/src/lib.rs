#![doc = include_str!("../README.md")]
//!
//! # Where to start
//!
//! - [`Table`] is a simple implementation of linear probing with buckets, used as a reference.
//! - [`Simulation`] fills many random tables and measures every statistic.
//! - [`SchemeSimulation`] measures other probing schemes, probe limits and deletions.
//! - [`Auditor`] tests whether a hash function spreads a [`KeySet`] as well as a random one would.
//! - [`audit_hasher`] does the same for any `BuildHasher`, in one call.

mod audit;
mod counting;
mod error;
#[doc(hidden)]
pub mod estimates;
mod filling;
mod histogram;
mod layout;
mod measurements;
mod memory;
mod null;
mod progress;
mod random;
mod repeats;
mod scheme_simulation;
mod schemes;
mod simulation;
mod table;
mod trials;

pub use audit::{
    Audit, Auditor, Costs, HashFunction, HasherAudit, KeySet, KeySetBuilder, Reduction, Survey,
    Verdict, audit_hasher,
};
pub use error::Error;
pub use histogram::Histogram;
pub use linprobe_model::{
    BucketCount, BucketSize, Copies, KeyCount, Load, Policy, ProbeLimit, Shape, Statistic,
};
pub use measurements::Measurements;
pub use scheme_simulation::{Checkpoint, SchemeOutcome, SchemeSimulation};
pub use schemes::{Deletion, Probing};
pub use simulation::{Observation, Outcome, Simulation};
pub use table::{Insertion, Move, Search, Table, Wrap};
