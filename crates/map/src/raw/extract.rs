//! Removal while iterating.

use super::{Place, RawTable, entry::Occupied, group::Lanes, tag::Tag};

/// Visits each entry once, though removals move entries.
///
/// It starts at a bucket that no entry has passed and goes backwards, around the table. A refill
/// takes entries only from later buckets up to that one, all of which have been visited.
pub struct Extract<'a, K, V> {
    table: &'a mut RawTable<K, V>,
    bucket: usize,
    unvisited_lanes: Lanes,
    unvisited: usize,
}

impl<K, V> RawTable<K, V> {
    pub fn extract(&mut self) -> Extract<'_, K, V> {
        self.prepare_to_store();
        let unpassed = self.storage.controls().iter().rposition(|control| control.overflow == 0);
        Extract {
            bucket: unpassed.map_or(0, |bucket| self.storage.after(bucket)),
            unvisited_lanes: Lanes::from_bits(0),
            unvisited: self.len(),
            table: self,
        }
    }
}

impl<K, V> Extract<'_, K, V> {
    pub fn unvisited(&self) -> usize {
        self.unvisited
    }

    /// Removes the next entry that is `wanted`.
    #[inline]
    pub fn next(&mut self, mut wanted: impl FnMut(&K, &mut V) -> bool) -> Option<(K, V)> {
        while self.unvisited > 0 {
            let storage = &self.table.storage;
            let Some(lane) = self.unvisited_lanes.next() else {
                self.bucket = storage.before(self.bucket);
                self.unvisited_lanes = storage.controls()[self.bucket].occupied();
                continue;
            };
            self.unvisited -= 1;
            let place = Place { bucket: self.bucket, lane };
            // No refill goes all the way around, but safety should not rest on that.
            assert!(storage.controls()[place.bucket].tags[lane] != Tag::VACANT);
            let mut entry = Occupied { table: self.table, place };
            let (key, value) = entry.get_mut();
            if wanted(key, value) {
                return Some(entry.remove());
            }
        }
        None
    }
}
