//! The table under the map and the set, and the only unsafe code. What it exports is safe.
//!
//! An entry lies in its home bucket or, if that was full, in the first later bucket that had room.
//! Three things hold between calls:
//!
//! 1. A slot is initialised if and only if it has a tag, and `len` counts those slots. Memory
//!    safety rests on this alone, so it holds whatever `Hash`, `Eq`, `Clone` and `Drop` do.
//! 2. A bucket has the overflow bit of every entry that has passed it. Searches rest on this.
//! 3. Outside the `unsettled` buckets, it has no other bit, and has none unless it is full. So
//!    costs depend on the keys that are there, and not on those that have been.

#![allow(unsafe_code)]

mod batch;
mod clone;
mod distances;
mod entry;
mod extract;
mod group;
mod insert;
mod iter;
mod mend;
mod relocate;
mod remove;
mod resize;
mod scan;
mod scatter;
mod search;
mod stats;
mod storage;
mod tag;
#[cfg(test)]
mod tests;

use core::{hint, marker::PhantomData, ops::Range, ptr::NonNull};

pub(crate) use self::{
    entry::{Entry, Occupied, Vacant},
    extract::Extract,
    group::BUCKET_SIZE,
    iter::{Drain, IntoIter, Iter, IterMut},
    storage::NoMemory,
};
use self::{
    group::Control,
    scatter::{Probe, Scatter},
    storage::Storage,
    tag::Tag,
};
use crate::load::MaxLoad;

/// Keys and values, placed by hashes that the caller supplies.
pub(crate) struct RawTable<K, V> {
    storage: Storage,
    scatter: Scatter,
    /// Below this length, an insertion needs no preparation. It is the capacity, or 0 to send the
    /// next insertion through [`find_or_prepare`](Self::find_or_prepare).
    limit: usize,
    /// Covers the buckets where a removal needed a hash and had no hasher.
    unsettled: Range<usize>,
    /// Bucket reads that insertions may yet waste before the table takes another multiplier.
    patience: i64,
    max_load: MaxLoad,
    marker: PhantomData<(K, V)>,
}

/// A slot of a table.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Place {
    bucket: usize,
    lane: usize,
}

impl Place {
    #[inline]
    fn index(self) -> usize {
        self.bucket * BUCKET_SIZE + self.lane
    }
}

impl<K, V> RawTable<K, V> {
    #[inline]
    pub const fn new() -> Self {
        Self {
            storage: Storage::new::<(K, V)>(),
            scatter: Scatter::FIRST,
            limit: 0,
            unsettled: 0..0,
            patience: 0,
            max_load: MaxLoad::DEFAULT,
            marker: PhantomData,
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.storage.len
    }

    #[inline]
    pub fn capacity(&self) -> usize {
        self.max_load.capacity(self.storage.buckets())
    }

    pub fn max_load(&self) -> MaxLoad {
        self.max_load
    }

    pub fn allocation_size(&self) -> usize {
        self.storage.allocation_size()
    }

    /// Comes before anything that can store a value. A table is covariant, so its storage may have
    /// been made for a subtype, whose destructor must not be run on the new value.
    #[inline]
    fn prepare_to_store(&mut self) {
        // SAFETY: the table has had no other type than this and its subtypes.
        unsafe { self.storage.set_entry_type::<(K, V)>() }
    }

    #[inline]
    fn probe(&self, hash: u64) -> Probe {
        self.scatter.probe(hash, self.storage.buckets())
    }

    /// The control at which `probe`, which is this table's, starts.
    #[inline]
    fn home(&self, probe: Probe) -> &Control {
        debug_assert!(probe.home() < self.storage.buckets().max(1));
        // SAFETY: probes are private to this module, and none outlives a change of storage.
        unsafe { self.control(probe.home()) }
    }

    /// # Safety
    ///
    /// `bucket` is one of the table's, or 0.
    #[inline]
    unsafe fn control(&self, bucket: usize) -> &Control {
        // SAFETY: the caller's promise. Bucket 0 can be read even in a table without buckets.
        unsafe { self.storage.first_control().add(bucket).as_ref() }
    }

    /// # Safety
    ///
    /// `place` is one of the table's.
    #[inline]
    unsafe fn slot(&self, place: Place) -> NonNull<(K, V)> {
        // SAFETY: the caller's promise.
        unsafe { self.storage.first_slot().add(place.bucket * BUCKET_SIZE).add(place.lane) }
    }

    /// The key at `place`, for the paths that can afford to check that there is one.
    fn key(&self, place: Place) -> &K {
        assert!(self.storage.controls()[place.bucket].tags[place.lane] != Tag::VACANT);
        // SAFETY: the slot has a tag.
        unsafe { &self.slot(place).as_ref().0 }
    }

    /// How far `bucket` is from the home of `hash`.
    fn distance_from_home(&self, bucket: usize, hash: u64) -> usize {
        let home = self.probe(hash).home();
        if home <= bucket { bucket - home } else { bucket + self.storage.buckets() - home }
    }
}

/// Keeps a rare case out of its caller, which then stays small enough to inline.
#[inline(always)]
fn out_of_line<T>(work: impl FnOnce() -> T) -> T {
    #[inline(never)]
    fn call<T>(work: impl FnOnce() -> T) -> T {
        work()
    }
    hint::cold_path();
    call(work)
}
