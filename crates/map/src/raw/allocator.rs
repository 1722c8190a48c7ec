//! The `Allocator` trait: that of `allocator-api2`, or without that feature a private stand-in.

#[cfg(feature = "allocator-api2")]
pub use allocator_api2::alloc::{Allocator, Global};

#[cfg(not(feature = "allocator-api2"))]
pub use self::stand_in::{Allocator, Global};

#[cfg(not(feature = "allocator-api2"))]
mod stand_in {
    use alloc::alloc::{alloc, dealloc, realloc};
    use core::{alloc::Layout, ptr::NonNull};

    type Block = Result<NonNull<[u8]>, ()>;

    /// The part of `allocator-api2`'s trait that a table uses.
    ///
    /// # Safety
    ///
    /// As for that trait. A table never asks for zero bytes, or changes a block's alignment.
    pub unsafe trait Allocator {
        fn allocate(&self, layout: Layout) -> Block;
        unsafe fn grow(&self, block: NonNull<u8>, old: Layout, new: Layout) -> Block;
        unsafe fn deallocate(&self, block: NonNull<u8>, layout: Layout);
    }

    /// The global allocator.
    #[derive(Clone, Copy, Debug, Default)]
    pub struct Global;

    #[inline]
    fn block(start: *mut u8, layout: Layout) -> Block {
        NonNull::new(start)
            .map(|start| NonNull::slice_from_raw_parts(start, layout.size()))
            .ok_or(())
    }

    // SAFETY: each method forwards to the global allocator.
    unsafe impl Allocator for Global {
        fn allocate(&self, layout: Layout) -> Block {
            assert!(layout.size() > 0);
            // SAFETY: just checked.
            block(unsafe { alloc(layout) }, layout)
        }

        unsafe fn grow(&self, start: NonNull<u8>, old: Layout, new: Layout) -> Block {
            // SAFETY: the caller's promise.
            block(unsafe { realloc(start.as_ptr(), old, new.size()) }, new)
        }

        unsafe fn deallocate(&self, start: NonNull<u8>, layout: Layout) {
            // SAFETY: the caller's promise.
            unsafe { dealloc(start.as_ptr(), layout) }
        }
    }
}
