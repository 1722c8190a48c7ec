//! The table under the map and the set, and the only unsafe code. What it exports is safe.
//!
//! A *window* is 16 slots in a row. An entry lies in the window that starts at its home slot or,
//! if no room could be made there, *far*: in the first window of its path that had room.
//! Three things hold between calls:
//!
//! 1. A slot is initialised if and only if it has a tag, and `len` counts those slots. Memory
//!    safety rests on this alone, so it holds whatever `Hash`, `Eq`, `Clone` and `Drop` do.
//! 2. A window that a far entry has passed has a counter above zero. Searches rest on this.
//! 3. A counter is too high only after a rebuild, or a removal that the ledger has noted. Enough of
//!    those bring a mending, so costs level off under churn.

#![allow(unsafe_code)]

mod batch;
mod clone;
mod entry;
mod extract;
mod group;
mod hints;
mod hop;
mod insert;
mod iter;
mod iter_hash;
#[cfg(all(test, not(oldest_rust)))]
mod laws;
mod layout;
mod ledger;
mod mend;
mod no_memory;
mod path;
mod rebuild;
mod relocate;
mod resize;
mod room;
mod scan;
mod scatter;
mod search;
mod slot;
mod stats;
mod storage;
mod sweep;
mod table;
mod tag;
#[cfg(test)]
mod tests;

pub use self::{
    entry::{AbsentEntry, Entry, OccupiedEntry, VacantEntry},
    extract::ExtractIf,
    iter::{Drain, IntoIter, Iter, IterMut},
    iter_hash::{IterHash, IterHashMut},
    table::HashTable,
};
pub(crate) use self::{extract::Extract, iter::PairsMut};
