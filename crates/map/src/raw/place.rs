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
        let (first, last) = (home(entries.first()?), home(entries.last()?));
        let slots = first.saturating_sub(2 * WINDOW)..target.tag_count().min(last + 3 * WINDOW);
        entries.iter().step_by(STRIDE).all(|entry| slots.contains(&home(entry))).then_some(())?;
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
}

/// Takes the first vacant slot in the window at `home`, if that slot is in `home`'s own word.
#[inline(always)]
pub fn take_vacancy(word: &mut u64, home: usize) -> Option<usize> {
    let in_window = *word & (0xffff << (home % STRIDE));
    (in_window != 0).then(|| {
        *word ^= in_window & in_window.wrapping_neg();
        home / STRIDE * STRIDE + in_window.trailing_zeros() as usize
    })
}

/// Copies an entry to the first vacant slot on its path, and returns that slot. Returns `None` once
/// the target's entries have passed more than `tolerated` windows.
///
/// # Safety
///
/// The entry is of the target's type, the probe is the target's, and it has a vacant slot.
pub unsafe fn place_carefully(from: NonNull<u8>, probe: Probe, target: &mut Storage, tolerated: u64) -> Option<usize> {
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

/// Copies entries from the slots at `source`, and overwrites their hashes. Gives up, and returns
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
    let (mut region, mut rest) = (Region::around(entries, target), &*entries);
    // SAFETY: the caller's promise. Each entry is placed once, and the region is kept up to date.
    unsafe {
        while let [entry, later @ ..] = place_near(source, rest, target, region.as_mut()) {
            let probe = Scatter::NONE.probe(entry.hash, target.homes());
            let from = source.add(entry.index * target.slot_size());
            let Some(to) = place_carefully(from, probe, target, tolerated) else { return false };
            if let Some(word) = region.as_mut().and_then(|region| region.word_of(to)) {
                *word &= !(1 << (to % STRIDE));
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
    mut entries: &'a [Hashed],
    target: &mut Storage,
    region: Option<&mut Region>,
) -> &'a [Hashed] {
    let size = if SIZE == 0 { target.slot_size() } else { SIZE };
    let (tags, slots, homes) = (target.first_tag(), target.first_byte(), target.homes());
    let probe = |entry: &Hashed| Scatter::NONE.probe(entry.hash, homes);
    // SAFETY: in storage that is not full, the first vacant lane of a window has a slot.
    let copy = |entry: &Hashed, to: usize| unsafe {
        tags.add(to).write(probe(entry).tag.byte());
        source.add(entry.index * size).copy_to_nonoverlapping(slots.add(to * size), size);
    };
    if let Some(region) = region {
        while let [entry, later @ ..] = entries {
            let home = probe(entry).home;
            let Some(to) = region.word_of(home).and_then(|it| take_vacancy(it, home)) else { break };
            prefetch(slots.as_ptr().wrapping_add((to + STRIDE) * size));
            copy(entry, to);
            entries = later;
        }
    } else {
        while let [entry, later @ ..] = entries {
            if let Some(Probe { home, .. }) = later.get(WINDOW).map(probe) {
                prefetch(tags.as_ptr().wrapping_add(home));
                prefetch(slots.as_ptr().wrapping_add(home * size));
            }
            let home = probe(entry).home;
            let Some(lane) = target.window(home).vacant().lowest() else { break };
            copy(entry, home + lane);
            entries = later;
        }
    }
    entries
}
