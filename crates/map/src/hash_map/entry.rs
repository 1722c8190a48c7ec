//! The entry API: one key's position in a map, occupied or vacant.

use core::{fmt, mem};

use crate::hash_table;
use crate::raw::{Allocator, Global};

/// A key's position in a map, occupied or vacant. It comes from [`HashMap::entry`](super::HashMap::entry).
///
/// ```
/// use linprobe_map::{HashMap, hash_map::Entry};
///
/// let mut map = HashMap::from([("oak", 3)]);
/// match map.entry("oak") {
///     Entry::Occupied(entry) => assert_eq!(entry.remove(), 3),
///     Entry::Vacant(_) => unreachable!(),
/// }
/// ```
pub enum Entry<'a, K, V, A: Allocator = Global> {
    /// The key is in the map.
    Occupied(OccupiedEntry<'a, K, V, A>),
    /// The key is not in the map.
    Vacant(VacantEntry<'a, K, V, A>),
}

/// The [`Entry`] of a key that is in the map.
///
/// ```
/// # use linprobe_map::HashMap;
/// let mut map = HashMap::new();
/// let mut entry = map.entry("oak").insert_entry(3);
///
/// *entry.get_mut() += 1;
/// assert_eq!((entry.key(), entry.get()), (&"oak", &4));
/// assert_eq!(entry.insert(5), 4);
/// assert_eq!(entry.remove_entry(), ("oak", 5));
/// ```
pub struct OccupiedEntry<'a, K, V, A: Allocator = Global> {
    pub(crate) inner: hash_table::OccupiedEntry<'a, (K, V), A>,
}

/// The [`Entry`] of a key that is not in the map.
///
/// ```
/// use linprobe_map::{HashMap, hash_map::Entry};
///
/// let mut map = HashMap::new();
/// if let Entry::Vacant(entry) = map.entry("oak") {
///     let letters = entry.key().len();
///     entry.insert(letters);
/// }
/// assert_eq!(map["oak"], 3);
/// ```
pub struct VacantEntry<'a, K, V, A: Allocator = Global> {
    inner: hash_table::VacantEntry<'a, (K, V), A>,
    key: K,
}

impl<'a, K, V, A: Allocator> Entry<'a, K, V, A> {
    #[inline(always)]
    pub(super) fn new(entry: hash_table::Entry<'a, (K, V), A>, key: K) -> Self {
        match entry {
            hash_table::Entry::Occupied(inner) => Self::Occupied(OccupiedEntry { inner }),
            hash_table::Entry::Vacant(inner) => Self::Vacant(VacantEntry { inner, key }),
        }
    }

    /// Returns the stored key if there is one, or else the key that was looked up.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(HashMap::<_, u32>::new().entry("oak").key(), &"oak");
    /// ```
    #[inline]
    pub fn key(&self) -> &K {
        match self {
            Self::Occupied(entry) => entry.key(),
            Self::Vacant(entry) => entry.key(),
        }
    }

    /// Inserts `default` if the key is absent, and returns the value.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(*HashMap::from([("oak", 3)]).entry("oak").or_insert(9), 3);
    /// ```
    #[inline]
    pub fn or_insert(self, default: V) -> &'a mut V {
        match self {
            Self::Occupied(entry) => entry.into_mut(),
            Self::Vacant(entry) => entry.insert(default),
        }
    }

    /// Inserts the result of `default` if the key is absent, and returns the value.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(*HashMap::new().entry("oak").or_insert_with(|| 9), 9);
    /// ```
    #[inline]
    pub fn or_insert_with<F: FnOnce() -> V>(self, default: F) -> &'a mut V {
        self.or_insert_with_key(|_| default())
    }

    /// Inserts the result of `default(key)` if the key is absent, and returns the value.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(*HashMap::new().entry("oak").or_insert_with_key(|key| key.len()), 3);
    /// ```
    #[inline]
    pub fn or_insert_with_key<F: FnOnce(&K) -> V>(self, default: F) -> &'a mut V {
        match self {
            Self::Occupied(entry) => entry.into_mut(),
            Self::Vacant(entry) => {
                let value = default(entry.key());
                entry.insert(value)
            }
        }
    }

    /// Inserts `V::default()` if the key is absent, and returns the value.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(*HashMap::<_, u32>::new().entry("oak").or_default(), 0);
    /// ```
    #[inline]
    pub fn or_default(self) -> &'a mut V
    where
        V: Default,
    {
        self.or_insert_with(V::default)
    }

    /// Applies `change` to the value, if there is one.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::from([("oak", 3)]);
    /// assert_eq!(*map.entry("oak").and_modify(|height| *height += 1).or_insert(0), 4);
    /// ```
    #[inline]
    pub fn and_modify<F: FnOnce(&mut V)>(mut self, change: F) -> Self {
        if let Self::Occupied(entry) = &mut self {
            change(entry.get_mut());
        }
        self
    }

    /// Calls [`OccupiedEntry::replace_entry_with`], if there is a value.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut users = HashMap::from([("oak", 1_u32)]);
    /// users.entry("oak").and_replace_entry_with(|_, count| (count > 1).then(|| count - 1));
    /// assert!(users.is_empty());
    /// ```
    #[inline]
    pub fn and_replace_entry_with<F: FnOnce(&K, V) -> Option<V>>(self, replace: F) -> Self {
        match self {
            Self::Occupied(entry) => entry.replace_entry_with(replace),
            vacant @ Self::Vacant(_) => vacant,
        }
    }

    /// Sets the value, whether or not there was one.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(HashMap::from([("oak", 3)]).entry("oak").insert_entry(9).get(), &9);
    /// ```
    #[inline]
    pub fn insert_entry(self, value: V) -> OccupiedEntry<'a, K, V, A> {
        match self {
            Self::Occupied(mut entry) => {
                *entry.get_mut() = value;
                entry
            }
            Self::Vacant(entry) => entry.insert_entry(value),
        }
    }
}

