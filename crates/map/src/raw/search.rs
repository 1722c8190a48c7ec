//! Finding a key.

use core::ptr::NonNull;

use super::{
    Place, RawTable,
    group::{Group, prefetch},
    scatter::Probe,
};

impl<K, V> RawTable<K, V> {
    #[inline]
    pub fn get(&self, hash: u64, is_key: impl Fn(&K) -> bool) -> Option<&(K, V)> {
        // SAFETY: the slot has a tag, and is borrowed with the table.
        self.find_slot(hash, is_key).map(|slot| unsafe { slot.as_ref() })
    }

    #[inline]
    pub fn get_mut(&mut self, hash: u64, is_key: impl Fn(&K) -> bool) -> Option<&mut V> {
        // SAFETY: the slot has a tag, and is exclusively borrowed with the table.
        self.find_slot(hash, is_key).map(|mut slot| unsafe { &mut slot.as_mut().1 })
    }

    /// The values for `N` searches, of which the i-th is for `hashes[i]` and `is_key(i, _)`.
    /// Panics if two find the same entry.
    #[inline]
    pub fn get_disjoint_mut<const N: usize>(
        &mut self,
        hashes: [u64; N],
        is_key: impl Fn(usize, &K) -> bool,
    ) -> [Option<&mut V>; N] {
        // Places and not addresses are compared, since entries may have no size.
        let places: [_; N] =
            core::array::from_fn(|i| self.find(self.probe(hashes[i]), |key| is_key(i, key)));
        for (i, place) in places.iter().enumerate() {
            assert!(place.is_none() || !places[..i].contains(place), "two keys name one entry");
        }
        // SAFETY: the slots have tags, are distinct, and are exclusively borrowed with the table.
        places.map(|place| place.map(|place| unsafe { &mut self.slot(place).as_mut().1 }))
    }

    #[inline]
    fn find_slot(&self, hash: u64, is_key: impl Fn(&K) -> bool) -> Option<NonNull<(K, V)>> {
        // SAFETY: `find` gives a place of this table.
        self.find(self.probe(hash), is_key).map(|place| unsafe { self.slot(place) })
    }

    /// A place that has a tag, and a key for which `is_key` holds. `probe` is this table's.
    #[inline]
    pub(super) fn find(&self, probe: Probe, is_key: impl Fn(&K) -> bool) -> Option<Place> {
        let mut bucket = probe.home;
        loop {
            // SAFETY: a home is a bucket or 0. A table without buckets has no overflow bit, so
            // there the loop ends before it takes a step.
            let control = unsafe { self.control(bucket) };
            let lanes = Group::load(control).matching(probe.spread_tag());
            if !lanes.is_empty() {
                // Where hits are the rule this branch is predicted, and so the slot is on its way
                // before the tags arrive. Where misses are, no bandwidth is wasted.
                self.prefetch_likely_slots(bucket, probe);
                for lane in lanes {
                    let place = Place { bucket, lane };
                    // SAFETY: the lane matched, so it has a tag.
                    if is_key(unsafe { &self.slot(place).as_ref().0 }) {
                        return Some(place);
                    }
                }
            }
            if !control.is_passed_by(probe.tag()) {
                return None;
            }
            bucket = self.storage.after(bucket);
            if bucket == probe.home {
                return None;
            }
        }
    }

    #[inline]
    pub(super) fn prefetch_likely_slots(&self, bucket: usize, probe: Probe) {
        let likely = Place { bucket, lane: probe.preferred_lane::<(K, V)>() };
        let slot = self.storage.first_slot::<(K, V)>().as_ptr().wrapping_add(likely.index());
        prefetch(slot);
        prefetch(slot.wrapping_byte_add(size_of::<(K, V)>().max(64)));
    }
}
