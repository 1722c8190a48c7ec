//! Finding, inserting and removing a set's values.

use core::{
    borrow::Borrow,
    hash::{BuildHasher, Hash},
    mem,
};

use super::HashSet;
use crate::raw::Allocator;
use crate::{hash_map::EntryRef, hash_table::Entry};

impl<T: Eq + Hash, S: BuildHasher, A: Allocator> HashSet<T, S, A> {
    /// Returns true if the set contains `value`, which may be any borrowed form of the value type.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// assert!(HashSet::from([String::from("oak")]).contains("oak"));
    /// ```
    #[inline(always)]
    pub fn contains<Q: Hash + Eq + ?Sized>(&self, value: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.map.contains_key(value)
    }

    /// Returns the stored value that equals `value`.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// assert_eq!(HashSet::from([String::from("oak")]).get("oak"), Some(&String::from("oak")));
    /// ```
    #[inline(always)]
    pub fn get<Q: Hash + Eq + ?Sized>(&self, value: &Q) -> Option<&T>
    where
        T: Borrow<Q>,
    {
        self.map.get_key_value(value).map(|(stored, ())| stored)
    }

    /// [`get`](Self::get) for each value, in order; see
    /// [`HashMap::get_batch`](crate::HashMap::get_batch).
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// assert!(HashSet::from([1, 2]).get_batch(&[2, 3]).eq([Some(&2), None]));
    /// ```
    #[inline]
    pub fn get_batch<'q, Q, I>(&self, values: I) -> impl Iterator<Item = Option<&T>>
    where
        T: Borrow<Q>,
        Q: Hash + Eq + ?Sized + 'q,
        I: IntoIterator<Item = &'q Q>,
    {
        let hasher = |value: &Q| self.hasher().hash_one(value);
        self.map
            .table
            .batch(values.into_iter(), hasher)
            .map(|entry| entry.map(|(stored, ())| stored))
    }

    /// Adds `value` unless an equal one is present. Returns true if it was added.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// let mut set = HashSet::new();
    /// assert!(set.insert("oak"));
    /// assert!(!set.insert("oak"));
    /// ```
    #[inline(always)]
    pub fn insert(&mut self, value: T) -> bool {
        self.map.insert(value, ()).is_none()
    }

    /// Adds `value` without looking for an equal one, and returns a reference to it.
    ///
    /// # Safety
    ///
    /// As for [`HashMap::insert_unique_unchecked`](crate::HashMap::insert_unique_unchecked).
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// let mut set = HashSet::new();
    /// // SAFETY: the set is empty.
    /// assert_eq!(unsafe { set.insert_unique_unchecked("oak") }, &"oak");
    /// ```
    #[inline]
    #[expect(unsafe_code, reason = "the signature is hashbrown's; the body is safe")]
    pub unsafe fn insert_unique_unchecked(&mut self, value: T) -> &T {
        self.map.insert_unique(value, ()).0
    }

    /// Returns the stored value that equals `value`. If there is none, inserts the result of `make`.
    ///
    /// # Panics
    ///
    /// If what `make` returns is not equal to `value`.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// use std::rc::Rc;
    ///
    /// let mut names = HashSet::<Rc<str>>::new();
    /// let first = names.get_or_insert_with("oak", |name| name.into()).clone();
    /// assert!(Rc::ptr_eq(&first, names.get_or_insert_with("oak", |name| name.into())));
    /// ```
    #[inline]
    pub fn get_or_insert_with<Q: Hash + Eq + ?Sized, F: FnOnce(&Q) -> T>(
        &mut self,
        value: &Q,
        make: F,
    ) -> &T
    where
        T: Borrow<Q>,
    {
        match self.map.entry_ref(value) {
            EntryRef::Occupied(entry) => &entry.inner.into_mut().0,
            EntryRef::Vacant(entry) => &entry.insert_equal(make(value), ()).0,
        }
    }

    /// Adds `value`, replacing any equal one. Returns the value that was replaced.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// let mut set = HashSet::from([String::with_capacity(100)]);
    /// assert!(set.replace(String::new()).unwrap().capacity() >= 100);
    /// ```
    #[inline]
    pub fn replace(&mut self, value: T) -> Option<T> {
        match self.map.table_entry(&value) {
            Entry::Occupied(entry) => Some(mem::replace(&mut entry.into_mut().0, value)),
            Entry::Vacant(entry) => {
                entry.insert((value, ()));
                None
            }
        }
    }

    /// Removes `value`, and returns whether it was there.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// let mut set = HashSet::from(["oak"]);
    /// assert!(set.remove("oak"));
    /// assert!(!set.remove("oak"));
    /// ```
    #[inline(always)]
    pub fn remove<Q: Hash + Eq + ?Sized>(&mut self, value: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.take(value).is_some()
    }

    /// Removes the stored value that equals `value`, and returns it.
    ///
    /// ```
    /// # use linprobe_map::HashSet;
    /// assert_eq!(HashSet::from([String::from("oak")]).take("oak"), Some(String::from("oak")));
    /// ```
    #[inline(always)]
    pub fn take<Q: Hash + Eq + ?Sized>(&mut self, value: &Q) -> Option<T>
    where
        T: Borrow<Q>,
    {
        self.map.remove_entry(value).map(|(stored, ())| stored)
    }
}
