//! Safe iterators over a [`Scan`], with the variance and the auto traits of the standard ones.

use core::{
    fmt,
    iter::FusedIterator,
    marker::PhantomData,
    mem,
    panic::{RefUnwindSafe, UnwindSafe},
};

use super::{
    allocator::{Allocator, Global},
    owned::Owned,
    scan::Scan,
    slot::StorePermit,
    storage::Storage,
    table::HashTable,
};

/// Implements the iterator traits for a type with a scan of `$entry`, given what to make of a slot.
macro_rules! scanning_iterator {
    (
        $name:ident<$($life:lifetime,)? $($param:ident),+ $(; $alloc:ident)?>
        of $entry:ty, $($scan:ident).+,
        |$slot:ident $(, $permit:ident)?| -> $item:ty $make:block
    ) => {
        impl<$($life,)? $($param),+ $(, $alloc: Allocator)?> Iterator
            for $name<$($life,)? $($param),+ $(, $alloc)?> {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                // SAFETY: the iterator borrows or owns the storage, which holds such entries.
                let $slot = unsafe { self.$($scan).+.next::<$entry>() }?;
                $(let $permit = self.$permit;)?
                Some($make)
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                (self.$($scan).+.len(), Some(self.$($scan).+.len()))
            }
        }

        impl<$($life,)? $($param),+ $(, $alloc: Allocator)?> ExactSizeIterator
            for $name<$($life,)? $($param),+ $(, $alloc)?> {}

        impl<$($life,)? $($param),+ $(, $alloc: Allocator)?> FusedIterator
            for $name<$($life,)? $($param),+ $(, $alloc)?> {}

        impl<$($life,)? $($param: fmt::Debug),+ $(, $alloc: Allocator)?> fmt::Debug
            for $name<$($life,)? $($param),+ $(, $alloc)?> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self.rest()).finish()
            }
        }

        impl<$($life,)? $($param),+ $(, $alloc: Allocator)?>
            $name<$($life,)? $($param),+ $(, $alloc)?> {
            /// The entries still to come.
            #[inline]
            pub(crate) fn rest(&self) -> Iter<'_, $entry> {
                Iter { scan: self.$($scan).+.clone(), marker: PhantomData }
            }
        }
    };
}

/// The iterator returned by [`HashTable::iter`].
pub struct Iter<'a, T> {
    scan: Scan,
    marker: PhantomData<&'a T>,
}

scanning_iterator!(Iter<'a, T> of T, scan, |slot| -> &'a T {
    // SAFETY: the table is borrowed for 'a.
    unsafe { slot.as_ref() }
});

impl<T> Clone for Iter<'_, T> {
    #[inline]
    fn clone(&self) -> Self {
        Self { scan: self.scan.clone(), marker: PhantomData }
    }
}

impl<T> Default for Iter<'_, T> {
    fn default() -> Self {
        Self { scan: Scan::EMPTY, marker: PhantomData }
    }
}

/// The iterator returned by [`HashTable::iter_mut`].
pub struct IterMut<'a, T> {
    scan: Scan,
    permit: StorePermit,
    marker: PhantomData<&'a mut T>,
}

scanning_iterator!(IterMut<'a, T> of T, scan, |slot, permit| -> &'a mut T {
    // SAFETY: the table is exclusively borrowed for 'a, and a scan gives each entry once.
    unsafe { slot.writable(permit).as_mut() }
});

impl<T> Default for IterMut<'_, T> {
    fn default() -> Self {
        let permit = HashTable::<T>::new().prepare_to_store();
        Self { scan: Scan::EMPTY, permit, marker: PhantomData }
    }
}

/// Like [`IterMut`], but it cannot change a key, and so is covariant in that.
pub struct PairsMut<'a, K, V> {
    scan: Scan,
    permit: StorePermit,
    marker: PhantomData<(&'a K, &'a mut V)>,
}

// SAFETY: the borrow of the table is exclusive and each key is given once, so no other thread can
// be looking at it.
unsafe impl<K: Send, V: Send> Send for PairsMut<'_, K, V> {}

scanning_iterator!(PairsMut<'a, K, V> of (K, V), scan, |slot, permit| -> (&'a K, &'a mut V) {
    // SAFETY: the table is exclusively borrowed for 'a, and a scan gives each entry once.
    let (key, value) = unsafe { slot.writable(permit).as_mut() };
    (key, value)
});

impl<K, V> Default for PairsMut<'_, K, V> {
    fn default() -> Self {
        let IterMut { scan, permit, .. } = IterMut::<(K, V)>::default();
        Self { scan, permit, marker: PhantomData }
    }
}

