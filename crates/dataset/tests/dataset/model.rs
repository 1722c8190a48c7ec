//! A data set behaves like a list of plain maps, one for each version.

use std::{fs, time::Duration};

use linprobe_dataset::{
    Compression, Dataset, Duplicates, Error, Operation, Options, WriteOptions, Writer,
};

use crate::{Records, commit, files, folder, newest, numbers, records_of};

const KEYS: u32 = 900;

fn key(number: u32) -> Vec<u8> {
    if number == 0 { Vec::new() } else { number.to_string().into() }
}

#[track_caller]
fn assert_holds(dataset: &Dataset, expected: &Records) {
    let values = Vec::from_iter((0..KEYS).map(|number| expected.get(&key(number)).cloned()));
    assert_eq!(dataset.get_batch((0..KEYS).map(key)).unwrap(), values);
    assert_eq!(&records_of(&dataset.snapshot()).unwrap(), expected);
    assert_eq!(dataset.snapshot().count_keys().unwrap(), expected.len() as u64);
}

fn random_history(seed: u64) {
    let (folder, mut random) = (folder(), fastrand::Rng::with_seed(seed));
    let (mut versions, mut oldest, mut follower) = (Vec::<Records>::new(), 1, None);
    for _ in 0..45 {
        let options = WriteOptions::new().duplicates(Duplicates::Last).memory(1 << 20);
        let (action, mut records) = (
            if versions.is_empty() { 0 } else { random.u32(..40) },
            versions.last().cloned().unwrap_or_default(),
        );
        let compression = if random.bool() { Compression::Zstd(1) } else { Compression::None };
        let options = if action < 3 {
            options.shards(1 << random.u32(..3)).compression(compression)
        } else {
            options
        };
        let writer = options.open(folder.path()).unwrap();
        let version = match action {
            1 | 2 => writer.compact().unwrap(),
            3 | 4 => {
                let target = random.usize(oldest..=versions.len());
                records = versions[target - 1].clone();
                writer.rollback(target as u64).unwrap()
            }
            5 => {
                let period = Duration::from_secs(if random.bool() { 0 } else { 3600 });
                let (foreseen, before) =
                    (writer.vacuum_dry_run(period).unwrap(), files(folder.path()));
                assert_eq!(writer.vacuum(period).unwrap(), foreseen);
                assert_eq!(
                    Vec::from_iter(
                        before.into_iter().filter(|it| !folder.path().join(it).exists())
                    ),
                    foreseen.files()
                );
                oldest = foreseen.oldest_kept() as usize;
                Dataset::open(folder.path()).unwrap().version()
            }
            _ => {
                let mut draft = if action == 0 { writer.build() } else { writer.update() }.unwrap();
                records.retain(|_, _| action > 0);
                for _ in 0..[1200, 3][usize::from(action > 6)] {
                    let length = if random.u32(..60) == 0 { 9000 } else { random.usize(..3) };
                    let (key, value) = (key(random.u32(..KEYS)), vec![random.u8(..3); length]);
                    draft.set(&key, &value).unwrap();
                    records.insert(key, value);
                }
                for key in (0..random.u32(..3)).map(|_| key(random.u32(..KEYS))) {
                    draft.remove(&key).unwrap();
                    records.remove(&key);
                }
                draft.commit().unwrap()
            }
        };
        assert!(version.deltas() <= 8 && 10 * version.delta_keys() <= version.base_keys());
        if version.number() as usize != versions.len() {
            versions.push(records);
        }
        assert_eq!(version.number() as usize, versions.len());

        let follower = follower.get_or_insert_with(|| Dataset::open(folder.path()).unwrap());
        follower.refresh().unwrap();
        assert_holds(follower, &versions[versions.len() - 1]);
        let past = random.usize(1..=versions.len());
        match Options::new()
            .version(past as u64)
            .filter_memory(random.u64(..300))
            .open(folder.path())
        {
            Ok(dataset) if past >= oldest => assert_holds(&dataset, &versions[past - 1]),
            other => {
                assert!(past < oldest && matches!(other, Err(Error::Vacuumed { .. })), "{other:?}")
            }
        }
    }
    let log = follower.unwrap().snapshot().log().unwrap();
    assert!(log.iter().map(|it| it.number() as usize).eq((oldest..=versions.len()).rev()));
    assert_eq!(Some(newest(&folder)), versions.pop());
}

#[test]
fn random_histories_match_a_plain_map() {
    (0..4).for_each(random_history);
}

#[test]
fn the_ninth_delta_is_merged_and_keeps_its_deletions() {
    let folder = folder();
    let writer = WriteOptions::new().shards(2).open(folder.path()).unwrap();
    numbers(writer.build());
    let deltas =
        (0..10).map(|round| commit(writer.update(), &[(&round.to_string(), "")]).unwrap().deltas());
    assert_eq!(Vec::from_iter(deltas), [1, 2, 3, 4, 5, 6, 7, 8, 1, 2]);
    assert_eq!(newest(&folder).len(), 390);
}

#[test]
fn a_refused_write_commits_nothing() {
    let folder = folder();
    let with = |options: WriteOptions| options.open(folder.path());
    assert!(matches!(Writer::open(folder.path()).unwrap().update(), Err(Error::NotFound)));
    let writer = with(WriteOptions::new().expect_version(0)).unwrap();
    let late = writer.build();
    numbers(writer.build());
    assert!(matches!(commit(late, &[]), Err(Error::Conflict { .. })));

    let writer = with(WriteOptions::new().min_records(2)).unwrap();
    let repeated = commit(writer.update(), &[("a", "1"), ("b", "2"), ("a", "3")]);
    assert!(matches!(repeated, Err(Error::DuplicateKey { records: [0, 2], .. })));
    assert!(matches!(
        commit(writer.build(), &[("a", "1")]),
        Err(Error::TooFewRecords { records: 1, .. })
    ));
    assert!(matches!(writer.rollback(2), Err(Error::NoSuchVersion { newest: 1, .. })));
    for options in [WriteOptions::new().shards(3), WriteOptions::new().duplicates(Duplicates::All)]
    {
        assert!(matches!(with(options), Err(Error::Invalid { .. })));
    }
    assert_eq!(Dataset::open(folder.path()).unwrap().version().operation(), Operation::Build);
}

#[test]
fn other_files_are_never_replaced_or_deleted() {
    let folder = folder();
    let writer = Writer::open(folder.path()).unwrap();
    fs::write(folder.path().join("manifest.json"), r#"{"name": "my app"}"#).unwrap();
    assert!(matches!(writer.build(), Err(Error::NotADataset)));
    fs::remove_file(folder.path().join("manifest.json")).unwrap();

    numbers(writer.build());
    let own = files(folder.path()).remove(0);
    let others =
        ["data/mine.lp", "versions/1.json", &format!("{own}.bak"), &own.replace("0-", "00-")];
    others.iter().for_each(|name| fs::write(folder.path().join(name), "mine").unwrap());
    commit(writer.build(), &[("a", "1")]).unwrap();
    assert!(writer.vacuum(Duration::ZERO).unwrap().files().contains(&own));
    assert!(others.iter().all(|name| folder.path().join(name).exists()));
    assert_eq!(files(folder.path()).len(), others.len() + 2);
    assert_eq!(writer.vacuum(Duration::ZERO).unwrap().oldest_kept(), 3);
}
