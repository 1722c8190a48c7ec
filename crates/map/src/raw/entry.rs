//! The entry API: handles to one occupied or vacant slot. Each borrows the table exclusively, so
//! its slot cannot change underneath it.

use super::allocator::{Allocator, Global};
use super::{search::Place, slot::StorePermit, table::HashTable, tag::VACANT};

/// An occupied or a vacant slot, returned by [`HashTable::entry`].
///
/// ```
/// use linprobe_map::{HashTable, hash_table::Entry};
///
/// let mut table = HashTable::new();
/// match table.entry(7, |&key| key == 7, |&key| key) {
///     Entry::Occupied(_) => unreachable!(),
///     Entry::Vacant(entry) => assert_eq!(entry.insert(7).get(), &7),
/// }
/// ```
pub enum Entry<'a, T, A: Allocator = Global> {
    /// The search found an entry.
    Occupied(OccupiedEntry<'a, T, A>),
    /// The search found none, and has made room.
    Vacant(VacantEntry<'a, T, A>),
}

/// An entry that is in a [`HashTable`].
///
/// ```
/// # use linprobe_map::HashTable;
/// let mut table = HashTable::new();
/// let mut entry = table.insert_unique(7, (7, "oak"), |entry| entry.0);
///
/// entry.get_mut().1 = "elm";
/// assert_eq!(entry.get(), &(7, "elm"));
/// assert_eq!(entry.into_mut(), &mut (7, "elm"));
/// ```
pub struct OccupiedEntry<'a, T, A: Allocator = Global> {
    pub(super) table: &'a mut HashTable<T, A>,
    /// It has a tag.
    pub(super) place: Place<T>,
    pub(super) permit: StorePermit,
}

impl<'a, T, A: Allocator> OccupiedEntry<'a, T, A> {
    /// Returns a reference to the entry.
    #[inline(always)]
    pub fn get(&self) -> &T {
        // SAFETY: the place has a tag.
        unsafe { self.place.slot.as_ref() }
    }

    /// Returns a mutable reference to the entry. A change must not alter its hash.
    #[inline(always)]
    pub fn get_mut(&mut self) -> &mut T {
        // SAFETY: the place has a tag, and the table is exclusively borrowed.
        unsafe { self.place.slot.writable(self.permit).as_mut() }
    }

    /// Like [`get_mut`](Self::get_mut), for as long as the table is borrowed.
    #[inline(always)]
    pub fn into_mut(self) -> &'a mut T {
        // SAFETY: the place has a tag, and the table is exclusively borrowed for 'a.
        unsafe { self.place.slot.writable(self.permit).as_mut() }
    }

    /// Removes the entry. Also returns its slot, which can take another entry with the same hash.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::new();
    /// let (old, place) = table.insert_unique(7, (7, "oak"), |entry| entry.0).remove();
    /// assert_eq!((old, place.insert((7, "elm")).into_table().len()), ((7, "oak"), 1));
    /// ```
    #[inline(always)]
    pub fn remove(self) -> (T, VacantEntry<'a, T, A>) {
        let Self { table, place, permit } = self;
        // SAFETY: the place has a tag, and the entry is moved out as it loses that.
        unsafe { (table.take(&place), VacantEntry { table, place, permit }) }
    }

    /// Converts this back into a reference to the table.
    #[inline]
    pub fn into_table(self) -> &'a mut HashTable<T, A> {
        self.table
    }
}

/// A slot reserved for an entry that is not yet in a [`HashTable`]. See [`Entry`] for an example.
pub struct VacantEntry<'a, T, A: Allocator = Global> {
    /// Its length is below its capacity.
    pub(super) table: &'a mut HashTable<T, A>,
    /// A vacant slot.
    pub(super) place: Place<T>,
    pub(super) permit: StorePermit,
}

impl<'a, T, A: Allocator> VacantEntry<'a, T, A> {
    /// Inserts `value`, which must have the hash that was searched for.
    #[inline(always)]
    pub fn insert(self, value: T) -> OccupiedEntry<'a, T, A> {
        let Self { table, place, permit } = self;
        if place.may_be_far {
            table.storage.count_in(place.probe.home, place.index);
        }
        table.storage.len += 1;
        // SAFETY: the slot is vacant, and gets its tag with its entry.
        unsafe {
            table.storage.set_tag(place.index, place.probe.tag.byte());
            place.slot.writable(permit).write(value);
        }
        OccupiedEntry { table, place, permit }
    }

    /// Converts this back into a reference to the table, without inserting.
    #[inline]
    pub fn into_table(self) -> &'a mut HashTable<T, A> {
        self.table
    }
}

/// What [`HashTable::find_entry`] returns if there is no entry. No slot is reserved for one.
pub struct AbsentEntry<'a, T, A: Allocator = Global> {
    pub(super) table: &'a mut HashTable<T, A>,
}

impl<'a, T, A: Allocator> AbsentEntry<'a, T, A> {
    /// Converts this back into a reference to the table.
    #[inline]
    pub fn into_table(self) -> &'a mut HashTable<T, A> {
        self.table
    }
}

impl<T, A: Allocator> HashTable<T, A> {
    /// Like [`find`](Self::find), for an entry that may be removed. It never grows the table.
    ///
    /// # Errors
    ///
    /// If there is no such entry.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::new();
    /// table.insert_unique(7, 7, |&key| key);
    /// assert_eq!(table.find_entry(7, |&key| key == 7).unwrap().remove().0, 7);
    /// assert!(table.find_entry(7, |&key| key == 7).unwrap_err().into_table().is_empty());
    /// ```
    #[inline(always)]
    pub fn find_entry(
        &mut self,
        hash: u64,
        eq: impl FnMut(&T) -> bool,
    ) -> Result<OccupiedEntry<'_, T, A>, AbsentEntry<'_, T, A>> {
        let permit = self.prepare_to_store();
        match self.locate(hash, eq) {
            Some(place) => Ok(OccupiedEntry { table: self, place, permit }),
            None => Err(AbsentEntry { table: self }),
        }
    }

    /// Removes an entry for which `eq` holds.
    #[inline(always)]
    pub(crate) fn remove(&mut self, hash: u64, eq: impl FnMut(&T) -> bool) -> Option<T> {
        let place = self.locate(hash, eq)?;
        // SAFETY: the place has a tag.
        Some(unsafe { self.take(&place) })
    }

    /// # Safety
    ///
    /// `place` is this table's, and has a tag.
    #[inline(always)]
    unsafe fn take(&mut self, place: &Place<T>) -> T {
        if place.may_be_far {
            self.storage.count_out(place.probe.home, place.index);
        }
        self.storage.len -= 1;
        // SAFETY: the caller's promise. The entry leaves with its tag.
        unsafe {
            self.storage.set_tag(place.index, VACANT);
            place.slot.read()
        }
    }
}
