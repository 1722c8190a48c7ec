//! A cursor over all occupied slots. Iterating, dropping, cloning and resizing all use it.

use core::{
    mem,
    ptr::{self, NonNull},
};

use super::{group::Group, slot::Slot};
use crate::load::WINDOW;

/// The slots that a scan takes at a time, as the bits of a word. The end of a word is a
/// mispredicted branch, so the fewer words the better.
pub const STRIDE: usize = u64::BITS as usize;

/// Gives the first `len` slots that have a tag, in order. It borrows nothing: its owner keeps the
/// storage alive, and the tags of those still to come unchanged.
#[derive(Clone)]
pub struct Scan {
    /// The tag and the slot that follow those of `occupied`.
    next_tag: *const u8,
    next_slot: *mut u8,
    occupied: u64,
    remaining: usize,
}

// SAFETY: a scan is only a position. Its owner has a `PhantomData` for the access that it gives.
unsafe impl Send for Scan {}
// SAFETY: as for `Send`.
unsafe impl Sync for Scan {}

impl Scan {
    pub const EMPTY: Self =
        Self { next_tag: ptr::null(), next_slot: ptr::null_mut(), occupied: 0, remaining: 0 };

    /// # Safety
    ///
    /// At least `len` tags are set. There is one window of them, or else [`STRIDE`] bytes can be
    /// read past the last. What a scan finds there comes after the last entry, so it is never used.
    #[inline]
    pub unsafe fn new(tags: NonNull<u8>, slots: NonNull<u8>, slot_size: usize, len: usize) -> Self {
        // SAFETY: the caller's promise.
        let first = Group::load(unsafe { tags.cast().as_ref() }).occupied_bits();
        Self {
            next_tag: tags.as_ptr().wrapping_add(WINDOW),
            next_slot: slots.as_ptr().wrapping_add(WINDOW.wrapping_mul(slot_size)),
            occupied: u64::from(first) << (STRIDE - WINDOW),
            remaining: len,
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.remaining
    }

    /// # Safety
    ///
    /// The storage holds entries of type `T`, and is as the scan needs it.
    #[inline]
    pub unsafe fn next<T>(&mut self) -> Option<Slot<T>> {
        // SAFETY: the caller's promise.
        unsafe { self.next_with_tag() }.map(|(slot, _)| slot)
    }

    /// # Safety
    ///
    /// As for [`next`](Self::next).
    #[inline]
    pub unsafe fn next_with_tag<T>(&mut self) -> Option<(Slot<T>, *const u8)> {
        self.remaining = self.remaining.checked_sub(1)?;
        while self.occupied == 0 {
            // SAFETY: an entry remains, so `next_tag` is a slot's, in a table of several windows.
            self.occupied = occupied_bits(unsafe { &*self.next_tag.cast() });
            self.next_tag = self.next_tag.wrapping_add(STRIDE);
            self.next_slot = self.next_slot.cast::<T>().wrapping_add(STRIDE).cast();
        }
        let bit = self.occupied.trailing_zeros() as usize;
        self.occupied &= self.occupied - 1;
        let slot = self.next_slot.cast::<T>().wrapping_sub(STRIDE).wrapping_add(bit);
        let tag = self.next_tag.wrapping_sub(STRIDE).wrapping_add(bit);
        // SAFETY: the slot of a tag is in the allocation.
        Some((Slot::new(unsafe { NonNull::new_unchecked(slot) }), tag))
    }

    /// # Safety
    ///
    /// As for [`next`](Self::next), and nothing else drops or reads the remaining entries.
    pub unsafe fn drop_all<T>(mut self) {
        if mem::needs_drop::<T>() {
            // SAFETY: the caller's promise.
            while let Some(entry) = unsafe { self.next::<T>() } {
                // SAFETY: a scan gives each entry once.
                unsafe { entry.drop_in_place() }
            }
        }
    }
}

/// Has bit i if slot i has a tag.
#[inline(always)]
pub fn occupied_bits(windows: &[[u8; WINDOW]; STRIDE / WINDOW]) -> u64 {
    let bits = |i: usize| u64::from(Group::load(&windows[i]).occupied_bits()) << (i * WINDOW);
    bits(0) | bits(1) | bits(2) | bits(3)
}
