//! Runs the slow tests that compare methods on many tables, in parallel and optionally in shards.

use std::{env, fmt::Debug, panic, sync::Mutex, thread, time::Instant};

/// Runs `check` on each case, and fails at the end if any panicked.
///
/// With `SWEEP_SHARD=3/8` in the environment, it runs only the third of every eight cases.
pub fn run<T>(cases: impl IntoIterator<Item = T>, check: impl Fn(T) + Sync + panic::RefUnwindSafe)
where
    T: Copy + Debug + Send + panic::UnwindSafe,
{
    let (shard, shards) = shard();
    let cases = Vec::from_iter(cases.into_iter().skip(shard - 1).step_by(shards));
    assert!(!cases.is_empty(), "shard {shard} of {shards} is empty");
    let (queue, failed) = (Mutex::new(cases), Mutex::new(Vec::new()));
    let next = || queue.lock().unwrap().pop();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while let Some(case) = next() {
                    let (start, check) = (Instant::now(), &check);
                    if panic::catch_unwind(move || check(case)).is_err() {
                        failed.lock().unwrap().push(case);
                    }
                    println!("{case:?} took {:.1?}", start.elapsed());
                }
            });
        }
    });
    let failed = failed.into_inner().unwrap();
    assert!(failed.is_empty(), "these cases failed: {failed:?}");
}

fn shard() -> (usize, usize) {
    let Ok(text) = env::var("SWEEP_SHARD") else { return (1, 1) };
    text.split_once('/')
        .and_then(|(shard, shards)| shard.parse().ok().zip(shards.parse().ok()))
        .filter(|&(shard, shards)| (1..=shards).contains(&shard))
        .unwrap_or_else(|| panic!("SWEEP_SHARD must be like 3/8, not {text:?}"))
}
