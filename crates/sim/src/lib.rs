//! Real tables to set beside the model of [`linprobe_model`].
//!
//! - [`Table`] is linear probing with buckets at its plainest: the reference for all else.
//! - [`Simulation`] fills many random tables and measures every statistic.
//! - [`Auditor`] tells whether a hash spreads a [`KeySet`] as well as a random one would.
//!
//! ```
//! use linprobe_model::{BucketCount, BucketSize, KeyCount, Shape, Statistic};
//! use linprobe_sim::Simulation;
//!
//! let shape = Shape::new(BucketSize::new(20)?, BucketCount::new(500)?, KeyCount::new(9000))?;
//! let outcome = Simulation::new(shape).trials(200).seed(7).run()?;
//! let hit = outcome.get(Statistic::DisplacementFcfs).expect("the table holds keys");
//! assert!((hit.histogram().mean() - 0.142).abs() < 0.01);
//! # Ok::<(), linprobe_sim::Error>(())
//! ```

mod audit;
mod counting;
mod error;
mod histogram;
mod layout;
mod measurements;
mod memory;
mod random;
mod simulation;
mod table;

pub use audit::{
    Audit, Auditor, Costs, HashFunction, KeySet, KeySetBuilder, Reduction, Survey, Verdict,
};
pub use error::Error;
pub use histogram::Histogram;
pub use linprobe_model::{BucketCount, BucketSize, KeyCount, Policy, Shape, Statistic};
pub use measurements::Measurements;
pub use simulation::{Observation, Outcome, Simulation};
pub use table::{Insertion, Move, Search, Table, Wrap};
