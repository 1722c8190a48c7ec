//! Insertions of keys that are expected to be new.

use core::{
    error::Error,
    fmt,
    hash::{BuildHasher, Hash},
};

use super::{Entry, HashMap, OccupiedEntry, hasher};
use crate::raw::{Allocator, Global};

impl<K: Eq + Hash, V, S: BuildHasher, A: Allocator> HashMap<K, V, S, A> {
    /// Inserts `value` only if `key` is absent, and returns a reference to the stored value.
    ///
    /// # Errors
    ///
    /// If the key is present. The map is then unchanged.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::new();
    /// assert_eq!(map.try_insert("oak", 3).unwrap(), &3);
    /// let error = map.try_insert("oak", 4).unwrap_err();
    /// assert_eq!(error.to_string(), r#"cannot insert 4, as the key "oak" already has the value 3"#);
    /// ```
    #[inline]
    pub fn try_insert(&mut self, key: K, value: V) -> Result<&mut V, OccupiedError<'_, K, V, A>> {
        match self.entry(key) {
            Entry::Occupied(entry) => Err(OccupiedError { entry, value }),
            Entry::Vacant(entry) => Ok(entry.insert(value)),
        }
    }

    /// Inserts an entry without looking for an equal key, and returns references to it.
    ///
    /// # Safety
    ///
    /// The key must be absent, because other unsafe code may rely on a map's keys being distinct.
    /// The map itself stays memory-safe either way.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::new();
    /// // SAFETY: the map is empty.
    /// assert_eq!(unsafe { map.insert_unique_unchecked("oak", 3) }, (&"oak", &mut 3));
    /// ```
    #[inline]
    #[expect(unsafe_code, reason = "the signature is hashbrown's; the body is safe")]
    pub unsafe fn insert_unique_unchecked(&mut self, key: K, value: V) -> (&K, &mut V) {
        self.insert_unique(key, value)
    }

    #[inline]
    pub(crate) fn insert_unique(&mut self, key: K, value: V) -> (&K, &mut V) {
        let (hash, hasher) = (self.hash_builder.hash_one(&key), hasher(&self.hash_builder));
        let (key, value) = self.table.insert_unique(hash, (key, value), hasher).into_mut();
        (key, value)
    }
}

/// The error of [`HashMap::try_insert`], which has an example.
pub struct OccupiedError<'a, K, V, A: Allocator = Global> {
    /// The entry that is already in the map.
    pub entry: OccupiedEntry<'a, K, V, A>,
    /// The value that was not inserted.
    pub value: V,
}

impl<K: fmt::Debug, V: fmt::Debug, A: Allocator> fmt::Debug for OccupiedError<'_, K, V, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { entry, value } = self;
        f.debug_struct("OccupiedError").field("entry", entry).field("value", value).finish()
    }
}

impl<K: fmt::Debug, V: fmt::Debug, A: Allocator> fmt::Display for OccupiedError<'_, K, V, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (key, old, new) = (self.entry.key(), self.entry.get(), &self.value);
        write!(f, "cannot insert {new:?}, as the key {key:?} already has the value {old:?}")
    }
}

impl<K: fmt::Debug, V: fmt::Debug, A: Allocator> Error for OccupiedError<'_, K, V, A> {}
