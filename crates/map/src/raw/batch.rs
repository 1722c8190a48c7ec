//! Searches in a pipeline, so that their cache misses overlap.
//!
//! Keys go through three stages, a chunk at a time: they are hashed and their tags are fetched;
//! the tags are matched and the slot is fetched; the keys are compared.

use core::{borrow::Borrow, hint, iter::Fuse};

use super::{Place, RawTable, group::prefetch, out_of_line, scatter::Probe};

/// The searches that enter a stage together.
const CHUNK: usize = 16;

/// Has room for a chunk in each stage.
const RING: usize = 4 * CHUNK;

/// With fewer bytes of entries, a table is likely to be in the cache, and is searched key by key:
/// the pipeline would cost more than it saves.
const CACHED_BYTES: usize = 4 << 20;

/// A search under way.
struct Search<'a, 'q, K, V, Q: ?Sized> {
    key: Option<&'q Q>,
    hash: u64,
    /// The first entry whose tag matches. If there is none, the key is absent.
    candidate: Option<&'a (K, V)>,
}

/// Gives the result of a search for each key, in order.
pub struct Batch<'a, 'q, K, V, Q: ?Sized, I, H> {
    table: &'a RawTable<K, V>,
    keys: Fuse<I>,
    hasher: H,
    is_cached: bool,
    /// Search i is at i mod [`RING`].
    ring: [Search<'a, 'q, K, V, Q>; RING],
    /// How many searches have been through each stage.
    hashed: u64,
    matched: u64,
    compared: u64,
    /// When `compared` gets here, the earlier stages run.
    pause: u64,
}

impl<K, V> RawTable<K, V> {
    #[inline]
    pub fn batch<'q, Q: ?Sized, I: Iterator, H>(
        &self,
        keys: I,
        hasher: H,
    ) -> Batch<'_, 'q, K, V, Q, I, H> {
        let is_cached = self.len() * size_of::<(K, V)>() < CACHED_BYTES;
        let ring = [const { Search { key: None, hash: 0, candidate: None } }; RING];
        Batch {
            table: self,
            keys: keys.fuse(),
            hasher,
            is_cached,
            ring,
            hashed: 0,
            matched: 0,
            compared: 0,
            pause: 0,
        }
    }

    /// The first entry on the path of `probe` that has its tag, on its way to the cache.
    #[inline(always)]
    fn fetch_candidate(&self, probe: Probe) -> Option<&(K, V)> {
        let fetch = |place| {
            // SAFETY: a match is a place of this table.
            let slot = unsafe { self.slot(place) };
            prefetch(slot.as_ptr());
            if size_of::<(K, V)>() > 16 {
                prefetch(slot.as_ptr().wrapping_add(1).wrapping_byte_sub(1));
            }
            slot
        };
        let mut matches = self.matches(probe);
        let first = matches.next()?;
        // One key in forty is not the first with its tag.
        if let Some(lane) = matches.lanes.next() {
            hint::cold_path();
            fetch(Place { lane, ..first });
        }
        // SAFETY: a match has a tag, and is borrowed with the table.
        Some(unsafe { fetch(first).as_ref() })
    }
}

impl<'q, K, V, Q, I, H> Batch<'_, 'q, K, V, Q, I, H>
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
        let table = self.table;
        let (mut hashed, hashed_enough) = (self.hashed, self.compared + 3 * CHUNK as u64);
        while hashed < hashed_enough
            && let Some(key) = self.keys.next()
        {
            let search = &mut self.ring[hashed as usize % RING];
            (search.key, search.hash) = (Some(key), (self.hasher)(key));
            prefetch(table.home(table.probe(search.hash)));
            hashed += 1;
        }
        let matched = hashed.min(self.compared + 2 * CHUNK as u64);
        for index in self.matched..matched {
            let search = &mut self.ring[index as usize % RING];
            search.candidate = table.fetch_candidate(table.probe(search.hash));
        }
        (self.hashed, self.matched) = (hashed, matched);
        self.pause = matched.min(self.compared + CHUNK as u64);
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

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if self.is_cached {
            let key = self.keys.next()?;
            return Some(self.table.get((self.hasher)(key), move |stored| key == stored.borrow()));
        }
        if self.compared == self.pause {
            self.advance();
            if self.compared == self.pause {
                return None;
            }
        }
        let Search { key, hash, candidate } = self.ring[self.compared as usize % RING];
        self.compared += 1;
        let (table, key) = (self.table, key?);
        let is_key = move |stored: &K| key == stored.borrow();
        Some(match candidate {
            Some((stored, _)) if !is_key(stored) => out_of_line(move || table.get(hash, is_key)),
            answer => answer,
        })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let (least, most) = self.keys.size_hint();
        let under_way = (self.hashed - self.compared) as usize;
        (least.saturating_add(under_way), most.and_then(|most| most.checked_add(under_way)))
    }
}
