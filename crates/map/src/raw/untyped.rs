//! A view of a table without its type parameters, for the slow paths.
//!
//! Growing, rebuilding and repairing only hash entries and move their bytes. So they are compiled
//! once, in this crate, and not again for each type of map. Only three short loops know the type.

use core::{
    marker::PhantomData,
    mem::{self, MaybeUninit},
    ptr::NonNull,
};

use super::{
    allocator::Allocator,
    hop,
    place::Move,
    relocate,
    small::{self, Target},
    storage::Storage,
    table::HashTable,
    tag::VACANT,
};

/// The work that needs a table's hasher. Each method's slots must be that table's.
pub trait Entries {
    /// # Safety
    ///
    /// As for [`relocate::plan`].
    unsafe fn plan(
        &self,
        source: &Storage,
        start: usize,
        occupied: u64,
        target: &Storage,
        out: NonNull<Move>,
    ) -> NonNull<Move>;

    /// # Safety
    ///
    /// As for [`small::copy`].
    unsafe fn copy(
        &self,
        first: NonNull<u8>,
        occupied: &mut u64,
        to: &mut Target<'_>,
    ) -> Option<u64>;

    /// # Safety
    ///
    /// As for [`hop::forward`].
    unsafe fn hop(&self, storage: &mut Storage, last: usize, hole: usize) -> usize;
}

struct Typed<T, H>(H, PhantomData<fn(&T)>);

impl<T, H: Fn(&T) -> u64> Typed<T, H> {
    /// An entry that owns memory usually has a long hash function, so the loops share one copy of it.
    #[inline(always)]
    fn hash(&self, entry: &T) -> u64 {
        if mem::needs_drop::<T>() { self.hash_by_call(entry) } else { self.0(entry) }
    }

    #[inline(never)]
    fn hash_by_call(&self, entry: &T) -> u64 {
        self.0(entry)
    }
}

impl<T, H: Fn(&T) -> u64> Entries for Typed<T, H> {
    unsafe fn plan(
        &self,
        source: &Storage,
        start: usize,
        occupied: u64,
        target: &Storage,
        out: NonNull<Move>,
    ) -> NonNull<Move> {
        // SAFETY: the caller's promise.
        unsafe { relocate::plan(source, start, occupied, target, out, |it| self.hash(it)) }
    }

    unsafe fn copy(
        &self,
        first: NonNull<u8>,
        occupied: &mut u64,
        to: &mut Target<'_>,
    ) -> Option<u64> {
        // SAFETY: the caller's promise.
        unsafe { small::copy(first.cast(), occupied, to, |it| self.hash(it)) }
    }

    unsafe fn hop(&self, storage: &mut Storage, last: usize, hole: usize) -> usize {
        // SAFETY: the caller's promise.
        unsafe { hop::forward(storage, last, hole, |it| self.hash(it)) }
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
        let mut planned = MaybeUninit::<Move>::uninit();
        // SAFETY: the slot has a tag, so exactly one move is written.
        unsafe {
            let out = NonNull::from(&mut planned).cast();
            self.entries.plan(self.storage, index, 1, self.storage, out);
            planned.assume_init().1.home
        }
    }
}
