//! Tests of the model and the planner, through the public API.

mod closed_forms;
mod common;
mod errata;
mod exact;
mod lcfs;
mod numbers;
mod packed;
mod paper_finite;
mod paper_limit;
mod plan;
mod properties;
mod rational;
mod reference;
mod roots;
mod total;
mod traits;
mod variants;
mod worst;
