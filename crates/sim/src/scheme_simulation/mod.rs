//! Simulates tables with any probing scheme, with or without a probe limit and deletions.

mod checkpoint;
mod life;

use std::{
    num::NonZeroUsize,
    ops::{ControlFlow, Range},
};

use linprobe_model::{Copies, Load, Policy, ProbeLimit, Shape};

pub use self::checkpoint::Checkpoint;
use self::life::Life;
use crate::{
    Deletion, Error, Probing, memory,
    repeats::Repeats,
    schemes::Design,
    trials::{self, Trials},
};

/// Insertions and removals to make when no number of trials is set: a fraction of a second's work.
const DEFAULT_WORK: u64 = 8_000_000;
const DEFAULT_TRIALS: (u64, u64) = (4, 10_000);

const DEFAULT_CHECKPOINTS: u64 = 10;
const MOST_CHECKPOINTS: u64 = 10_000;
const MOST_CHURN: f64 = 1e6;

/// Fills tables of one design with random keys, optionally replaces keys, and measures hits and
/// misses along the way. The outcome depends on the seed but not on the number of threads.
///
/// ```
/// use linprobe_sim::{BucketCount, BucketSize, Deletion, Probing, SchemeSimulation, Shape};
///
/// let shape = Shape::filled_to(BucketSize::new(16)?, BucketCount::new(256)?, "3/4".parse()?)?;
/// let swiss = SchemeSimulation::new(shape, Probing::Swiss).deletion(Deletion::Tombstone);
/// let outcome = swiss.churn(2.0).trials(10).run()?;
///
/// let [fresh, churned] = [outcome.fresh(), outcome.last()].map(|it| it.miss().expect("it ends"));
/// assert!(churned.histogram().mean() > 2.0 * fresh.histogram().mean());
/// assert!(outcome.last().tombstones() > 0.05);
/// # Ok::<(), linprobe_sim::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct SchemeSimulation {
    design: Design,
    repeats: Repeats,
    churn: f64,
    checkpoints: u64,
    rebuild_at: Option<Load>,
    trials: Option<u64>,
    seed: u64,
    threads: Option<NonZeroUsize>,
}

/// The results of a [`SchemeSimulation`]; see there for an example.
#[derive(Debug, Clone)]
pub struct SchemeOutcome {
    trials: u64,
    deletion: Option<Deletion>,
    checkpoints: Vec<Checkpoint>,
    rebuilds: u64,
    before_rebuild: Option<Checkpoint>,
}

impl SchemeSimulation {
    /// By default the policy is FCFS, there is no probe limit and no churn, and the seed is 0.
    ///
    /// `shape` may have more keys than slots if keys can be dropped, which needs a probe limit or
    /// [`Probing::TwoChoice`].
    pub fn new(shape: Shape, probing: Probing) -> Self {
        Self {
            design: Design::new(shape, probing),
            repeats: Repeats::default(),
            churn: 0.0,
            checkpoints: DEFAULT_CHECKPOINTS,
            rebuild_at: None,
            trials: None,
            seed: 0,
            threads: None,
        }
    }

    /// Sets the policy. Robin Hood and LCFS need linear probing with [`Deletion::Shift`].
    pub fn policy(mut self, policy: Policy) -> Self {
        self.design.policy = policy;
        self
    }

    /// Drops a key when it has tried this many buckets.
    pub fn probe_limit(mut self, limit: ProbeLimit) -> Self {
        self.design.limit = Some(limit);
        self
    }

    /// Stores each distinct key this many times, as [`Simulation::copies`](crate::Simulation::copies)
    /// does. It cannot be combined with churn.
    pub fn copies(mut self, copies: &Copies) -> Self {
        self.repeats = Repeats::new(copies);
        self
    }

    /// After inserting n keys, removes a random one and inserts a new one, `rounds`·n times.
    ///
    /// The removed key is any of the n, including one that was dropped, so the number of keys
    /// offered to the table stays the same.
    pub fn churn(mut self, rounds: f64) -> Self {
        self.churn = rounds;
        self
    }

    /// Sets how keys are removed. The default is by shift for linear probing, and otherwise by
    /// tombstone. Two-choice takes none.
    pub fn deletion(mut self, deletion: Deletion) -> Self {
        self.design.deletion = Some(deletion);
        self
    }

    /// Rebuilds a table at the same size whenever its keys and tombstones exceed this share of its
    /// slots, which must be above the load of the keys alone.
    pub fn rebuild_at(mut self, load: Load) -> Self {
        self.rebuild_at = Some(load);
        self
    }

    /// Measures each table this many times during the churn, at even intervals; 10 by default.
    pub fn checkpoints(mut self, checkpoints: u64) -> Self {
        self.checkpoints = checkpoints;
        self
    }

    /// Sets the number of tables. The default is from 4 for large tables to 10,000 for small ones.
    pub fn trials(mut self, trials: u64) -> Self {
        self.trials = Some(trials);
        self
    }

    /// Sets the seed.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Uses at most this many threads.
    pub fn threads(mut self, threads: NonZeroUsize) -> Self {
        self.threads = Some(threads);
        self
    }

    /// Fails with [`Error::InvalidDesign`] if the settings conflict. Also fails if there are no keys
    /// or trials, or if one table would not fit in memory.
    pub fn run(&self) -> Result<SchemeOutcome, Error> {
        self.run_cancellable(|_| ControlFlow::Continue(()))
    }

