//! Moves entries to their slots for a new size or multiplier, either in new storage or in place.
//!
//! While entries are being copied, the old storage still owns them, so a panic loses none. A copy is
//! never hashed, because `Hash` could change it through a `Cell`. So entries that have been placed
//! are not moved again to make room.

use core::{mem::MaybeUninit, ops::Range, ptr::NonNull, slice};

use super::{
    group::prefetch,
    place::{Move, place},
    scan::STRIDE,
    small,
    storage::Storage,
    untyped::Untyped,
};

/// The slots whose entries are hashed before any of them is placed. Only a loop of its own lets the
/// hashes, and their cache misses, overlap.
const CHUNK: usize = 4 * STRIDE;

type Chunk = [MaybeUninit<Move>; CHUNK];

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
            let moves = self.plan(start..end.min(start + CHUNK), target, &mut chunk);
            // SAFETY: the moves are of this table's entries, and the probes are the target's.
            unsafe { place::<false>(self.storage.first_byte(), moves, target, tolerated) }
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
            let moves = self.plan(start..end, self.storage, &mut chunk);
            // SAFETY: the moves and the probes are this table's, which is not tiny and has a vacancy.
            unsafe { place::<true>(self.storage.first_byte(), moves, self.storage, u64::MAX) };
            end = start;
        }
    }

    /// A move for each entry in `slots`, which are at most a chunk.
    fn plan<'a>(&self, slots: Range<usize>, target: &Storage, chunk: &'a mut Chunk) -> &'a [Move] {
        assert!(slots.len() <= CHUNK);
        let first = NonNull::from(chunk).cast::<Move>();
        let mut next = first;
        for start in slots.clone().step_by(STRIDE) {
            let occupied = self.storage.occupied_bits(start..slots.end);
            // SAFETY: those slots have tags, and the chunk has room for every slot in the range.
            next = unsafe { self.entries.plan(self.storage, start, occupied, target, next) };
        }
        // SAFETY: everything before `next` has been written.
        unsafe { slice::from_raw_parts(first.as_ptr(), next.offset_from(first) as usize) }
    }
}

/// Hashes slot `start + i` for each bit i of `occupied`, and prefetches its home in the target. Writes
/// the moves from `out` on, and returns their end.
///
/// # Safety
///
/// Those slots hold entries of type `T`, and `out` has room.
#[inline(always)]
pub unsafe fn plan<T>(
    source: &Storage,
    start: usize,
    mut occupied: u64,
    target: &Storage,
    mut out: NonNull<Move>,
    hasher: impl Fn(&T) -> u64,
) -> NonNull<Move> {
    let (first, scatter, homes) = (source.first_slot::<T>(), target.scatter, target.homes());
    let (new_tags, new_slots) = (target.first_tag().as_ptr(), target.first_slot::<T>().as_ptr());
    while occupied != 0 {
        let index = start + occupied.trailing_zeros() as usize;
        occupied &= occupied - 1;
        // SAFETY: the caller's promise.
        unsafe {
            let probe = scatter.probe(hasher(first.add(index).as_ref()), homes);
            prefetch(new_tags.wrapping_add(probe.home));
            prefetch(new_slots.wrapping_add(probe.home));
            out.write((index, probe));
            out = out.add(1);
        }
    }
    out
}
