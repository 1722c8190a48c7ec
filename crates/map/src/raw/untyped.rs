//! A view of a table without its type parameters, for the slow paths.
//!
//! Growing, rebuilding and repairing only hash entries and move their bytes. So they are compiled
//! once, in this crate, and not again for each type of map. Only three short loops know the type.

use core::{marker::PhantomData, ptr::NonNull};

use super::{allocator::Allocator, hop, small::{self, Target}, storage::Storage, table::HashTable, tag::VACANT};

/// An entry's slot and its hash.
#[derive(Clone, Copy, Default)]
pub struct Hashed {
    pub index: usize,
    pub hash: u64,
}

/// The work that needs a table's hasher. Each method's slots must be that table's.
pub trait Entries {
    /// Hashes slot `start + i` for each bit i of `occupied`. Writes the results from `out` on, and
    /// returns their end.
    ///
    /// # Safety
    ///
    /// Those slots hold entries, and `out` has room.
    unsafe fn hash(
        &self,
        slots: NonNull<u8>,
        start: usize,
        occupied: u64,
        out: NonNull<Hashed>,
    ) -> NonNull<Hashed>;

    /// # Safety
    ///
    /// As for [`small::copy`].
    unsafe fn copy(&self, first: NonNull<u8>, occupied: &mut u64, to: &mut Target<'_>) -> Option<u64>;

    /// # Safety
    ///
    /// As for [`hop::forward`].
    unsafe fn hop(&self, storage: &mut Storage, last: usize, hole: usize) -> usize;
}

struct Typed<T, H>(H, PhantomData<fn(&T)>);

impl<T, H: Fn(&T) -> u64> Entries for Typed<T, H> {
    unsafe fn hash(
        &self,
        slots: NonNull<u8>,
        start: usize,
        mut occupied: u64,
        mut out: NonNull<Hashed>,
    ) -> NonNull<Hashed> {
        while occupied != 0 {
            let index = start + occupied.trailing_zeros() as usize;
            occupied &= occupied - 1;
            // SAFETY: the caller's promise.
            unsafe {
                out.write(Hashed { index, hash: self.0(slots.cast::<T>().add(index).as_ref()) });
                out = out.add(1);
            }
        }
        out
    }

    unsafe fn copy(&self, first: NonNull<u8>, occupied: &mut u64, to: &mut Target<'_>) -> Option<u64> {
        // SAFETY: the caller's promise.
        unsafe { small::copy(first.cast(), occupied, to, &self.0) }
    }

    unsafe fn hop(&self, storage: &mut Storage, last: usize, hole: usize) -> usize {
        // SAFETY: the caller's promise.
        unsafe { hop::forward(storage, last, hole, &self.0) }
    }
}

pub struct Untyped<'a> {
    /// It came from `allocator`, and so must any storage that replaces it.
    pub storage: &'a mut Storage,
    pub allocator: &'a dyn Allocator,
    pub entries: &'a dyn Entries,
}

impl<T, A: Allocator> HashTable<T, A> {
    #[inline(always)]
    pub(super) fn untyped<R>(
        &mut self,
        hasher: impl Fn(&T) -> u64,
        work: impl FnOnce(&mut Untyped<'_>) -> R,
    ) -> R {
        let (owned, entries) = (&mut self.storage, &Typed(hasher, PhantomData));
        work(&mut Untyped { storage: &mut owned.raw, allocator: &owned.allocator, entries })
    }
}

impl Untyped<'_> {
    /// The home of the entry at `index`.
    #[inline(always)]
    pub fn home_of(&self, index: usize) -> usize {
        assert!(self.storage.tags()[index] != VACANT);
        let mut hashed = Hashed::default();
        // SAFETY: the slot has a tag.
        unsafe { self.entries.hash(self.storage.first_byte(), index, 1, (&mut hashed).into()) };
        self.storage.probe(hashed.hash).home
    }
}
