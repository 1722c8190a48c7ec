//! Removal without tombstones: the hole is refilled from later buckets, and the overflow bits that
//! no entry needs any more are cleared. The stored distances say which entries have passed a
//! bucket. The common cases are here, and the others in [`mend`](super::mend).

use super::{
    Place, RawTable,
    group::{Group, Lanes, prefetch},
    mend::MaybeHasher,
    out_of_line,
    tag::Tag,
};

impl<K, V> RawTable<K, V> {
    #[inline(always)]
    pub fn remove(
        &mut self,
        hash: u64,
        is_key: impl Fn(&K) -> bool,
        hasher: impl Fn(&K) -> u64,
    ) -> Option<(K, V)> {
        let probe = self.probe(hash);
        let hasher = move |key: &K| Some(hasher(key));
        let control = self.home(probe);
        if let Some(lane) = Group::load(control).matching(probe.pattern()).next() {
            // A refill starts from the next bucket's distances, and cannot go on without them.
            prefetch(self.storage.all_distances().as_ptr().wrapping_add(probe.home() + 1));
            // SAFETY: the lane matched at home.
            if let Some((place, _)) = unsafe { self.try_home(probe, lane, &is_key) } {
                // SAFETY: the place has a tag.
                return Some(unsafe { self.take(place, true, hasher) });
            }
        } else if !probe.passes(control) {
            return None;
        }
        out_of_line(move || {
            let (place, _) = self.find_after_first(probe, is_key)?;
            // SAFETY: the place has a tag.
            Some(unsafe { self.take(place, place.bucket == probe.home(), hasher) })
        })
    }

    /// Moves an entry out. If a key's `Hash` or `Eq` is inconsistent, `at_home` may be wrong and a
    /// distance be left behind, so nothing takes a distance as proof of an entry.
    ///
    /// # Safety
    ///
    /// `place` has a tag.
    #[inline(always)]
    pub(super) unsafe fn take(
        &mut self,
        place: Place,
        at_home: bool,
        hasher: impl MaybeHasher<K>,
    ) -> (K, V) {
        // SAFETY: the caller's promise. Either branch clears the tag before anything can panic.
        unsafe {
            let entry = self.slot(place).read();
            let is_passed = self.control(place.bucket).overflow != 0;
            self.storage.len -= 1;
            if at_home {
                self.storage.set_tag(place, Tag::VACANT);
            } else if self.storage.distances(place.bucket).get(place.lane) == 1 {
                self.step_out(place, &hasher);
            } else {
                self.vacate_displaced(place, &hasher);
            }
            if is_passed {
                self.refill(place, hasher);
            }
            entry
        }
    }

    /// Moves entries back, each into the hole that the last one left, until none has passed it.
    #[inline(never)]
    pub(super) fn refill(&mut self, mut hole: Place, hasher: impl MaybeHasher<K>) {
        while self.storage.controls()[hole.bucket].overflow != 0 {
            let next =
                self.fill_from_next(hole, &hasher).or_else(|| self.fill_from_afar(hole, &hasher));
            let Some(next) = next else { return };
            hole = next;
        }
    }

    /// Moves a displaced entry of the next bucket into `hole`, and returns the hole that it leaves.
    #[inline(always)]
    fn fill_from_next(&mut self, hole: Place, hasher: &impl MaybeHasher<K>) -> Option<Place> {
        let bucket = self.storage.after(hole.bucket);
        let (control, distances) =
            (&self.storage.controls()[bucket], self.storage.distances(bucket));
        let lane = distances.displaced().without(distances.far()).next()?;
        let (filler, tag) = (Place { bucket, lane }, control.tags[lane]);
        if tag == Tag::VACANT {
            return None;
        }
        self.storage.distances_mut()[hole.bucket].add(distances.one_closer(lane, hole.lane));
        // SAFETY: the filler has a tag, and the hole has none. `step_out` clears the old tag before
        // anything can panic.
        unsafe {
            self.slot(filler).copy_to_nonoverlapping(self.slot(hole), 1);
            self.storage.set_tag(hole, tag);
        }
        self.step_out(filler, hasher);
        Some(filler)
    }

    /// Clears the tag and the distance of an entry that has been moved out of `place`, and has
    /// ceased to pass just the bucket before it.
    #[inline(always)]
    fn step_out(&mut self, place: Place, hasher: &impl MaybeHasher<K>) {
        let Place { bucket, lane } = place;
        let before = self.storage.before(bucket);
        let (controls, distances) = self.storage.metadata_mut();
        let tag = controls[bucket].tags[lane];
        // The group is loaded first, since a load that overlaps a byte just stored has to wait.
        let classmates = Group::load(&controls[bucket]).in_class_of(tag).without(Lanes::only(lane));
        let is_stale = classmates.and(distances[bucket].load().displaced()).is_empty();
        let stale_bit = u8::from(is_stale) << tag.class();
        controls[bucket].tags[lane] = Tag::VACANT;
        distances[bucket].clear(lane);
        if controls[bucket].overflow & stale_bit == 0 {
            controls[before].overflow &= !stale_bit;
        } else {
            // An entry that has passed both buckets may still need the bit.
            self.review_bits(tag, bucket, 1, hasher);
        }
    }
}
