//! Copies a chunk of hashed entries into the first vacant slots of their windows.

use core::ptr::NonNull;

use super::{
    group::prefetch,
    scan::STRIDE,
    scatter::{Probe, Scatter},
    storage::Storage,
    untyped::Hashed,
};
use crate::load::WINDOW;

const REGION_WORDS: usize = 16;

/// How many slots ahead the target is prefetched.
const AHEAD: usize = 64;

/// The vacant slots in the part of the target where a chunk's entries are likely to go.
///
/// Entries come in nearly the order of their homes, and loading a window right after storing one of
/// its tags would stall the processor. These words are loaded just as they were stored.
struct Region {
    first_word: usize,
    /// A bit is set only if its slot is vacant. Words that the chunk will hardly need are left at 0.
    vacant: [u64; REGION_WORDS],
}

impl Region {
    /// There is none if the entries go all over the target, as they do with a new multiplier.
    #[inline(always)]
    fn around(entries: &[Hashed], target: &Storage) -> Option<Self> {
        let home = |entry: &Hashed| Scatter::NONE.probe(entry.hash, target.homes()).home;
        let mut slots = 0..target.tag_count();
        if slots.len() > REGION_WORDS * STRIDE {
            let (first, last) = (home(entries.first()?), home(entries.last()?));
            slots = first.saturating_sub(2 * WINDOW)..slots.end.min(last + 3 * WINDOW);
            let is_near = |entry| slots.contains(&home(entry));
            entries.iter().step_by(STRIDE).all(is_near).then_some(())?;
        }
        let words = slots.start / STRIDE..slots.end.div_ceil(STRIDE);
        (words.len() <= REGION_WORDS).then(|| {
            let mut region = Self { first_word: words.start, vacant: [0; REGION_WORDS] };
            for (vacant, word) in region.vacant.iter_mut().zip(words) {
                *vacant = !target.occupied_bits(word * STRIDE..target.tag_count());
            }
            region
        })
    }

    #[inline(always)]
    fn word_of(&mut self, index: usize) -> Option<&mut u64> {
        self.vacant.get_mut((index / STRIDE).wrapping_sub(self.first_word))
    }

    /// Takes the first vacant slot in the window at `home`, if it is in the same word.
    #[inline(always)]
    fn take_vacancy(&mut self, home: usize) -> Option<usize> {
        let word = self.word_of(home)?;
        let in_window = *word & (0xffff << (home % STRIDE));
        (in_window != 0).then(|| {
            *word ^= in_window & in_window.wrapping_neg();
            home / STRIDE * STRIDE + in_window.trailing_zeros() as usize
        })
    }
}

/// Copies entries from the slots at `source`, and reorders `entries` and overwrites their hashes. Gives up, and returns
/// false, once the target's entries have passed more than `tolerated` windows.
///
/// # Safety
///
/// The entries are distinct, and of the target's type. It has a vacant slot for each.
pub unsafe fn place(
    source: NonNull<u8>,
    entries: &mut [Hashed],
    target: &mut Storage,
    tolerated: u64,
) -> bool {
    if target.scatter != Scatter::NONE {
        entries.iter_mut().for_each(|entry| entry.hash = target.scatter.mix(entry.hash));
    }
    // With a constant size, a copy needs no call of `memcpy`.
    let place_near = match target.slot_size() {
        4 => place_near::<4>,
        8 => place_near::<8>,
        16 => place_near::<16>,
        24 => place_near::<24>,
        32 => place_near::<32>,
        _ => place_near::<0>,
    };
    let (mut region, mut rest) = (Region::around(entries, target), entries);
    // SAFETY: the caller's promise. Each entry is placed once, and the region is kept up to date.
    unsafe {
        while let [entry, later @ ..] = place_near(source, rest, target, region.as_mut()) {
            let probe = Scatter::NONE.probe(entry.hash, target.homes());
            let (to, size) = (target.first_vacancy(probe.home), target.slot_size());
            if let Some(word) = region.as_mut().and_then(|region| region.word_of(to)) {
                *word &= !(1 << (to % STRIDE));
            }
            target.set_tag(to, probe.tag.byte());
            let slot = target.first_byte().add(to * size);
            source.add(entry.index * size).copy_to_nonoverlapping(slot, size);
            if to.wrapping_sub(probe.home) >= WINDOW {
                target.count_in(probe.home, to);
                if target.ledger().passes > tolerated {
                    return false;
                }
            }
            rest = later;
        }
    }
    true
}

/// Places entries until one needs more care, and returns those that are left.
///
/// # Safety
///
/// As for [`place`]. The region is the target's, and `SIZE` is 0 or else the size of an entry.
unsafe fn place_near<'a, const SIZE: usize>(
    source: NonNull<u8>,
    mut entries: &'a mut [Hashed],
    target: &mut Storage,
    region: Option<&mut Region>,
) -> &'a mut [Hashed] {
    let size = if SIZE == 0 { target.slot_size() } else { SIZE };
    let (tags, slots, homes) = (target.first_tag(), target.first_byte(), target.homes());
    let probe = |entry: &Hashed| Scatter::NONE.probe(entry.hash, homes);
    // SAFETY: in storage that is not full, the first vacant lane of a window has a slot.
    let copy = |entry: &Hashed, to: usize| unsafe {
        tags.add(to).write(probe(entry).tag.byte());
        source.add(entry.index * size).copy_to_nonoverlapping(slots.add(to * size), size);
    };
    if let Some(region) = region {
        // Each update of a word waits for the last. Working from both ends halves that wait.
        while let [front, .., back] = *entries {
            let Some(to) = region.take_vacancy(probe(&front).home) else { break };
            copy(&front, to);
            prefetch(slots.as_ptr().wrapping_add((to + AHEAD) * size));
            entries = &mut entries[1..];
            let Some(to) = region.take_vacancy(probe(&back).home) else {
                entries.swap(0, entries.len() - 1);
                break;
            };
            copy(&back, to);
            prefetch(slots.as_ptr().wrapping_add(to * size).wrapping_sub(AHEAD * size));
            entries = entries.split_last_mut().map(|(_, rest)| rest).unwrap_or_default();
        }
    } else {
        while let Some(&entry) = entries.first() {
            if let Some(Probe { home, .. }) = entries.get(WINDOW).map(probe) {
                prefetch(tags.as_ptr().wrapping_add(home));
                prefetch(slots.as_ptr().wrapping_add(home * size));
            }
            let home = probe(&entry).home;
            let Some(lane) = target.window(home).vacant().lowest() else { break };
            copy(&entry, home + lane);
            entries = &mut entries[1..];
        }
    }
    entries
}
