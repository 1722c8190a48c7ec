//! Moves entries to their slots for a new size or multiplier, either in new storage or in place.
//!
//! While entries are being copied, the old storage still owns them, so a panic loses none. A copy is
//! never hashed, because `Hash` could change it through a `Cell`. So entries that have been placed
//! are not moved again to make room.

use core::{mem::MaybeUninit, ops::Range, ptr::NonNull, slice};

use super::{
    place::place,
    scan::STRIDE,
    small,
    storage::Storage,
    tag::VACANT,
    untyped::{Hashed, Untyped},
};

/// The slots whose entries are hashed before any of them is placed. Only a loop of its own lets the
/// hashes, and their cache misses, overlap.
const CHUNK: usize = 4 * STRIDE;

type Chunk = [MaybeUninit<Hashed>; CHUNK];

impl Untyped<'_> {
    /// Copies the bits of each entry into empty storage that has room for them all. Gives up, and
    /// returns false, once they have passed more than `tolerated` windows.
    pub(super) fn copy_into(&self, target: &mut Storage, tolerated: u64) -> bool {
        assert!(self.storage.len <= target.capacity());
        assert!(self.storage.slot_size() == target.slot_size());
        if target.tag_count() <= small::MOST_SLOTS {
            return self.copy_into_small(target, tolerated);
        }
        let (mut chunk, end) = ([MaybeUninit::uninit(); CHUNK], self.storage.tag_count());
        (0..end).step_by(CHUNK).all(|start| {
            let entries = self.hash_chunk(start..end.min(start + CHUNK), &mut chunk);
            // SAFETY: these are distinct entries of this table, and the target has room.
            unsafe { place(self.storage.first_byte(), entries, target, tolerated) }
        })
    }

    /// Spreads the entries of the first `end` slots over storage that has just been extended.
    ///
    /// The last go first, so nearly all land where none is waiting. One that does land there is
    /// placed twice, which at worst leaves a counter too high.
    pub(super) fn spread(&mut self, mut end: usize) {
        let mut chunk = [MaybeUninit::uninit(); CHUNK];
        while end > 0 {
            let start = end - end.div_ceil(4).min(CHUNK);
            let entries = self.hash_chunk(start..end, &mut chunk);
            assert!(self.storage.len + entries.len() <= self.storage.tag_count());
            // SAFETY: these are distinct entries of this table, which has a vacant slot for each. No
            // other code runs before they have left their old slots.
            unsafe {
                place(self.storage.first_byte(), entries, self.storage, u64::MAX);
                entries.iter().for_each(|entry| self.storage.set_tag(entry.index, VACANT));
            }
            end = start;
        }
    }

    fn hash_chunk<'a>(&self, slots: Range<usize>, chunk: &'a mut Chunk) -> &'a mut [Hashed] {
        assert!(slots.len() <= CHUNK);
        let first = NonNull::from(chunk).cast::<Hashed>();
        let mut next = first;
        for start in slots.clone().step_by(STRIDE) {
            let occupied = self.storage.occupied_bits(start..slots.end);
            // SAFETY: those slots have tags, and the chunk has room for every slot in the range.
            next = unsafe { self.entries.hash(self.storage.first_byte(), start, occupied, next) };
        }
        // SAFETY: everything before `next` has been written.
        unsafe { slice::from_raw_parts_mut(first.as_ptr(), next.offset_from(first) as usize) }
    }
}