/// Storage whose entries now belong to a scan.
struct Remains<A: Allocator> {
    storage: Owned<A>,
    scan: Scan,
}

impl<A: Allocator> Drop for Remains<A> {
    fn drop(&mut self) {
        // SAFETY: the scan owns the entries, and is not used again.
        unsafe { self.storage.drop_entries(self.scan.clone()) }
    }
}

/// An owning iterator over the entries of a [`HashTable`].
pub struct IntoIter<T, A: Allocator = Global> {
    remains: Remains<A>,
    marker: PhantomData<T>,
}

scanning_iterator!(IntoIter<T; A> of T, remains.scan, |slot| -> T {
    // SAFETY: the scan owned the entry and has passed it.
    unsafe { slot.read() }
});

impl<T> Default for IntoIter<T> {
    fn default() -> Self {
        HashTable::new().into_iter()
    }
}

/// Storage taken from a table, which gets it back empty. Its entries belong to the scan. If this is
/// forgotten, the table stays without an allocation, which is a valid state.
pub(super) struct Loan<'a> {
    storage: Storage,
    scan: Scan,
    lender: &'a mut Storage,
}

impl<'a> Loan<'a> {
    #[inline]
    pub fn new(lender: &'a mut Storage) -> Self {
        Self { scan: lender.untyped_scan(), storage: lender.take(), lender }
    }
}

impl Drop for Loan<'_> {
    fn drop(&mut self) {
        /// Gives the storage back even if an entry's destructor panics.
        struct Repayment<'a, 'b>(&'a mut Loan<'b>);

        impl Drop for Repayment<'_, '_> {
            fn drop(&mut self) {
                self.0.storage.wipe();
                mem::swap(self.0.lender, &mut self.0.storage);
            }
        }

        let Repayment(loan) = &Repayment(self);
        // SAFETY: the scan owns the entries, and is not used again.
        unsafe { loan.storage.drop_entries(loan.scan.clone()) }
    }
}

/// The iterator returned by [`HashTable::drain`].
pub struct Drain<'a, T> {
    loan: Loan<'a>,
    /// It can be covariant, since no entry goes back into the table.
    marker: PhantomData<T>,
}

scanning_iterator!(Drain<'a, T> of T, loan.scan, |slot| -> T {
    // SAFETY: the scan owned the entry and has passed it.
    unsafe { slot.read() }
});

// Wherever a panic stops it, the table is left empty.
impl<T: RefUnwindSafe> UnwindSafe for Drain<'_, T> {}

impl<T> Unpin for Drain<'_, T> {}

impl<T, A: Allocator> HashTable<T, A> {
    /// Iterates over the entries in arbitrary order, in time proportional to the capacity.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::new();
    /// table.insert_unique(7, 7, |&key| key);
    /// assert!(table.iter().eq([&7]));
    /// ```
    #[inline]
    pub fn iter(&self) -> Iter<'_, T> {
        Iter { scan: self.storage.scan::<T>(), marker: PhantomData }
    }

    /// Iterates over mutable references to the entries. A change must not alter an entry's hash.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::new();
    /// table.insert_unique(7, (7, 0), |entry| entry.0);
    /// table.iter_mut().for_each(|entry| entry.1 += 1);
    /// assert!(table.iter().eq([&(7, 1)]));
    /// ```
    #[inline]
    pub fn iter_mut(&mut self) -> IterMut<'_, T> {
        let permit = self.prepare_to_store();
        IterMut { scan: self.storage.scan::<T>(), permit, marker: PhantomData }
    }

    /// Removes and yields all entries, and keeps the allocation. Dropping the iterator drops the rest.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::new();
    /// table.insert_unique(7, 7, |&key| key);
    /// assert!(table.drain().eq([7]) && table.is_empty());
    /// ```
    #[inline]
    pub fn drain(&mut self) -> Drain<'_, T> {
        Drain { loan: Loan::new(&mut self.storage), marker: PhantomData }
    }
}

impl<K, V, A: Allocator> HashTable<(K, V), A> {
    #[inline]
    pub(crate) fn pairs_mut(&mut self) -> PairsMut<'_, K, V> {
        let IterMut { scan, permit, .. } = self.iter_mut();
        PairsMut { scan, permit, marker: PhantomData }
    }
}

impl<T, A: Allocator> IntoIterator for HashTable<T, A> {
    type Item = T;
    type IntoIter = IntoIter<T, A>;

    #[inline]
    fn into_iter(self) -> IntoIter<T, A> {
        let (scan, mut storage) = (self.storage.scan::<T>(), self.storage);
        storage.len = 0;
        IntoIter { remains: Remains { storage, scan }, marker: PhantomData }
    }
}
