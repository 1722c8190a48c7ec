#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

#[cfg(feature = "equivalent")]
mod by_equivalent;
#[cfg(doctest)]
mod compile_fail;
mod forward;
pub mod hash_map;
pub mod hash_set;
pub mod hash_table;
mod hasher;
#[cfg(feature = "allocator-api2")]
mod in_allocator;
mod load;
mod raw;
#[cfg(feature = "serde")]
mod serde;
mod stats;

#[doc(no_inline)]
pub use alloc::collections::TryReserveError;

#[cfg(feature = "equivalent")]
pub use equivalent::Equivalent;

#[doc(inline)]
pub use self::{hash_map::HashMap, hash_set::HashSet, hash_table::HashTable};
pub use self::{load::MaxLoadError, stats::ProbeStats};
