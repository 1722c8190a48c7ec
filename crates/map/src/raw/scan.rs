//! The walk over all entries, on which iterating, dropping, cloning and resizing rest.

use core::{
    mem,
    ptr::{self, NonNull},
};

use super::{
    group::{BUCKET_SIZE, Control},
    storage::Storage,
};

/// The buckets whose lanes fit in one word. The end of a word is a mispredicted branch, so the
/// fewer words the better.
const STRIDE: usize = 4;

/// Gives the first `len` slots of a [`Storage`] that have a tag, in order. It borrows nothing: its
/// owner keeps the storage alive and its tags unchanged.
#[derive(Clone)]
pub struct Scan {
    next_control: *const Control,
    /// The slot that follows those of `occupied`.
    next_slot: *mut u8,
    occupied: u64,
    remaining: usize,
}

// SAFETY: a scan is only a position. Its owner has a `PhantomData` for the access that it gives.
unsafe impl Send for Scan {}
// SAFETY: as for `Send`.
unsafe impl Sync for Scan {}

impl Scan {
    /// The bytes after the last control that a scan may read. What it finds there comes after the
    /// last entry, so it is never used.
    pub const OVERREAD: usize = (STRIDE - 1) * size_of::<Control>();

    pub const EMPTY: Self =
        Self { next_control: ptr::null(), next_slot: ptr::null_mut(), occupied: 0, remaining: 0 };

    #[inline]
    pub fn new(storage: &Storage) -> Self {
        Self {
            next_control: storage.first_control().as_ptr(),
            next_slot: storage.first_slot().as_ptr(),
            occupied: 0,
            remaining: storage.len,
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.remaining
    }

    /// # Safety
    ///
    /// The storage holds entries of type `T`, and is alive with its tags unchanged.
    #[inline]
    pub unsafe fn next<T>(&mut self) -> Option<NonNull<T>> {
        self.remaining = self.remaining.checked_sub(1)?;
        while self.occupied == 0 {
            for bucket in 0..STRIDE {
                // SAFETY: an entry remains, so `next_control` is a bucket's, and the `OVERREAD`
                // bytes after any control are initialised.
                let control = unsafe { &*self.next_control.add(bucket) };
                self.occupied |= u64::from(control.occupied().bits()) << (bucket * BUCKET_SIZE);
            }
            self.next_control = self.next_control.wrapping_add(STRIDE);
            self.next_slot = self.next_slot.cast::<T>().wrapping_add(STRIDE * BUCKET_SIZE).cast();
        }
        let index = self.occupied.trailing_zeros() as usize;
        self.occupied &= self.occupied - 1;
        let first = self.next_slot.cast::<T>().wrapping_sub(STRIDE * BUCKET_SIZE);
        // SAFETY: the slot of a tag is in the allocation.
        Some(unsafe { NonNull::new_unchecked(first).add(index) })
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
