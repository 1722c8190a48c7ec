//! Finding, inserting and removing by key.

use core::{
    borrow::Borrow,
    hash::{BuildHasher, Hash},
    mem,
};

use super::{Entry, EntryRef, HashMap};
use crate::hash_table;
use crate::raw::Allocator;

impl<K: Eq + Hash, V, S: BuildHasher, A: Allocator> HashMap<K, V, S, A> {
    /// Returns the value for `key`, which may be any borrowed form of the key type.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let map = HashMap::from([(String::from("oak"), 3)]);
    /// assert_eq!(map.get("oak"), Some(&3));
    /// assert_eq!(map.get("elm"), None);
    /// ```
    #[inline(always)]
    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        self.get_key_value(key).map(|(_, value)| value)
    }

    /// Returns the stored key that equals `key`, and its value.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let map = HashMap::from([(String::from("oak"), 3)]);
    /// assert_eq!(map.get_key_value("oak"), Some((&String::from("oak"), &3)));
    /// ```
    #[inline(always)]
    pub fn get_key_value<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<(&K, &V)>
    where
        K: Borrow<Q>,
    {
        let entry = self.table.find(self.hash_builder.hash_one(key), equals(key));
        entry.map(|(key, value)| (key, value))
    }

    /// Looks up many keys, and yields the value for each in order.
    ///
    /// It reads up to 48 keys ahead and prefetches for them. In a table larger than the cache that
    /// is much faster than a loop over [`get`](Self::get).
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let map = HashMap::from([(String::from("oak"), 3), (String::from("elm"), 5)]);
    /// let heights: Vec<_> = map.get_batch(["elm", "ash", "oak"]).collect();
    /// assert_eq!(heights, [Some(&5), None, Some(&3)]);
    /// ```
    #[inline]
    pub fn get_batch<'q, Q, I>(&self, keys: I) -> impl Iterator<Item = Option<&V>>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized + 'q,
        I: IntoIterator<Item = &'q Q>,
    {
        let hasher = |key: &Q| self.hash_builder.hash_one(key);
        self.table.batch(keys.into_iter(), hasher).map(|entry| entry.map(|(_, value)| value))
    }

    /// Returns true if the map contains `key`.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert!(HashMap::from([("oak", 3)]).contains_key("oak"));
    /// ```
    #[inline(always)]
    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.get(key).is_some()
    }

    /// Returns a mutable reference to the value for `key`.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::from([("oak", 3)]);
    /// *map.get_mut("oak").unwrap() += 1;
    /// assert_eq!(map["oak"], 4);
    /// ```
    #[inline(always)]
    pub fn get_mut<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        self.table.find_mut(self.hash_builder.hash_one(key), equals(key)).map(|(_, value)| value)
    }

    /// Returns mutable references to the values for several different keys.
    ///
    /// # Panics
    ///
    /// If two of the keys find the same entry. That check takes time quadratic in `N`.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::from([("oak", 3), ("elm", 5)]);
    /// let [Some(oak), Some(elm), None] = map.get_disjoint_mut(["oak", "elm", "ash"]) else {
    ///     unreachable!()
    /// };
    /// std::mem::swap(oak, elm);
    /// assert_eq!(map["oak"], 5);
    /// ```
    #[inline]
    pub fn get_disjoint_mut<Q: Hash + Eq + ?Sized, const N: usize>(
        &mut self,
        keys: [&Q; N],
    ) -> [Option<&mut V>; N]
    where
        K: Borrow<Q>,
    {
        let hashes = keys.map(|key| self.hash_builder.hash_one(key));
        let entries = self.table.get_disjoint_mut(hashes, |i, entry| equals(keys[i])(entry));
        entries.map(|entry| entry.map(|(_, value)| value))
    }

    /// The same as [`get_disjoint_mut`](Self::get_disjoint_mut), for code that was written against
    /// the standard map.
    ///
    /// # Safety
    ///
    /// No two of the keys may find the same entry. This version still checks.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::from([("oak", 3), ("elm", 5)]);
    /// // SAFETY: the keys differ.
    /// let heights = unsafe { map.get_disjoint_unchecked_mut(["oak", "elm"]) };
    /// assert_eq!(heights, [Some(&mut 3), Some(&mut 5)]);
    /// ```
    #[inline]
    #[expect(unsafe_code, reason = "the signature is the standard one; the body is safe")]
    pub unsafe fn get_disjoint_unchecked_mut<Q: Hash + Eq + ?Sized, const N: usize>(
        &mut self,
        keys: [&Q; N],
    ) -> [Option<&mut V>; N]
    where
        K: Borrow<Q>,
    {
        self.get_disjoint_mut(keys)
    }

    /// Sets the value for `key`, and returns the old value if any. The stored key is not replaced.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::new();
    /// assert_eq!(map.insert("oak", 3), None);
    /// assert_eq!(map.insert("oak", 4), Some(3));
    /// ```
    #[inline(always)]
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.table_entry(&key) {
            hash_table::Entry::Occupied(entry) => {
                Some(mem::replace(&mut entry.into_mut().1, value))
            }
            hash_table::Entry::Vacant(entry) => {
                entry.insert((key, value));
                None
            }
        }
    }

    /// Returns the entry for `key`, to read, insert or remove its value with a single search.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::new();
    /// map.entry("oak").or_insert_with(Vec::new).push(3);
    /// map.entry("oak").or_insert_with(Vec::new).push(4);
    /// assert_eq!(map["oak"], [3, 4]);
    /// ```
    #[inline(always)]
    pub fn entry(&mut self, key: K) -> Entry<'_, K, V, A> {
        Entry::new(self.table_entry(&key), key)
    }

    /// Like [`entry`](Self::entry), for a borrowed key, which is copied only if it is inserted.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut counts = HashMap::<String, u32>::new();
    /// for word in "the cat and the hat".split(' ') {
    ///     *counts.entry_ref(word).or_insert(0) += 1;
    /// }
    /// assert_eq!(counts["the"], 2);
    /// ```
    #[inline(always)]
    pub fn entry_ref<'q, Q: Hash + Eq + ?Sized>(
        &mut self,
        key: &'q Q,
    ) -> EntryRef<'_, 'q, K, Q, V, A>
    where
        K: Borrow<Q>,
    {
        EntryRef::new(self.table_entry(key), key)
    }

    #[inline(always)]
    pub(crate) fn table_entry<Q: Hash + Eq + ?Sized>(
        &mut self,
        key: &Q,
    ) -> hash_table::Entry<'_, (K, V), A>
    where
        K: Borrow<Q>,
    {
        self.table.entry(self.hash_builder.hash_one(key), equals(key), hasher(&self.hash_builder))
    }

    /// Removes `key` and returns its value.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::from([("oak", 3)]);
    /// assert_eq!(map.remove("oak"), Some(3));
    /// assert_eq!(map.remove("oak"), None);
    /// ```
    #[inline(always)]
    pub fn remove<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        self.remove_entry(key).map(|(_, value)| value)
    }

    /// Removes `key`, and returns the stored key and its value.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::from([("oak", 3)]);
    /// assert_eq!(map.remove_entry("oak"), Some(("oak", 3)));
    /// ```
    #[inline(always)]
    pub fn remove_entry<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<(K, V)>
    where
        K: Borrow<Q>,
    {
        self.table.remove(self.hash_builder.hash_one(key), equals(key))
    }
}

#[inline]
fn equals<K: Borrow<Q>, V, Q: Eq + ?Sized>(key: &Q) -> impl Fn(&(K, V)) -> bool {
    move |(stored, _)| key == stored.borrow()
}

/// One type for every method, so that the table's slow paths are compiled once for a map.
#[inline]
pub(crate) fn hasher<K: Hash, V>(builder: &impl BuildHasher) -> impl Fn(&(K, V)) -> u64 {
    move |(key, _)| builder.hash_one(key)
}
