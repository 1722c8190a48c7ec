#![doc = include_str!("../README.md")]
//!
//! # Where to start
//!
//! - An [`ExactModel`] describes a table of a given [`Shape`], and a [`LimitModel`] one so large
//!   that only its bucket size and [`Load`] matter. Each gives a [`Distribution`] for each
//!   [`Statistic`].
//! - For small tables, a [`RationalModel`] gives the same distributions as exact fractions.
//! - A [`PackedModel`] is for records of different lengths, in blocks of bytes.
//! - [`ProbeLimitModel`], [`RepeatedKeysModel`] and [`DoubleHashingModel`] describe large tables
//!   that drop keys, store them more than once, or do not probe linearly.
//! - A [`Planner`] goes the other way, from a [`Budget`] to a table. A [`LimitPlanner`] does so for
//!   a probe limit or repeated keys.

mod error;
mod exact;
#[doc(hidden)]
pub mod index;
mod law;
mod lcfs;
mod limit;
mod model;
mod numeric;
mod packed;
mod parameters;
mod plan;
mod progress;
mod rational;
#[cfg(test)]
mod sweep;
mod variants;
#[doc(hidden)]
pub mod wording;

pub use error::Error;
pub use exact::ExactModel;
pub use law::distribution::Distribution;
pub use limit::{BlockLaw, LimitModel};
pub use model::Model;
pub use numeric::{
    complex::Complex, fraction::Rational, poisson::poisson_probabilities, tree::tree_function,
};
pub use packed::PackedModel;
pub use parameters::{
    BucketCount, BucketSize, Budget, Cap, Copies, DropRate, KeyCount, Load, OfferedLoad, Policy,
    ProbeLimit, Risk, Shape, Statistic,
};
pub use plan::{Basis, Binding, LimitPlan, LimitPlanner, Plan, Planner};
pub use rational::{RationalDistribution, RationalModel};
pub use variants::{
    double_hashing::DoubleHashingModel, probe_limit::ProbeLimitModel, repeated::RepeatedKeysModel,
};
