//! A Swiss table, as in Abseil and hashbrown. A search reads a window of slots that may start at
//! any slot, and then moves the window by 1, 2, 3, … times its width.

use linprobe_model::index::ToIndex;

use super::{
    Scheme,
    buckets::Entry,
    sequences::{Sequence, Triangular},
};

#[derive(Clone, Copy, PartialEq)]
enum State {
    Empty,
    Tombstone,
    Full,
}

pub(super) struct Swiss {
    width: usize,
    states: Vec<State>,
    entries: Vec<Entry>,
    /// The most windows that a key may try.
    limit: Option<usize>,
    stored: usize,
    tombstones: usize,
}

impl Swiss {
    pub fn new(width: usize, windows: usize, limit: Option<usize>) -> Self {
        let slots = width * windows;
        let (states, entries) = (vec![State::Empty; slots], vec![Entry::default(); slots]);
        Self { width, states, entries, limit, stored: 0, tombstones: 0 }
    }

    /// The slots of each window that `key` tries.
    fn windows(
        &self,
        key: u64,
    ) -> impl Iterator<Item = impl Iterator<Item = usize> + use<>> + use<> {
        let (width, slots) = (self.width, self.states.len());
        let wrapped = move |slot: usize| slot.checked_sub(slots).unwrap_or(slot);
        let home = (key % slots as u64).to_index();
        let offsets = Triangular.probes(0, slots / width).take(self.limit.unwrap_or(usize::MAX));
        offsets.map(move |offset| {
            let start = wrapped(home + offset * width);
            (start..start + width).map(wrapped)
        })
    }

    pub fn slot_of(&self, key: u64) -> Option<usize> {
        let holds =
            |&slot: &usize| self.states[slot] == State::Full && self.entries[slot].key == key;
        self.windows(key).flatten().find(holds)
    }

    /// Whether some window that covers `slot` has no empty slot, so that a search may have passed it.
    fn needs_tombstone(&self, slot: usize) -> bool {
        let slots = self.states.len();
        let is_used = |slot: &usize| self.states[slot % slots] != State::Empty;
        let before = (1..=self.width).map(|back| slot + slots - back).take_while(is_used).count();
        before + (slot..slot + self.width).take_while(is_used).count() >= self.width
    }
}

impl Scheme for Swiss {
    fn insert(&mut self, key: u64) {
        let free = self.windows(key).enumerate().find_map(|(passed, mut window)| {
            Some((passed, window.find(|&slot| self.states[slot] != State::Full)?))
        });
        let Some((passed, slot)) = free else { return };
        self.tombstones -= usize::from(self.states[slot] == State::Tombstone);
        (self.states[slot], self.entries[slot]) = (State::Full, Entry { key, passed });
        self.stored += 1;
    }

    fn remove(&mut self, key: u64) {
        let Some(slot) = self.slot_of(key) else { return };
        let needs_tombstone = self.needs_tombstone(slot);
        self.states[slot] = if needs_tombstone { State::Tombstone } else { State::Empty };
        self.tombstones += usize::from(needs_tombstone);
        self.stored -= 1;
    }

    fn for_each(&self, visit: &mut dyn FnMut(u64, usize)) {
        let stored =
            self.entries.iter().zip(&self.states).filter(|(_, state)| **state == State::Full);
        stored.for_each(|(entry, _)| visit(entry.key, entry.passed));
    }

    fn miss(&self, key: u64) -> Option<usize> {
        let stop =
            self.windows(key).position(|mut it| it.any(|slot| self.states[slot] == State::Empty));
        stop.or(self.limit.map(|limit| limit - 1))
    }

    fn stored(&self) -> usize {
        self.stored
    }

    fn tombstones(&self) -> usize {
        self.tombstones
    }
}
