//! Pointers to slots, and the permit that is needed to store a value through one.
//!
//! A table is covariant in its entry type, so its storage may hold the destructor of a subtype.
//! Running that destructor on a value of the supertype would be unsound, so the destructor must be
//! replaced before a new value is stored. `HashTable::prepare_to_store` does that, and returns a
//! [`StorePermit`]. Every pointer to an entry is a [`Slot`], which allows a store only with a permit.

use core::ptr::NonNull;

/// Proof that the table's destructor matches its current entry type. It has size zero.
///
/// A permit is valid while the table stays exclusively borrowed, since its type cannot change then.
#[derive(Clone, Copy)]
pub struct StorePermit(());

impl StorePermit {
    /// # Safety
    ///
    /// The storage has just been given the destructor of the table's current entry type.
    #[inline(always)]
    pub unsafe fn new() -> Self {
        Self(())
    }
}

/// A pointer to a slot. Its methods have the safety conditions of their namesakes on [`NonNull`].
#[repr(transparent)]
pub struct Slot<T>(NonNull<T>);

impl<T> Clone for Slot<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Slot<T> {}

impl<T> Slot<T> {
    #[inline(always)]
    pub fn new(pointer: NonNull<T>) -> Self {
        Self(pointer)
    }

    /// The pointer through which a value can be written or mutably borrowed.
    #[inline(always)]
    pub fn writable(self, _: StorePermit) -> NonNull<T> {
        self.0
    }

    /// The address, for prefetching and for offsets.
    #[inline(always)]
    pub fn as_ptr(self) -> *const T {
        self.0.as_ptr()
    }

    #[inline(always)]
    pub unsafe fn add(self, count: usize) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { self.0.add(count) })
    }

    #[inline(always)]
    pub unsafe fn byte_add(self, bytes: usize) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { self.0.byte_add(bytes) })
    }

    #[inline(always)]
    pub unsafe fn as_ref<'a>(self) -> &'a T {
        // SAFETY: the caller's promise.
        unsafe { self.0.as_ref() }
    }

    #[inline(always)]
    pub unsafe fn read(self) -> T {
        // SAFETY: the caller's promise.
        unsafe { self.0.read() }
    }

    #[inline(always)]
    pub unsafe fn drop_in_place(self) {
        // SAFETY: the caller's promise.
        unsafe { self.0.drop_in_place() }
    }
}
