//! The entry API for a borrowed key, which is copied only if it is inserted.

use alloc::borrow::ToOwned;
use core::{borrow::Borrow, fmt};

use super::entry::OccupiedEntry;
use crate::hash_table;
use crate::raw::{Allocator, Global};

/// A key's position in a map, occupied or vacant. It comes from [`HashMap::entry_ref`](super::HashMap::entry_ref).
///
/// ```
/// use linprobe_map::{HashMap, hash_map::EntryRef};
///
/// let mut map = HashMap::from([(String::from("oak"), 3)]);
/// match map.entry_ref("oak") {
///     EntryRef::Occupied(entry) => assert_eq!(entry.remove(), 3),
///     EntryRef::Vacant(_) => unreachable!(),
/// }
/// ```
pub enum EntryRef<'a, 'q, K, Q: ?Sized, V, A: Allocator = Global> {
    /// The key is in the map.
    Occupied(OccupiedEntry<'a, K, V, A>),
    /// The key is not in the map.
    Vacant(VacantEntryRef<'a, 'q, K, Q, V, A>),
}

/// The [`EntryRef`] of a key that is not in the map.
///
/// ```
/// use linprobe_map::{HashMap, hash_map::EntryRef};
///
/// let mut map = HashMap::<String, usize>::new();
/// if let EntryRef::Vacant(entry) = map.entry_ref("oak") {
///     let letters = entry.key().len();
///     entry.insert(letters);
/// }
/// assert_eq!(map["oak"], 3);
/// ```
pub struct VacantEntryRef<'a, 'q, K, Q: ?Sized, V, A: Allocator = Global> {
    pub(crate) inner: hash_table::VacantEntry<'a, (K, V), A>,
    key: &'q Q,
}

impl<'a, 'q, K, Q: ?Sized, V, A: Allocator> EntryRef<'a, 'q, K, Q, V, A> {
    #[inline(always)]
    pub(crate) fn new(entry: hash_table::Entry<'a, (K, V), A>, key: &'q Q) -> Self {
        match entry {
            hash_table::Entry::Occupied(inner) => Self::Occupied(OccupiedEntry { inner }),
            hash_table::Entry::Vacant(inner) => Self::Vacant(VacantEntryRef { inner, key }),
        }
    }

    /// Returns the stored key if there is one, or else the key that was looked up.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(HashMap::<String, u32>::new().entry_ref("oak").key(), "oak");
    /// ```
    #[inline]
    pub fn key(&self) -> &Q
    where
        K: Borrow<Q>,
    {
        match self {
            Self::Occupied(entry) => entry.key().borrow(),
            Self::Vacant(entry) => entry.key(),
        }
    }

