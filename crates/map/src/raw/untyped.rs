//! A view of a table without its type parameters, for the slow paths.
//!
//! Growing, rebuilding, repairing and hopping only hash entries and move their bytes. So they are
//! compiled once, in this crate, and not again for each type of map.

use core::{marker::PhantomData, ptr::NonNull};

use super::{allocator::Allocator, storage::Storage, table::HashTable, tag::VACANT};

/// Hashes the entry in a slot.
pub trait SlotHasher {
    /// # Safety
    ///
    /// `slot` holds an entry of the table that this was made for.
    unsafe fn hash(&self, slot: NonNull<u8>) -> u64;
}

struct Typed<T, H>(H, PhantomData<fn(&T)>);

impl<T, H: Fn(&T) -> u64> SlotHasher for Typed<T, H> {
    unsafe fn hash(&self, slot: NonNull<u8>) -> u64 {
        // SAFETY: the caller's promise.
        self.0(unsafe { slot.cast().as_ref() })
    }
}

pub struct Untyped<'a> {
    /// It came from `allocator`, and so must any storage that replaces it.
    pub storage: &'a mut Storage,
    pub allocator: &'a dyn Allocator,
    pub hasher: &'a dyn SlotHasher,
}

impl<T, A: Allocator> HashTable<T, A> {
    #[inline(always)]
    pub(super) fn untyped<R>(
        &mut self,
        hasher: impl Fn(&T) -> u64,
        work: impl FnOnce(&mut Untyped<'_>) -> R,
    ) -> R {
        let (owned, hasher) = (&mut self.storage, &Typed(hasher, PhantomData));
        work(&mut Untyped { storage: &mut owned.raw, allocator: &owned.allocator, hasher })
    }
}

impl Untyped<'_> {
    /// The home of the entry at `index`.
    #[inline(always)]
    pub fn home_of(&self, index: usize) -> usize {
        assert!(self.storage.tags()[index] != VACANT);
        // SAFETY: the slot has a tag.
        self.storage.probe(unsafe { self.hasher.hash(self.storage.slot_bytes(index)) }).home
    }
}

/// Copies an entry of `size` bytes. The common sizes need no call of `memcpy`.
///
/// # Safety
///
/// As for `copy_nonoverlapping`.
#[inline(always)]
pub unsafe fn copy_entry(from: NonNull<u8>, to: NonNull<u8>, size: usize) {
    // SAFETY: the caller's promise.
    unsafe {
        match size {
            16 => from.copy_to_nonoverlapping(to, 16),
            8 => from.copy_to_nonoverlapping(to, 8),
            4 => from.copy_to_nonoverlapping(to, 4),
            24 => from.copy_to_nonoverlapping(to, 24),
            32 => from.copy_to_nonoverlapping(to, 32),
            _ => from.copy_to_nonoverlapping(to, size),
        }
    }
}
