//! Safe iterators over a [`Scan`], with the variance and the auto traits of the standard ones.

use core::{
    fmt,
    iter::FusedIterator,
    marker::PhantomData,
    mem,
    panic::{RefUnwindSafe, UnwindSafe},
};

use super::{scan::Scan, slot::StorePermit, storage::Storage, table::HashTable};

/// Implements the iterator traits for a type with a scan of `$entry`, given what to make of a slot.
macro_rules! scanning_iterator {
    (
        $name:ident<$($life:lifetime,)? $($param:ident),+> of $entry:ty, $($scan:ident).+,
        |$slot:ident $(, $permit:ident)?| -> $item:ty $make:block
    ) => {
        impl<$($life,)? $($param),+> Iterator for $name<$($life,)? $($param),+> {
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

        impl<$($life,)? $($param),+> ExactSizeIterator for $name<$($life,)? $($param),+> {}

        impl<$($life,)? $($param),+> FusedIterator for $name<$($life,)? $($param),+> {}

        impl<$($life,)? $($param: fmt::Debug),+> fmt::Debug for $name<$($life,)? $($param),+> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self.rest()).finish()
            }
        }

        impl<$($life,)? $($param),+> $name<$($life,)? $($param),+> {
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
struct Remains {
    storage: Storage,
    scan: Scan,
}

impl Remains {
    #[inline]
    fn new<T>(mut storage: Storage) -> Self {
        let scan = storage.scan::<T>();
        storage.len = 0;
        Self { storage, scan }
    }

    fn drop_entries(&mut self) {
        let scan = mem::replace(&mut self.scan, Scan::EMPTY);
        // SAFETY: the scan owned the entries, and is gone even if one of them panics.
        unsafe { self.storage.drop_entries(scan) }
    }
}

impl Drop for Remains {
    fn drop(&mut self) {
        self.drop_entries();
    }
}

/// An owning iterator over the entries of a [`HashTable`].
pub struct IntoIter<T> {
    remains: Remains,
    marker: PhantomData<T>,
}

scanning_iterator!(IntoIter<T> of T, remains.scan, |slot| -> T {
    // SAFETY: the scan owned the entry and has passed it.
    unsafe { slot.read() }
});

impl<T> Default for IntoIter<T> {
    fn default() -> Self {
        HashTable::new().into_iter()
    }
}

/// Storage taken from a table, which gets it back empty. If this is forgotten, or a destructor
/// panics, the table stays without an allocation, which is a valid state.
struct Loan<'a> {
    remains: Remains,
    lender: &'a mut Storage,
}

impl Drop for Loan<'_> {
    fn drop(&mut self) {
        self.remains.drop_entries();
        self.remains.storage.wipe();
        mem::swap(self.lender, &mut self.remains.storage);
    }
}

/// The iterator returned by [`HashTable::drain`].
pub struct Drain<'a, T> {
    loan: Loan<'a>,
    /// It can be covariant, since no entry goes back into the table.
    marker: PhantomData<T>,
}

scanning_iterator!(Drain<'a, T> of T, loan.remains.scan, |slot| -> T {
    // SAFETY: the scan owned the entry and has passed it.
    unsafe { slot.read() }
});

// Wherever a panic stops it, the table is left empty.
impl<T: RefUnwindSafe> UnwindSafe for Drain<'_, T> {}

impl<T> Unpin for Drain<'_, T> {}

impl<T> HashTable<T> {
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
        let remains = Remains::new::<T>(self.storage.take());
        Drain { loan: Loan { remains, lender: &mut self.storage }, marker: PhantomData }
    }
}

impl<K, V> HashTable<(K, V)> {
    #[inline]
    pub(crate) fn pairs_mut(&mut self) -> PairsMut<'_, K, V> {
        let IterMut { scan, permit, .. } = self.iter_mut();
        PairsMut { scan, permit, marker: PhantomData }
    }
}

impl<T> IntoIterator for HashTable<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;

    #[inline]
    fn into_iter(self) -> IntoIter<T> {
        IntoIter { remains: Remains::new::<T>(self.storage), marker: PhantomData }
    }
}
