//! A bounded cache of bytes that have already matched their checksums.
//!
//! The cache is direct-mapped: a file offset has exactly one slot, so a file that fits never has two
//! pages compete. Each slot has its own lock, and no thread ever waits for one. A slot that is busy
//! counts as a miss, which also keeps the cache usable in a process that has forked.

use std::{
    ops::Range,
    sync::{
        Arc, RwLock,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use once_cell::race::OnceBox;

/// Slots are allocated this many at a time, on first use, so that opening a file stays cheap.
const GROUP_LEN: usize = 64;

/// The offset in an empty slot. The header is there, and is never cached.
const EMPTY: u64 = 0;

/// A longer record would evict too many others, and its system call is a small part of its cost.
const LONGEST_RECORD: u64 = 1 << 20;

/// How many slots to clear, at most, to make room for one record. They span the longest one.
const MOST_EVICTIONS: u64 = 2048;

/// The cached parts of one file.
pub(crate) struct Cache {
    /// Pages of the table.
    pub pages: Region,
    /// Records of the heap.
    pub records: Region,
}

/// Where the parts of a file are, and how often lookups use each.
pub(crate) struct Parts {
    pub page_size: u64,
    pub table: Range<u64>,
    pub heap: Range<u64>,
    pub keys: u64,
    pub spilled_keys: u64,
}

impl Cache {
    /// Returns `None` if `capacity` is less than a page.
    pub fn new(capacity: u64, parts: Parts) -> Option<Self> {
        let Parts { page_size, table, heap, keys, spilled_keys } = parts;
        let (table_len, heap_len) = (table.end - table.start, heap.end - heap.start);
        // Every lookup needs a page, so the heap gets over half only if the table leaves it unused.
        let fair_share =
            (capacity / 2) as f64 * (spilled_keys as f64 / keys.max(1) as f64).min(1.0);
        let for_heap = capacity.saturating_sub(table_len).max(fair_share as u64).min(heap_len);
        let for_table = (capacity - for_heap) / page_size * page_size;
        // By default no record under 1 KiB spills, so two records never start in the same slot.
        let spacing = (heap_len / spilled_keys.max(1) / 4).clamp(512, 1024);
        (capacity >= page_size).then(|| Self {
            pages: Region::new(table, page_size, for_table),
            records: Region::new(heap, spacing, for_heap),
        })
    }
}

#[derive(Default)]
struct Slot {
    /// The file offset of `bytes`. It changes only under the write lock.
    offset: AtomicU64,
    /// The offset of the last miss here, unless there has been a hit since.
    candidate: AtomicU64,
    bytes: RwLock<Option<Arc<[u8]>>>,
}

/// The cache for one range of a file.
pub(crate) struct Region {
    start: u64,
    spacing_bits: u32,
    slots: u64,
    groups: Box<[OnceBox<[Slot; GROUP_LEN]>]>,
    free_bytes: AtomicU64,
}

impl Region {
    /// It has a slot for about every `spacing` bytes of `capacity`.
    fn new(range: Range<u64>, spacing: u64, capacity: u64) -> Self {
        let (spacing_bits, capacity) = (spacing.ilog2(), capacity.min(range.end - range.start));
        // The last limit matters only for a huge capacity together with a huge file.
        let slots = capacity.div_ceil(1 << spacing_bits).min(1 << 28);
        let groups = (0..slots.div_ceil(GROUP_LEN as u64)).map(|_| OnceBox::new()).collect();
        Self { start: range.start, spacing_bits, slots, groups, free_bytes: capacity.into() }
    }

    #[inline(always)]
    fn index(&self, offset: u64) -> Option<usize> {
        let index = (offset - self.start) >> self.spacing_bits;
        let index = if index < self.slots { index } else { index.checked_rem(self.slots)? };
        Some(index as usize)
    }

    #[inline(always)]
    fn slot(&self, index: usize) -> Option<&Slot> {
        Some(&self.groups[index / GROUP_LEN].get()?[index % GROUP_LEN])
    }

    pub fn holds(&self, offset: u64) -> bool {
        self.slot_holding(offset).is_some()
    }

    #[inline(always)]
    fn slot_holding(&self, offset: u64) -> Option<&Slot> {
        self.slot(self.index(offset)?).filter(|slot| slot.offset.load(Relaxed) == offset)
    }

    /// Calls `read` on the bytes that were cached for `offset`, if there are any.
    #[inline(always)]
    pub fn with<T>(&self, offset: u64, read: impl FnOnce(&Arc<[u8]>) -> T) -> Option<T> {
        let slot = self.slot_holding(offset)?;
        let bytes = slot.bytes.try_read().ok()?;
        // The first comparison only spares a miss the lock. This one decides.
        if slot.offset.load(Relaxed) != offset {
            return None;
        }
        if slot.candidate.load(Relaxed) != EMPTY {
            slot.candidate.store(EMPTY, Relaxed);
        }
        bytes.as_ref().map(read)
    }

    /// Offers the cache the verified `bytes` at `offset`.
    ///
    /// They evict other bytes only on their second miss in a row. So random lookups in a file far
    /// larger than the cache seldom pay for a copy, and a popular key is still cached at once.
    pub fn offer(&self, offset: u64, bytes: &[u8]) {
        let length = bytes.len() as u64;
        let Some(index) = self.index(offset).filter(|_| length <= LONGEST_RECORD) else { return };
        let group = self.groups[index / GROUP_LEN]
            .get_or_init(|| Box::new(std::array::from_fn(|_| Slot::default())));
        let slot = &group[index % GROUP_LEN];
        let held = slot.offset.load(Relaxed);
        if held == offset {
            return;
        }
        if !(held == EMPTY && self.reserve(length)) {
            let is_second_miss = slot.candidate.load(Relaxed) == offset;
            slot.candidate.store(if is_second_miss { EMPTY } else { offset }, Relaxed);
            if !(is_second_miss && self.evict_and_reserve(index, length)) {
                return;
            }
        }
        if !self.replace(slot, offset, Some(bytes.into())) {
            self.free_bytes.fetch_add(length, Relaxed);
        }
    }

    fn reserve(&self, length: u64) -> bool {
        self.free_bytes.fetch_update(Relaxed, Relaxed, |free| free.checked_sub(length)).is_ok()
    }

    /// Empties slots from `index` on until `length` bytes can be reserved.
    fn evict_and_reserve(&self, index: usize, length: u64) -> bool {
        (0..MOST_EVICTIONS.min(self.slots)).any(|step| {
            let slot = self.slot(((index as u64 + step) % self.slots) as usize);
            let slot = slot.filter(|slot| slot.offset.load(Relaxed) != EMPTY);
            slot.is_some_and(|slot| self.replace(slot, EMPTY, None)) && self.reserve(length)
        })
    }

    /// Returns false if the slot is in use.
    fn replace(&self, slot: &Slot, offset: u64, bytes: Option<Arc<[u8]>>) -> bool {
        let Ok(mut held) = slot.bytes.try_write() else { return false };
        slot.offset.store(offset, Relaxed);
        if let Some(old) = std::mem::replace(&mut *held, bytes) {
            self.free_bytes.fetch_add(old.len() as u64, Relaxed);
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn held_bytes(region: &Region) -> u64 {
        let slots = (0..region.slots as usize).filter_map(|index| region.slot(index));
        slots.filter_map(|it| Some(it.bytes.read().unwrap().as_ref()?.len() as u64)).sum()
    }

    #[test]
    fn threads_never_see_other_bytes_and_the_capacity_holds() {
        const CAPACITY: u64 = 20_000;
        let region = Region::new(512..1 << 20, 512, CAPACITY);
        let bytes_at = |offset: u64| offset.to_le_bytes().repeat(1 + offset as usize % 400);
        let work = |seed: u64| {
            let mut hits = 0;
            for step in 0..20_000 {
                let offset = 512 + 777 * (crate::coding::hash(&[], seed << 32 | (step / 3)) % 300);
                match region.with(offset, Arc::clone) {
                    Some(bytes) => {
                        assert_eq!(*bytes, bytes_at(offset));
                        hits += 1;
                    }
                    None => region.offer(offset, &bytes_at(offset)),
                }
            }
            assert!(hits > 1000, "{hits}");
        };
        std::thread::scope(|scope| (0..4).for_each(|seed| drop(scope.spawn(move || work(seed)))));
        assert_eq!(held_bytes(&region) + region.free_bytes.load(Relaxed), CAPACITY);
    }

    #[test]
    fn a_page_that_is_in_use_is_not_evicted_by_single_misses() {
        let region = Region::new(512..2048, 512, 512);
        region.offer(512, &[1; 512]);
        for _ in 0..3 {
            region.offer(1024, &[2; 512]);
            assert_eq!(region.with(512, |it| it[0]), Some(1));
        }
        (0..2).for_each(|_| region.offer(1024, &[2; 512]));
        assert_eq!([512, 1024].map(|offset| region.with(offset, |it| it[0])), [None, Some(2)]);
    }
}
