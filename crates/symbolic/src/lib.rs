#![doc = include_str!("../README.md")]
//!
//! # Where to start
//!
//! - A [`Series`] is a generating function in z, w and q, cut off at an [`Order`].
//! - `+`, `*`, [`seq`], [`bucket`], [`add`], [`pos`], [`mark`], [`pos_q`] and [`mark_q`] build
//!   classes, and [`solve`] and [`solve_system`] take recursive specifications.
//! - [`GeneratingFunction`] has the paper's own, by name; [`fcfs`] has its second way to FCFS.
//! - [`exact`] and [`asymptotic`] have its explicit formulas, with [`ramanujan_q`],
//!   [`tree_polynomial`] and the [`poisson`] transform.
//!
//! Names in code type, such as `TU1`, are the paper's LaTeX labels.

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
