//! Reports a failed allocation in the same ways as the standard collections.

use alloc::{alloc::handle_alloc_error, collections::TryReserveError, vec::Vec};
use core::alloc::Layout;

/// Why there is no new table.
#[derive(Debug)]
pub enum NoMemory {
    CapacityOverflow,
    Refused(Layout),
}

impl NoMemory {
    /// Fails as the standard collections do.
    #[cold]
    pub fn raise<T>(self) -> T {
        match self {
            Self::CapacityOverflow => panic!("capacity overflow"),
            Self::Refused(layout) => handle_alloc_error(layout),
        }
    }
}

impl From<NoMemory> for TryReserveError {
    /// The standard error has no constructor, so a `Vec` is made to fail in the same way.
    fn from(cause: NoMemory) -> Self {
        let attempt = |bytes| Vec::<u8>::new().try_reserve_exact(bytes);
        let refusal = match cause {
            NoMemory::CapacityOverflow => None,
            // The refusal may have come from an allocator that is stricter than the global one.
            NoMemory::Refused(layout) => {
                attempt(layout.size()).and_then(|()| attempt(isize::MAX as usize)).err()
            }
        };
        refusal.unwrap_or_else(|| attempt(usize::MAX).expect_err("no `Vec` has that many bytes"))
    }
}
