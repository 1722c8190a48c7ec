//! What a linear probing hash table with buckets will cost, before it is built.
//!
//! The laws are those of Janson and Viola, *A unified approach to linear probing hashing with
//! buckets* (2014). An [`ExactModel`] describes a table of a given size, and a [`LimitModel`] one
//! so large that only its bucket size and load matter. Each gives a [`Distribution`] for each
//! [`Statistic`]. For small tables, a [`RationalModel`] gives the same laws as fractions.
//! A [`Planner`] goes the other way, from a budget to a table.
//!
//! ```
//! use linprobe_model::{BucketSize, LimitModel, Statistic};
//!
//! let model = LimitModel::new(BucketSize::new(20)?, "0.9".parse()?)?;
//! let fcfs = model.distribution(Statistic::DisplacementFcfs)?;
//! let robin_hood = model.distribution(Statistic::DisplacementRobinHood)?;
//!
//! // A hit reads one bucket more than the key's displacement.
//! assert_eq!(format!("{:.3}", fcfs.mean() + 1.0), "1.144");
//! assert!(robin_hood.quantile(0.999)? < fcfs.quantile(0.999)?);
//! # Ok::<(), linprobe_model::Error>(())
//! ```
//!
//! Every probability, tail, mean and variance of 10⁻¹⁰⁰ or more is within 10⁻⁹ of the truth,
//! relatively; for a real table of over 20,000 slots it may instead be within 10⁻¹⁴. Parameters
//! for which that is not assured give an [`Error`].

mod error;
mod exact;
mod law;
mod limit;
mod model;
mod numeric;
mod parameters;
mod plan;
mod rational;

pub use error::Error;
pub use exact::ExactModel;
pub use law::distribution::Distribution;
pub use limit::{BlockLaw, LimitModel};
pub use model::Model;
pub use numeric::{
    complex::Complex, fraction::Rational, poisson::poisson_probabilities, tree::tree_function,
};
pub use parameters::{BucketCount, BucketSize, KeyCount, Load, Policy, Shape, Statistic};
pub use plan::{Binding, Budget, Cap, Plan, Planner, Risk};
pub use rational::{RationalDistribution, RationalModel};
