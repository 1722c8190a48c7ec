//! The parameters of a request: a table's shape or load, its policy, a statistic and budgets.

mod budget;
mod budget_checks;
mod copies;
mod load;
mod names;
mod offered_load;
mod policy;
mod probe_limit;
pub(crate) mod range;
mod shape;
mod statistic;

pub use self::{
    budget::{Budget, Cap, DropRate, Risk},
    copies::Copies,
    load::Load,
    offered_load::OfferedLoad,
    policy::Policy,
    probe_limit::ProbeLimit,
    shape::{BucketCount, BucketSize, KeyCount, Shape},
    statistic::Statistic,
};
