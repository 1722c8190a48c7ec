//! Iterators over the entries that may have a given hash, for use as a multimap.

use core::{fmt, iter::FusedIterator, marker::PhantomData};

use super::allocator::Allocator;
use super::{
    path::Matches,
    slot::{Slot, StorePermit},
    storage::Storage,
    table::HashTable,
};

/// The slots on a path that have its tag, each of them once.
#[derive(Clone)]
pub(super) struct Candidates<'a> {
    storage: &'a Storage,
    home: usize,
    matches: Matches<'a>,
}

impl<'a> Candidates<'a> {
    #[inline]
    pub fn new(storage: &'a Storage, hash: u64) -> Self {
        let probe = storage.probe(hash);
        let lanes = storage.window(probe.home).matching(probe.tag);
        // SAFETY: the probe and the lanes are this storage's.
        Self { storage, home: probe.home, matches: unsafe { Matches::new(storage, probe, lanes) } }
    }

    /// # Safety
    ///
    /// The storage holds entries of type `T`.
    #[inline]
    unsafe fn next<T>(&mut self) -> Option<Slot<T>> {
        // SAFETY: a match has a slot.
        self.next_index().map(|index| unsafe { self.storage.first_slot().add(index) })
    }

    #[inline]
    pub fn next_index(&mut self) -> Option<usize> {
        loop {
            let index = self.matches.next()?;
            if self.storage.passes(self.home, index) == self.matches.passed {
                return Some(index);
            }
        }
    }
}

impl<T, A: Allocator> HashTable<T, A> {
    /// Iterates over every entry that has this `hash`, and possibly a few that do not.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::new();
    /// for entry in [(7, "oak"), (7, "elm"), (8, "ash")] {
    ///     table.insert_unique(entry.0, entry, |entry| entry.0);
    /// }
    /// assert_eq!(table.iter_hash(7).filter(|entry| entry.0 == 7).count(), 2);
    /// ```
    #[inline]
    pub fn iter_hash(&self, hash: u64) -> IterHash<'_, T> {
        IterHash { candidates: Candidates::new(&self.storage, hash), marker: PhantomData }
    }

    /// Like [`iter_hash`](Self::iter_hash), but mutable. A change must not alter an entry's hash.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::new();
    /// table.insert_unique(7, (7, "oak"), |entry| entry.0);
    /// table.iter_hash_mut(7).for_each(|entry| entry.1 = "elm");
    /// assert!(table.iter().eq([&(7, "elm")]));
    /// ```
    #[inline]
    pub fn iter_hash_mut(&mut self, hash: u64) -> IterHashMut<'_, T> {
        let permit = self.prepare_to_store();
        IterHashMut {
            candidates: Candidates::new(&self.storage, hash),
            permit,
            marker: PhantomData,
        }
    }
}

/// The iterator returned by [`HashTable::iter_hash`].
pub struct IterHash<'a, T> {
    candidates: Candidates<'a>,
    marker: PhantomData<&'a T>,
}

impl<'a, T> Iterator for IterHash<'a, T> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        // SAFETY: the slot has a tag, and the table is borrowed for 'a.
        unsafe { self.candidates.next().map(|slot| slot.as_ref()) }
    }
}

impl<T> FusedIterator for IterHash<'_, T> {}

impl<T> Clone for IterHash<'_, T> {
    fn clone(&self) -> Self {
        Self { candidates: self.candidates.clone(), marker: PhantomData }
    }
}

impl<T: fmt::Debug> fmt::Debug for IterHash<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// The iterator returned by [`HashTable::iter_hash_mut`].
pub struct IterHashMut<'a, T> {
    candidates: Candidates<'a>,
    permit: StorePermit,
    marker: PhantomData<&'a mut T>,
}

impl<'a, T> Iterator for IterHashMut<'a, T> {
    type Item = &'a mut T;

    #[inline]
    fn next(&mut self) -> Option<&'a mut T> {
        // SAFETY: the slot has a tag and comes once, and the table is exclusively borrowed for 'a.
        unsafe { self.candidates.next().map(|slot| slot.writable(self.permit).as_mut()) }
    }
}

impl<T> FusedIterator for IterHashMut<'_, T> {}

impl<T: fmt::Debug> fmt::Debug for IterHashMut<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        IterHash::<T> { candidates: self.candidates.clone(), marker: PhantomData }.fmt(f)
    }
}
