//! Searches in a pipeline, so that their cache misses overlap.

use core::{borrow::Borrow, iter::Fuse};

use super::{
    Place, RawTable,
    group::{Group, prefetch},
};

/// The searches under way. Each has its tags fetched when it starts, and its slot halfway.
const DEPTH: usize = 32;

/// A table of fewer bytes is likely to be in a near cache, where a pipeline only adds work.
const CACHED_BYTES: usize = 1 << 20;

/// Gives the result of a search for each key, in order.
pub struct Batch<'a, 'q, K, V, Q: ?Sized, I, H> {
    table: &'a RawTable<K, V>,
    keys: Fuse<I>,
    hasher: H,
    is_cached: bool,
    /// Search i is at i mod [`DEPTH`], for i in `finished..started`.
    ring: [(u64, Option<&'q Q>); DEPTH],
    started: usize,
    finished: usize,
}

impl<K, V> RawTable<K, V> {
    #[inline]
    pub fn batch<'q, Q: ?Sized, I: Iterator, H>(
        &self,
        keys: I,
        hasher: H,
    ) -> Batch<'_, 'q, K, V, Q, I, H> {
        let is_cached = self.len() * size_of::<(K, V)>().max(1) < CACHED_BYTES;
        let ring = [(0, None); DEPTH];
        Batch { table: self, keys: keys.fuse(), hasher, is_cached, ring, started: 0, finished: 0 }
    }

    #[inline]
    fn prefetch_tags(&self, hash: u64) {
        prefetch(self.storage.first_control().as_ptr().wrapping_add(self.probe(hash).home));
    }

    /// Fetches the first slot whose tag matches. It does not branch, as it could not be predicted.
    #[inline]
    fn prefetch_match(&self, hash: u64) {
        let probe = self.probe(hash);
        // SAFETY: the probe is this table's.
        let control = unsafe { self.control(probe.home) };
        let lane = Group::load(control).matching(probe.spread_tag()).next();
        let index = lane.map_or(0, |lane| Place { bucket: probe.home, lane }.index());
        let slot = self.storage.first_slot::<(K, V)>().as_ptr().wrapping_add(index);
        prefetch(slot);
        if size_of::<(K, V)>() > 16 {
            prefetch(slot.wrapping_add(1).wrapping_byte_sub(1));
        }
    }
}

impl<'a, 'q, K, V, Q, I, H> Batch<'a, 'q, K, V, Q, I, H>
where
    Q: ?Sized,
    I: Iterator<Item = &'q Q>,
    H: Fn(&Q) -> u64,
{
    #[inline]
    fn under_way(&self) -> usize {
        self.started.wrapping_sub(self.finished)
    }

    /// Tops the pipeline up, and takes its oldest search.
    #[inline]
    fn advance(&mut self) -> Option<(u64, &'q Q)> {
        while self.under_way() < DEPTH
            && let Some(key) = self.keys.next()
        {
            let hash = (self.hasher)(key);
            self.table.prefetch_tags(hash);
            self.ring[self.started % DEPTH] = (hash, Some(key));
            self.started = self.started.wrapping_add(1);
        }
        // Near the end this is a finished search or a blank, and fetching for it does no harm.
        self.table.prefetch_match(self.ring[self.finished.wrapping_add(DEPTH / 2) % DEPTH].0);
        let (hash, key) = &mut self.ring[self.finished % DEPTH];
        let search = (*hash, key.take()?);
        self.finished = self.finished.wrapping_add(1);
        Some(search)
    }
}

impl<'a, 'q, K, V, Q, I, H> Iterator for Batch<'a, 'q, K, V, Q, I, H>
where
    K: Borrow<Q>,
    Q: Eq + ?Sized,
    I: Iterator<Item = &'q Q>,
    H: Fn(&Q) -> u64,
{
    type Item = Option<&'a (K, V)>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (hash, key) = if self.is_cached {
            self.keys.next().map(|key| ((self.hasher)(key), key))?
        } else {
            self.advance()?
        };
        Some(self.table.get(hash, |stored| key == stored.borrow()))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let (least, most) = self.keys.size_hint();
        let under_way = self.under_way();
        (least.saturating_add(under_way), most.and_then(|most| most.checked_add(under_way)))
    }
}
