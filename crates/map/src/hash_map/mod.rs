//! A hash map, its entries and its iterators, named as in `std::collections::hash_map`.

mod access;
mod capacity;
mod entry;
mod entry_ref;
mod insert_new;
mod iter;
#[cfg(feature = "rayon")]
pub mod rayon;
mod traits;

pub(crate) use self::access::hasher;
pub use self::{
    entry::{Entry, OccupiedEntry, VacantEntry},
    entry_ref::{EntryRef, VacantEntryRef},
    insert_new::OccupiedError,
    iter::{
        Drain, ExtractIf, IntoIter, IntoKeys, IntoValues, Iter, IterMut, Keys, Values, ValuesMut,
    },
};
use crate::hash_table::HashTable;
pub use crate::hasher::{DefaultHasher, RandomState};
use crate::raw::{Allocator, Global};

/// A hash map with the API of the standard one, by linear probing in windows of 16 slots.
///
/// Equal keys must have equal hashes, and neither may change while a key is in the map. If that is
/// broken, or if `Hash`, `Eq`, `Clone` or `Drop` panics, answers may be wrong and values may leak,
/// but memory stays safe.
///
/// ```
/// use linprobe_map::HashMap;
///
/// let mut counts = HashMap::new();
/// for word in "the cat and the hat".split(' ') {
///     *counts.entry(word).or_insert(0) += 1;
/// }
/// assert_eq!(counts["the"], 2);
/// assert_eq!(counts.get("dog"), None);
/// ```
pub struct HashMap<K, V, S = RandomState, A: Allocator = Global> {
    pub(crate) table: HashTable<(K, V), A>,
    pub(crate) hash_builder: S,
}

impl<K, V> HashMap<K, V> {
    /// Creates an empty map, which allocates nothing until a key is inserted.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(HashMap::<u64, u64>::new().allocation_size(), 0);
    /// ```
    #[inline]
    #[must_use]
    pub fn new() -> Self {
        Self::with_hasher(RandomState::new())
    }

    /// Creates an empty map with room for `capacity` entries, not rounded up to a power of two.
    ///
    /// # Panics
    ///
    /// If the table would exceed `isize::MAX` bytes.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(HashMap::<u64, u64>::with_capacity(1000).capacity(), 1000);
    /// ```
    #[inline]
    #[must_use]
    pub fn with_capacity(capacity: usize) -> Self {
        Self::with_capacity_and_hasher(capacity, RandomState::new())
    }
}

impl<K, V, S> HashMap<K, V, S> {
    /// Like [`new`](HashMap::new), with another hasher.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::with_hasher(std::hash::RandomState::new());
    /// assert_eq!(map.insert("oak", 3), None);
    /// ```
    #[inline]
    #[must_use]
    pub const fn with_hasher(hash_builder: S) -> Self {
        Self { table: HashTable::new(), hash_builder }
    }

    /// Like [`with_capacity`](HashMap::with_capacity), with another hasher.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::with_capacity_and_hasher(24, std::hash::RandomState::new());
    /// map.insert("oak", 3);
    /// assert_eq!(map.capacity(), 24);
    /// ```
    #[inline]
    #[must_use]
    pub fn with_capacity_and_hasher(capacity: usize, hasher: S) -> Self {
        Self { table: HashTable::with_capacity(capacity), hash_builder: hasher }
    }
}

impl<K, V, S, A: Allocator> HashMap<K, V, S, A> {
    /// Returns the map's `BuildHasher`.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// use std::hash::BuildHasher;
    ///
    /// let map = HashMap::from([("oak", 3)]);
    /// assert_eq!(map.hasher().hash_one("oak"), map.clone().hasher().hash_one("oak"));
    /// ```
    #[inline]
    pub fn hasher(&self) -> &S {
        &self.hash_builder
    }

    /// Returns the number of entries.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(HashMap::from([("oak", 3), ("elm", 5)]).len(), 2);
    /// ```
    #[inline]
    pub fn len(&self) -> usize {
        self.table.len()
    }

    /// Returns true if there are no entries.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert!(HashMap::<u64, u64>::with_capacity(10).is_empty());
    /// ```
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Removes all entries, and keeps the allocation for reuse.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::from([("oak", 3)]);
    /// map.clear();
    /// assert_eq!((map.len(), map.capacity()), (0, 3));
    /// ```
    pub fn clear(&mut self) {
        self.table.clear();
    }

    /// Removes the entries for which `keep` returns false. It visits each once, in arbitrary order.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::from([("oak", 3), ("elm", 5)]);
    /// map.retain(|_, &mut height| height > 4);
    /// assert_eq!(map, HashMap::from([("elm", 5)]));
    /// ```
    pub fn retain<F: FnMut(&K, &mut V) -> bool>(&mut self, mut keep: F) {
        self.table.retain(|(key, value)| keep(key, value));
    }
}
