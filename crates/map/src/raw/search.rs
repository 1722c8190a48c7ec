//! Finding a key.
//!
//! Nearly every search ends at home, with no match or at the first. That much is inlined, here and
//! for insertions and removals, and the rest is a call.

use core::{array, ptr::NonNull};

use super::{
    Place, RawTable,
    group::{Group, Lanes, prefetch},
    scatter::Probe,
    storage::Storage,
};

const CACHE_LINE: usize = 64;

/// A place that has a tag, and its slot.
pub(super) type Found<K, V> = (Place, NonNull<(K, V)>);

impl<K, V> RawTable<K, V> {
    #[inline(always)]
    pub fn get(&self, hash: u64, is_key: impl Fn(&K) -> bool) -> Option<&(K, V)> {
        // SAFETY: the slot has a tag, and is borrowed with the table.
        self.find(self.probe(hash), is_key).map(|(_, slot)| unsafe { slot.as_ref() })
    }

    #[inline(always)]
    pub fn get_mut(&mut self, hash: u64, is_key: impl Fn(&K) -> bool) -> Option<&mut V> {
        self.prepare_to_store();
        // SAFETY: the slot has a tag, and is exclusively borrowed with the table.
        self.find(self.probe(hash), is_key).map(|(_, mut slot)| unsafe { &mut slot.as_mut().1 })
    }

    /// The values for `N` searches, of which the i-th is for `hashes[i]` and `is_key(i, _)`.
    /// Panics if two find the same entry.
    #[inline]
    pub fn get_disjoint_mut<const N: usize>(
        &mut self,
        hashes: [u64; N],
        is_key: impl Fn(usize, &K) -> bool,
    ) -> [Option<&mut V>; N] {
        self.prepare_to_store();
        let found: [_; N] =
            array::from_fn(|i| self.find(self.probe(hashes[i]), |key| is_key(i, key)));
        for (i, entry) in found.iter().enumerate() {
            assert!(entry.is_none() || !found[..i].contains(entry), "two keys name one entry");
        }
        // SAFETY: the slots have tags, are distinct, and are exclusively borrowed with the table.
        found.map(|entry| entry.map(|(_, mut slot)| unsafe { &mut slot.as_mut().1 }))
    }

    /// The entry for whose key `is_key` holds.
    #[inline(always)]
    pub(super) fn find(&self, probe: Probe, is_key: impl Fn(&K) -> bool) -> Option<Found<K, V>> {
        let control = self.home(probe);
        if let Some(lane) = Group::load(control).matching(probe.pattern()).next() {
            // SAFETY: the lane matched at home.
            if let Some(found) = unsafe { self.try_home(probe, lane, &is_key) } {
                return Some(found);
            }
        } else if !probe.passes(control) {
            return None;
        }
        core::hint::cold_path();
        let (packed, slot) = self.find_packed(probe, is_key)?;
        Some((Place { bucket: packed / 16, lane: packed % 16 }, slot))
    }

    /// Packs the place, so that the arguments and the answer are all in registers.
    #[inline(never)]
    fn find_packed(
        &self,
        probe: Probe,
        is_key: impl Fn(&K) -> bool,
    ) -> Option<(usize, NonNull<(K, V)>)> {
        self.find_after_first(probe, is_key)
            .map(|(place, slot)| (16 * place.bucket + place.lane, slot))
    }

    /// Goes on with a search that the first match at home, if any, did not end.
    #[inline(always)]
    pub(super) fn find_after_first(
        &self,
        probe: Probe,
        is_key: impl Fn(&K) -> bool,
    ) -> Option<Found<K, V>> {
        let mut matches = self.matches(probe);
        matches.lanes.next();
        // SAFETY: a match has a tag.
        matches.find_map(|place| unsafe { self.try_place(place, &is_key) })
    }

    /// The places on the path of `probe` that have its tag.
    #[inline(always)]
    pub(super) fn matches(&self, probe: Probe) -> Matches<'_, K, V> {
        let lanes = Group::load(self.home(probe)).matching(probe.pattern());
        Matches { table: self, probe, bucket: probe.home(), lanes }
    }

    /// [`try_place`](Self::try_place) for a lane at home.
    ///
    /// Where hits are the rule, the branch to here is predicted, so the likely slots are on their
    /// way before the tags arrive. Where misses are, no bandwidth is wasted.
    ///
    /// # Safety
    ///
    /// The lane has a tag.
    #[inline(always)]
    pub(super) unsafe fn try_home(
        &self,
        probe: Probe,
        lane: usize,
        is_key: &impl Fn(&K) -> bool,
    ) -> Option<Found<K, V>> {
        self.storage.prefetch_likely_slots::<(K, V)>(probe);
        // SAFETY: the caller's promise.
        unsafe { self.try_place(Place { bucket: probe.home(), lane }, is_key) }
    }

    /// # Safety
    ///
    /// `place` has a tag.
    #[inline(always)]
    pub(super) unsafe fn try_place(
        &self,
        place: Place,
        is_key: &impl Fn(&K) -> bool,
    ) -> Option<Found<K, V>> {
        // SAFETY: the caller's promise.
        unsafe {
            let slot = self.slot(place);
            is_key(&slot.as_ref().0).then_some((place, slot))
        }
    }
}

impl Storage {
    #[inline(always)]
    pub(super) fn prefetch_likely_slots<T>(&self, probe: Probe) {
        let slots = self.first_slot::<u8>().as_ptr().wrapping_add(size_of::<T>() / 2);
        let likely = slots.wrapping_add(probe.likely_offset::<T>());
        prefetch(likely);
        prefetch(likely.wrapping_add(CACHE_LINE));
    }
}

pub(super) struct Matches<'a, K, V> {
    table: &'a RawTable<K, V>,
    probe: Probe,
    bucket: usize,
    /// The matches in `bucket` that are still to come.
    pub lanes: Lanes,
}

impl<K, V> Iterator for Matches<'_, K, V> {
    type Item = Place;

    #[inline(always)]
    fn next(&mut self) -> Option<Place> {
        let Self { table, probe, .. } = *self;
        loop {
            if let Some(lane) = self.lanes.next() {
                return Some(Place { bucket: self.bucket, lane });
            }
            // SAFETY: the bucket is the home, or came from `after`.
            if !probe.passes(unsafe { table.control(self.bucket) }) {
                return None;
            }
            let next = table.storage.after(self.bucket);
            if next == probe.home() {
                return None;
            }
            self.bucket = next;
            // SAFETY: a table with an overflow bit has buckets, and `after` stays among them.
            self.lanes = Group::load(unsafe { table.control(next) }).matching(probe.pattern());
        }
    }
}
