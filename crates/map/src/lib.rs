#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

#[cfg(doctest)]
mod compile_fail;
mod forward;
pub mod hash_map;
pub mod hash_set;
pub mod hash_table;
mod hasher;
mod load;
mod raw;
#[cfg(feature = "serde")]
mod serde;
mod stats;

#[doc(no_inline)]
pub use alloc::collections::TryReserveError;

#[doc(inline)]
pub use self::{hash_map::HashMap, hash_set::HashSet, hash_table::HashTable};
pub use self::{load::MaxLoadError, stats::ProbeStats};