    /// Applies `change` to the value, if there is one.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// let mut map = HashMap::from([(String::from("oak"), 3)]);
    /// assert_eq!(*map.entry_ref("oak").and_modify(|height| *height += 1).or_insert(0), 4);
    /// ```
    #[inline]
    pub fn and_modify<F: FnOnce(&mut V)>(mut self, change: F) -> Self {
        if let Self::Occupied(entry) = &mut self {
            change(entry.get_mut());
        }
        self
    }
}

impl<'a, K, Q: ToOwned<Owned = K> + ?Sized, V, A: Allocator> EntryRef<'a, '_, K, Q, V, A> {
    /// Inserts `default` if the key is absent, and returns the value.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(*HashMap::<String, _>::new().entry_ref("oak").or_insert(9), 9);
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
    /// assert_eq!(*HashMap::<String, _>::new().entry_ref("oak").or_insert_with(|| 9), 9);
    /// ```
    #[inline]
    pub fn or_insert_with<F: FnOnce() -> V>(self, default: F) -> &'a mut V {
        self.or_insert_with_key(|_| default())
    }

    /// Inserts the result of `default(key)` if the key is absent, and returns the value.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(*HashMap::<String, _>::new().entry_ref("oak").or_insert_with_key(str::len), 3);
    /// ```
    #[inline]
    pub fn or_insert_with_key<F: FnOnce(&Q) -> V>(self, default: F) -> &'a mut V {
        match self {
            Self::Occupied(entry) => entry.into_mut(),
            Self::Vacant(entry) => {
                let key = entry.key;
                entry.insert(default(key))
            }
        }
    }

    /// Inserts `V::default()` if the key is absent, and returns the value.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(*HashMap::<String, u32>::new().entry_ref("oak").or_default(), 0);
    /// ```
    #[inline]
    pub fn or_default(self) -> &'a mut V
    where
        V: Default,
    {
        self.or_insert_with(V::default)
    }

    /// Sets the value, whether or not there was one.
    ///
    /// ```
    /// # use linprobe_map::HashMap;
    /// assert_eq!(HashMap::<String, _>::new().entry_ref("oak").insert(9).key(), "oak");
    /// ```
    #[inline]
    pub fn insert(self, value: V) -> OccupiedEntry<'a, K, V, A> {
        match self {
            Self::Occupied(mut entry) => {
                *entry.get_mut() = value;
                entry
            }
            Self::Vacant(entry) => entry.insert_entry(value),
        }
    }
}

impl<'a, 'q, K, Q: ?Sized, V, A: Allocator> VacantEntryRef<'a, 'q, K, Q, V, A> {
    /// Returns the key that was looked up.
    #[inline]
    pub fn key(&self) -> &'q Q {
        self.key
    }

    /// Inserts an owned copy of the key with `value`, and returns a reference to the stored value.
    #[inline]
    pub fn insert(self, value: V) -> &'a mut V
    where
        Q: ToOwned<Owned = K>,
    {
        &mut self.inner.insert((self.key.to_owned(), value)).into_mut().1
    }

    /// Like [`insert`](Self::insert), but returns the entry.
    #[inline]
    pub fn insert_entry(self, value: V) -> OccupiedEntry<'a, K, V, A>
    where
        Q: ToOwned<Owned = K>,
    {
        OccupiedEntry { inner: self.inner.insert((self.key.to_owned(), value)) }
    }

    /// Like [`insert`](Self::insert), for keys such as `Rc<str>` that `ToOwned` does not make.
    ///
    /// # Panics
    ///
    /// If `key` is not equal to the key that was looked up.
    ///
    /// ```
    /// # use linprobe_map::{HashMap, hash_map::EntryRef};
    /// let mut map = HashMap::<Box<str>, u32>::new();
    /// let EntryRef::Vacant(entry) = map.entry_ref("oak") else { unreachable!() };
    /// assert_eq!(entry.insert_with_key("oak".into(), 3), &mut 3);
    /// ```
    #[inline]
    pub fn insert_with_key(self, key: K, value: V) -> &'a mut V
    where
        K: Borrow<Q>,
        Q: Eq,
    {
        &mut self.insert_equal(key, value).1
    }

    #[inline]
    pub(crate) fn insert_equal(self, key: K, value: V) -> &'a mut (K, V)
    where
        K: Borrow<Q>,
        Q: Eq,
    {
        assert!(self.key == key.borrow(), "the new key is not equal to the key that was looked up");
        self.inner.insert((key, value)).into_mut()
    }
}

impl<K: fmt::Debug, Q: fmt::Debug + ?Sized, V: fmt::Debug, A: Allocator> fmt::Debug
    for EntryRef<'_, '_, K, Q, V, A>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Occupied(entry) => f.debug_tuple("EntryRef").field(entry).finish(),
            Self::Vacant(entry) => f.debug_tuple("EntryRef").field(entry).finish(),
        }
    }
}

impl<K, Q: fmt::Debug + ?Sized, V, A: Allocator> fmt::Debug for VacantEntryRef<'_, '_, K, Q, V, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("VacantEntryRef").field(&self.key).finish()
    }
}
