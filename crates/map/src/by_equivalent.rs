//! Lookups by the trait of the `equivalent` crate.
//!
//! These methods have names of their own. With this bound on `get` itself, a call such as
//! `map.get(&&key)` would stop compiling as soon as any crate in the build turned the feature on.

use core::hash::{BuildHasher, Hash};

use equivalent::Equivalent;

use crate::{
    HashMap, HashSet,
    hash_map::{EntryRef, VacantEntryRef, hasher},
    raw::Allocator,
};

#[inline]
fn matches<K, V>(key: &(impl Equivalent<K> + ?Sized)) -> impl Fn(&(K, V)) -> bool {
    move |(stored, _)| key.equivalent(stored)
}

/// # Lookups by `Equivalent`
///
/// These take any key that hashes as the stored one does, even if it cannot be borrowed from it.
///
/// ```
/// use linprobe_map::{Equivalent, HashMap};
///
/// #[derive(Hash)]
/// struct Name<'a>(&'a str, &'a str);
///
/// impl Equivalent<(String, String)> for Name<'_> {
///     fn equivalent(&self, (genus, species): &(String, String)) -> bool {
///         self.0 == genus && self.1 == species
///     }
/// }
///
/// let heights = HashMap::from([((String::from("Quercus"), String::from("robur")), 40)]);
/// assert_eq!(heights.get_equivalent(&Name("Quercus", "robur")), Some(&40));
/// ```
impl<K: Eq + Hash, V, S: BuildHasher, A: Allocator> HashMap<K, V, S, A> {
    /// Like [`get`](Self::get), by an equivalent key.
    #[inline(always)]
    pub fn get_equivalent<Q: Hash + Equivalent<K> + ?Sized>(&self, key: &Q) -> Option<&V> {
        self.get_key_value_equivalent(key).map(|(_, value)| value)
    }

    /// Like [`get_key_value`](Self::get_key_value), by an equivalent key.
    #[inline(always)]
    pub fn get_key_value_equivalent<Q: Hash + Equivalent<K> + ?Sized>(
        &self,
        key: &Q,
    ) -> Option<(&K, &V)> {
        self.table.find(self.hasher().hash_one(key), matches(key)).map(|(key, value)| (key, value))
    }

    /// Like [`contains_key`](Self::contains_key), by an equivalent key.
    #[inline(always)]
    pub fn contains_key_equivalent<Q: Hash + Equivalent<K> + ?Sized>(&self, key: &Q) -> bool {
        self.get_equivalent(key).is_some()
    }

    /// Like [`get_mut`](Self::get_mut), by an equivalent key.
    #[inline(always)]
    pub fn get_mut_equivalent<Q: Hash + Equivalent<K> + ?Sized>(
        &mut self,
        key: &Q,
    ) -> Option<&mut V> {
        self.table.find_mut(self.hasher().hash_one(key), matches(key)).map(|(_, value)| value)
    }

    /// Like [`entry_ref`](Self::entry_ref), by an equivalent key. To fill a vacant entry, use
    /// [`insert_with_equivalent_key`](VacantEntryRef::insert_with_equivalent_key).
    #[inline(always)]
    pub fn entry_ref_equivalent<'q, Q: Hash + Equivalent<K> + ?Sized>(
        &mut self,
        key: &'q Q,
    ) -> EntryRef<'_, 'q, K, Q, V, A> {
        let builder = &self.hash_builder;
        EntryRef::new(self.table.entry(builder.hash_one(key), matches(key), hasher(builder)), key)
    }

    /// Like [`remove`](Self::remove), by an equivalent key.
    #[inline(always)]
    pub fn remove_equivalent<Q: Hash + Equivalent<K> + ?Sized>(&mut self, key: &Q) -> Option<V> {
        self.remove_entry_equivalent(key).map(|(_, value)| value)
    }

    /// Like [`remove_entry`](Self::remove_entry), by an equivalent key.
    #[inline(always)]
    pub fn remove_entry_equivalent<Q: Hash + Equivalent<K> + ?Sized>(
        &mut self,
        key: &Q,
    ) -> Option<(K, V)> {
        self.table.remove(self.hasher().hash_one(key), matches(key))
    }
}

impl<'a, K, Q: Equivalent<K> + ?Sized, V, A: Allocator> VacantEntryRef<'a, '_, K, Q, V, A> {
    /// Like [`insert_with_key`](Self::insert_with_key), for an entry found by an equivalent key.
    ///
    /// # Panics
    ///
    /// If the key that was looked up is not equivalent to `key`.
    #[inline]
    pub fn insert_with_equivalent_key(self, key: K, value: V) -> &'a mut V {
        let is_same = self.key().equivalent(&key);
        assert!(is_same, "the new key is not equivalent to the key that was looked up");
        &mut self.inner.insert((key, value)).into_mut().1
    }
}

/// # Lookups by `Equivalent`
///
/// [The map](HashMap#lookups-by-equivalent) has an example.
impl<T: Eq + Hash, S: BuildHasher, A: Allocator> HashSet<T, S, A> {
    /// Like [`contains`](Self::contains), by an equivalent value.
    #[inline(always)]
    pub fn contains_equivalent<Q: Hash + Equivalent<T> + ?Sized>(&self, value: &Q) -> bool {
        self.map.contains_key_equivalent(value)
    }

    /// Like [`get`](Self::get), by an equivalent value.
    #[inline(always)]
    pub fn get_equivalent<Q: Hash + Equivalent<T> + ?Sized>(&self, value: &Q) -> Option<&T> {
        self.map.get_key_value_equivalent(value).map(|(stored, ())| stored)
    }

    /// Like [`remove`](Self::remove), by an equivalent value.
    #[inline(always)]
    pub fn remove_equivalent<Q: Hash + Equivalent<T> + ?Sized>(&mut self, value: &Q) -> bool {
        self.take_equivalent(value).is_some()
    }

    /// Like [`take`](Self::take), by an equivalent value.
    #[inline(always)]
    pub fn take_equivalent<Q: Hash + Equivalent<T> + ?Sized>(&mut self, value: &Q) -> Option<T> {
        self.map.remove_entry_equivalent(value).map(|(stored, ())| stored)
    }
}
