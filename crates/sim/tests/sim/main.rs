//! Tests of the reference table, simulation and the audit, through the public API.

mod audit;
mod common;
mod estimates;
mod hashes;
mod plans;
mod schemes;
mod simulation;
mod table;
mod traits;
