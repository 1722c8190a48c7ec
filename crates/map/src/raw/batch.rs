//! Pipelines a batch of searches, so that their cache misses overlap.
//!
//! Keys pass through three stages, 16 at a time:
//!
//! 1. Hash the key, and prefetch its window's tags.
//! 2. Match the tags, and prefetch the first matching slot.
//! 3. Compare the keys.

use core::{borrow::Borrow, iter::Fuse};

use super::allocator::Allocator;
use super::{group::prefetch, hints::cold_path, path::Matches, table::HashTable};
use crate::load::WINDOW;

/// The searches that enter a stage together.
const CHUNK: usize = 16;

/// Has room for a chunk in each stage.
const RING: usize = 4 * CHUNK;

/// With fewer bytes of entries, a table is likely to be in the cache, and is searched key by key:
/// the pipeline would cost more than it saves.
const CACHED_BYTES: usize = 4 << 20;

/// A search in progress.
struct Search<'a, 'q, T, Q: ?Sized> {
    key: Option<&'q Q>,
    hash: u64,
    /// The first entry whose tag matches. If there is none, the key is absent.
    candidate: Option<&'a T>,
}

/// Gives the result of a search for each key, in order.
pub struct Batch<'a, 'q, K, V, Q: ?Sized, I, H, A: Allocator> {
    table: &'a HashTable<(K, V), A>,
    keys: Fuse<I>,
    hasher: H,
    is_cached: bool,
    /// Search i is at i mod [`RING`].
    ring: [Search<'a, 'q, (K, V), Q>; RING],
    /// How many searches have been through each stage.
    hashed: u64,
    matched: u64,
    searched: u64,
    /// When `searched` gets here, the earlier stages run.
    pause: u64,
}

impl<K, V, A: Allocator> HashTable<(K, V), A> {
    #[inline]
    pub(crate) fn batch<'q, Q: ?Sized, I: Iterator, H>(
        &self,
        keys: I,
        hasher: H,
    ) -> Batch<'_, 'q, K, V, Q, I, H, A> {
        Batch {
            table: self,
            keys: keys.fuse(),
            hasher,
            is_cached: self.len() * size_of::<(K, V)>() < CACHED_BYTES,
            ring: [const { Search { key: None, hash: 0, candidate: None } }; RING],
            hashed: 0,
            matched: 0,
            searched: 0,
            pause: 0,
        }
    }
}

impl<T, A: Allocator> HashTable<T, A> {
    #[inline(always)]
    fn fetch_window(&self, hash: u64) {
        let first = self.storage.tags().as_ptr().wrapping_add(self.storage.probe(hash).home);
        prefetch(first);
        prefetch(first.wrapping_add(WINDOW - 1));
    }

    /// The first entry on the path of `hash` that has its tag, on its way to the cache.
    #[inline(always)]
    fn fetch_candidate(&self, hash: u64) -> Option<&T> {
        let fetch = |index| {
            let slot = self.storage.first_slot::<T>().as_ptr().wrapping_add(index);
            prefetch(slot);
            if size_of::<T>() > 16 {
                prefetch(slot.wrapping_add(1).wrapping_byte_sub(1));
            }
        };
        let probe = self.storage.probe(hash);
        // SAFETY: the probe is this table's. A match has a tag, and is borrowed with the table.
        unsafe {
            let lanes = self.storage.window_unchecked(probe.home).matching(probe.tag);
            let index = match lanes.lowest() {
                Some(lane) => probe.home + lane,
                None => Matches::new(&self.storage, probe, lanes).next()?,
            };
            fetch(index);
            Some(self.slot(index).as_ref())
        }
    }
}

impl<'q, K, V, Q, I, H, A: Allocator> Batch<'_, 'q, K, V, Q, I, H, A>
where
    Q: ?Sized,
    I: Iterator<Item = &'q Q>,
    H: Fn(&Q) -> u64,
{
    /// Runs the first two stages until they are two chunks and one chunk ahead, or out of keys.
    ///
    /// A call would take the batch's address, and so keep even a cached table's loop out of
    /// registers.
    #[inline(always)]
    fn advance(&mut self) {
        while self.hashed < self.searched + 3 * CHUNK as u64 {
            let Some(key) = self.keys.next() else { break };
            let hash = (self.hasher)(key);
            let search = &mut self.ring[self.hashed as usize % RING];
            (search.key, search.hash) = (Some(key), hash);
            self.table.fetch_window(hash);
            self.hashed += 1;
        }
        let matched = self.hashed.min(self.searched + 2 * CHUNK as u64);
        for index in self.matched..matched {
            let search = &mut self.ring[index as usize % RING];
            search.candidate = self.table.fetch_candidate(search.hash);
        }
        self.matched = matched;
        self.pause = matched.min(self.searched + CHUNK as u64);
    }
}

impl<'a, 'q, K, V, Q, I, H, A: Allocator> Iterator for Batch<'a, 'q, K, V, Q, I, H, A>
where
    K: Borrow<Q>,
    Q: Eq + ?Sized,
    I: Iterator<Item = &'q Q>,
    H: Fn(&Q) -> u64,
{
    type Item = Option<&'a (K, V)>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let table = self.table;
        let find = |key: &Q, hash| table.find(hash, |(stored, _)| key == stored.borrow());
        if self.is_cached {
            let key = self.keys.next()?;
            return Some(find(key, (self.hasher)(key)));
        }
        if self.searched == self.pause {
            self.advance();
            if self.searched == self.pause {
                return None;
            }
        }
        let Search { key, hash, candidate } = self.ring[self.searched as usize % RING];
        self.searched += 1;
        let key = key?;
        Some(match candidate {
            Some((stored, _)) if key != stored.borrow() => {
                cold_path();
                find(key, hash)
            }
            answer => answer,
        })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let (least, most) = self.keys.size_hint();
        let in_flight = (self.hashed - self.searched) as usize;
        (least.saturating_add(in_flight), most.and_then(|most| most.checked_add(in_flight)))
    }
}
