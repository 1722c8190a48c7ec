//! Many random tables of one shape.

mod estimate;
mod outcome;

use std::{
    collections::BTreeMap,
    num::NonZeroUsize,
    ops::Range,
    sync::atomic::{AtomicU64, Ordering},
};

use linprobe_model::{Policy, Shape, Statistic};
use rayon::prelude::*;

pub use self::outcome::{Observation, Outcome};
use crate::{Error, Wrap, layout::Layout, memory, random};

/// Keys and buckets to handle when no number of trials is set: a fraction of a second's work.
const DEFAULT_WORK: u64 = 20_000_000;
const DEFAULT_TRIALS: (u64, u64) = (4, 10_000);

/// Small tables are grouped into tasks of this many keys and buckets.
const TASK_WORK: u64 = 1 << 16;

/// Tasks whose results are held at once, for each thread.
const TASKS_PER_THREAD: u64 = 16;

/// Counting runs no more tables at once than fit in this, so more cores take no more memory.
const COUNTING_BYTES: u128 = 768 << 20;

/// Progress is reported after this many keys.
const PROGRESS_KEYS: u64 = 1 << 16;

/// Fills tables with random keys, on all cores, and measures them.
///
/// The outcome depends on the seed but not on the number of threads. FCFS and Robin Hood take
/// about two bytes a bucket; LCFS stores every key.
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
    trials: u64,
    seed: u64,
    threads: Option<NonZeroUsize>,
}

impl Simulation {
    /// Tables that wrap, measured under both FCFS and Robin Hood, from seed 0. The smaller the
    /// tables, the more are filled: from 4 to 10,000.
    pub fn new(shape: Shape) -> Self {
        let layout = Layout { shape, wrap: Wrap::Around, policy: None };
        let trials = (DEFAULT_WORK / work(shape)).clamp(DEFAULT_TRIALS.0, DEFAULT_TRIALS.1);
        Self { layout, trials, seed: 0, threads: None }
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

    /// As [`run`](Self::run), and tells `progress` now and then what share of the work is done.
    pub fn run_with_progress(&self, progress: impl Fn(f64) + Sync) -> Result<Outcome, Error> {
        if self.trials == 0 {
            return Err(Error::NoTrials);
        }
        self.layout.check()?;
        let all_keys = self.trials as f64 * self.layout.shape.keys().get() as f64;
        let keys_done = AtomicU64::new(0);
        let advance = |keys: u64| {
            let done = keys_done.fetch_add(keys, Ordering::Relaxed) + keys;
            progress((done as f64 / all_keys).min(1.0));
        };

        // Tasks depend on the shape alone and are merged in order, so that every rounding is
        // the same on any number of threads.
        let per_task = (TASK_WORK / work(self.layout.shape)).max(1);
        let tasks = self.trials.div_ceil(per_task);
        let threads = self.thread_count(tasks);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.map_err(|cause| Error::Threads { threads, cause: cause.to_string() })?;
        let task = |index: u64| {
            let first = index * per_task;
            self.run_trials(first..first + per_task.min(self.trials - first), &advance)
        };

        let mut outcome = Outcome { trials: self.trials, observations: BTreeMap::new() };
        let wave = threads as u64 * TASKS_PER_THREAD;
        for first in (0..tasks).step_by(wave as usize) {
            let indices = 0..wave.min(tasks - first) as usize;
            let indices = indices.into_par_iter().with_max_len(1).map(|i| first + i as u64);
            let results: Result<Vec<_>, _> = pool.install(|| indices.map(task).collect());
            for (statistic, observation) in results?.into_iter().flatten() {
                observation.merge_into(outcome.observations.entry(statistic));
            }
        }
        Ok(outcome)
    }

    fn thread_count(&self, tasks: u64) -> usize {
        let mut budget = memory::available().map_or(COUNTING_BYTES, |bytes| bytes / 2);
        if !self.layout.stores_keys() {
            budget = budget.min(COUNTING_BYTES);
        }
        let useful = (budget / self.layout.bytes()).clamp(1, u128::from(tasks));
        let wanted = self.threads.map_or_else(rayon::current_num_threads, NonZeroUsize::get);
        useful.min(wanted as u128) as usize
    }

    fn run_trials(
        &self,
        trials: Range<u64>,
        advance: &impl Fn(u64),
    ) -> Result<BTreeMap<Statistic, Observation>, Error> {
        let (keys, buckets) = (self.layout.shape.keys().get(), self.layout.buckets());
        let mut observations = BTreeMap::new();
        for trial in trials.clone() {
            let mut random = random::stream(self.seed, trial);
            let homes = (0..keys).map(move |index| {
                if (index + 1).is_multiple_of(PROGRESS_KEYS) {
                    advance(PROGRESS_KEYS);
                }
                random::below(&mut random, buckets)
            });
            for (statistic, histogram) in self.layout.measure(homes)?.into_histograms() {
                Observation::of_one_table(histogram).merge_into(observations.entry(statistic));
            }
        }
        advance(keys % PROGRESS_KEYS * (trials.end - trials.start));
        Ok(observations)
    }
}

fn work(shape: Shape) -> u64 {
    shape.keys().get().saturating_add(shape.buckets().get())
}
