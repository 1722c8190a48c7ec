//! The symbolic method for linear probing with buckets: specify a class of tables, and get its
//! exact counts.
//!
//! The constructions and formulas are those of Janson and Viola, *A unified approach to linear
//! probing hashing with buckets* (2014). Names in code type, such as `TU1`, are its LaTeX labels.
//!
//! - A [`Series`] is a generating function in z, w and q, cut off at an [`Order`].
//! - `+`, `*`, [`seq`], [`bucket`], [`add`], [`pos`], [`mark`], [`pos_q`] and [`mark_q`] build
//!   classes, and [`solve`] and [`solve_system`] take recursive specifications.
//! - [`GeneratingFunction`] has the paper's own, by name; [`fcfs`] has its second way to FCFS.
//! - [`exact`] and [`asymptotic`] have its explicit formulas, with [`ramanujan_q`],
//!   [`tree_polynomial`] and the [`poisson`] transform.
//!
//! ```
//! use linprobe_symbolic::{GeneratingFunction, Order, pos_q, seq};
//!
//! // A miss starts at some position of the last cluster: U = Seq(C) * Pos_q(C).
//! let (bucket_size, order) = (2, Order::new(3, 5)?);
//! let cluster = GeneratingFunction::N(0).expand(bucket_size, order)?;
//! let miss = seq(&cluster)? * pos_q(&cluster);
//! assert_eq!(miss, GeneratingFunction::U.expand(bucket_size, order)?);
//!
//! // Of the 27 tables of 3 buckets with 3 keys, 7 have a given bucket full.
//! assert_eq!(miss.counts(3, 3)?, [20, 7].map(Into::into));
//! # Ok::<(), linprobe_symbolic::Error>(())
//! ```

pub mod asymptotic;
mod constructions;
mod error;
pub mod exact;
pub mod fcfs;
mod integer;
mod named;
mod order;
pub mod poisson;
mod polynomial;
mod series;
mod solve;
mod special;

pub use constructions::{add, bucket, mark, mark_q, pos, pos_q, seq};
pub use error::Error;
pub use linprobe_model::Rational;
pub use named::GeneratingFunction;
pub use order::Order;
pub use series::Series;
pub use solve::{solve, solve_system};
pub use special::{ramanujan_q, tree_polynomial};
