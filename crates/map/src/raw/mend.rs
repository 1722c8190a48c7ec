//! The general cases of a removal, and what is done when it lacks a hash that it needs.
//!
//! Only a [far](FAR) entry has to be hashed, and `retain`, `extract_if` and an occupied entry have
//! no hasher. They leave such an entry and its bits as they are, which searches allow, and the next
//! insertion settles the rest.
//!
//! Every walk here ends, because some bucket has no overflow bit: an insertion leaves a settled
//! table with a vacant slot, and a removal sets no bit.

use core::mem;

use super::{
    Place, RawTable,
    distances::{Distances, FAR},
    group::Group,
    tag::Tag,
};

/// Hashes a key, or cannot.
pub trait MaybeHasher<K>: Fn(&K) -> Option<u64> {}

impl<K, F: Fn(&K) -> Option<u64>> MaybeHasher<K> for F {}

pub fn no_hasher<K>(_: &K) -> Option<u64> {
    None
}

/// An entry that can move back into a hole.
struct Filler {
    place: Place,
    /// The buckets from the hole to the entry.
    gap: usize,
    /// The buckets from the entry's home to the entry.
    distance: usize,
}

impl<K, V> RawTable<K, V> {
    /// Clears the tag and the distance of a displaced entry that has been moved out of `place`, and
    /// the overflow bits that only it needed.
    #[inline(never)]
    pub(super) fn vacate_displaced(&mut self, place: Place, hasher: &impl MaybeHasher<K>) {
        let span = match self.storage.distances(place.bucket).get(place.lane) {
            FAR => self.passed_before(place),
            distance => distance,
        };
        self.vacate(place, span, hasher);
    }

    /// Moves the nearest entry that has passed `hole` into it, and returns the hole that it leaves.
    #[inline(never)]
    pub(super) fn fill_from_afar(
        &mut self,
        hole: Place,
        hasher: &impl MaybeHasher<K>,
    ) -> Option<Place> {
        let Filler { place, gap, distance } = self.find_filler(hole.bucket, hasher)?;
        let tag = self.storage.controls()[place.bucket].tags[place.lane];
        self.storage.distances_mut()[hole.bucket].add(Distances::only(hole.lane, distance - gap));
        // SAFETY: the filler has a tag, and the hole has none. `vacate` clears the old tag before
        // anything can panic.
        unsafe {
            self.slot(place).copy_to_nonoverlapping(self.slot(hole), 1);
            self.storage.set_tag(hole, tag);
        }
        self.vacate(place, gap, hasher);
        Some(place)
    }

    /// The nearest entry that has passed `bucket`.
    #[inline]
    fn find_filler(&mut self, bucket: usize, hasher: &impl MaybeHasher<K>) -> Option<Filler> {
        let (mut later, mut gap, mut is_certain) = (bucket, 0, true);
        loop {
            later = self.storage.after(later);
            gap += 1;
            let distances = self.storage.distances(later);
            let lanes = distances.at_least(gap).and(self.storage.controls()[later].occupied());
            if let Some(lane) = lanes.without(distances.far()).next() {
                let place = Place { bucket: later, lane };
                return Some(Filler { place, gap, distance: distances.get(lane) });
            }
            for lane in lanes {
                let place = Place { bucket: later, lane };
                match self.far_distance(place, hasher) {
                    Some(distance) if distance >= gap => {
                        return Some(Filler { place, gap, distance });
                    }
                    Some(_) => {}
                    None => is_certain = false,
                }
            }
            if self.storage.controls()[later].overflow == 0 {
                break;
            }
        }
        if is_certain {
            self.storage.controls_mut()[bucket].overflow = 0;
        } else {
            self.unsettle(self.storage.after(bucket), 1);
        }
        None
    }

    /// Clears the tag of an entry that has left `place`, and so has ceased to pass the `span`
    /// buckets before it.
    #[inline(always)]
    fn vacate(&mut self, place: Place, span: usize, hasher: &impl MaybeHasher<K>) {
        let control = &mut self.storage.controls_mut()[place.bucket];
        let tag = mem::replace(&mut control.tags[place.lane], Tag::VACANT);
        self.storage.distances_mut()[place.bucket].clear(place.lane);
        self.review_bits(tag, place.bucket, span, hasher);
    }

