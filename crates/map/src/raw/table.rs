//! The `HashTable` type, its constructors and its size.

use core::marker::PhantomData;

use super::{
    allocator::{Allocator, Global},
    no_memory::NoMemory,
    owned::Owned,
    slot::{Slot, StorePermit},
    storage::Storage,
};
use crate::load::MaxLoad;

/// A low-level hash table, whose caller supplies the hash and the equality test for each entry.
///
/// [`HashMap`](crate::HashMap) and [`HashSet`](crate::HashSet) are built on it. Use it when a key is
/// part of its value, or is stored somewhere else. Its methods have the same names as hashbrown's.
///
/// A `hasher` must give each entry the hash that it was inserted with. **Any insertion may call
/// it**, even into reserved room, since entries move to make way. If that is broken, or if a closure
/// panics, answers may be wrong and values may leak, but memory stays safe.
///
/// ```
/// use std::hash::BuildHasher;
/// use linprobe_map::{HashTable, hash_map::RandomState};
///
/// // An interner: the table holds only positions in `names`.
/// let (mut names, mut table, state) = (Vec::new(), HashTable::new(), RandomState::new());
/// let mut intern = |name: &'static str| {
///     let hasher = |&id: &usize| state.hash_one(names[id]);
///     let entry = table.entry(state.hash_one(name), |&id| names[id] == name, hasher);
///     *entry.or_insert_with(|| (names.len(), names.push(name)).0).get()
/// };
/// assert_eq!(["oak", "elm", "oak"].map(&mut intern), [0, 1, 0]);
/// ```
pub struct HashTable<T, A: Allocator = Global> {
    pub(super) storage: Owned<A>,
    marker: PhantomData<T>,
}

impl<T> HashTable<T> {
    /// Creates an empty table, which allocates nothing until an entry is inserted.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// assert_eq!(HashTable::<u64>::new().allocation_size(), 0);
    /// ```
    #[inline]
    #[must_use]
    pub const fn new() -> Self {
        Self::empty(Global)
    }

    /// Creates an empty table with room for `capacity` entries, not rounded up to a power of two.
    ///
    /// # Panics
    ///
    /// If the table would exceed `isize::MAX` bytes.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// assert_eq!(HashTable::<u64>::with_capacity(1000).capacity(), 1000);
    /// ```
    #[inline]
    #[must_use]
    pub fn with_capacity(capacity: usize) -> Self {
        Self::sized_for(capacity, Global)
    }
}

impl<T, A: Allocator> HashTable<T, A> {
    #[inline]
    pub(crate) const fn empty(allocator: A) -> Self {
        Self { storage: Owned { raw: Storage::new::<T>(), allocator }, marker: PhantomData }
    }

    #[inline]
    pub(crate) fn sized_for(capacity: usize, allocator: A) -> Self {
        let mut table = Self::empty(allocator);
        if capacity > 0 {
            let sized =
                table.storage.sized_for(capacity, MaxLoad::DEFAULT, &table.storage.allocator);
            table.storage.raw = sized.unwrap_or_else(NoMemory::raise);
        }
        table
    }

    /// Returns the table's allocator.
    #[cfg(feature = "allocator-api2")]
    #[inline]
    pub fn allocator(&self) -> &A {
        &self.storage.allocator
    }

    /// Returns the number of entries.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::new();
    /// table.insert_unique(7, 7, |&hash| hash);
    /// assert_eq!(table.len(), 1);
    /// ```
    #[inline]
    pub fn len(&self) -> usize {
        self.storage.len
    }

    /// Returns true if there are no entries.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// assert!(HashTable::<u64>::with_capacity(10).is_empty());
    /// ```
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Returns how many entries the table can hold without growing. Removals never lower it.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// assert_eq!(HashTable::<u64>::new().capacity(), 0);
    /// ```
    #[inline]
    pub fn capacity(&self) -> usize {
        self.storage.capacity()
    }

    /// Returns the bytes that the table has allocated, not counting what its entries own.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// assert!(HashTable::<u32>::with_capacity(1_000_000).allocation_size() < 6_500_000);
    /// ```
    pub fn allocation_size(&self) -> usize {
        self.storage.allocation_size()
    }

    /// Returns the maximum load factor: the share of its slots that the table fills before it grows.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// assert_eq!(HashTable::<u64>::new().max_load(), 0.78);
    /// ```
    pub fn max_load(&self) -> f64 {
        self.storage.max_load().get()
    }

    /// Sets the storage's destructor to that of `T`, which permits storing a value. The module
    /// [`slot`](super::slot) explains why.
    #[inline(always)]
    pub(super) fn prepare_to_store(&mut self) -> StorePermit {
        // SAFETY: the table has had no other type than this and its subtypes.
        unsafe { self.storage.set_entry_type::<T>() }
    }

    /// # Safety
    ///
    /// `index` is one of the table's slots.
    #[inline(always)]
    pub(super) unsafe fn slot(&self, index: usize) -> Slot<T> {
        // SAFETY: the caller's promise.
        unsafe { self.storage.first_slot().add(index) }
    }
}
