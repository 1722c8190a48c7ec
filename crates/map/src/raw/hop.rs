//! Makes room in a full window by moving other entries within their own windows.
//!
//! Each such move is a *hop*, as in hopscotch hashing (Herlihy, Shavit and Tzafrir, 2008). The table
//! does not store homes, so it rehashes each entry that it considers moving.

use super::{hints::cold_path, storage::Storage, tag::VACANT, untyped::Untyped};
use crate::load::WINDOW;

/// How far after and before a home a hole is looked for.
const HOP_REACH: usize = 256;
const PULL_REACH: usize = 64;

/// Where this many entries have had to pass, nothing can move, and hashing it would be in vain.
const HOPELESS: u8 = 16;

/// An entry can hop only as far as its displacement leaves it room. One this much nearer to the
/// hole than the furthest is likely to, and still gains most of a window.
const LIKELY: usize = 2;

impl Untyped<'_> {
    /// A vacant slot in the full window at `home`, if moves can make one. The counters must count
    /// every far entry.
    ///
    /// Where the hops get stuck, the entry in their way becomes far in place of the new one. It
    /// then passes one window, where the new one would pass several.
    #[inline(always)]
    pub(super) fn force_vacancy(&mut self, home: usize) -> Option<usize> {
        if self.storage.counters()[home / WINDOW] < HOPELESS {
            let vacancy = match self.make_vacancy(home) {
                Ok(vacancy) => Some(vacancy),
                Err(stuck) => stuck.and_then(|hole| self.force_hop(home, hole)),
            };
            if vacancy.is_some() {
                return vacancy;
            }
        }
        // Unless they are brought back now and then, far entries push ever more out at high loads.
        self.storage.doubt();
        None
    }

    /// A vacant slot in the full window at `home`, by moves that change no counter. Or else the hole
    /// after it that has come nearest, if one was in reach.
    #[inline(always)]
    pub(super) fn make_vacancy(&mut self, home: usize) -> Result<usize, Option<usize>> {
        let stuck = match self.hole_after(home).map(|hole| self.hop(home, hole)) {
            Some(Ok(vacancy)) => return Ok(vacancy),
            Some(Err(hole)) => Some(hole),
            None => None,
        };
        cold_path();
        self.pull(home).ok_or(stuck)
    }

    #[inline(always)]
    fn hole_after(&self, home: usize) -> Option<usize> {
        let mut start = home;
        loop {
            start = self.storage.after(start);
            if start <= home || start - home > HOP_REACH {
                return None;
            }
            if let Some(lane) = self.storage.window(start).vacant().lowest() {
                return Some(start + lane);
            }
        }
    }

    /// Moves entries forward into `hole`, which must be the first after `home`, until the hole is in
    /// that window. An error says where it has stuck.
    #[inline(always)]
    fn hop(&mut self, home: usize, hole: usize) -> Result<usize, usize> {
        let last = home + WINDOW - 1;
        debug_assert!(
            self.storage.tags()[home..=hole].iter().position(|&it| it == VACANT)
                == Some(hole - home)
        );
        // SAFETY: every caller has found or made the first vacancy, in a table that is not tiny.
        let hole = unsafe { self.entries.hop(self.storage, last, hole) };
        if hole <= last { Ok(hole) } else { Err(hole) }
    }

    #[cold]
    fn force_hop(&mut self, home: usize, hole: usize) -> Option<usize> {
        let from = hole - (WINDOW - 1);
        let its_home = self.home_of(from);
        self.storage.count_in(its_home, hole);
        self.storage.count_out(its_home, from);
        self.shift(from, hole);
        self.hop(home, from).ok()
    }

    /// Moves entries back into the last hole before `home`, until the hole is in its window.
    fn pull(&mut self, home: usize) -> Option<usize> {
        let mut start = home;
        let mut hole = loop {
            if start == 0 || home - start >= PULL_REACH {
                return None;
            }
            start = start.saturating_sub(WINDOW);
            if let Some(lane) = self.storage.window(start).vacant().highest() {
                break start + lane;
            }
        };
        while hole < home {
            // A far entry stays, since its counters say where it is.
            let can_return = |&index: &usize| {
                let its_home = self.home_of(index);
                its_home <= hole && index - its_home < WINDOW
            };
            let from = (hole + 1..hole + WINDOW).rev().find(can_return)?;
            self.shift(from, hole);
            hole = from;
        }
        Some(hole)
    }

    /// Moves an entry into a vacant slot.
    #[inline(always)]
    pub(super) fn shift(&mut self, from: usize, to: usize) {
        let tags = self.storage.tags();
        let tag = tags[from];
        assert!(tag != VACANT && tags[to] == VACANT && !self.storage.is_tiny());
        // SAFETY: except in a tiny table, each tag has a slot. The entry moves with its tag.
        unsafe {
            let (slots, size) = (self.storage.first_byte(), self.storage.slot_size());
            slots.add(from * size).copy_to_nonoverlapping(slots.add(to * size), size);
            self.storage.set_tag(to, tag);
            self.storage.set_tag(from, VACANT);
        }
    }
}

/// Moves entries forward into `hole`, until it is at `last` or before, or no entry can move. Returns
/// where it is then.
///
/// # Safety
///
/// The storage holds entries of type `T`. The slot `hole` is vacant, and every slot before it is
/// occupied, back to the start of the window that ends at `last`.
#[inline(always)]
pub unsafe fn forward<T>(
    storage: &mut Storage,
    last: usize,
    mut hole: usize,
    hasher: impl Fn(&T) -> u64,
) -> usize {
    let (tags, slots) = (storage.first_tag(), storage.first_byte().cast::<T>());
    let (scatter, homes) = (storage.scatter, storage.homes());
    while hole > last {
        let furthest = hole - (WINDOW - 1);
        let first = last.max(furthest + LIKELY);
        let mut from = first;
        loop {
            // SAFETY: `from` is one of the 15 slots before the hole, which are occupied.
            let home = scatter.probe(hasher(unsafe { slots.add(from).as_ref() }), homes).home;
            // The entry must stay in the same window of its path, and must not have wrapped around.
            if home <= from && (from - home) / WINDOW == (hole - home) / WINDOW {
                break;
            }
            from = if from + 1 == hole { furthest } else { from + 1 };
            if from == first {
                return hole;
            }
        }
        // SAFETY: the entry moves with its tag, into the vacant slot.
        unsafe {
            slots.add(from).copy_to_nonoverlapping(slots.add(hole), 1);
            tags.add(hole).write(tags.add(from).replace(VACANT));
        }
        hole = from;
    }
    hole
}
