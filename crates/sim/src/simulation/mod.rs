//! Fills and measures many random tables of one shape.

mod estimate;
mod outcome;

use std::{
    collections::BTreeMap,
    num::NonZeroUsize,
    ops::{ControlFlow, Range},
};

use linprobe_model::{Copies, Policy, Shape, Statistic};

pub use self::outcome::{Observation, Outcome};
use crate::{
    Error, Wrap,
    layout::Layout,
    memory,
    progress::{PROGRESS_KEYS, proceed},
    random,
    repeats::Repeats,
    trials::{self, Trials},
};

/// Keys and buckets to handle when no number of trials is set: a fraction of a second's work.
const DEFAULT_WORK: u64 = 20_000_000;
const DEFAULT_TRIALS: (u64, u64) = (4, 10_000);

/// Counting runs no more tables at once than fit in this, so more cores take no more memory.
const COUNTING_BYTES: u128 = 768 << 20;

/// Fills tables with random keys, on all cores, and measures them.
///
/// The outcome depends on the seed but not on the number of threads. FCFS and Robin Hood take about
/// two bytes per bucket, while LCFS stores every key.
///
/// ```
/// use linprobe_sim::{BucketCount, BucketSize, KeyCount, Policy, Shape, Simulation, Statistic};
///
/// let shape = Shape::new(BucketSize::new(1)?, BucketCount::new(1000)?, KeyCount::new(500))?;
/// let outcome = Simulation::new(shape).policy(Policy::Lcfs).trials(100).run()?;
/// let lcfs = outcome.get(Statistic::DisplacementLcfs).expect("the table holds keys");
/// let (low, high) = lcfs.confidence_interval().expect("there are several tables");
/// assert!(0.4 < low && high < 0.6);
/// # Ok::<(), linprobe_sim::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Simulation {
    layout: Layout,
    repeats: Repeats,
    trials: u64,
    seed: u64,
    threads: Option<NonZeroUsize>,
}

impl Simulation {
    /// By default, tables wrap, both FCFS and Robin Hood are measured, and the seed is 0. The
    /// default number of tables is from 4 for large tables to 10,000 for small ones.
    pub fn new(shape: Shape) -> Self {
        let layout = Layout { shape, wrap: Wrap::Around, policy: None };
        let trials = (DEFAULT_WORK / work(shape)).clamp(DEFAULT_TRIALS.0, DEFAULT_TRIALS.1);
        Self { layout, repeats: Repeats::default(), trials, seed: 0, threads: None }
    }

    /// Measures the displacement under this policy only.
    pub fn policy(mut self, policy: Policy) -> Self {
        self.layout.policy = Some(policy);
        self
    }

    /// Sets whether tables wrap; see [`Table::measure`](crate::Table::measure) for what changes.
    pub fn wrap(mut self, wrap: Wrap) -> Self {
        self.layout.wrap = wrap;
        self
    }

    /// Stores each distinct key this many times. The shape's keys count every copy, and a key's
    /// copies are inserted one after another.
    pub fn copies(mut self, copies: &Copies) -> Self {
        self.repeats = Repeats::new(copies);
        self
    }

    /// Sets the number of tables.
    pub fn trials(mut self, trials: u64) -> Self {
        self.trials = trials;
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

    /// Fails if there are no keys or trials, if a table that wraps has more keys than slots, or
    /// if one table would not fit in memory.
    pub fn run(&self) -> Result<Outcome, Error> {
        self.run_with_progress(|_| ())
    }

    /// Like [`run`](Self::run), but regularly calls `progress` with the share of the work that is
    /// done.
    pub fn run_with_progress(&self, progress: impl Fn(f64) + Sync) -> Result<Outcome, Error> {
        self.run_cancellable(|share| {
            progress(share);
            ControlFlow::Continue(())
        })
    }

    /// Like [`run_with_progress`](Self::run_with_progress), but fails with
    /// [`linprobe_model::Error::Cancelled`] if `progress` returns `Break`.
    #[doc(hidden)]
    pub fn run_cancellable(
        &self,
        progress: impl Fn(f64) -> ControlFlow<()> + Sync,
    ) -> Result<Outcome, Error> {
        if self.trials == 0 {
            return Err(Error::NoTrials);
        }
        self.layout.check()?;
        let all_keys = self.trials as f64 * self.layout.shape.keys().get() as f64;
        let advance = trials::counting_up_to(all_keys, progress);
        let mut budget = memory::available().map_or(COUNTING_BYTES, |bytes| bytes / 2);
        if !self.layout.stores_keys() {
            budget = budget.min(COUNTING_BYTES);
        }
        let trials = Trials {
            count: self.trials,
            work: work(self.layout.shape),
            most_at_once: budget / self.layout.bytes(),
            threads: self.threads,
        };
        let mut outcome = Outcome { trials: self.trials, observations: BTreeMap::new() };
        trials.run(
            |trials| self.run_trials(trials, &advance),
            |observations| {
                for (statistic, observation) in observations {
                    observation.merge_into(outcome.observations.entry(statistic));
                }
            },
        )?;
        Ok(outcome)
    }

    fn run_trials(
        &self,
        trials: Range<u64>,
        advance: &dyn Fn(u64) -> ControlFlow<()>,
    ) -> Result<BTreeMap<Statistic, Observation>, Error> {
        let (keys, buckets) = (self.layout.shape.keys().get(), self.layout.buckets());
        let mut observations = BTreeMap::new();
        for trial in trials.clone() {
            let home = move |random: &mut _| random::below(random, buckets);
            let homes = self.repeats.keys(keys, random::stream(self.seed, trial), home);
            let table = self.layout.measure_cancellable(homes, advance)?;
            for (statistic, histogram) in table.into_histograms() {
                Observation::of_one_table(histogram).merge_into(observations.entry(statistic));
            }
        }
        proceed(advance(keys % PROGRESS_KEYS * (trials.end - trials.start)))?;
        Ok(observations)
    }
}

fn work(shape: Shape) -> u64 {
    shape.keys().get().saturating_add(shape.buckets().get())
}
