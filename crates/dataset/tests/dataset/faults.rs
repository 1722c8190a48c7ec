//! Writers, a vacuum and a reader, over a store that fails, stalls or loses its reply at any step.

use std::{
    io,
    sync::{
        Arc, Condvar, Mutex,
        atomic::{AtomicU32, Ordering::Relaxed},
    },
    thread,
    time::Duration,
};

use linprobe_dataset::{Dataset, Error, Options, WriteOptions, Writer, internal::Hook};

use crate::{commit, files, folder, newest, numbers};

type Write = fn(&Writer) -> Result<(), Error>;

const WRITES: [Write; 5] = [
    |writer| commit(writer.build(), &[("new", "1")]).map(drop),
    |writer| commit(writer.update(), &[("1", "one"), ("2", "")]).map(drop),
    |writer| writer.compact().map(drop),
    |writer| writer.rollback(1).map(drop),
    |writer| writer.vacuum(Duration::ZERO).map(drop),
];

/// Returns the records before and after, and the result, unless the write has no such step.
fn fail_at(
    write: Write,
    step: u32,
    is_killed: bool,
) -> Option<([crate::Records; 2], Result<(), Error>)> {
    let (folder, steps) = (folder(), Arc::new(AtomicU32::new(0)));
    let healthy = Writer::open(folder.path()).unwrap();
    numbers(healthy.build());
    commit(healthy.update(), &[("3", "three")]).unwrap();
    let (before, counter) = (newest(&folder), steps.clone());
    let hook: Hook = Arc::new(move |_| match counter.fetch_add(1, Relaxed) {
        now if now == step || is_killed && now > step => Err(io::Error::other("injected")),
        _ => Ok(()),
    });
    let result = write(&WriteOptions::new().hook(hook).open(folder.path()).unwrap());

    let after = newest(&folder);
    healthy.vacuum(Duration::ZERO).unwrap();
    let version = Dataset::open(folder.path()).unwrap().version();
    assert_eq!(files(folder.path()).len() as u64, 1 + version.shards() + 2 * version.deltas());
    assert_eq!(newest(&folder), after);
    (step == u32::MAX || steps.load(Relaxed) > step).then_some(([before, after], result))
}

#[test]
fn a_write_that_fails_or_is_killed_at_any_step_leaves_the_old_version_or_the_new() {
    for write in WRITES {
        let ([_, intended], _) = fail_at(write, u32::MAX, false).unwrap();
        for is_killed in [false, true] {
            let outcomes = Vec::from_iter((0..).map_while(|step| fail_at(write, step, is_killed)));
            assert!(outcomes.len() >= 8);
            for ([before, after], result) in outcomes {
                match result {
                    Ok(()) => assert_eq!(after, intended),
                    Err(Error::Unconfirmed { .. }) => {
                        assert!(is_killed && (after == before || after == intended))
                    }
                    Err(_) => assert_eq!(after, before),
                }
            }
        }
    }
}

/// Lets one actor run at a time, and picks the next at every step, so that a seed fixes the order.
struct Stage {
    state: Mutex<Turns>,
    changed: Condvar,
}

struct Turns {
    random: fastrand::Rng,
    actors: Vec<usize>,
    running: usize,
}

impl Stage {
    fn wait(&self, actor: usize) {
        drop(self.changed.wait_while(self.state.lock().unwrap(), |it| it.running != actor));
    }

    fn pass_on(&self, leaving: Option<usize>) {
        let Turns { random, actors, running } = &mut *self.state.lock().unwrap();
        actors.retain(|&actor| Some(actor) != leaving);
        // An actor usually goes on, so that the others stall for many steps.
        if leaving.is_some() || random.u32(..5) == 0 {
            *running = random.choice(actors.iter().copied()).unwrap_or(usize::MAX);
        }
        self.changed.notify_all();
    }

    fn hook(self: &Arc<Self>, actor: usize, may_fail: bool) -> Hook {
        let stage = self.clone();
        Arc::new(move |_| {
            stage.pass_on(None);
            stage.wait(actor);
            let fails = may_fail && stage.state.lock().unwrap().random.u32(..45) == 0;
            if fails { Err(io::Error::other("injected")) } else { Ok(()) }
        })
    }

