//! Removes entries while iterating, for `extract_if` and `retain`.

use core::{fmt, iter::FusedIterator, marker::PhantomData};

use super::allocator::Allocator;
use super::{scan::Scan, slot::StorePermit, storage::Storage, table::HashTable, tag::VACANT};

/// Visits each entry once. A removal moves no other entry.
pub struct Extract<'a, T> {
    storage: &'a mut Storage,
    scan: Scan,
    permit: StorePermit,
    marker: PhantomData<&'a mut T>,
}

impl<T, A: Allocator> HashTable<T, A> {
    /// Lazily removes and yields the entries for which `wanted` returns true. `wanted` sees each
    /// entry at most once, and may change it in ways that keep its hash. The rest stay.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::new();
    /// (1..=3).for_each(|key| drop(table.insert_unique(key, key, |&key| key)));
    /// assert!(table.extract_if(|key| *key % 2 == 0).eq([2]));
    /// assert_eq!(table.len(), 2);
    /// ```
    #[inline]
    pub fn extract_if<F: FnMut(&mut T) -> bool>(&mut self, wanted: F) -> ExtractIf<'_, T, F> {
        ExtractIf { inner: self.extract(), wanted }
    }

    #[inline]
    pub(crate) fn extract(&mut self) -> Extract<'_, T> {
        let permit = self.prepare_to_store();
        Extract {
            scan: self.storage.scan::<T>(),
            storage: &mut self.storage,
            permit,
            marker: PhantomData,
        }
    }
}

impl<T> Extract<'_, T> {
    #[inline]
    pub fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.scan.len()))
    }

    /// Removes the next entry that is `wanted`.
    #[inline]
    pub fn next(&mut self, mut wanted: impl FnMut(&mut T) -> bool) -> Option<T> {
        loop {
            // SAFETY: the table is exclusively borrowed, and only tags already passed have changed.
            let (slot, tag) = unsafe { self.scan.next_with_tag::<T>() }?;
            // SAFETY: the slot has a tag, and a scan gives it once.
            if wanted(unsafe { slot.writable(self.permit).as_mut() }) {
                let storage = &mut *self.storage;
                // Without its hash, there is no telling whether the entry was far.
                storage.doubt();
                storage.len -= 1;
                // SAFETY: the tag is the slot's, and the entry leaves with it.
                return Some(unsafe {
                    storage.set_tag(tag.addr() - storage.tags().as_ptr().addr(), VACANT);
                    slot.read()
                });
            }
        }
    }
}

/// The iterator returned by [`HashTable::extract_if`].
#[must_use = "nothing is removed until this is iterated; `retain` removes at once"]
pub struct ExtractIf<'a, T, F> {
    inner: Extract<'a, T>,
    wanted: F,
}

impl<T, F: FnMut(&mut T) -> bool> Iterator for ExtractIf<'_, T, F> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.inner.next(&mut self.wanted)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.inner.size_hint()
    }
}

impl<T, F: FnMut(&mut T) -> bool> FusedIterator for ExtractIf<'_, T, F> {}

impl<T, F> fmt::Debug for ExtractIf<'_, T, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ExtractIf").finish_non_exhaustive()
    }
}
