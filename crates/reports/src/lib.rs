#![doc = include_str!("../README.md")]

pub mod analyze;
pub mod audit;
pub mod compare;
pub mod dist;
mod failure;
mod front_end;
pub mod message;
pub mod peterson;
pub mod plan;
mod reply;
pub mod request;
pub mod series;
pub mod show;
pub mod simulate;
pub mod table;
pub mod trace;
pub mod variant;

pub use failure::{Cancelled, Failure, Fault};
pub use front_end::{FrontEnd, Reporter, Silent, Stage};
pub use message::{Message, Spelling};
pub use reply::Reply;
