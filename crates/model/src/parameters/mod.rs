//! The words in which a question is put: a table's shape or load, its policy, and a statistic.

mod budget;
mod budget_checks;
mod load;
mod names;
mod policy;
pub(crate) mod range;
mod shape;
mod statistic;

pub use self::{
    budget::{Budget, Cap, Risk},
    load::Load,
    policy::Policy,
    shape::{BucketCount, BucketSize, KeyCount, Shape},
    statistic::Statistic,
};
