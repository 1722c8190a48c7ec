//! When a table takes new storage: to grow, to shrink, or to change its multiplier.

use core::mem;

use super::{RawTable, scatter::Scatter, storage::NoMemory};
use crate::load::MaxLoad;

/// Tables of fewer buckets double, since allocating costs them more than the slack does.
const DOUBLING_BUCKETS: usize = 16;

impl<K, V> RawTable<K, V> {
    pub fn with_capacity(capacity: usize) -> Self {
        let mut table = Self::new();
        let buckets = table.max_load.buckets(capacity);
        table.storage = table.storage.with_buckets(buckets).unwrap_or_else(NoMemory::raise);
        table
    }

    /// Grows by half at least, so that many small reservations take linear time.
    #[inline]
    pub fn reserve(&mut self, more: usize, hasher: impl Fn(&K) -> u64) -> Result<(), NoMemory> {
        let wanted = self.len().checked_add(more).ok_or(NoMemory::CapacityOverflow)?;
        if wanted <= self.capacity() {
            return Ok(());
        }
        let buckets = self.storage.buckets();
        let grown = buckets + if buckets < DOUBLING_BUCKETS { buckets } else { buckets / 2 };
        self.resize(self.max_load.buckets(wanted).max(grown), &hasher)
    }

    pub fn shrink_to(&mut self, capacity: usize, hasher: impl Fn(&K) -> u64) {
        let buckets = self.max_load.buckets(capacity.max(self.len()));
        if buckets < self.storage.buckets() {
            self.resize(buckets, &hasher).unwrap_or_else(NoMemory::raise);
        }
    }

    /// Takes as many buckets as the present capacity needs at the new load.
    pub fn set_max_load(&mut self, max_load: MaxLoad, hasher: impl Fn(&K) -> u64) {
        let buckets = max_load.buckets(self.capacity());
        if buckets != self.storage.buckets() {
            self.resize(buckets, &hasher).unwrap_or_else(NoMemory::raise);
        }
        self.max_load = max_load;
        self.limit = 0;
    }

    /// Takes the next multiplier, because insertions walk much further than chance explains. That
    /// happens when keys come in the order of a table with the same one, such as a clone.
    pub(super) fn rescatter(&mut self, hasher: &impl Fn(&K) -> u64) {
        // The insertion was promised room, so it must not fail for want of memory.
        let walked = self.rebuild(self.storage.buckets(), self.scatter.next(), hasher).unwrap_or(0);
        // No multiplier helps a hasher that collides, so such a table waits longer each time.
        self.patience = self.full_patience() + 4 * walked as i64;
    }

    fn resize(&mut self, buckets: usize, hasher: &impl Fn(&K) -> u64) -> Result<(), NoMemory> {
        let before = self.full_patience();
        self.rebuild(buckets, self.scatter, hasher)?;
        // Patience that has been spent stays spent, or a copy could grow its way past the check.
        self.patience += (self.full_patience() - before).max(0);
        Ok(())
    }

    /// About what a rebuild costs, in bucket reads.
    #[inline]
    pub(super) fn full_patience(&self) -> i64 {
        self.storage.buckets() as i64 + 256
    }

    /// Returns the sum of the new distances. `buckets` must have room for the entries. On an error
    /// or a panic, nothing has changed.
    #[inline(never)]
    fn rebuild(
        &mut self,
        buckets: usize,
        scatter: Scatter,
        hasher: &impl Fn(&K) -> u64,
    ) -> Result<u64, NoMemory> {
        // Until the end this has length 0, so it drops none of the entries copied into it.
        let mut storage = self.storage.with_buckets(buckets)?;
        let walked =
            if self.len() > 0 { self.copy_into(&mut storage, scatter, hasher)? } else { 0 };
        storage.len = mem::take(&mut self.storage.len);
        self.storage = storage;
        self.scatter = scatter;
        self.limit = 0;
        self.unsettled = 0..0;
        Ok(walked)
    }
}
