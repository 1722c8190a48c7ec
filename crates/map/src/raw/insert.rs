//! Entries of the table, and how a new one gets its slot.

use super::{
    Place, RawTable,
    group::{Group, Lanes},
    remove::no_hasher,
    scatter::{Probe, Scatter},
    storage::{NoMemory, Storage},
};

pub enum Entry<'a, K, V> {
    Occupied(Occupied<'a, K, V>),
    Vacant(Vacant<'a, K, V>),
}

/// A place that has a tag. The borrow keeps it so.
pub struct Occupied<'a, K, V> {
    table: &'a mut RawTable<K, V>,
    place: Place,
}

/// A probe of a table that is ready for one more entry. The borrow keeps it so.
pub struct Vacant<'a, K, V> {
    table: &'a mut RawTable<K, V>,
    probe: Probe,
}

impl<K, V> RawTable<K, V> {
    /// Finds a key or makes room for it. The table grows only for a key that is absent.
    #[inline]
    pub fn entry(
        &mut self,
        hash: u64,
        is_key: impl Fn(&K) -> bool,
        hasher: impl Fn(&K) -> u64,
    ) -> Entry<'_, K, V> {
        let mut probe = self.probe(hash);
        if let Some(place) = self.find(probe, is_key) {
            return Entry::Occupied(Occupied { table: self, place });
        }
        if self.len() >= self.limit {
            self.prepare_insertion(hash, hasher);
            probe = self.probe(hash);
        }
        Entry::Vacant(Vacant { table: self, probe })
    }

    /// Does whatever has been put off, and leaves the length below the capacity.
    #[cold]
    #[inline(never)]
    fn prepare_insertion(&mut self, hash: u64, hasher: impl Fn(&K) -> u64) {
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
    }

    /// Finds room past a full home, and charges the walk to the table's patience.
    #[inline]
    fn claim_beyond_home(&mut self, probe: Probe) -> Place {
        let vacant = |storage: &Storage, bucket| Group::load(&storage.controls()[bucket]).vacant();
        let (place, distance) = self.storage.claim_beyond_home::<(K, V)>(probe, vacant);
        let most = self.patience.max(self.full_patience());
        self.patience = most.min(self.patience + self.max_load.fair_walk() - distance as isize);
        if self.patience < 0 {
            self.limit = 0;
        }
        place
    }
}

impl Storage {
    /// Walks from a full home to the first vacant slot, of which there must be one. Sets the
    /// overflow bits and the slot's distance, and returns that too.
    #[inline]
    pub(super) fn claim_beyond_home<T>(
        &mut self,
        probe: Probe,
        vacant: impl Fn(&Self, usize) -> Lanes,
    ) -> (Place, usize) {
        let (mut bucket, mut distance) = (probe.home, 0);
        loop {
            self.controls_mut()[bucket].overflow |= probe.tag().class_bit();
            bucket = self.after(bucket);
            distance += 1;
            if let Some(lane) = vacant(self, bucket).first_from(probe.preferred_lane::<T>()) {
                self.distances_mut()[bucket].set(lane, distance);
                return (Place { bucket, lane }, distance);
            }
        }
    }
}

impl<'a, K, V> Vacant<'a, K, V> {
    #[inline]
    pub fn insert(self, key: K, value: V) -> Occupied<'a, K, V> {
        let Self { table, probe } = self;
        // SAFETY: the probe is this table's.
        let vacant = Group::load(unsafe { table.control(probe.home) }).vacant();
        let place = match vacant.first_from(probe.preferred_lane::<(K, V)>()) {
            Some(lane) => Place { bucket: probe.home, lane },
            None => table.claim_beyond_home(probe),
        };
        // SAFETY: a table with capacity to spare has buckets, so the vacant place is a real one.
        unsafe {
            table.slot(place).write((key, value));
            table.storage.set_tag(place, probe.tag());
        }
        table.storage.len += 1;
        Occupied { table, place }
    }
}

impl<'a, K, V> Occupied<'a, K, V> {
    #[inline]
    pub fn get(&self) -> &(K, V) {
        // SAFETY: the place has a tag.
        unsafe { self.table.slot(self.place).as_ref() }
    }

    #[inline]
    pub fn get_mut(&mut self) -> &mut (K, V) {
        Occupied { table: self.table, place: self.place }.into_mut()
    }

    #[inline]
    pub fn into_mut(self) -> &'a mut (K, V) {
        // SAFETY: the place has a tag, and the table is exclusively borrowed for 'a.
        unsafe { self.table.slot(self.place).as_mut() }
    }

    #[inline]
    pub fn remove(self) -> (K, V) {
        let at_home = self.table.is_at_home(self.place);
        // SAFETY: the place has a tag.
        unsafe { self.table.take(self.place, at_home, no_hasher) }
    }
}
