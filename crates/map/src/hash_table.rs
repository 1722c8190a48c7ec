//! A table that takes hashes from its caller, with its entries and iterators, named as in
//! `hashbrown::hash_table`.

use core::fmt;

use crate::raw::Allocator;
pub use crate::raw::{
    AbsentEntry, Drain, Entry, ExtractIf, HashTable, IntoIter, Iter, IterBuckets, IterHash,
    IterHashBuckets, IterHashMut, IterMut, OccupiedEntry, VacantEntry,
};

/// The parallel iterators of a table, for rayon.
#[cfg(feature = "rayon")]
pub mod rayon {
    pub use crate::raw::parallel::{IntoParIter, ParDrain, ParIter, ParIterMut};
}

impl<T, A: Allocator> HashTable<T, A> {
    /// Removes all entries, and keeps the allocation for reuse.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::with_capacity(10);
    /// table.insert_unique(7, 7, |&key| key);
    /// table.clear();
    /// assert_eq!((table.len(), table.capacity()), (0, 10));
    /// ```
    pub fn clear(&mut self) {
        if !self.is_empty() {
            drop(self.drain());
        }
    }

    /// Removes the entries for which `keep` returns false. It visits each once, in arbitrary order.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::new();
    /// (1..=3).for_each(|key| drop(table.insert_unique(key, key, |&key| key)));
    /// table.retain(|key| *key % 2 == 0);
    /// assert!(table.iter().eq([&2]));
    /// ```
    pub fn retain(&mut self, mut keep: impl FnMut(&mut T) -> bool) {
        let mut extract = self.extract();
        while extract.next(|entry| !keep(entry)).is_some() {}
    }
}

impl<'a, T, A: Allocator> Entry<'a, T, A> {
    /// Sets the entry to `value`, whether or not there was one.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::new();
    /// for name in ["oak", "elm"] {
    ///     table.entry(7, |entry: &(u64, _)| entry.0 == 7, |entry| entry.0).insert((7, name));
    /// }
    /// assert!(table.iter().eq([&(7, "elm")]));
    /// ```
    #[inline]
    pub fn insert(self, value: T) -> OccupiedEntry<'a, T, A> {
        match self {
            Self::Occupied(mut entry) => {
                *entry.get_mut() = value;
                entry
            }
            Self::Vacant(entry) => entry.insert(value),
        }
    }

    /// Inserts `default` if the entry is vacant, and returns the occupied entry.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// assert_eq!(HashTable::new().entry(7, |&key| key == 7, |&key| key).or_insert(7).get(), &7);
    /// ```
    #[inline]
    pub fn or_insert(self, default: T) -> OccupiedEntry<'a, T, A> {
        match self {
            Self::Occupied(entry) => entry,
            Self::Vacant(entry) => entry.insert(default),
        }
    }

    /// Like [`or_insert`](Self::or_insert), but calls `default` only if needed. [`HashTable`] has an
    /// example.
    #[inline]
    pub fn or_insert_with(self, default: impl FnOnce() -> T) -> OccupiedEntry<'a, T, A> {
        match self {
            Self::Occupied(entry) => entry,
            Self::Vacant(entry) => entry.insert(default()),
        }
    }

    /// Applies `change` to the entry, if there is one.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::new();
    /// table.insert_unique(7, (7, 1), |entry| entry.0);
    /// let entry = table.entry(7, |entry| entry.0 == 7, |entry| entry.0);
    /// assert_eq!(entry.and_modify(|entry| entry.1 += 1).or_insert((7, 1)).get(), &(7, 2));
    /// ```
    #[inline]
    pub fn and_modify(mut self, change: impl FnOnce(&mut T)) -> Self {
        if let Self::Occupied(entry) = &mut self {
            change(entry.get_mut());
        }
        self
    }
}

impl<'a, T, A: Allocator> OccupiedEntry<'a, T, A> {
    /// Passes the entry to `replace`, and stores the result, which must have the same hash. If that
    /// is `None`, or if `replace` panics, the entry is removed.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::new();
    /// let entry = table.insert_unique(7, (7, String::from("oak")), |entry| entry.0);
    /// entry.replace_entry_with(|(key, name)| Some((key, name + "s")));
    /// assert_eq!(table.iter().next().unwrap().1, "oaks");
    /// ```
    #[inline]
    pub fn replace_entry_with<F: FnOnce(T) -> Option<T>>(self, replace: F) -> Entry<'a, T, A> {
        let (old, vacant) = self.remove();
        match replace(old) {
            Some(new) => Entry::Occupied(vacant.insert(new)),
            None => Entry::Vacant(vacant),
        }
    }
}

impl<T> Default for HashTable<T> {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl<'a, T, A: Allocator> IntoIterator for &'a HashTable<T, A> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    #[inline]
    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

impl<'a, T, A: Allocator> IntoIterator for &'a mut HashTable<T, A> {
    type Item = &'a mut T;
    type IntoIter = IterMut<'a, T>;

    #[inline]
    fn into_iter(self) -> IterMut<'a, T> {
        self.iter_mut()
    }
}

impl<T: fmt::Debug, A: Allocator> fmt::Debug for HashTable<T, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}

impl<T: fmt::Debug, A: Allocator> fmt::Debug for Entry<'_, T, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Occupied(entry) => f.debug_tuple("Entry").field(entry).finish(),
            Self::Vacant(entry) => f.debug_tuple("Entry").field(entry).finish(),
        }
    }
}

impl<T: fmt::Debug, A: Allocator> fmt::Debug for OccupiedEntry<'_, T, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("OccupiedEntry").field(self.get()).finish()
    }
}

impl<T, A: Allocator> fmt::Debug for VacantEntry<'_, T, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("VacantEntry")
    }
}

impl<T, A: Allocator> fmt::Debug for AbsentEntry<'_, T, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("AbsentEntry")
    }
}
