//! Copies entries whose new probes are known into the first vacant slots of their windows.

use core::ptr::NonNull;

use super::{group::Group, hints::cold_path, scatter::Probe, storage::Storage, tag::VACANT};
use crate::load::WINDOW;

/// Entries come in nearly the order of their homes, and to load a window right after storing one of
/// its tags would stall. So they are placed in steps of one of these primes, around their chunk.
const STEPS: [usize; 2] = [17, 19];

/// No number up to this is a multiple of both steps.
const MOST_MOVES: usize = STEPS[0] * STEPS[1] - 1;

/// The slot that an entry has, and its new probe.
pub type Move = (usize, Probe);

/// Copies entries of `source` to the target. `IN_PLACE`, they leave their slots. Gives up, and returns
/// false, once the target's entries have passed more than `tolerated` windows.
///
/// # Safety
///
/// The moves are of distinct entries of `source`, which is the target's if
/// `IN_PLACE`. The probes are the target's, and it has a vacant slot for each move in turn.
pub unsafe fn place<const IN_PLACE: bool>(
    source: NonNull<u8>,
    moves: &[Move],
    target: &mut Storage,
    tolerated: u64,
) -> bool {
    assert!(moves.len() <= MOST_MOVES);
    // With a constant size, a copy needs no call of `memcpy`.
    let place = match target.slot_size() {
        4 => place_sized::<4, IN_PLACE>,
        8 => place_sized::<8, IN_PLACE>,
        16 => place_sized::<16, IN_PLACE>,
        24 => place_sized::<24, IN_PLACE>,
        32 => place_sized::<32, IN_PLACE>,
        _ => place_sized::<0, IN_PLACE>,
    };
    // SAFETY: the caller's promise.
    unsafe { place(source, moves, target, tolerated) }
}

/// # Safety
///
/// As for [`place`]. `SIZE` is 0, or else the size of an entry.
unsafe fn place_sized<const SIZE: usize, const IN_PLACE: bool>(
    source: NonNull<u8>,
    moves: &[Move],
    target: &mut Storage,
    tolerated: u64,
) -> bool {
    let size = if SIZE == 0 { target.slot_size() } else { SIZE };
    let (tags, slots) = (target.first_tag(), target.first_byte());
    let step = STEPS[usize::from(moves.len() % STEPS[0] == 0)] % moves.len().max(1);
    let mut next = 0;
    for _ in 0..moves.len() {
        // SAFETY: `next` stays below the length, and a window starts at each home. In storage that is
        // not full, the first vacant lane of a window has a slot.
        unsafe {
            let (index, probe) = *moves.get_unchecked(next);
            next = (next + step).min((next + step).wrapping_sub(moves.len()));
            let from = source.add(index * size);
            if let Some(lane) = Group::load(tags.add(probe.home).cast().as_ref()).vacant().lowest()
            {
                tags.add(probe.home + lane).write(probe.tag.byte());
                from.copy_to_nonoverlapping(slots.add((probe.home + lane) * size), size);
            } else {
                cold_path();
                if place_carefully(from, probe, target, tolerated).is_none() {
                    return false;
                }
            }
            if IN_PLACE {
                tags.add(index).write(VACANT);
            }
        }
    }
    true
}

/// Copies an entry to the first vacant slot on its path, and returns that slot. Returns `None` once
/// the target's entries have passed more than `tolerated` windows.
///
/// # Safety
///
/// The entry is of the target's type, the probe is the target's, and it has a vacant slot.
#[inline(never)]
pub unsafe fn place_carefully(
    from: NonNull<u8>,
    probe: Probe,
    target: &mut Storage,
    tolerated: u64,
) -> Option<usize> {
    let (to, size) = (target.first_vacancy(probe.home), target.slot_size());
    // SAFETY: the caller's promise. The first vacant lane of a window has a slot.
    unsafe {
        target.set_tag(to, probe.tag.byte());
        from.copy_to_nonoverlapping(target.first_byte().add(to * size), size);
    }
    if to.wrapping_sub(probe.home) < WINDOW {
        return Some(to);
    }
    target.count_in(probe.home, to);
    (target.ledger().passes <= tolerated).then_some(to)
}
