//! The fast path of an insertion: finds the entry, or a vacant slot for it.

use super::allocator::Allocator;
use super::{
    entry::{Entry, OccupiedEntry, VacantEntry},
    hints::cold_path,
    room::Vacancy,
    search::Place,
    table::HashTable,
};
use crate::load::WINDOW;

impl<T, A: Allocator> HashTable<T, A> {
    /// Finds an entry, as [`find`](Self::find) does, or makes room for one. The table grows only if
    /// there is none.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut counts = HashTable::new();
    /// for key in [7, 8, 7] {
    ///     let entry = counts.entry(key, |entry: &(u64, u32)| entry.0 == key, |entry| entry.0);
    ///     entry.or_insert((key, 0)).into_mut().1 += 1;
    /// }
    /// assert_eq!(counts.find(7, |entry| entry.0 == 7), Some(&(7, 2)));
    /// ```
    #[inline(always)]
    pub fn entry(
        &mut self,
        hash: u64,
        eq: impl FnMut(&T) -> bool,
        hasher: impl Fn(&T) -> u64,
    ) -> Entry<'_, T, A> {
        let permit = self.prepare_to_store();
        match self.locate_or_make_room(hash, eq, hasher) {
            Ok(place) => Entry::Occupied(OccupiedEntry { table: self, place, permit }),
            Err(place) => Entry::Vacant(VacantEntry { table: self, place, permit }),
        }
    }

    /// Inserts `value`, whose hash is `hash`, without looking for an equal one.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::new();
    /// table.insert_unique(7, 7, |&key| key);
    /// table.insert_unique(7, 7, |&key| key);
    /// assert_eq!(table.len(), 2);
    /// ```
    #[inline]
    pub fn insert_unique(
        &mut self,
        hash: u64,
        value: T,
        hasher: impl Fn(&T) -> u64,
    ) -> OccupiedEntry<'_, T, A> {
        let permit = self.prepare_to_store();
        let (Ok(place) | Err(place)) = self.locate_or_make_room(hash, |_| false, hasher);
        VacantEntry { table: self, place, permit }.insert(value)
    }

    /// Like [`insert_unique`](Self::insert_unique), but it hashes and moves no other entry. Use it
    /// where code for hashbrown passes a `hasher` that must not be called.
    ///
    /// Without those moves, searches read a little more, until a later insertion with a `hasher`
    /// repairs the table. It also cannot defend the table against a weak hash.
    ///
    /// # Errors
    ///
    /// If the table is full, `value` is returned.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::with_capacity(1);
    /// assert!(table.insert_within_capacity(7, 7).is_ok());
    /// assert_eq!(table.insert_within_capacity(8, 8).unwrap_err(), 8);
    /// ```
    #[inline]
    pub fn insert_within_capacity(
        &mut self,
        hash: u64,
        value: T,
    ) -> Result<OccupiedEntry<'_, T, A>, T> {
        if self.storage.may_be_full() && self.len() == self.capacity() {
            return Err(value);
        }
        let (permit, probe) = (self.prepare_to_store(), self.storage.probe(hash));
        let index = self.storage.first_vacancy(probe.home);
        let may_be_far = index.wrapping_sub(probe.home) >= WINDOW;
        if may_be_far {
            self.storage.doubt();
        }
        // SAFETY: in a table that is not full, the first vacant lane of a window has a slot.
        let place = Place { probe, index, slot: unsafe { self.slot(index) }, may_be_far };
        Ok(VacantEntry { table: self, place, permit }.insert(value))
    }

    /// The place of an entry for which `eq` holds, or else a vacant one.
    #[inline(always)]
    fn locate_or_make_room(
        &mut self,
        hash: u64,
        mut eq: impl FnMut(&T) -> bool,
        hasher: impl Fn(&T) -> u64,
    ) -> Result<Place<T>, Place<T>> {
        let probe = self.storage.probe(hash);
        // SAFETY: the probe is this table's, and the lanes match at its home. Unless the table is
        // full, the first vacant lane has a slot, even in a tiny one.
        unsafe {
            let window = self.storage.window_unchecked(probe.home);
            let mut lanes = window.matching(probe.tag);
            if let Some(lane) = lanes.lowest() {
                let place = self.fetch_at_home(probe, lane);
                if eq(place.slot.as_ref()) {
                    return Ok(place);
                }
                cold_path();
                lanes = lanes.without_lowest();
            }
            if lanes.is_empty()
                && !self.storage.is_passed(probe.home)
                && !self.storage.may_be_full()
            {
                if let Some(lane) = window.vacant().lowest() {
                    let index = probe.home + lane;
                    return Err(Place { probe, index, slot: self.slot(index), may_be_far: false });
                }
            }
            cold_path();
            match self.locate_among(probe, lanes, eq) {
                Some(place) => Ok(place),
                None => Err(self.make_room(hash, hasher)),
            }
        }
    }

    #[inline(never)]
    fn make_room(&mut self, hash: u64, hasher: impl Fn(&T) -> u64) -> Place<T> {
        let Vacancy { probe, index, may_be_far } = self.untyped(hasher, |it| it.make_room(hash));
        // SAFETY: in a table that is not full, the first vacant lane of a window has a slot.
        Place { probe, index, slot: unsafe { self.slot(index) }, may_be_far }
    }
}
