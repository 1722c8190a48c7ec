//! The probe sequence, or *path*, of a search, and the counters that tell it whether to continue.
//!
//! A path starts at the key's home and advances by one window at a time. After the window at the
//! last home, it wraps around to slot 0.

use super::{group::Lanes, scatter::Probe, storage::Storage, tag::Tag};
use crate::load::WINDOW;

/// A counter that reaches this value keeps it until all counters are recomputed.
pub const SATURATED: u8 = u8::MAX;

/// Stands for the home of an entry that was reached by its index. If such an entry is removed, it
/// stays counted. So the count also holds for an entry that is put back in its place.
pub const UNKNOWN_HOME: usize = usize::MAX;

impl Storage {
    /// Where the window after the one at `start` starts. Both are below the number of homes.
    #[inline(always)]
    pub fn after(&self, start: usize) -> usize {
        let last = self.homes() - 1;
        if start == last { 0 } else { last.min(start + WINDOW) }
    }

    /// After passing this many windows, every path has covered the table.
    #[inline(always)]
    pub fn most_passes(&self) -> usize {
        self.homes() / WINDOW + 2
    }

    /// The windows that the path from `home` passes before it first covers `index`.
    #[inline]
    pub fn passes(&self, home: usize, index: usize) -> usize {
        match index.checked_sub(home) {
            Some(distance) => distance / WINDOW,
            None => (self.homes() - 1 - home).div_ceil(WINDOW) + 1 + index / WINDOW,
        }
    }

    /// Whether a search has to go on past the window at `start`.
    ///
    /// # Safety
    ///
    /// `start` is below the number of homes.
    #[inline(always)]
    pub unsafe fn is_passed(&self, start: usize) -> bool {
        // SAFETY: each home has a counter.
        unsafe { *self.counters().get_unchecked(start / WINDOW) != 0 }
    }

    /// The first vacant slot on the path from `home`. There must be one.
    #[inline]
    pub fn first_vacancy(&self, home: usize) -> usize {
        let mut start = home;
        loop {
            if let Some(lane) = self.window(start).vacant().lowest() {
                return start + lane;
            }
            start = self.after(start);
        }
    }

    /// Counts an entry at `index` in each window that it has passed.
    #[cold]
    pub fn count_in(&mut self, home: usize, index: usize) {
        if home == UNKNOWN_HOME {
            return;
        }
        let passes = self.change_counters(home, index, |counter| counter.saturating_add(1));
        if let Some((ledger, _)) = self.ledger_and_counters() {
            ledger.passes += passes;
        }
    }

    /// Undoes [`count_in`](Self::count_in), as far as the counters allow.
    #[cold]
    pub fn count_out(&mut self, home: usize, index: usize) {
        if home == UNKNOWN_HOME {
            return self.doubt();
        }
        let mut is_doubtful = false;
        let passes = self.change_counters(home, index, |counter| {
            is_doubtful |= counter == SATURATED;
            if counter == SATURATED { counter } else { counter.saturating_sub(1) }
        });
        if let Some((ledger, _)) = self.ledger_and_counters() {
            ledger.passes = ledger.passes.saturating_sub(passes);
        }
        if is_doubtful {
            self.doubt();
        }
    }

    /// Records a change that may have left a counter too high, unless no entry is far.
    #[inline]
    pub fn doubt(&mut self) {
        if let Some((ledger, _)) = self.ledger_and_counters() {
            ledger.doubtful = ledger.doubtful.saturating_add((ledger.passes > 0).into());
        }
    }

    #[inline]
    fn change_counters(
        &mut self,
        home: usize,
        index: usize,
        mut change: impl FnMut(u8) -> u8,
    ) -> u64 {
        let (mut start, passes) = (home, self.passes(home, index));
        for _ in 0..passes {
            if let Some((_, counters)) = self.ledger_and_counters() {
                counters[start / WINDOW] = change(counters[start / WINDOW]);
            }
            start = self.after(start);
        }
        passes as u64
    }
}

/// The slots on a path that have its tag. Where windows overlap, one may come twice.
#[derive(Clone)]
pub struct Matches<'a> {
    storage: &'a Storage,
    tag: Tag,
    /// Below the number of homes.
    start: usize,
    /// The matches in this window that are still to come.
    lanes: Lanes,
    pub passed: usize,
}

impl<'a> Matches<'a> {
    /// # Safety
    ///
    /// `probe` is this storage's, and `lanes` match at its home.
    #[inline(always)]
    pub unsafe fn new(storage: &'a Storage, probe: Probe, lanes: Lanes) -> Self {
        Self { storage, tag: probe.tag, start: probe.home, lanes, passed: 0 }
    }
}

impl Iterator for Matches<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let storage = self.storage;
        loop {
            if let Some(lane) = self.lanes.next() {
                return Some(self.start + lane);
            }
            // SAFETY: `start` is a home.
            if !unsafe { storage.is_passed(self.start) } || self.passed == storage.most_passes() {
                return None;
            }
            self.passed += 1;
            self.start = storage.after(self.start);
            // SAFETY: `after` stays among the homes.
            self.lanes = unsafe { storage.window_unchecked(self.start) }.matching(self.tag);
        }
    }
}