    /// Like [`run`](Self::run), but regularly calls `progress` with the share of the work that is
    /// done, and fails with [`linprobe_model::Error::Cancelled`] if it returns `Break`.
    #[doc(hidden)]
    pub fn run_cancellable(
        &self,
        progress: impl Fn(f64) -> ControlFlow<()> + Sync,
    ) -> Result<SchemeOutcome, Error> {
        self.check()?;
        let shape = self.design.shape;
        let insertions = shape.keys().get().saturating_add(self.replacements());
        let work = insertions.saturating_add(self.replacements()).saturating_add(shape.slots());
        let count = match self.trials {
            Some(0) => return Err(Error::NoTrials),
            Some(count) => count,
            None => {
                (DEFAULT_WORK / work / self.slowdown()).clamp(DEFAULT_TRIALS.0, DEFAULT_TRIALS.1)
            }
        };
        let advance = trials::counting_up_to(count as f64 * insertions as f64, progress);
        let most_at_once = memory::available().map_or(1, |bytes| bytes / 2 / self.design.bytes());
        let some = |trials: Range<u64>| {
            let mut lives = trials.map(|trial| Life::new(self, trial, &advance).run());
            let first = lives.next().expect("a task has at least one trial")?;
            lives.try_fold(first, |all, next| Ok(all.merged(next?)))
        };
        let mut all: Option<SchemeOutcome> = None;
        Trials { count, work, most_at_once, threads: self.threads }.run(some, |more| {
            all = Some(match all.take() {
                Some(all) => all.merged(more),
                None => more,
            });
        })?;
        all.ok_or(Error::NoTrials)
    }

    /// Roughly how much slower an operation is than in a half-empty table.
    fn slowdown(&self) -> u64 {
        let Design { shape, limit, .. } = self.design;
        let b = shape.bucket_size().get() as f64;
        let free = shape.free_slots() as f64 / shape.slots() as f64;
        let passed =
            (0.5 / (b * free)).min(limit.map_or(shape.buckets().get(), ProbeLimit::get) as f64);
        (1.0 + b / 64.0 + passed / 4.0) as u64
    }

    fn replacements(&self) -> u64 {
        (self.churn * self.design.shape.keys().get() as f64).round() as u64
    }

    /// Fails as [`run`](Self::run) would for these settings, but at once.
    #[doc(hidden)]
    pub fn check(&self) -> Result<(), Error> {
        let refuse = |setting, cause: String| Err(Error::InvalidDesign { setting, cause });
        let Self { churn, checkpoints, design, .. } = *self;
        let load = design.shape.keys().get() as f64 / design.shape.slots() as f64;
        match self.rebuild_at {
            _ if !(0.0..=MOST_CHURN).contains(&churn) => refuse(
                "churn",
                format!("the churn must be from 0 to {MOST_CHURN}, and not {churn}"),
            ),
            _ if !(1..=MOST_CHECKPOINTS).contains(&checkpoints) => {
                let cause = format!(
                    "there must be 1 to {MOST_CHECKPOINTS} checkpoints, and not {checkpoints}"
                );
                refuse("checkpoints", cause)
            }
            _ if churn > 0.0 && !self.repeats.is_empty() => {
                refuse("copies", "repeated keys cannot be simulated together with churn".into())
            }
            Some(_) if design.deletion() != Some(Deletion::Tombstone) => {
                refuse("rebuild_at", "only a table that deletes by tombstone is rebuilt".into())
            }
            Some(threshold) if threshold.get() <= load => {
                let cause = format!(
                    "a rebuild at load {threshold} leaves no room for tombstones, since the keys alone fill {load}"
                );
                refuse("rebuild_at", cause)
            }
            _ => design.check(),
        }
    }
}

impl SchemeOutcome {
    fn merged(mut self, other: Self) -> Self {
        self.trials += other.trials;
        self.rebuilds += other.rebuilds;
        self.checkpoints.iter_mut().zip(&other.checkpoints).for_each(|(all, more)| all.merge(more));
        match (&mut self.before_rebuild, other.before_rebuild) {
            (Some(all), Some(more)) => all.merge(&more),
            (all @ None, more) => *all = more,
            (Some(_), None) => {}
        }
        self
    }

    /// The number of tables.
    pub fn trials(&self) -> u64 {
        self.trials
    }

    /// How the tables remove keys. It is `None` for two-choice, which simply empties the slot.
    pub fn deletion(&self) -> Option<Deletion> {
        self.deletion
    }

    /// The tables when they were fresh, and then at each checkpoint of the churn.
    pub fn checkpoints(&self) -> &[Checkpoint] {
        &self.checkpoints
    }

    /// The tables before any removal.
    pub fn fresh(&self) -> &Checkpoint {
        &self.checkpoints[0]
    }

    /// The tables at the end.
    pub fn last(&self) -> &Checkpoint {
        &self.checkpoints[self.checkpoints.len() - 1]
    }

    /// The mean number of times that a table was rebuilt.
    pub fn rebuilds(&self) -> f64 {
        self.rebuilds as f64 / self.trials as f64
    }

    /// The tables just before their first rebuild, when their costs peak. It is `None` if no table
    /// was rebuilt.
    pub fn before_rebuild(&self) -> Option<&Checkpoint> {
        self.before_rebuild.as_ref()
    }
}
