//! The life of one table: it is filled, its keys are replaced, and it may be rebuilt.

use std::ops::ControlFlow;

use linprobe_model::index::ToIndex;
use rand_xoshiro::rand_core::Rng;

use super::{Checkpoint, SchemeOutcome, SchemeSimulation};
use crate::{
    Error,
    progress::proceed,
    random::{self, Random},
    schemes::Scheme,
};

/// Progress is reported after this many insertions. One of them can read a whole table.
const REPORT_EVERY: u64 = 1 << 10;

pub(super) struct Life<'a> {
    settings: &'a SchemeSimulation,
    advance: &'a dyn Fn(u64) -> ControlFlow<()>,
    table: Box<dyn Scheme>,
    /// The keys offered to the table and not yet removed, including any that it dropped.
    keys: Vec<u64>,
    random: Random,
    /// Misses and rebuilds have their own stream, so that every design gets the same keys.
    other_random: Random,
    insertions: u64,
}

impl<'a> Life<'a> {
    pub fn new(
        settings: &'a SchemeSimulation,
        trial: u64,
        advance: &'a dyn Fn(u64) -> ControlFlow<()>,
    ) -> Self {
        let mut seeds = random::stream(settings.seed, trial);
        let [first, random, other_random] =
            [0, 1, 2].map(|it| random::stream(seeds.next_u64(), it));
        let count = settings.design.shape.keys().get();
        let keys = settings.repeats.keys(count, first, Random::next_u64).collect();
        let table = settings.design.table();
        Self { settings, advance, table, keys, random, other_random, insertions: 0 }
    }

    pub fn run(mut self) -> Result<SchemeOutcome, Error> {
        (0..self.keys.len()).try_for_each(|index| self.insert(self.keys[index]))?;
        let mut outcome = SchemeOutcome {
            trials: 1,
            deletion: self.settings.design.deletion(),
            checkpoints: vec![self.measure(0)],
            rebuilds: 0,
            before_rebuild: None,
        };
        let replacements = self.settings.replacements();
        let checkpoints = self.settings.checkpoints.min(replacements);
        for done in 1..=replacements {
            self.replace_one()?;
            if self.needs_rebuild() {
                outcome.before_rebuild.get_or_insert_with(|| self.measure(done));
                outcome.rebuilds += 1;
                self.rebuild()?;
            }
            let next = outcome.checkpoints.len() as u128;
            if u128::from(done) * u128::from(checkpoints) >= next * u128::from(replacements) {
                outcome.checkpoints.push(self.measure(done));
            }
        }
        proceed((self.advance)(self.insertions % REPORT_EVERY))?;
        Ok(outcome)
    }

    fn insert(&mut self, key: u64) -> Result<(), Error> {
        self.table.insert(key);
        self.insertions += 1;
        if self.insertions.is_multiple_of(REPORT_EVERY) {
            proceed((self.advance)(REPORT_EVERY))?;
        }
        Ok(())
    }

    fn replace_one(&mut self) -> Result<(), Error> {
        let index = random::below(&mut self.random, self.keys.len() as u64).to_index();
        self.table.remove(self.keys[index]);
        self.keys[index] = self.random.next_u64();
        self.insert(self.keys[index])
    }

    fn needs_rebuild(&self) -> bool {
        self.settings.rebuild_at.is_some_and(|threshold| {
            let used = self.table.stored() + self.table.tombstones();
            used as f64 > threshold.get() * self.settings.design.shape.slots() as f64
        })
    }

    fn rebuild(&mut self) -> Result<(), Error> {
        let mut stored = Vec::with_capacity(self.table.stored());
        self.table.for_each(&mut |key, _| stored.push(key));
        // In the order of their slots, keys would not be placed as in a fresh table.
        random::shuffle(&mut self.other_random, &mut stored);
        self.table = self.settings.design.table();
        stored.into_iter().for_each(|key| self.table.insert(key));
        proceed((self.advance)(0))
    }

    fn measure(&mut self, replaced: u64) -> Checkpoint {
        Checkpoint::of(&*self.table, self.settings.design.shape, replaced, &mut self.other_random)
    }
}
