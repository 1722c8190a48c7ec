//! Finds an entry.
//!
//! Nearly every search ends in its home window, with no matching tag or at the first match. The
//! other cases are marked cold but still inlined, because a function call would force the caller's
//! loop to spill its registers.

use core::array;

use super::allocator::Allocator;
use super::{
    group::{Lanes, prefetch},
    hints::{cold_path, opaque},
    path::Matches,
    scatter::Probe,
    slot::Slot,
    table::HashTable,
};

/// A slot on the path of a probe.
pub(super) struct Place<T> {
    pub probe: Probe,
    pub index: usize,
    pub slot: Slot<T>,
    /// False only in the home window. It is a constant on the fast paths, and so costs them nothing.
    pub may_be_far: bool,
}

// SAFETY: a place is only a position. Its owner borrows the table.
unsafe impl<T> Send for Place<T> {}
// SAFETY: as for `Send`.
unsafe impl<T> Sync for Place<T> {}

impl<T, A: Allocator> HashTable<T, A> {
    /// Finds an entry with this `hash` for which `eq` is true. `eq` may also be called on others.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::new();
    /// table.insert_unique(7, (7, "oak"), |entry| entry.0);
    /// assert_eq!(table.find(7, |entry| entry.0 == 7), Some(&(7, "oak")));
    /// assert_eq!(table.find(8, |entry| entry.0 == 8), None);
    /// ```
    #[inline(always)]
    pub fn find(&self, hash: u64, eq: impl FnMut(&T) -> bool) -> Option<&T> {
        // SAFETY: the slot has a tag, and is borrowed with the table.
        self.locate(hash, eq).map(|place| unsafe { place.slot.as_ref() })
    }

    /// Like [`find`](Self::find), but mutable. A change must not alter the entry's hash.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::new();
    /// table.insert_unique(7, (7, "oak"), |entry| entry.0);
    /// table.find_mut(7, |entry| entry.0 == 7).unwrap().1 = "elm";
    /// assert!(table.into_iter().eq([(7, "elm")]));
    /// ```
    #[inline(always)]
    pub fn find_mut(&mut self, hash: u64, eq: impl FnMut(&T) -> bool) -> Option<&mut T> {
        let permit = self.prepare_to_store();
        // SAFETY: the slot has a tag, and is exclusively borrowed with the table.
        self.locate(hash, eq).map(|place| unsafe { place.slot.writable(permit).as_mut() })
    }

    /// Returns mutable references to `N` different entries. Search i uses `hashes[i]` and `eq(i, _)`.
    ///
    /// # Panics
    ///
    /// If two searches find the same entry.
    ///
    /// ```
    /// # use linprobe_map::HashTable;
    /// let mut table = HashTable::new();
    /// table.insert_unique(7, 7, |&hash| hash);
    /// let keys = [7, 8];
    /// assert_eq!(table.get_disjoint_mut(keys, |i, &key| key == keys[i]), [Some(&mut 7), None]);
    /// ```
    #[inline]
    pub fn get_disjoint_mut<const N: usize>(
        &mut self,
        hashes: [u64; N],
        mut eq: impl FnMut(usize, &T) -> bool,
    ) -> [Option<&mut T>; N] {
        let permit = self.prepare_to_store();
        let found: [_; N] =
            array::from_fn(|i| self.locate(hashes[i], |entry| eq(i, entry)).map(|it| it.index));
        for (i, index) in found.iter().enumerate() {
            assert!(
                index.is_none() || !found[..i].contains(index),
                "two of the keys find the same entry"
            );
        }
        // SAFETY: the slots have tags, are distinct, and are exclusively borrowed with the table.
        found.map(|index| index.map(|index| unsafe { self.slot(index).writable(permit).as_mut() }))
    }

    /// The place of an entry for which `eq` holds.
    #[inline(always)]
    pub(super) fn locate(&self, hash: u64, mut eq: impl FnMut(&T) -> bool) -> Option<Place<T>> {
        let probe = self.storage.probe(hash);
        // SAFETY: the probe is this table's, and the lanes match at its home.
        unsafe {
            let lanes = self.storage.window_unchecked(probe.home).matching(probe.tag);
            if let Some(lane) = lanes.lowest() {
                let place = self.fetch_at_home(probe, lane);
                if eq(place.slot.as_ref()) {
                    return Some(place);
                }
            } else if !self.storage.is_passed(probe.home) {
                return None;
            }
            cold_path();
            self.locate_among(probe, lanes.without_lowest(), eq)
        }
    }

    /// Goes on with a search that has only `lanes` left to try at home.
    ///
    /// # Safety
    ///
    /// `probe` is this table's, and `lanes` match at its home.
    #[inline(always)]
    pub(super) unsafe fn locate_among(
        &self,
        probe: Probe,
        lanes: Lanes,
        mut eq: impl FnMut(&T) -> bool,
    ) -> Option<Place<T>> {
        // SAFETY: the caller's promise, and a match has a tag.
        unsafe {
            for index in Matches::new(&self.storage, probe, lanes) {
                let slot = self.slot(index);
                if eq(slot.as_ref()) {
                    return Some(Place { probe, index, slot, may_be_far: true });
                }
            }
        }
        None
    }

    /// The place of a lane at home.
    ///
    /// Where hits are the rule, the branch to here is predicted, so the home slot is on its way
    /// before the tags arrive. Where misses are, no bandwidth is wasted.
    ///
    /// # Safety
    ///
    /// `probe` is this table's, and the lane has a slot.
    #[inline(always)]
    pub(super) unsafe fn fetch_at_home(&self, probe: Probe, lane: usize) -> Place<T> {
        // Offsets are in the largest unit that an address mode can scale, which saves two shifts.
        let unit = const { 1 << (size_of::<T>() | 8).trailing_zeros() };
        let units = size_of::<T>() / unit;
        let first = self.storage.first_slot::<T>();
        let home = opaque(probe.home * units);
        prefetch(first.as_ptr().wrapping_byte_add(home * unit));
        // SAFETY: the caller's promise.
        let slot = unsafe { first.byte_add(opaque(home + lane * units) * unit) };
        Place { probe, index: probe.home + lane, slot, may_be_far: false }
    }
}
