//! Moves entries to their slots for a new size or multiplier, either in new storage or in place.
//!
//! While entries are being copied, the old storage still owns them, so a panic loses none. A copy is
//! never hashed, because `Hash` could change it through a `Cell`. So entries that have been placed
//! are not moved again to make room.

use core::{mem::MaybeUninit, ops::Range, ptr::NonNull, slice};

use super::{
    group::{Group, prefetch},
    hints::cold_path,
    scan::STRIDE,
    scatter::Probe,
    storage::Storage,
    tag::VACANT,
    untyped::{Untyped, copy_entry},
};

/// The slots whose entries are hashed before any of them is placed. Only a loop of its own lets the
/// hashes, and their cache misses, overlap.
const CHUNK: usize = 4 * STRIDE;

/// Entries come in nearly the order of their homes, and to load a window right after storing one of
/// its tags would stall. So they are placed in steps of one of these primes, around their chunk.
/// No chunk is a multiple of both.
const STEPS: [usize; 2] = [17, 19];
const _: () = assert!(CHUNK < STEPS[0] * STEPS[1]);

/// The slot that an entry has, and its new probe.
type Move = (usize, Probe);

type Chunk = [MaybeUninit<Move>; CHUNK];

impl Untyped<'_> {
    /// Copies the bits of each entry into empty storage that has room for them all. Gives up, and
    /// returns false, once they have passed more than `tolerated` windows.
    #[inline]
    pub(super) fn copy_into(&self, target: &mut Storage, tolerated: u64) -> bool {
        assert!(self.storage.len <= target.capacity());
        let (mut chunk, end) = ([MaybeUninit::uninit(); CHUNK], self.storage.tags().len());
        (0..end).step_by(CHUNK).all(|start| {
            let slots = start..end.min(start + CHUNK);
            let moves = self.plan(slots, target, &mut chunk);
            // SAFETY: the moves are of this table's entries, and the probes are the target's.
            unsafe { place::<false>(self.storage.first_byte(), moves, target, tolerated) }
        })
    }

    /// Spreads the entries of the first `end` slots over storage that has just been extended.
    ///
    /// The last go first, so nearly all land where none is waiting. One that does land there is
    /// placed twice, which at worst leaves a counter too high.
    #[inline]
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
    #[inline(never)]
    fn plan<'a>(&self, slots: Range<usize>, target: &Storage, chunk: &'a mut Chunk) -> &'a [Move] {
        assert!(slots.len() <= CHUNK);
        let (first, mut len) = (self.storage.first_byte(), 0);
        let (size, hasher) = (self.storage.slot_size(), self.hasher);
        let (scatter, homes) = (target.scatter, target.homes());
        let (new_tags, new_slots) = (target.first_tag().as_ptr(), target.first_byte().as_ptr());
        for start in slots.clone().step_by(STRIDE) {
            let mut occupied = self.storage.occupied_bits(start..slots.end);
            while occupied != 0 {
                let index = start + occupied.trailing_zeros() as usize;
                occupied &= occupied - 1;
                // SAFETY: the slot has a tag, and each in the range makes one move at most.
                unsafe {
                    let probe = scatter.probe(hasher.hash(first.add(index * size)), homes);
                    prefetch(new_tags.wrapping_add(probe.home));
                    prefetch(new_slots.wrapping_add(probe.home * size));
                    chunk.get_unchecked_mut(len).write((index, probe));
                }
                len += 1;
            }
        }
        // SAFETY: that many moves have been written.
        unsafe { slice::from_raw_parts(chunk.as_ptr().cast(), len) }
    }
}

/// Copies entries of `source` to the target's first vacancies. `IN_PLACE`, they leave their slots.
///
/// # Safety
///
/// The moves are of distinct entries of `source`, which is the target's if `IN_PLACE`. The probes
/// are the target's, and it has a vacant slot for each move in turn.
#[inline(never)]
unsafe fn place<const IN_PLACE: bool>(
    source: NonNull<u8>,
    moves: &[Move],
    target: &mut Storage,
    tolerated: u64,
) -> bool {
    let (tags, slots, size) = (target.first_tag(), target.first_byte(), target.slot_size());
    let step = STEPS[usize::from(moves.len() % STEPS[0] == 0)] % moves.len().max(1);
    let mut next = 0;
    for _ in 0..moves.len() {
        // SAFETY: `next` stays below the length.
        let (from, Probe { home, tag }) = *unsafe { moves.get_unchecked(next) };
        next = (next + step).min((next + step).wrapping_sub(moves.len()));
        // SAFETY: a window starts at each home.
        let window = Group::load(unsafe { tags.add(home).cast().as_ref() });
        let to = match window.vacant().lowest() {
            Some(lane) => home + lane,
            None => {
                cold_path();
                let to = target.first_vacancy(home);
                target.count_in(home, to);
                if target.ledger().passes > tolerated {
                    return false;
                }
                to
            }
        };
        // SAFETY: in storage that is not full, the first vacant lane of a window has a slot.
        unsafe {
            tags.add(to).write(tag.byte());
            copy_entry(source.add(from * size), slots.add(to * size), size);
            if IN_PLACE {
                tags.add(from).write(VACANT);
            }
        }
    }
    true
}
