//! Finding a key, or else the slot that it is to have.

use core::hint;

use super::{
    Place, RawTable,
    distances::Distances,
    entry::{Entry, Occupied, Vacant},
    group::Group,
    out_of_line,
    scatter::{Probe, Scatter},
    storage::{NoMemory, Storage},
};

impl<K, V> RawTable<K, V> {
    /// Finds a key or makes room for it. The table grows only for a key that is absent.
    #[inline(always)]
    pub fn entry(
        &mut self,
        hash: u64,
        is_key: impl Fn(&K) -> bool,
        hasher: impl Fn(&K) -> u64,
    ) -> Entry<'_, K, V> {
        match self.entry_at_home(hash, &is_key) {
            Ok(entry) => entry,
            Err(table) => out_of_line(move || table.entry_anywhere(hash, is_key, hasher)),
        }
    }

    /// Gives `key` a value and returns its old one.
    #[inline(always)]
    pub fn insert(&mut self, hash: u64, key: K, value: V, hasher: impl Fn(&K) -> u64) -> Option<V>
    where
        K: Eq,
    {
        let entry = self.entry_at_home(hash, &|stored| key == *stored);
        match entry {
            Ok(entry) => entry.put(key, value),
            Err(table) => {
                hint::cold_path();
                table.insert_anywhere(hash, key, value, hasher)
            }
        }
    }

    #[inline(never)]
    fn insert_anywhere(
        &mut self,
        hash: u64,
        key: K,
        value: V,
        hasher: impl Fn(&K) -> u64,
    ) -> Option<V>
    where
        K: Eq,
    {
        self.entry_anywhere(hash, |stored| key == *stored, hasher).put(key, value)
    }

    /// Gives the table back unless the key is the first match at home, or can go there at once.
    #[inline(always)]
    fn entry_at_home(
        &mut self,
        hash: u64,
        is_key: &impl Fn(&K) -> bool,
    ) -> Result<Entry<'_, K, V>, &mut Self> {
        self.prepare_to_store();
        let probe = self.probe(hash);
        let group = Group::load(self.home(probe));
        if let Some(lane) = group.matching(probe.pattern()).next() {
            // SAFETY: the lane matched at home.
            if let Some((place, _)) = unsafe { self.try_home(probe, lane, is_key) } {
                return Ok(Entry::Occupied(Occupied { table: self, place }));
            }
        } else if let Some(lane) = group.vacant().first_from(probe.preferred_lane())
            && self.len() < self.limit
        {
            // With a limit the table is settled, so no key has passed a bucket that has room.
            let place = Place { bucket: probe.home(), lane };
            return Ok(Entry::Vacant(Vacant { table: self, probe, place }));
        }
        Err(self)
    }

    #[inline(always)]
    fn entry_anywhere(
        &mut self,
        hash: u64,
        is_key: impl Fn(&K) -> bool,
        hasher: impl Fn(&K) -> u64,
    ) -> Entry<'_, K, V> {
        if self.len() >= self.limit
            && let Some(place) = self.find_or_prepare(hash, &is_key, hasher)
        {
            return Entry::Occupied(Occupied { table: self, place });
        }
        // The table is settled and not full, so the key is at or before the first bucket with room.
        let probe = self.probe(hash);
        let mut bucket = probe.home();
        loop {
            let group = Group::load(&self.storage.controls()[bucket]);
            for lane in group.matching(probe.pattern()) {
                let place = Place { bucket, lane };
                // SAFETY: the lane matched, so it has a tag.
                if unsafe { self.try_place(place, &is_key) }.is_some() {
                    return Entry::Occupied(Occupied { table: self, place });
                }
            }
            if let Some(lane) = group.vacant().first_from(probe.preferred_lane()) {
                return Entry::Vacant(Vacant { table: self, probe, place: Place { bucket, lane } });
            }
            bucket = self.storage.after(bucket);
        }
    }

    /// Finds the key, or else does whatever has been put off and leaves the length below the limit.
    #[cold]
    #[inline(never)]
    fn find_or_prepare(
        &mut self,
        hash: u64,
        is_key: impl Fn(&K) -> bool,
        hasher: impl Fn(&K) -> u64,
    ) -> Option<Place> {
        if let Some((place, _)) = self.find(self.probe(hash), is_key) {
            return Some(place);
        }
        if self.len() == 0 {
            self.scatter = Scatter::for_first_key(hash);
            self.patience = self.full_patience();
        }
        if self.patience < 0 {
            self.rescatter(&hasher);
        }
        self.reserve(1, &hasher).unwrap_or_else(NoMemory::raise);
        self.settle(&hasher);
        self.limit = self.capacity();
        None
    }

    /// Records that an entry goes past its home, and charges the walk to the table's patience.
    #[inline]
    pub(super) fn displace(&mut self, probe: Probe, place: Place) {
        let distance = self.storage.displace(probe, place);
        let most = self.patience.max(self.full_patience());
        self.patience = most.min(self.patience + self.max_load.fair_walk() - distance as i64);
        if self.patience < 0 {
            self.limit = 0;
        }
    }
}

impl Storage {
    /// Sets the overflow bits and the distance of an entry that is about to fill `place`, away
    /// from its home. Returns the distance.
    #[inline]
    pub(super) fn displace(&mut self, probe: Probe, place: Place) -> usize {
        let (mut bucket, mut distance) = (probe.home(), 0);
        loop {
            self.controls_mut()[bucket].overflow |= probe.pattern().overflow;
            bucket = self.after(bucket);
            distance += 1;
            if bucket == place.bucket {
                self.distances_mut()[bucket].add(Distances::only(place.lane, distance));
                return distance;
            }
        }
    }
}
