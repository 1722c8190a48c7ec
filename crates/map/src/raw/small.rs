//! Copies a table into new storage that is small enough to have a bitmap of its slots on the stack.
//!
//! Such a table is in the cache, so nothing is gained by hashing ahead, and one short loop does it all.
//! The loop finds vacant slots in the bitmap, because loading a window right after storing one of its
//! tags would stall the processor.

use core::ptr::NonNull;

use super::{place::place_carefully, scan::STRIDE, storage::Storage, untyped::Untyped};

const WORDS: usize = 64;

/// The most slots that the target may have.
pub const MOST_SLOTS: usize = WORDS * STRIDE;

/// The target, with a bit that is set for each of its vacant slots.
pub struct Target<'a> {
    storage: &'a mut Storage,
    vacant: [u64; WORDS],
}

impl Untyped<'_> {
    /// Does the work of [`copy_into`](Self::copy_into), and has the same conditions.
    pub(super) fn copy_into_small(&self, storage: &mut Storage, tolerated: u64) -> bool {
        assert!(storage.tag_count() <= MOST_SLOTS);
        let mut target = Target { storage, vacant: [u64::MAX; WORDS] };
        let (end, size) = (self.storage.tag_count(), self.storage.slot_size());
        for start in (0..end).step_by(STRIDE) {
            let mut occupied = self.storage.occupied_bits(start..end);
            // SAFETY: the bits are those of entries that have yet to be copied, and the target has
            // room for all of them.
            unsafe {
                let first = self.storage.first_byte().add(start * size);
                while let Some(hash) = self.entries.copy(first, &mut occupied, &mut target) {
                    let from = first.add(occupied.trailing_zeros() as usize * size);
                    let probe = target.storage.probe(hash);
                    let Some(to) = place_carefully(from, probe, target.storage, tolerated) else {
                        return false;
                    };
                    target.vacant[to / STRIDE] &= !(1 << (to % STRIDE));
                    occupied &= occupied - 1;
                }
            }
        }
        true
    }
}

/// Copies slot `first + i` for each bit i of `occupied`, and clears the bit. If an entry needs more
/// care, stops there and returns its hash.
///
/// # Safety
///
/// Those slots hold entries. The target is for the same type, and has room for them.
#[inline(always)]
pub unsafe fn copy<T>(
    first: NonNull<T>,
    occupied: &mut u64,
    target: &mut Target<'_>,
    hasher: impl Fn(&T) -> u64,
) -> Option<u64> {
    let Target { storage, vacant } = target;
    let (tags, slots) = (storage.first_tag(), storage.first_byte().cast::<T>());
    let (scatter, homes, mut rest) = (storage.scatter, storage.homes(), *occupied);
    while rest != 0 {
        // SAFETY: the caller's promise. The first vacant lane of a window has a slot.
        unsafe {
            let from = first.add(rest.trailing_zeros() as usize);
            let hash = hasher(from.as_ref());
            let probe = scatter.probe(hash, homes);
            let Some(to) = take_vacancy(&mut vacant[probe.home / STRIDE % WORDS], probe.home)
            else {
                *occupied = rest;
                return Some(hash);
            };
            tags.add(to).write(probe.tag.byte());
            from.copy_to_nonoverlapping(slots.add(to), 1);
        }
        rest &= rest - 1;
    }
    None
}

/// Takes the first vacant slot in the window at `home`, if that slot is in `home`'s own word.
#[inline(always)]
fn take_vacancy(word: &mut u64, home: usize) -> Option<usize> {
    let in_window = *word & (0xffff << (home % STRIDE));
    (in_window != 0).then(|| {
        *word ^= in_window & in_window.wrapping_neg();
        home / STRIDE * STRIDE + in_window.trailing_zeros() as usize
    })
}
