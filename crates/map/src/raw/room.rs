//! The slow path of an insertion: grows the table, moves entries to make room, and detects weak
//! hashes.

use super::{
    hints::cold_path,
    no_memory::NoMemory,
    scatter::{Probe, Scatter},
    untyped::Untyped,
};
use crate::load::WINDOW;

/// So many entries with one tag in four windows mean a weak hash. A good one gives that at under
/// one insertion in 10¹⁰.
const CROWDED_TAG: usize = 9;

/// A table with fewer entries than [`CROWDED_TAG`] is judged from this many on, if all are alike.
const FEWEST_ALIKE: usize = 4;

/// A vacant slot on the path of a probe.
pub struct Vacancy {
    pub probe: Probe,
    pub index: usize,
    pub may_be_far: bool,
}

impl Untyped<'_> {
    /// Finds or makes a vacant slot for `hash`, in a table that is then not full.
    pub(super) fn make_room(&mut self, hash: u64) -> Vacancy {
        if self.storage.may_be_full() {
            cold_path();
            self.grow_for(1).unwrap_or_else(NoMemory::raise);
        }
        let mut probe = self.storage.probe(hash);
        let twins = self.storage.window(probe.home).matching(probe.tag).without_lowest();
        if !twins.is_empty() || self.storage.counters()[probe.home / WINDOW] != 0 {
            self.check_for_trouble(probe, !twins.is_empty());
            probe = self.storage.probe(hash);
        }
        let near = match self.storage.window(probe.home).vacant().lowest() {
            Some(lane) => Some(probe.home + lane),
            None if self.is_piling_up(probe.home) => return self.escape(hash),
            None if self.storage.hashes_collide() => None,
            None => self.force_vacancy(probe.home),
        };
        let index = near.unwrap_or_else(|| self.storage.first_vacancy(probe.home));
        Vacancy { probe, index, may_be_far: near.is_none() }
    }

    /// Whether a full window is the early sign of a sweep, or of hashes whose high bits are alike:
    /// then the first 16 entries have one home.
    #[inline(always)]
    fn is_piling_up(&mut self, home: usize) -> bool {
        let len = self.storage.len;
        let Some((ledger, _)) = self.storage.ledger_and_counters() else { return false };
        let (is_swept, is_spent) = (ledger.sweep.goes_on(home, len), ledger.sweep.is_spent);
        let is_one_home = || (home..home + WINDOW).all(|index| self.home_of(index) == home);
        (is_swept || len == WINDOW && is_one_home()) && !is_spent
    }

    #[cold]
    fn escape(&mut self, hash: u64) -> Vacancy {
        self.rescatter();
        if let Some((ledger, _)) = self.storage.ledger_and_counters() {
            ledger.sweep.is_spent = true;
        }
        self.make_room(hash)
    }

    /// Checks on a table where an insertion has met equal tags, or a window that others passed.
    #[cold]
    #[inline(never)]
    fn check_for_trouble(&mut self, probe: Probe, has_twins: bool) {
        if has_twins && self.storage.scatter == Scatter::NONE && self.is_crowded(probe) {
            self.rescatter();
        } else {
            self.maintain();
        }
    }

    /// Whether the probe's tag is far more common near its home than chance explains.
    fn is_crowded(&self, probe: Probe) -> bool {
        let homes = self.storage.homes();
        let first = probe.home.min(homes.saturating_sub(4 * WINDOW));
        let starts = (first..homes).step_by(WINDOW).take(4);
        let alike = starts.flat_map(|start| self.storage.window(start).matching(probe.tag));
        alike.count() >= self.storage.len.clamp(FEWEST_ALIKE, CROWDED_TAG)
    }
}
