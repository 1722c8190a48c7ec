//! Handles on one slot, whose borrow of the table keeps what they know true.

use core::mem;

use super::{Place, RawTable, mend::no_hasher, scatter::Probe};

pub enum Entry<'a, K, V> {
    Occupied(Occupied<'a, K, V>),
    Vacant(Vacant<'a, K, V>),
}

impl<K, V> Entry<'_, K, V> {
    /// Sets the value and returns the old one.
    #[inline(always)]
    pub(super) fn put(self, key: K, value: V) -> Option<V> {
        match self {
            Self::Occupied(entry) => Some(mem::replace(&mut entry.into_mut().1, value)),
            Self::Vacant(entry) => {
                entry.insert(key, value);
                None
            }
        }
    }
}

/// A place that has a tag.
pub struct Occupied<'a, K, V> {
    pub(super) table: &'a mut RawTable<K, V>,
    pub(super) place: Place,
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
        let at_home = self.table.storage.distances(self.place.bucket).get(self.place.lane) == 0;
        // SAFETY: the place has a tag, and `at_home` is from its distance.
        unsafe { self.table.take(self.place, at_home, no_hasher) }
    }
}

/// The first vacant place on the path of a probe, in a table whose length is below its limit.
pub struct Vacant<'a, K, V> {
    pub(super) table: &'a mut RawTable<K, V>,
    pub(super) probe: Probe,
    pub(super) place: Place,
}

impl<'a, K, V> Vacant<'a, K, V> {
    #[inline(always)]
    pub fn insert(self, key: K, value: V) -> Occupied<'a, K, V> {
        let Self { table, probe, place } = self;
        if place.bucket != probe.home() {
            table.displace(probe, place);
        }
        // SAFETY: a table with a limit has buckets, so the vacant place is a real one.
        unsafe {
            table.slot(place).write((key, value));
            table.storage.set_tag(place, probe.tag());
        }
        table.storage.len += 1;
        Occupied { table, place }
    }
}
