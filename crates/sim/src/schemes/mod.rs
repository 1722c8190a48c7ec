//! Hash tables with different probing schemes and ways to delete, behind one interface.
//!
//! A key is its own 64-bit hash. `shifting` is linear probing that moves keys back on deletion.
//! `marking` leaves a tombstone or a counter instead, and works with each probe sequence in
//! `sequences`. `swiss` and `two_choice` are schemes of their own.

mod buckets;
mod design;
mod marking;
mod names;
mod sequences;
mod shifting;
mod swiss;
#[cfg(test)]
mod tests;
mod two_choice;

pub(crate) use self::design::Design;
pub use self::names::{Deletion, Probing};

/// Costs are the buckets that a search passes, which is one fewer than it reads.
pub(crate) trait Scheme {
    /// Inserts `key`, which may be a copy of a stored key. If there is no room within the probe
    /// limit, one key is dropped.
    fn insert(&mut self, key: u64);

    /// Removes `key`, unless it was dropped.
    fn remove(&mut self, key: u64);

    /// Calls `visit` with each stored key and the cost of finding it.
    fn for_each(&self, visit: &mut dyn FnMut(u64, usize));

    /// The cost of searching for an absent `key`, or `None` if the search never ends. In one
    /// table, either every such search ends or none does.
    fn miss(&self, key: u64) -> Option<usize>;

    /// The same for a search that stops early, which only Robin Hood allows.
    fn early_miss(&self, _key: u64) -> Option<usize> {
        None
    }

    /// The number of keys stored.
    fn stored(&self) -> usize;

    fn tombstones(&self) -> usize {
        0
    }
}
