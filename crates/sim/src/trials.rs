//! Running independent trials on several threads, with a result that does not depend on how many.

use std::{
    num::NonZeroUsize,
    ops::{ControlFlow, Range},
    sync::atomic::{AtomicU64, Ordering},
};

use linprobe_model::index::ToIndex;
use rayon::prelude::*;

use crate::Error;

/// Small tables are grouped into tasks of this many keys and buckets.
const TASK_WORK: u64 = 1 << 16;

/// Tasks whose results are held at once, for each thread.
const TASKS_PER_THREAD: usize = 16;

/// How many tables to fill, and the resources that they may use.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Trials {
    pub count: u64,
    /// The keys and buckets that one trial handles.
    pub work: u64,
    /// The most tables that fit in memory together.
    pub most_at_once: u128,
    pub threads: Option<NonZeroUsize>,
}

impl Trials {
    /// Calls `run` on consecutive ranges of trials, and passes the results to `merge` in order.
    ///
    /// The ranges depend only on the work, so every rounding is the same on any number of threads.
    pub fn run<T: Send>(
        self,
        run: impl Fn(Range<u64>) -> Result<T, Error> + Sync,
        mut merge: impl FnMut(T),
    ) -> Result<(), Error> {
        let per_task = (TASK_WORK / self.work).max(1);
        let tasks = self.count.div_ceil(per_task);
        let task = |index: u64| {
            let first = index * per_task;
            run(first..first + per_task.min(self.count - first))
        };
        let threads = self.thread_count(tasks);
        if threads == 1 {
            return (0..tasks).try_for_each(|index| task(index).map(&mut merge));
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.map_err(|cause| Error::Threads { threads, cause: cause.to_string() })?;
        let wave = threads.saturating_mul(TASKS_PER_THREAD);
        for first in (0..tasks).step_by(wave) {
            let indices = 0..wave.min((tasks - first).to_index_or_max());
            let indices = indices.into_par_iter().with_max_len(1).map(|i| first + i as u64);
            let results: Result<Vec<T>, _> = pool.install(|| indices.map(task).collect());
            results?.into_iter().for_each(&mut merge);
        }
        Ok(())
    }

    fn thread_count(self, tasks: u64) -> usize {
        if cfg!(target_family = "wasm") {
            return 1;
        }
        let wanted = self.threads.map_or_else(rayon::current_num_threads, NonZeroUsize::get);
        self.most_at_once.clamp(1, tasks.into()).to_index_or_max().min(wanted)
    }
}

/// Converts a callback that takes the fraction done into one that takes each further amount done,
/// out of `total`.
pub(crate) fn counting_up_to(
    total: f64,
    progress: impl Fn(f64) -> ControlFlow<()> + Sync,
) -> impl Fn(u64) -> ControlFlow<()> + Sync {
    let done = AtomicU64::new(0);
    move |more| {
        let done = done.fetch_add(more, Ordering::Relaxed) + more;
        progress((done as f64 / total).min(1.0))
    }
}
