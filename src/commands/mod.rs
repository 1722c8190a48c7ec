//! One module for each verb, with its arguments, its `run` and its report.

pub mod analyze;
pub mod audit;
pub mod completions;
pub mod dist;
pub mod file;
pub mod man_pages;
pub mod peterson;
pub mod plan;
pub mod series;
pub mod simulate;
pub mod trace;
