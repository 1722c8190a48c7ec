//! One module for each verb: its flags and help, and a `run` that turns them into a request.

pub mod analyze;
pub mod audit;
pub mod compare;
pub mod completions;
pub mod dataset;
pub mod dist;
pub mod file;
mod lookups;
pub mod man_pages;
pub mod peterson;
pub mod plan;
pub mod series;
pub mod simulate;
pub mod trace;
