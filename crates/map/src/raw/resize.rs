//! Moving the entries to new storage: to grow, to shrink, or to take another multiplier.

use alloc::vec::Vec;
use core::{alloc::Layout, mem};

use super::{
    Place, RawTable,
    group::Lanes,
    scan::Scan,
    scatter::Scatter,
    storage::{NoMemory, Storage},
};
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
        self.rebuild(self.max_load.buckets(wanted).max(grown), self.scatter, &hasher)
    }

    pub fn shrink_to(&mut self, capacity: usize, hasher: impl Fn(&K) -> u64) {
        let buckets = self.max_load.buckets(capacity.max(self.len()));
        if buckets < self.storage.buckets() {
            self.rebuild(buckets, self.scatter, &hasher).unwrap_or_else(NoMemory::raise);
        }
    }

    /// Takes as many buckets as the present capacity needs at the new load.
    pub fn set_max_load(&mut self, max_load: MaxLoad, hasher: impl Fn(&K) -> u64) {
        let buckets = max_load.buckets(self.capacity());
        if buckets != self.storage.buckets() {
            self.rebuild(buckets, self.scatter, &hasher).unwrap_or_else(NoMemory::raise);
        }
        self.max_load = max_load;
        self.limit = 0;
    }

    /// Takes the next multiplier, because insertions walk much further than chance explains. That
    /// happens when keys come in the order of a table with the same one, such as a clone.
    pub(super) fn rescatter(&mut self, hasher: &impl Fn(&K) -> u64) {
        // The insertion was promised room, so it must not fail for want of memory.
        if self.rebuild(self.storage.buckets(), self.scatter.next(), hasher).is_err() {
            self.patience = self.full_patience();
        }
    }

    /// About what a rebuild costs, in bucket reads.
    #[inline]
    pub(super) fn full_patience(&self) -> isize {
        self.storage.buckets() as isize + 256
    }

    /// `buckets` must have room for the entries. On an error or a panic, nothing has changed.
    #[inline(never)]
    fn rebuild(
        &mut self,
        buckets: usize,
        scatter: Scatter,
        hasher: &impl Fn(&K) -> u64,
    ) -> Result<(), NoMemory> {
        // Until the end this has length 0, so it drops none of the entries copied into it.
        let mut storage = self.storage.with_buckets(buckets)?;
        let walked =
            if self.len() > 0 { self.copy_into(&mut storage, scatter, hasher)? } else { 0 };
        storage.len = mem::take(&mut self.storage.len);
        self.storage = storage;
        self.scatter = scatter;
        self.limit = 0;
        self.unsettled = 0..0;
        // No multiplier helps a hasher that collides, so such a table waits longer each time.
        self.patience = self.full_patience().saturating_add_unsigned(walked.saturating_mul(4));
        self.patience = self.patience.min(isize::MAX / 2);
        Ok(())
    }

    /// Copies the bits of each entry into empty storage, and returns the sum of their distances.
    #[inline]
    fn copy_into(
        &self,
        storage: &mut Storage,
        scatter: Scatter,
        hasher: &impl Fn(&K) -> u64,
    ) -> Result<usize, NoMemory> {
        let buckets = storage.buckets();
        // Entries come in nearly the order of their homes. To load a group right after storing
        // one of its tags would stall, so the vacant lanes are kept on the side.
        let mut vacant = Vec::new();
        vacant.try_reserve_exact(buckets).map_err(|_| {
            Layout::array::<u16>(buckets).map_or(NoMemory::CapacityOverflow, NoMemory::Refused)
        })?;
        vacant.resize(buckets, Lanes::ALL.bits() as u16);
        let lanes = |vacant: &[u16], bucket: usize| Lanes::from_bits(vacant[bucket].into());

        let mut walked = 0_usize;
        let mut scan = Scan::new(&self.storage);
        // SAFETY: the table holds `(K, V)`, and is borrowed.
        while let Some(entry) = unsafe { scan.next::<(K, V)>() } {
            // SAFETY: a scan gives initialised slots.
            let probe = scatter.probe(hasher(unsafe { &entry.as_ref().0 }), buckets);
            let at_home = lanes(&vacant, probe.home).first_from(probe.preferred_lane::<(K, V)>());
            let place = if let Some(lane) = at_home {
                Place { bucket: probe.home, lane }
            } else {
                let (place, distance) =
                    storage.claim_beyond_home::<(K, V)>(probe, |_, bucket| lanes(&vacant, bucket));
                walked = walked.saturating_add(distance);
                place
            };
            // SAFETY: `lanes` has checked the bucket, and the lane was vacant there.
            unsafe {
                *vacant.get_unchecked_mut(place.bucket) ^= 1 << place.lane;
                storage.set_tag(place, probe.tag());
                entry.copy_to_nonoverlapping(storage.first_slot().add(place.index()), 1);
            }
        }
        Ok(walked)
    }
}
