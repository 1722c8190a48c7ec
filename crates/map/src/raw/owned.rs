//! Storage that is freed when it is dropped, by the allocator that it came from.

use core::ops::{Deref, DerefMut};

use super::{allocator::Allocator, no_memory::NoMemory, storage::Storage};
use crate::load::MaxLoad;

/// A table's storage and its allocator.
///
/// This destructor does not know the type of the entries, so the drop checker sees only the
/// `PhantomData` of the typed owner. So a map, like the standard one, may be dropped after what its
/// keys merely borrow.
pub struct Owned<A: Allocator> {
    /// It came from `allocator`, and so must any storage that replaces it.
    pub raw: Storage,
    pub allocator: A,
}

impl<A: Allocator> Drop for Owned<A> {
    #[inline]
    fn drop(&mut self) {
        if self.raw.is_allocated() {
            // SAFETY: the storage came from this allocator.
            unsafe { self.raw.free(&self.allocator) }
        }
    }
}

impl<A: Allocator> Deref for Owned<A> {
    type Target = Storage;

    #[inline(always)]
    fn deref(&self) -> &Storage {
        &self.raw
    }
}

impl<A: Allocator> DerefMut for Owned<A> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Storage {
        &mut self.raw
    }
}

/// New storage that is being filled, or old storage that has been replaced.
pub struct Spare<'a> {
    /// It came from `allocator`, and so must any storage that replaces it.
    pub raw: Storage,
    pub allocator: &'a dyn Allocator,
}

impl<'a> Spare<'a> {
    /// Empty storage for the same type of entry as `like`.
    #[inline]
    pub fn new(
        like: &Storage,
        capacity: usize,
        max_load: MaxLoad,
        allocator: &'a dyn Allocator,
    ) -> Result<Self, NoMemory> {
        Ok(Self { raw: like.sized_for(capacity, max_load, allocator)?, allocator })
    }
}

impl Drop for Spare<'_> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the storage came from this allocator.
        unsafe { self.raw.free(self.allocator) }
    }
}