    /// Clears the bit of `tag` in those of the `span` buckets before `bucket` that no entry of its
    /// class has passed.
    #[inline(never)]
    pub(super) fn review_bits(
        &mut self,
        tag: Tag,
        bucket: usize,
        span: usize,
        hasher: &impl MaybeHasher<K>,
    ) {
        if span > 0 && self.try_review_bits(tag, bucket, span, hasher).is_none() {
            self.unsettle(bucket, span);
        }
    }

    #[inline]
    fn try_review_bits(
        &mut self,
        tag: Tag,
        bucket: usize,
        span: usize,
        hasher: &impl MaybeHasher<K>,
    ) -> Option<()> {
        // How many of the buckets before `bucket` the entries seen so far have passed.
        let mut reach = 0;
        let (mut later, mut ahead) = (bucket, 0);
        loop {
            let furthest = self.furthest_in_class(tag, later, ahead + span, hasher)?;
            reach = furthest.saturating_sub(ahead).max(reach);
            if reach >= span {
                return Some(());
            }
            if !self.storage.controls()[later].is_passed_by(tag) {
                break;
            }
            later = self.storage.after(later);
            ahead += 1;
        }
        let mut earlier = bucket;
        for back in 1..=span {
            earlier = self.storage.before(earlier);
            let is_needed = reach >= back;
            if back < span {
                reach =
                    reach.max(back + self.furthest_in_class(tag, earlier, span - back, hasher)?);
            }
            self.storage.controls_mut()[earlier].overflow &= !(u8::from(!is_needed) << tag.class());
        }
        Some(())
    }

    /// The largest distance in `bucket` among the class of `tag`, or any that is `enough`.
    #[inline(always)]
    fn furthest_in_class(
        &mut self,
        tag: Tag,
        bucket: usize,
        enough: usize,
        hasher: &impl MaybeHasher<K>,
    ) -> Option<usize> {
        let control = &self.storage.controls()[bucket];
        let same_class = Group::load(control).in_class_of(tag).and(control.occupied());
        let distances = self.storage.distances(bucket);
        let mut furthest = distances.largest_among(same_class);
        for lane in same_class.and(distances.far()) {
            if furthest >= enough {
                break;
            }
            furthest = furthest.max(self.far_distance(Place { bucket, lane }, hasher)?);
        }
        Some(furthest)
    }

    /// The unbroken run of buckets before `place` that have its bit: no less than its distance.
    #[cold]
    fn passed_before(&self, place: Place) -> usize {
        let controls = self.storage.controls();
        let tag = controls[place.bucket].tags[place.lane];
        let (before, after) = controls.split_at(place.bucket);
        let backwards = before.iter().rev().chain(after.iter().rev());
        backwards.take_while(|control| control.is_passed_by(tag)).count().max(1)
    }

    #[cold]
    fn far_distance(&mut self, place: Place, hasher: &impl MaybeHasher<K>) -> Option<usize> {
        // If the hasher panics, the removal is left half done, and all has to be settled.
        let limit = mem::take(&mut self.limit);
        let unsettled = mem::replace(&mut self.unsettled, 0..self.storage.buckets());
        let hash = hasher(self.key(place));
        (self.limit, self.unsettled) = (limit, unsettled);
        Some(self.distance_from_home(place.bucket, hash?))
    }

    /// Leaves the `span` buckets before `bucket` to [`settle`](Self::settle).
    #[cold]
    fn unsettle(&mut self, bucket: usize, span: usize) {
        let mut range = bucket.checked_sub(span).map_or(0..self.storage.buckets(), |s| s..bucket);
        if !self.unsettled.is_empty() {
            range = range.start.min(self.unsettled.start)..range.end.max(self.unsettled.end);
        }
        self.unsettled = range;
        self.limit = 0;
    }

    /// Finishes what removals without a hasher have left.
    #[inline]
    pub fn settle(&mut self, hasher: impl Fn(&K) -> u64) {
        if !self.unsettled.is_empty() {
            self.settle_buckets(&|key| Some(hasher(key)));
        }
    }

    #[cold]
    fn settle_buckets(&mut self, hasher: &impl MaybeHasher<K>) {
        for bucket in self.unsettled.clone() {
            for lane in Group::load(&self.storage.controls()[bucket]).vacant() {
                self.refill(Place { bucket, lane }, hasher);
            }
            for tag in Tag::of_classes(self.storage.controls()[bucket].overflow) {
                self.review_bits(tag, self.storage.after(bucket), 1, hasher);
            }
        }
        self.unsettled = 0..0;
    }
}
