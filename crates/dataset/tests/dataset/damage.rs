//! A damaged, missing or swapped file gives an error, and never an older value or a false absence.

use std::fs;

use linprobe_dataset::{Dataset, Error, WriteOptions};

use crate::{commit, files, folder, newest, numbers, records_of};

#[test]
fn no_fault_in_any_file_gives_a_wrong_answer() {
    let (folder, mut random) = (folder(), fastrand::Rng::with_seed(26));
    let writer = WriteOptions::new().shards(2).open(folder.path()).unwrap();
    numbers(writer.build());
    commit(writer.update(), &[("1", "new"), ("2", ""), ("extra", "x")]).unwrap();
    commit(writer.update(), &[("1", "newer"), ("3", "")]).unwrap();
    let expected = newest(&folder);
    let keys = Vec::from_iter(expected.keys().cloned().chain([b"2".into(), b"3".into()]));

    let mut names = files(folder.path());
    names.retain(|name| name.starts_with("data/"));
    names.push("manifest.json".to_owned());
    let read = |name: &String| fs::read(folder.path().join(name)).unwrap();
    for name in &names {
        let (path, intact) = (folder.path().join(name), read(name));
        let flipped = Vec::from_iter((0..12).map(|_| {
            let mut bytes = intact.clone();
            bytes[random.usize(..intact.len())] ^= 1 << random.u32(..8);
            bytes
        }));
        let swapped = Vec::from_iter(names.iter().filter(|&other| other != name).map(read));
        let cut = [0, intact.len() / 2, intact.len() - 1].map(|length| intact[..length].to_vec());
        for bytes in flipped.into_iter().chain(swapped).chain(cut).map(Some).chain([None]) {
            bytes.map_or_else(|| fs::remove_file(&path), |bytes| fs::write(&path, bytes)).unwrap();
            let Ok(dataset) = Dataset::open(folder.path()) else { continue };
            for key in &keys {
                assert!(
                    dataset.get(key).ok().is_none_or(|value| value.as_ref() == expected.get(key)),
                    "{name}"
                );
            }
            assert!(
                records_of(&dataset.snapshot()).ok().is_none_or(|records| records == expected),
                "{name}"
            );
            assert!(
                matches!(dataset.snapshot().verify(), Err(Error::Damaged { file, .. }) if file == *name),
                "{name}"
            );
        }
        fs::write(path, intact).unwrap();
    }
}

#[test]
fn a_newer_format_is_named() {
    let folder = folder();
    fs::write(
        folder.path().join("manifest.json"),
        r#"{"format":"linprobe-dataset","format_version":2}"#,
    )
    .unwrap();
    assert!(matches!(Dataset::open(folder.path()), Err(Error::NewerFormat { version: 2, .. })));
}