    fn play<T>(&self, actor: usize, part: impl FnOnce() -> T) -> T {
        self.wait(actor);
        let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(part));
        self.pass_on(Some(actor));
        result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

/// Returns the result of each update.
fn interleave(seed: u64) -> Vec<Result<(), Error>> {
    let folder = folder();
    numbers(Writer::open(folder.path()).unwrap().build());
    let turns =
        Turns { random: fastrand::Rng::with_seed(seed), actors: (0..5).collect(), running: 0 };
    let stage = Arc::new(Stage { state: turns.into(), changed: Condvar::new() });
    let writer =
        |actor| WriteOptions::new().hook(stage.hook(actor, true)).open(folder.path()).unwrap();

    let update = |actor: usize| {
        Vec::from_iter((0..4).map(|round| {
            let name = format!("{actor}.{round}");
            let result =
                commit(writer(actor).update(), &[(&name, "x"), ("left", &name), ("right", &name)]);
            (name, result)
        }))
    };
    let read = || {
        let mut seen = 0;
        for _ in 0..6 {
            let pair =
                Options::new().hook(stage.hook(4, false)).open(folder.path()).and_then(|dataset| {
                    assert!(std::mem::replace(&mut seen, dataset.version().number()) <= seen);
                    dataset.get_batch(["left", "right", "7"])
                });
            match pair {
                Ok(values) => {
                    assert_eq!((&values[0], values[2].as_deref()), (&values[1], Some(&b"7"[..])))
                }
                Err(error) => assert!(matches!(error, Error::Vacuumed { .. }), "{error}"),
            }
        }
    };
    let results = thread::scope(|scope| {
        let (stage, update) = (&stage, &update);
        let writers = [0, 1].map(|actor| scope.spawn(move || stage.play(actor, || update(actor))));
        scope.spawn(|| stage.play(2, || (0..2).for_each(|_| drop(writer(2).compact()))));
        scope.spawn(|| {
            stage.play(3, || (0..2).for_each(|_| drop(writer(3).vacuum(Duration::ZERO))))
        });
        scope.spawn(|| stage.play(4, read));
        Vec::from_iter(writers.into_iter().flat_map(|it| it.join().unwrap()))
    });

    let records = newest(&folder);
    for (name, result) in &results {
        if !matches!(result, Err(Error::Unconfirmed { .. })) {
            assert_eq!(
                records.contains_key(name.as_bytes()),
                result.is_ok(),
                "seed {seed}, {name}: {result:?}"
            );
        }
    }
    if results.iter().all(|(_, result)| !matches!(result, Err(Error::Unconfirmed { .. }))) {
        let last =
            results.iter().filter_map(|(name, it)| Some((it.as_ref().ok()?.number(), name))).max();
        assert_eq!(
            records.get(&b"left"[..]).map(Vec::as_slice),
            last.map(|(_, name)| name.as_bytes())
        );
    }
    for version in Dataset::open(folder.path()).unwrap().snapshot().log().unwrap() {
        Options::new()
            .version(version.number())
            .open(folder.path())
            .unwrap()
            .snapshot()
            .verify()
            .unwrap();
    }
    results.into_iter().map(|(_, result)| result.map(drop)).collect()
}

#[test]
fn no_interleaving_loses_a_commit_or_shows_half_of_one() {
    let results = Vec::from_iter((0..40).flat_map(interleave));
    let count = |is_counted: fn(&Result<(), Error>) -> bool| {
        results.iter().filter(|it| is_counted(it)).count()
    };
    assert!(count(Result::is_ok) > 100);
    assert!(count(|it| matches!(it, Err(Error::Conflict { .. }))) > 5);
    assert!(count(|it| matches!(it, Err(Error::Io(_)))) > 5);
}

#[test]
fn concurrent_updates_all_land() {
    let folder = folder();
    let writer = Writer::open(folder.path()).unwrap();
    numbers(writer.build());
    let update = |actor| {
        (0..8).for_each(|round| {
            commit(writer.update(), &[(&format!("{actor}.{round}"), "x")]).unwrap();
        })
    };
    thread::scope(|scope| (0..4).for_each(|actor| drop(scope.spawn(move || update(actor)))));
    assert_eq!(newest(&folder).len(), 432);
}
