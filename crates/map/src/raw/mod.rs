//! The hash table under the map and the set. It holds all the unsafe code, and exports a safe API.
//!
//! # Terms
//!
//! - A key's *home* is the slot that its hash picks, and its *tag* is one byte of its hash.
//! - A *window* is 16 consecutive slots. A search compares a window's 16 tags at once.
//! - An entry normally lies in the window that starts at its home. If no room can be made there, it
//!   goes in the first later window that has room, and is called *far*.
//! - Each 16 homes share a *counter* of the far entries that have passed a window starting there.
//! - The *ledger* holds the totals that decide when the counters are recomputed.
//!
//! # Invariants
//!
//! These hold between calls:
//!
//! 1. A slot is initialised if and only if it has a tag, and `len` counts those slots. This holds
//!    whatever `Hash`, `Eq`, `Clone` and `Drop` do, because memory safety depends on it.
//! 2. The storage came from the table's allocator, and its destructor is valid for every entry. So
//!    every path that stores a value, or lends one mutably, must first call `prepare_to_store`. The
//!    types in [`slot`] enforce this. Memory safety depends on these first two invariants alone.
//! 3. If a far entry has passed a window, that window's counter is above zero. A search stops at the
//!    first window whose counter is zero, so correct answers depend on this.
//! 4. A counter can be too high only after a rebuild, or after a removal that the ledger has
//!    recorded. After enough such removals the counters are recomputed, so costs level off when keys
//!    are repeatedly inserted and removed.

#![allow(unsafe_code)]

mod allocator;
mod batch;
mod bucket;
mod clone;
mod entry;
mod extract;
mod group;
mod hints;
mod hop;
mod insert;
mod iter;
mod iter_hash;
mod layout;
mod ledger;
mod no_memory;
mod owned;
#[cfg(feature = "rayon")]
pub mod parallel;
mod path;
mod place;
#[cfg(all(test, not(oldest_rust)))]
mod predictions;
mod rebuild;
mod relocate;
mod repair;
mod resize;
mod room;
mod scan;
mod scatter;
mod search;
mod slot;
mod small;
mod stats;
mod storage;
mod sweep;
mod table;
mod tag;
#[cfg(test)]
mod tests;
mod untyped;

pub(crate) use self::{
    allocator::{Allocator, Global},
    extract::Extract,
    iter::PairsMut,
};
pub use self::{
    bucket::{IterBuckets, IterHashBuckets},
    entry::{AbsentEntry, Entry, OccupiedEntry, VacantEntry},
    extract::ExtractIf,
    iter::{Drain, IntoIter, Iter, IterMut},
    iter_hash::{IterHash, IterHashMut},
    table::HashTable,
};
