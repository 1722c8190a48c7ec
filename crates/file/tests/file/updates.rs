//! Readers notice a new version, and writers do not undo each other's updates.

use std::{fs, path::Path, thread};

use linprobe_file::{BuildOptions, Builder, Duplicates, Error, Reader};

fn publish(path: &Path, value: &[u8]) {
    let mut builder = Builder::create(path).unwrap();
    builder.add(b"key", value).unwrap();
    builder.finish().unwrap();
}

/// Starts to add `key` to the file at `path`.
fn start_update(path: &Path, key: &[u8]) -> Builder {
    let (old, mut builder) = (Reader::open(path).unwrap(), Builder::create(path).unwrap());
    builder.add_file(&old).unwrap();
    builder.if_unchanged(old.layout());
    builder.add(key, b"").unwrap();
    builder
}

#[test]
#[cfg_attr(windows, ignore = "Wine cannot replace a file that is open")]
fn a_reader_is_stale_exactly_when_its_path_holds_something_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("test.lp");
    publish(&path, b"old");
    let reader = Reader::open(&path).unwrap();
    publish(&path, b"old");
    assert!(!reader.is_stale().unwrap());

    publish(&path, b"new");
    let reopened = reader.reopen().unwrap();
    assert_eq!([&reader, &reopened].map(|it| it.is_stale().unwrap()), [true, false]);
    assert_eq!(
        [&reader, &reopened].map(|it| it.get(b"key").unwrap().unwrap()),
        [&b"old"[..], b"new"]
    );

    fs::remove_file(&path).unwrap();
    assert!(reopened.is_stale().unwrap() && matches!(reopened.reopen(), Err(Error::Io(_))));
    fs::write(&path, "plain text").unwrap();
    assert!(reopened.is_stale().unwrap() && matches!(reopened.reopen(), Err(Error::NotAHashFile)));
}

#[cfg(unix)]
#[test]
fn a_link_that_is_pointed_at_a_new_version_makes_its_reader_stale() {
    use std::os::unix::fs::symlink;

    let folder = tempfile::tempdir().unwrap();
    let [monday, tuesday, link] = ["monday", "tuesday", "current"].map(|it| folder.path().join(it));
    publish(&monday, b"old");
    publish(&tuesday, b"new");
    symlink(&monday, &link).unwrap();
    let reader = Reader::open(&link).unwrap();
    fs::remove_file(&link).unwrap();
    symlink(&tuesday, &link).unwrap();
    assert!(reader.is_stale().unwrap());
    assert_eq!(reader.reopen().unwrap().get(b"key").unwrap().unwrap(), &b"new"[..]);
}

#[test]
fn an_update_fails_if_its_file_was_replaced_or_deleted() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("test.lp");
    publish(&path, b"old");
    let [winner, loser] = [b"a", b"b"].map(|key| start_update(&path, key));
    let layout = winner.finish().unwrap();
    assert!(matches!(loser.finish(), Err(Error::Conflict)));
    assert_eq!(*Reader::open(&path).unwrap().layout(), layout);

    let update = start_update(&path, b"c");
    fs::remove_file(&path).unwrap();
    assert!(matches!(update.finish(), Err(Error::Conflict)));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
#[cfg_attr(windows, ignore = "Wine cannot replace a file that is open")]
fn concurrent_updates_that_retry_all_land() {
    let folder = tempfile::tempdir().unwrap();
    let path = &folder.path().join("test.lp");
    publish(path, b"");
    let update = |writer: u8| {
        for step in 0..8 {
            while let Err(error) = start_update(path, &[writer, step]).finish() {
                assert!(matches!(error, Error::Conflict), "{error}");
            }
        }
    };
    thread::scope(|scope| (0..4).for_each(|writer| drop(scope.spawn(move || update(writer)))));
    assert_eq!(Reader::open(path).unwrap().layout().keys(), 1 + 4 * 8);
}

#[test]
fn the_minimum_counts_the_records_that_are_kept() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("test.lp");
    for (duplicates, kept) in [(Duplicates::Last, 2), (Duplicates::All, 4)] {
        for minimum in [kept + 10, kept + 1, kept] {
            fs::write(&path, "old").unwrap();
            let options = BuildOptions::new().duplicates(duplicates).min_records(minimum);
            let mut builder = options.create(&path).unwrap();
            b"aaabc".iter().for_each(|&key| builder.add(&[key], b"").unwrap());
            builder.remove(b"c").unwrap();
            match builder.finish() {
                Err(Error::TooFewRecords { records, .. }) => {
                    assert!(records == kept && kept < minimum);
                    assert_eq!(fs::read(&path).unwrap(), b"old");
                }
                result => assert_eq!(result.unwrap().records(), minimum),
            }
        }
    }
}

/// Repeated keys that are far apart are found only while the file is being written.
#[test]
fn the_minimum_holds_when_repeats_are_found_late() {
    let folder = tempfile::tempdir().unwrap();
    let options = BuildOptions::new().duplicates(Duplicates::Last).memory(1 << 20);
    let mut builder = options.min_records(30_001).create(folder.path().join("test.lp")).unwrap();
    (0..60_000_u32).for_each(|it| builder.add(&(it % 30_000).to_le_bytes(), &[7; 50]).unwrap());
    assert!(matches!(builder.finish(), Err(Error::TooFewRecords { records: 30_000, .. })));
}
