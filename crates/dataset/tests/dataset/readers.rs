//! Readers keep serving while the data set changes.

use std::{
    fs,
    sync::{Arc, Mutex},
    thread,
    time::Duration,
};

use linprobe_dataset::{Dataset, Error, Options, WriteOptions, Writer, internal::Hook};
use pollster::block_on;

use crate::{commit, folder, numbers};

#[test]
fn a_refresh_loads_only_what_changed() {
    let (folder, reads) = (folder(), Arc::new(Mutex::new(Vec::new())));
    let writer = Writer::open(folder.path()).unwrap();
    numbers(writer.build());
    commit(writer.update(), &[("1", "one")]).unwrap();
    let log = reads.clone();
    let hook: Hook = Arc::new(move |step| {
        log.lock()
            .unwrap()
            .extend(step.name.rsplit('.').next().filter(|_| step.is_done).map(String::from));
        Ok(())
    });
    let dataset = Options::new().hook(hook).open(folder.path()).unwrap();
    dataset.get_batch(["1", "2"]).unwrap();
    commit(writer.update(), &[("2", "two")]).unwrap();

    reads.lock().unwrap().clear();
    assert!(dataset.refresh().unwrap());
    assert_eq!(
        dataset.get_batch(["1", "2", "3"]).unwrap(),
        ["one", "two", "3"].map(|it| Some(it.into()))
    );
    assert_eq!(*reads.lock().unwrap(), ["json", "filter", "lp"]);
}

#[test]
fn a_failed_refresh_is_reported_and_an_old_manifest_is_ignored() {
    let folder = folder();
    let (writer, manifest) =
        (Writer::open(folder.path()).unwrap(), folder.path().join("manifest.json"));
    numbers(writer.build());
    let first = fs::read(&manifest).unwrap();
    commit(writer.update(), &[("1", "one")]).unwrap();
    let dataset = Dataset::open(folder.path()).unwrap();

    fs::write(&manifest, &first[..99]).unwrap();
    assert!(
        dataset.refresh().is_err() && dataset.refresh_error().unwrap().contains("manifest.json")
    );
    fs::write(&manifest, first).unwrap();
    assert!(!dataset.refresh().unwrap() && dataset.refresh_error().is_none());
    assert_eq!(dataset.get(b"1").unwrap().unwrap(), b"one");
}

#[test]
fn a_reader_whose_files_were_vacuumed_says_so() {
    let folder = folder();
    let writer = Writer::open(folder.path()).unwrap();
    numbers(writer.build());
    let dataset = Dataset::open(folder.path()).unwrap();
    commit(writer.build(), &[("1", "one")]).unwrap();
    assert!(writer.vacuum(Duration::from_secs(60)).unwrap().files().is_empty());
    writer.vacuum(Duration::ZERO).unwrap();
    assert!(matches!(dataset.get(b"1"), Err(Error::Vacuumed { version: 1, oldest: 3, .. })));
    dataset.refresh().unwrap();
    assert_eq!(dataset.get(b"1").unwrap().unwrap(), b"one");
}

#[test]
fn a_batch_sees_one_version_during_automatic_refreshes() {
    let folder = folder();
    let writer = WriteOptions::new().shards(4).open(folder.path()).unwrap();
    numbers(writer.build());
    let dataset =
        Options::new().refresh_every(Duration::from_millis(1)).open(folder.path()).unwrap();
    thread::scope(|scope| {
        let updates = scope.spawn(|| {
            for round in (0..12).map(|it| it.to_string()) {
                commit(writer.update(), &[("a", &round), ("b", &round)]).unwrap();
            }
        });
        while !updates.is_finished()
            || dataset.version() != Dataset::open(folder.path()).unwrap().version()
        {
            let values = dataset.get_batch(["a", "b"]).unwrap();
            assert_eq!(values[0], values[1]);
            thread::yield_now();
        }
    });
    assert_eq!(dataset.get(b"a").unwrap().unwrap(), b"11");
}

#[test]
fn the_async_methods_can_move_between_threads() {
    fn run<T>(future: impl Future<Output = Result<T, Error>> + Send) -> T {
        block_on(future).unwrap()
    }
    let folder = folder();
    let writer = Writer::open(folder.path()).unwrap();
    numbers(Ok(run(writer.build_async())));
    let dataset = run(Options::new().open_async(folder.path()));
    let mut draft = run(writer.update_async());
    draft.remove(b"1").unwrap();
    run(draft.commit_async());
    assert_eq!(run(dataset.get_async(b"1")).unwrap(), b"1");
    assert!(run(dataset.refresh_async()));
    assert_eq!(run(dataset.get_batch_async(["1", "2"])), [None, Some(b"2".into())]);
    let versions =
        [run(writer.compact_async()), run(writer.rollback_async(1))].map(|it| it.number());
    assert_eq!((versions, run(writer.vacuum_async(Duration::ZERO)).versions()), ([3, 4], 4));
}
