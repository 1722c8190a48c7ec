//! Placing a table's entries in new storage.

use alloc::vec::Vec;
use core::{alloc::Layout, hint, ptr::NonNull};

use super::{
    Place, RawTable,
    group::{BUCKET_SIZE, prefetch},
    scan::Scan,
    scatter::{Probe, Scatter},
    storage::{NoMemory, Storage},
};

/// The entries that are hashed before any of them is placed. Placing one waits for the last, so
/// only a loop of its own lets the hashes, and their cache misses, overlap.
const CHUNK: usize = 48;

impl<K, V> RawTable<K, V> {
    /// Copies the bits of each entry into empty storage, and returns the sum of their distances.
    #[inline]
    pub(super) fn copy_into(
        &self,
        storage: &mut Storage,
        scatter: Scatter,
        hasher: &impl Fn(&K) -> u64,
    ) -> Result<u64, NoMemory> {
        let buckets = storage.buckets();
        let taken = &mut *Taken::none_in(buckets)?;
        let mut chunk = [(NonNull::<(K, V)>::dangling(), scatter.probe(0, 0)); CHUNK];
        let mut scan = Scan::new(&self.storage);
        let mut walked = 0;
        while scan.len() > 0 {
            let chunk = &mut chunk[..scan.len().min(CHUNK)];
            for (entry, probe) in &mut *chunk {
                // SAFETY: the table holds `(K, V)` and is borrowed, and the scan has this many
                // initialised slots left.
                unsafe {
                    *entry = scan.next().unwrap_unchecked();
                    *probe = scatter.probe(hasher(&entry.as_ref().0), buckets);
                }
            }
            // With the same multiplier the new table fills from end to end, and needs no help.
            if scatter != self.scatter {
                for &(_, probe) in &*chunk {
                    prefetch(&taken[probe.home()]);
                    prefetch(&storage.controls()[probe.home()]);
                    storage.prefetch_likely_slots::<(K, V)>(probe);
                }
            }
            for &(entry, probe) in &*chunk {
                let place = match taken[probe.home()].claim(probe.preferred_lane()) {
                    Some(lane) => Place { bucket: probe.home(), lane },
                    None => {
                        hint::cold_path();
                        let place = claim_past_home(storage, taken, probe);
                        walked += storage.displace(probe, place) as u64;
                        place
                    }
                };
                // SAFETY: indexing has checked the bucket, and the lane was vacant there.
                unsafe {
                    storage.set_tag(place, probe.tag());
                    entry.copy_to_nonoverlapping(storage.first_slot().add(place.index()), 1);
                }
            }
        }
        Ok(walked)
    }
}

#[inline]
fn claim_past_home(storage: &Storage, taken: &mut [Taken], probe: Probe) -> Place {
    let mut bucket = probe.home();
    loop {
        bucket = storage.after(bucket);
        if let Some(lane) = taken[bucket].claim(probe.preferred_lane()) {
            return Place { bucket, lane };
        }
    }
}

/// The lanes of a new bucket that have an entry. The spare top bit is set.
///
/// Entries come in nearly the order of their homes. To load a group right after storing one of its
/// tags would stall, so these are kept on the side.
#[derive(Clone, Copy)]
struct Taken(u16);

impl Taken {
    fn none_in(buckets: usize) -> Result<Vec<Self>, NoMemory> {
        let mut taken = Vec::new();
        taken.try_reserve_exact(buckets).map_err(|_| {
            Layout::array::<Self>(buckets).map_or(NoMemory::CapacityOverflow, NoMemory::Refused)
        })?;
        taken.resize(buckets, Self(1 << BUCKET_SIZE));
        Ok(taken)
    }

    /// Takes the first vacant lane from `start` on, wrapping around. The next entry waits for
    /// this, so it is done by a carry, which runs over the taken lanes in one cycle.
    #[inline]
    fn claim(&mut self, start: usize) -> Option<usize> {
        let (sum, wrapped) = self.0.overflowing_add(1 << start);
        let sum = sum + u16::from(wrapped);
        let lane = sum & !self.0;
        self.0 |= sum;
        (lane != 0).then(|| lane.trailing_zeros() as usize)
    }
}
