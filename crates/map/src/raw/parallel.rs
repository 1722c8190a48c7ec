//! Parallel iterators for rayon. Each task takes whole blocks of 64 slots.

use core::{iter, marker::PhantomData};

use rayon::{iter::plumbing::UnindexedConsumer, prelude::*};

use super::{
    allocator::{Allocator, Global},
    iter::Loan,
    scan::STRIDE,
    slot::{Slot, StorePermit},
    storage::Storage,
    table::HashTable,
    tag::VACANT,
};

/// The index of each entry, once. A task reads only the tags of its own blocks.
fn indices(storage: &Storage) -> impl ParallelIterator<Item = usize> {
    let end = storage.tag_count();
    (0..end).into_par_iter().step_by(STRIDE).flat_map_iter(move |start| {
        let mut occupied = storage.occupied_bits(start..end);
        iter::from_fn(move || {
            let bit = (occupied != 0).then(|| occupied.trailing_zeros() as usize)?;
            occupied &= occupied - 1;
            Some(start + bit)
        })
    })
}

/// # Safety
///
/// The storage holds entries of type `T`, and `index` is that of a slot.
unsafe fn slot<T>(storage: &Storage, index: usize) -> Slot<T> {
    // SAFETY: the caller's promise.
    unsafe { storage.first_slot().add(index) }
}

/// A parallel iterator over the entries of a [`HashTable`].
pub struct ParIter<'a, T> {
    storage: &'a Storage,
    marker: PhantomData<&'a T>,
}

impl<'a, T: Sync, A: Allocator> IntoParallelIterator for &'a HashTable<T, A> {
    type Item = &'a T;
    type Iter = ParIter<'a, T>;

    fn into_par_iter(self) -> ParIter<'a, T> {
        ParIter { storage: &self.storage, marker: PhantomData }
    }
}

impl<'a, T: Sync> ParallelIterator for ParIter<'a, T> {
    type Item = &'a T;

    fn drive_unindexed<C: UnindexedConsumer<&'a T>>(self, consumer: C) -> C::Result {
        // SAFETY: the slot has a tag, and the table is borrowed for 'a.
        let entry = |index| unsafe { slot::<T>(self.storage, index).as_ref() };
        indices(self.storage).map(entry).drive_unindexed(consumer)
    }
}

impl<T> Clone for ParIter<'_, T> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

/// A parallel iterator over mutable references to the entries of a [`HashTable`].
pub struct ParIterMut<'a, T> {
    storage: &'a Storage,
    permit: StorePermit,
    marker: PhantomData<&'a mut T>,
}

impl<'a, T: Send, A: Allocator> IntoParallelIterator for &'a mut HashTable<T, A> {
    type Item = &'a mut T;
    type Iter = ParIterMut<'a, T>;

    fn into_par_iter(self) -> ParIterMut<'a, T> {
        ParIterMut { permit: self.prepare_to_store(), storage: &self.storage, marker: PhantomData }
    }
}

impl<'a, T: Send> ParallelIterator for ParIterMut<'a, T> {
    type Item = &'a mut T;

    fn drive_unindexed<C: UnindexedConsumer<&'a mut T>>(self, consumer: C) -> C::Result {
        let Self { storage, permit, .. } = self;
        // SAFETY: the slot has a tag and comes once, and the table is exclusively borrowed for 'a.
        let entry = |index| unsafe { slot::<T>(storage, index).writable(permit).as_mut() };
        indices(storage).map(entry).drive_unindexed(consumer)
    }
}

/// Like [`ParIterMut`], but it only shares the keys, which therefore need not be `Send`.
pub(crate) struct ParPairsMut<'a, K, V> {
    storage: &'a Storage,
    permit: StorePermit,
    marker: PhantomData<(&'a K, &'a mut V)>,
}

impl<K, V, A: Allocator> HashTable<(K, V), A> {
    pub(crate) fn par_pairs_mut(&mut self) -> ParPairsMut<'_, K, V> {
        ParPairsMut { permit: self.prepare_to_store(), storage: &self.storage, marker: PhantomData }
    }
}

impl<'a, K: Sync, V: Send> ParallelIterator for ParPairsMut<'a, K, V> {
    type Item = (&'a K, &'a mut V);

    fn drive_unindexed<C: UnindexedConsumer<Self::Item>>(self, consumer: C) -> C::Result {
        let Self { storage, permit, .. } = self;
        let pair = |index| {
            // SAFETY: as for `ParIterMut`.
            let (key, value) = unsafe { slot::<(K, V)>(storage, index).writable(permit).as_mut() };
            (&*key, value)
        };
        indices(storage).map(pair).drive_unindexed(consumer)
    }
}

/// The parallel iterator returned by [`HashTable::par_drain`].
pub struct ParDrain<'a, T> {
    draining: Draining<'a>,
    marker: PhantomData<T>,
}

/// Storage whose entries leave with their tags, while its length is not kept up to date.
struct Draining<'a>(&'a mut Storage);

impl Drop for Draining<'_> {
    fn drop(&mut self) {
        self.0.len = self.0.tags().iter().filter(|&&tag| tag != VACANT).count();
        drop(Loan::new(self.0));
    }
}

impl<T: Send, A: Allocator> HashTable<T, A> {
    /// Like [`drain`](Self::drain), but in parallel.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// use rayon::prelude::*;
    ///
    /// let mut table = HashTable::new();
    /// table.insert_unique(7, 7, |&key| key);
    /// assert_eq!((table.par_drain().sum::<u64>(), table.len()), (7, 0));
    /// ```
    pub fn par_drain(&mut self) -> ParDrain<'_, T> {
        ParDrain { draining: Draining(&mut self.storage), marker: PhantomData }
    }
}

impl<T: Send> ParallelIterator for ParDrain<'_, T> {
    type Item = T;

    fn drive_unindexed<C: UnindexedConsumer<T>>(self, consumer: C) -> C::Result {
        let storage = &*self.draining.0;
        // SAFETY: the table is exclusively borrowed, and only this task uses the tag and the slot.
        // The entry leaves with its tag. `self` is dropped after every task has ended, even in a
        // panic, and it then corrects the length.
        let take = |index| unsafe {
            storage.first_tag().add(index).write(VACANT);
            slot::<T>(storage, index).read()
        };
        indices(storage).map(take).drive_unindexed(consumer)
    }
}

/// An owning parallel iterator over the entries of a [`HashTable`].
pub struct IntoParIter<T, A: Allocator = Global> {
    table: HashTable<T, A>,
}

impl<T: Send, A: Allocator + Send> IntoParallelIterator for HashTable<T, A> {
    type Item = T;
    type Iter = IntoParIter<T, A>;

    fn into_par_iter(self) -> IntoParIter<T, A> {
        IntoParIter { table: self }
    }
}

impl<T: Send, A: Allocator + Send> ParallelIterator for IntoParIter<T, A> {
    type Item = T;

    fn drive_unindexed<C: UnindexedConsumer<T>>(mut self, consumer: C) -> C::Result {
        self.table.par_drain().drive_unindexed(consumer)
    }
}

crate::forward::opaque_debug!(ParIter<'a, T>, ParIterMut<'a, T>, ParDrain<'a, T>, IntoParIter<T; A>);
