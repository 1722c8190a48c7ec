//! The slow path of an insertion: grows the table, moves entries to make room, and detects weak
//! hashes.

use super::{
    hints::cold_path,
    no_memory::NoMemory,
    scatter::{Probe, Scatter},
    search::Place,
    table::HashTable,
};
use crate::load::WINDOW;

/// So many entries with one tag in four windows mean a weak hash. A good one gives that at under
/// one insertion in 10¹⁰.
const CROWDED_TAG: usize = 9;

/// A table with fewer entries than [`CROWDED_TAG`] is judged from this many on, if all are alike.
const FEWEST_ALIKE: usize = 4;

impl<T> HashTable<T> {
    /// A vacant place for `hash`, in a table that is then not full.
    #[inline(never)]
    pub(super) fn make_room(&mut self, hash: u64, hasher: impl Fn(&T) -> u64) -> Place<T> {
        if self.storage.may_be_full() {
            cold_path();
            self.grow_for(1, &hasher).unwrap_or_else(NoMemory::raise);
        }
        let mut probe = self.storage.probe(hash);
        let twins = self.storage.window(probe.home).matching(probe.tag).without_lowest();
        if !twins.is_empty() || self.storage.counters()[probe.home / WINDOW] != 0 {
            self.check_for_trouble(probe, !twins.is_empty(), &hasher);
            probe = self.storage.probe(hash);
        }
        let near = match self.storage.window(probe.home).vacant().lowest() {
            Some(lane) => Some(probe.home + lane),
            None if self.is_piling_up(probe.home, &hasher) => return self.escape(hash, hasher),
            None if self.storage.hashes_collide() => None,
            None => self.force_vacancy(probe.home, &hasher),
        };
        let index = near.unwrap_or_else(|| self.storage.first_vacancy(probe.home));
        // SAFETY: in a table that is not full, the first vacant lane of a window has a slot.
        Place { probe, index, slot: unsafe { self.slot(index) }, may_be_far: near.is_none() }
    }

    /// Whether a full window is the early sign of a sweep, or of hashes whose high bits are alike:
    /// then the first 16 entries have one home.
    #[inline(always)]
    fn is_piling_up(&mut self, home: usize, hasher: &impl Fn(&T) -> u64) -> bool {
        let len = self.len();
        let Some((ledger, _)) = self.storage.ledger_and_counters() else { return false };
        let (is_swept, is_spent) = (ledger.sweep.goes_on(home, len), ledger.sweep.is_spent);
        let is_one_home = || (home..home + WINDOW).all(|index| self.home_of(index, hasher) == home);
        (is_swept || len == WINDOW && is_one_home()) && !is_spent
    }

    #[cold]
    fn escape(&mut self, hash: u64, hasher: impl Fn(&T) -> u64) -> Place<T> {
        self.rescatter(&hasher);
        if let Some((ledger, _)) = self.storage.ledger_and_counters() {
            ledger.sweep.is_spent = true;
        }
        self.make_room(hash, hasher)
    }

    /// Checks on a table where an insertion has met equal tags, or a window that others passed.
    #[cold]
    #[inline(never)]
    fn check_for_trouble(&mut self, probe: Probe, has_twins: bool, hasher: &impl Fn(&T) -> u64) {
        if has_twins && self.storage.scatter == Scatter::NONE && self.is_crowded(probe) {
            self.rescatter(hasher);
        } else {
            self.maintain(hasher);
        }
    }

    /// Whether the probe's tag is far more common near its home than chance explains.
    fn is_crowded(&self, probe: Probe) -> bool {
        let homes = self.storage.homes();
        let first = probe.home.min(homes.saturating_sub(4 * WINDOW));
        let starts = (first..homes).step_by(WINDOW).take(4);
        let alike = starts.flat_map(|start| self.storage.window(start).matching(probe.tag));
        alike.count() >= self.len().clamp(FEWEST_ALIKE, CROWDED_TAG)
    }
}
