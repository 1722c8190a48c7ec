//! The timed loops. Each checks its answers, and returns seconds.

use std::{
    any::type_name,
    hint::black_box,
    time::{Duration, Instant},
};

use crate::{
    maps::Map,
    workload::{Value, Workload},
};

const LONGEST_MERGE: Duration = Duration::from_secs(8);

#[inline(always)]
fn time(expected: usize, work: impl FnOnce() -> usize) -> f64 {
    let start = Instant::now();
    let answer = black_box(work());
    let seconds = start.elapsed().as_secs_f64();
    assert_eq!(answer, expected);
    seconds
}

/// `found` says how many of the keys are in the map.
#[inline(never)]
pub fn search<W: Workload>(map: &impl Map<W>, keys: &[W::Key], found: usize) -> f64 {
    time(found, || {
        let mut sum = 0;
        for key in keys {
            sum += map.find(key).map_or(0, Value::read);
        }
        sum
    })
}

/// Each value is the step to the next key, so no search can start before the last has ended.
#[inline(never)]
pub fn search_in_chain<W: Workload>(map: &impl Map<W>, keys: &[W::Key]) -> f64 {
    time(keys.len(), || {
        let mut next = 0;
        while let Some(value) = keys.get(next).and_then(|key| map.find(key)) {
            next += value.read();
        }
        next
    })
}

#[inline(never)]
pub fn search_in_batch<W: Workload>(map: &impl Map<W>, keys: &[W::Key]) -> f64 {
    time(keys.len(), || {
        let mut sum = 0;
        for value in map.find_all(keys) {
            sum += value.map_or(0, Value::read);
        }
        sum
    })
}

#[inline(never)]
pub fn iterate<W: Workload>(map: &impl Map<W>, len: usize) -> f64 {
    time(len, || {
        let mut sum = 0;
        for (_, value) in map.entries() {
            sum += value.read();
        }
        sum
    })
}

/// Builds a map. Its allocation is timed, and the cloning of the keys is not.
#[inline(never)]
pub fn fill<W: Workload, M: Map<W>>(capacity: usize, keys: &[W::Key]) -> (M, f64) {
    let mut keys = keys.to_vec();
    let start = Instant::now();
    let mut map = M::sized_for(capacity);
    for key in keys.drain(..) {
        map.put(key, W::Value::ONE);
    }
    let seconds = start.elapsed().as_secs_f64();
    (black_box(map), seconds)
}

#[inline(never)]
pub fn remove<W: Workload>(map: &mut impl Map<W>, keys: &[W::Key]) -> f64 {
    time(keys.len(), || {
        let mut sum = 0;
        for key in keys {
            sum += map.take(key).map_or(0, |(_, value)| value.read());
        }
        sum
    })
}

/// Removes an old key and inserts a new one, in turns.
#[inline(never)]
pub fn churn<W: Workload>(map: &mut impl Map<W>, old: &[W::Key], new: &[W::Key]) -> f64 {
    let mut new = new.to_vec();
    time(old.len(), || {
        let mut sum = 0;
        for (old, new) in old.iter().zip(new.drain(..)) {
            sum += map.take(old).map_or(0, |(_, value)| value.read());
            map.put(new, W::Value::ONE);
        }
        sum
    })
}

/// Counts `keys` in a map that starts empty.
#[inline(never)]
pub fn count<W: Workload, M: Map<W>>(mut keys: Vec<W::Key>) -> f64 {
    let mut map = M::sized_for(0);
    let start = Instant::now();
    for key in keys.drain(..) {
        map.count(key);
    }
    let seconds = start.elapsed().as_secs_f64();
    black_box(map);
    seconds
}

/// Each search names one of many maps, which has its key.
#[inline(never)]
pub fn search_many<W: Workload>(maps: &[impl Map<W>], searches: &[(usize, W::Key)]) -> f64 {
    time(searches.len(), || {
        let mut sum = 0;
        for (map, key) in searches {
            sum += maps[*map].find(key).map_or(0, Value::read);
        }
        sum
    })
}

/// Inserts the entries of `source` one by one, in its order. That can take quadratic time, so it
/// gives up after [`LONGEST_MERGE`].
#[inline(never)]
pub fn merge<W: Workload, M: Map<W>>(source: &M, mut target: M) -> f64 {
    let start = Instant::now();
    for (done, (key, &value)) in source.entries().enumerate() {
        target.put(key.clone(), value);
        if done % 4096 == 4095 && start.elapsed() > LONGEST_MERGE {
            eprintln!("gave up a merge into {}", type_name::<M>());
            break;
        }
    }
    black_box(&target);
    start.elapsed().as_secs_f64()
}
