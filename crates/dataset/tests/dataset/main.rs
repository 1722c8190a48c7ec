//! Tests of data sets in a folder. The command's tests cover URLs.

mod damage;
mod faults;
mod fixture;
mod model;
mod readers;

use std::{collections::BTreeMap, fs, path::Path};

use linprobe_dataset::{Dataset, Draft, Error, Snapshot, Version};
use tempfile::TempDir;

type Records = BTreeMap<Vec<u8>, Vec<u8>>;

/// In memory where that is possible, since every commit syncs several files.
fn folder() -> TempDir {
    TempDir::new_in("/dev/shm").or_else(|_| TempDir::new()).unwrap()
}

/// An empty value stands for a removal.
fn commit(draft: Result<Draft, Error>, changes: &[(&str, &str)]) -> Result<Version, Error> {
    let mut draft = draft?;
    for (key, value) in changes {
        if value.is_empty() {
            draft.remove(key.as_bytes())
        } else {
            draft.set(key.as_bytes(), value.as_bytes())
        }?;
    }
    draft.commit()
}

/// So many keys that a few small updates stay as deltas.
fn numbers(draft: Result<Draft, Error>) -> Version {
    let names = Vec::from_iter((0..400).map(|number| number.to_string()));
    commit(draft, &Vec::from_iter(names.iter().map(|name| (&**name, &**name)))).unwrap()
}

fn records_of(snapshot: &Snapshot) -> Result<Records, Error> {
    let mut records = Records::new();
    snapshot.for_each(|key, value| {
        assert_eq!(records.insert(key.into(), value.into()), None);
        Ok(())
    })?;
    Ok(records)
}

fn newest(folder: &TempDir) -> Records {
    let snapshot = Dataset::open(folder.path()).unwrap().snapshot();
    snapshot.verify().unwrap();
    records_of(&snapshot).unwrap()
}

fn files(root: &Path) -> Vec<String> {
    let within = |folder| {
        let entries = fs::read_dir(root.join(folder)).into_iter().flatten();
        entries.map(move |entry| format!("{folder}/{}", entry.unwrap().file_name().display()))
    };
    let mut files = Vec::from_iter(["data", "versions"].into_iter().flat_map(within));
    files.sort();
    files
}
