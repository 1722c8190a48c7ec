//! Safe iterators over a [`Scan`], with the variance and the auto traits of the standard ones.

use core::{marker::PhantomData, mem};

use super::{RawTable, scan::Scan, storage::Storage};

/// Implements `Iterator` for a type with a scan of `(K, V)`, given what to make of a slot.
macro_rules! scanning_iterator {
    ($name:ident $(<$life:lifetime>)?, $($scan:ident).+, |$slot:ident| -> $item:ty $make:block) => {
        impl<$($life,)? K, V> Iterator for $name<$($life,)? K, V> {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                // SAFETY: the iterator borrows or owns the storage, which holds `(K, V)`.
                let $slot = unsafe { self.$($scan).+.next::<(K, V)>() }?;
                Some($make)
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                (self.$($scan).+.len(), Some(self.$($scan).+.len()))
            }
        }

        impl<$($life,)? K, V> $name<$($life,)? K, V> {
            /// The entries still to come.
            #[inline]
            pub fn rest(&self) -> Iter<'_, K, V> {
                Iter { scan: self.$($scan).+.clone(), marker: PhantomData }
            }
        }
    };
}

pub struct Iter<'a, K, V> {
    scan: Scan,
    marker: PhantomData<&'a (K, V)>,
}

scanning_iterator!(Iter<'a>, scan, |slot| -> (&'a K, &'a V) {
    // SAFETY: the table is borrowed for 'a.
    let (key, value) = unsafe { slot.as_ref() };
    (key, value)
});

impl<K, V> Clone for Iter<'_, K, V> {
    #[inline]
    fn clone(&self) -> Self {
        Self { scan: self.scan.clone(), marker: PhantomData }
    }
}

impl<K, V> Default for Iter<'_, K, V> {
    fn default() -> Self {
        Self { scan: Scan::EMPTY, marker: PhantomData }
    }
}

pub struct IterMut<'a, K, V> {
    scan: Scan,
    marker: PhantomData<(&'a K, &'a mut V)>,
}

// SAFETY: the borrow of the table is exclusive and each key is given once, so no other thread can
// be looking at it.
unsafe impl<K: Send, V: Send> Send for IterMut<'_, K, V> {}

scanning_iterator!(IterMut<'a>, scan, |slot| -> (&'a K, &'a mut V) {
    // SAFETY: the table is exclusively borrowed for 'a, and a scan gives each entry once.
    let (key, value) = unsafe { &mut *slot.as_ptr() };
    (key, value)
});

impl<K, V> Default for IterMut<'_, K, V> {
    fn default() -> Self {
        Self { scan: Scan::EMPTY, marker: PhantomData }
    }
}

/// Storage whose entries now belong to a scan.
struct Remains {
    storage: Storage,
    scan: Scan,
}

impl Remains {
    #[inline]
    fn new(mut storage: Storage) -> Self {
        let scan = Scan::new(&storage);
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

pub struct IntoIter<K, V> {
    remains: Remains,
    marker: PhantomData<(K, V)>,
}

scanning_iterator!(IntoIter, remains.scan, |slot| -> (K, V) {
    // SAFETY: the scan owned the entry and has passed it.
    unsafe { slot.read() }
});

impl<K, V> Default for IntoIter<K, V> {
    fn default() -> Self {
        RawTable::new().into_entries()
    }
}

/// Storage taken from a table, which gets it back empty. If this is forgotten, or a destructor
/// panics, the table stays without buckets, which is a valid state.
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

/// Can be covariant, since no entry goes back into the table.
pub struct Drain<'a, K, V> {
    loan: Loan<'a>,
    marker: PhantomData<(K, V)>,
}

scanning_iterator!(Drain<'a>, loan.remains.scan, |slot| -> (K, V) {
    // SAFETY: the scan owned the entry and has passed it.
    unsafe { slot.read() }
});

impl<K, V> RawTable<K, V> {
    #[inline]
    pub fn iter(&self) -> Iter<'_, K, V> {
        Iter { scan: Scan::new(&self.storage), marker: PhantomData }
    }

    #[inline]
    pub fn iter_mut(&mut self) -> IterMut<'_, K, V> {
        self.prepare_to_store();
        IterMut { scan: Scan::new(&self.storage), marker: PhantomData }
    }

    #[inline]
    pub fn into_entries(self) -> IntoIter<K, V> {
        IntoIter { remains: Remains::new(self.storage), marker: PhantomData }
    }

    #[inline]
    pub fn drain(&mut self) -> Drain<'_, K, V> {
        self.limit = 0;
        self.unsettled = 0..0;
        let remains = Remains::new(self.storage.take());
        Drain { loan: Loan { remains, lender: &mut self.storage }, marker: PhantomData }
    }
}
