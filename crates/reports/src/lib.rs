#![doc = include_str!("../README.md")]

pub mod analyze;
pub mod audit;
mod failure;
pub mod flags;
mod front;
pub mod law;
pub mod plan;
mod reply;
pub mod series;
pub mod show;
pub mod simulate;

pub use failure::{Failure, Fault};
pub use front::{Front, Reporter, Silent, Stage};
pub use reply::Reply;