impl<'a, K, V, A: Allocator> OccupiedEntry<'a, K, V, A> {
    /// Returns the stored key.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(HashMap::new().entry("oak").insert_entry(3).key(), &"oak");
    /// ```
    #[inline]
    pub fn key(&self) -> &K {
        &self.inner.get().0
    }

    /// Returns a reference to the value.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(HashMap::new().entry("oak").insert_entry(3).get(), &3);
    /// ```
    #[inline]
    pub fn get(&self) -> &V {
        &self.inner.get().1
    }

    /// Returns a mutable reference to the value, valid while this entry exists.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(HashMap::new().entry("oak").insert_entry(3).get_mut(), &mut 3);
    /// ```
    #[inline]
    pub fn get_mut(&mut self) -> &mut V {
        &mut self.inner.get_mut().1
    }

    /// Returns a mutable reference to the value, valid while the map is borrowed.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::new();
    /// *map.entry("oak").insert_entry(3).into_mut() += 1;
    /// assert_eq!(map["oak"], 4);
    /// ```
    #[inline]
    pub fn into_mut(self) -> &'a mut V {
        &mut self.inner.into_mut().1
    }

    /// Sets the value and returns the old one.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(HashMap::new().entry("oak").insert_entry(3).insert(4), 3);
    /// ```
    #[inline]
    pub fn insert(&mut self, value: V) -> V {
        mem::replace(self.get_mut(), value)
    }

    /// Removes the entry and returns its value.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(HashMap::new().entry("oak").insert_entry(3).remove(), 3);
    /// ```
    #[inline]
    pub fn remove(self) -> V {
        self.remove_entry().1
    }

    /// Removes the entry and returns its key and value.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(HashMap::new().entry("oak").insert_entry(3).remove_entry(), ("oak", 3));
    /// ```
    #[inline]
    pub fn remove_entry(self) -> (K, V) {
        self.inner.remove().0
    }

    /// Passes the value to `replace`, and stores the result. If that is `None`, or if `replace`
    /// panics, the entry is removed.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::new();
    /// map.entry(1).insert_entry(String::from("oak")).replace_entry_with(|_, it| Some(it + "s"));
    /// assert_eq!(map[&1], "oaks");
    /// ```
    #[inline]
    pub fn replace_entry_with<F: FnOnce(&K, V) -> Option<V>>(
        self,
        replace: F,
    ) -> Entry<'a, K, V, A> {
        let ((key, old), inner) = self.inner.remove();
        match replace(&key, old) {
            Some(new) => Entry::Occupied(VacantEntry { inner, key }.insert_entry(new)),
            None => Entry::Vacant(VacantEntry { inner, key }),
        }
    }
}

impl<'a, K, V, A: Allocator> VacantEntry<'a, K, V, A> {
    /// Returns the key that was looked up.
    ///
    /// ```
    /// # use linprobe_map::{HashMap, hash_map::Entry};
    /// let mut map = HashMap::<_, u32>::new();
    /// let Entry::Vacant(entry) = map.entry("oak") else { unreachable!() };
    /// assert_eq!(entry.key(), &"oak");
    /// ```
    #[inline]
    pub fn key(&self) -> &K {
        &self.key
    }

    /// Returns the key without inserting it.
    ///
    /// ```
    /// # use linprobe_map::{HashMap, hash_map::Entry};
    /// let mut map = HashMap::<_, u32>::new();
    /// let Entry::Vacant(entry) = map.entry("oak") else { unreachable!() };
    /// assert_eq!(entry.into_key(), "oak");
    /// ```
    #[inline]
    pub fn into_key(self) -> K {
        self.key
    }

    /// Inserts the key with `value`, and returns a reference to the stored value.
    ///
    /// ```
    /// # use linprobe_map::{HashMap, hash_map::Entry};
    /// let mut map = HashMap::<_, u32>::new();
    /// let Entry::Vacant(entry) = map.entry("oak") else { unreachable!() };
    /// assert_eq!(entry.insert(3), &mut 3);
    /// ```
    #[inline]
    pub fn insert(self, value: V) -> &'a mut V {
        &mut self.inner.insert((self.key, value)).into_mut().1
    }

    /// Inserts the key with `value`, and returns their entry.
    ///
    /// ```
    /// # use linprobe_map::{HashMap, hash_map::Entry};
    /// let mut map = HashMap::<_, u32>::new();
    /// let Entry::Vacant(entry) = map.entry("oak") else { unreachable!() };
    /// assert_eq!(entry.insert_entry(3).get(), &3);
    /// ```
    #[inline]
    pub fn insert_entry(self, value: V) -> OccupiedEntry<'a, K, V, A> {
        OccupiedEntry { inner: self.inner.insert((self.key, value)) }
    }
}

impl<K: fmt::Debug, V: fmt::Debug, A: Allocator> fmt::Debug for Entry<'_, K, V, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entry: &dyn fmt::Debug = match self {
            Self::Occupied(entry) => entry,
            Self::Vacant(entry) => entry,
        };
        f.debug_tuple("Entry").field(entry).finish()
    }
}

impl<K: fmt::Debug, V: fmt::Debug, A: Allocator> fmt::Debug for OccupiedEntry<'_, K, V, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("OccupiedEntry");
        fields.field("key", self.key()).field("value", self.get()).finish_non_exhaustive()
    }
}

impl<K: fmt::Debug, V, A: Allocator> fmt::Debug for VacantEntry<'_, K, V, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("VacantEntry").field(self.key()).finish()
    }
}
