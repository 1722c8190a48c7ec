//! The words in which a question is put: a table's shape or load, its policy, and a statistic.

mod load;
mod policy;
mod shape;
mod statistic;

pub use self::{
    load::Load,
    policy::Policy,
    shape::{BucketCount, BucketSize, KeyCount, Shape},
    statistic::Statistic,
};

/// The limit model's reach.
pub(crate) const LARGEST_LIMIT_BUCKET: u64 = 4096;
pub(crate) const HIGHEST_LIMIT_LOAD: f64 = 0.9999;
