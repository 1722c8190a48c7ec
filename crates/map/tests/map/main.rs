//! Tests of the map, the set and the table, through the public API.

mod batch;
mod common;
mod costs;
mod drop_in;
mod hostile_input;
mod model;
mod safety;
#[cfg(feature = "serde")]
mod serde;
mod table;
mod work;
