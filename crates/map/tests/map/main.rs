//! Tests of the map, the set and the table, through the public API.

#[cfg(feature = "allocator-api2")]
mod allocators;
mod batch;
mod common;
mod costs;
mod drop_in;
#[cfg(feature = "equivalent")]
mod equivalent;
mod hostile_input;
mod model;
#[cfg(feature = "rayon")]
mod parallel;
mod safety;
#[cfg(feature = "serde")]
mod serde;
mod table;
mod work;
