//! A file holds what it was given, as a `BTreeMap` would.

use std::{borrow::Cow, fs::File};

use crate::common::{
    Counting, Pair, assert_holds, build, contents, noise, numbered, seeded, try_build, try_merge,
};
use linprobe_file::{
    BuildOptions, Builder, Compression, Duplicates, Error, MAX_KEY_LEN, MAX_VALUE_LEN, Reader,
};
use proptest::prelude::*;

const LEAST_MEMORY: u64 = 1 << 20;

/// Short keys that often repeat, and lengths on both sides of every threshold.
fn records() -> impl Strategy<Value = Vec<Pair>> {
    let key_len =
        prop_oneof![20 => 0..3_usize, 20 => 3..20_usize, 4 => 60..70_usize, 1 => 500..9000_usize];
    let value_len = prop_oneof![
        60 => 0..40_usize,
        20 => 40..600_usize,
        5 => 3900..4200_usize,
        1 => 65_530..65_540_usize,
    ];
    let record = (0..40_u64, key_len, any::<u64>(), value_len).prop_map(
        |(key, key_len, value, value_len)| {
            // A third of the values can be compressed.
            let mask = if value % 3 == 0 { 1 } else { 0xff };
            (
                noise(key << 50, key_len),
                noise(value, value_len).iter().map(|it| it & mask).collect(),
            )
        },
    );
    prop::collection::vec(record, 0..600)
}

fn options() -> impl Strategy<Value = BuildOptions> {
    let budget = prop::sample::select(vec!["mean<=1.03", "mean<=50", "p99<=2"]);
    let read_pages = prop::sample::select(vec![1, 1, 2, 5, 16]);
    let given = (9..=16_u32, read_pages, budget).prop_map(|(bits, pages, budget)| {
        BuildOptions::new()
            .page_size(1 << bits)
            .read_size(pages << bits)
            .hit(budget.parse().unwrap())
    });
    let layout = prop_oneof![1 => Just(BuildOptions::new()), 3 => given];
    (layout, any::<u64>(), prop::bool::weighted(0.25)).prop_map(|(options, seed, compresses)| {
        let level = (compresses && cfg!(feature = "zstd")).then_some(Compression::Zstd(1));
        options.seed(seed).compression(level.unwrap_or_default())
    })
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn each_rule_for_duplicates_keeps_what_it_says(records in records(), options in options()) {
        for rule in [Duplicates::All, Duplicates::First, Duplicates::Last] {
            let mut expected = contents(&records);
            for values in expected.values_mut() {
                match rule {
                    Duplicates::First => values.truncate(1),
                    Duplicates::Last => drop(values.drain(..values.len() - 1)),
                    _ => {}
                }
            }
            let bytes = build(&options.clone().duplicates(rule), &records);
            assert_holds(&Reader::new(&bytes).unwrap(), &expected);
            assert_holds(&Reader::new(Counting::new(bytes)).unwrap(), &expected);
        }
        match try_build(&options, &records) {
            Err(Error::DuplicateKey { key, .. }) => assert!(contents(&records)[&key].len() > 1),
            result => assert!(result.is_ok() && contents(&records).len() == records.len()),
        }
    }

    #[test]
    fn cdb_text_carries_a_file_over_byte_for_byte(records in records(), options in options()) {
        let options = options.duplicates(Duplicates::All);
        let (bytes, mut text) = (build(&options, &records), Vec::new());
        Reader::new(&bytes).unwrap().write_cdb_text(&mut text).unwrap();

        let folder = tempfile::tempdir().unwrap();
        let mut builder = options.create(folder.path().join("copy")).unwrap();
        assert_eq!(builder.add_cdb_text(&text[..]).unwrap(), records.len() as u64);
        builder.finish().unwrap();
        assert!(std::fs::read(folder.path().join("copy")).unwrap() == bytes);
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn merging_parts_gives_the_bytes_of_one_build(records in records(), options in options(), of_parts in options()) {
        let parts = records.chunks(250).zip(0..).map(|(part, seed)| build(&of_parts.clone().duplicates(Duplicates::All).seed(seed), part));
        let parts: Vec<_> = parts.chain([build(&of_parts, &[])]).collect();
        let parts: Vec<&[u8]> = parts.iter().map(Vec::as_slice).collect();
        let removed: Vec<&[u8]> = records.iter().step_by(9).map(|(key, _)| &key[..]).chain([&b"absent"[..]]).collect();
        let kept: Vec<Pair> = records.iter().filter(|(key, _)| !removed.contains(&&key[..])).cloned().collect();
        for rule in [Duplicates::All, Duplicates::First, Duplicates::Last, Duplicates::Error] {
            let options = options.clone().duplicates(rule);
            let merged = try_merge(&options.clone().memory(LEAST_MEMORY), &parts, &removed);
            assert!(merged.ok() == try_build(&options, &kept).ok(), "{rule:?}");
        }
    }
}

/// Some twenty runs, merged two at a time, with each key's values spread over them.
#[test]
fn the_memory_changes_no_byte() {
    let mut records =
        numbered(60_000, |index| if index % 5000 == 0 { 70_000 } else { (index % 300) as usize });
    for (index, (key, _)) in records.iter_mut().enumerate().filter(|(index, _)| index % 7 == 0) {
        *key = format!("repeated-{}", index % 90).into_bytes();
    }
    for rule in [Duplicates::All, Duplicates::First, Duplicates::Last] {
        let options = BuildOptions::new().duplicates(rule);
        let merged = build(&options.clone().memory(LEAST_MEMORY), &records);
        assert!(merged == build(&options, &records), "{rule:?}");
        if rule == Duplicates::All {
            assert_holds(&Reader::new(merged).unwrap(), &contents(&records));
        }
    }
}

#[test]
fn keys_and_values_may_be_as_long_as_stated_and_no_longer() {
    let records = [1, 2, 3].map(|seed| (noise(seed, MAX_KEY_LEN), noise(seed, 3 << 20)));
    let bytes = build(&BuildOptions::new().memory(LEAST_MEMORY), &records);
    assert_holds(&Reader::new(bytes).unwrap(), &contents(&records));

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("test.lp");
    let mut builder = Builder::create(&path).unwrap();
    let long_key = builder.add(&vec![0; MAX_KEY_LEN + 1], b"").unwrap_err();
    assert_eq!(long_key.to_string(), "a key of 1048577 bytes is longer than the limit of 1048576");
    let long_value = builder.add_from(b"", MAX_VALUE_LEN as u64 + 1, std::io::repeat(0));
    assert!(matches!(long_value, Err(Error::TooLong { part: "value", .. })));
    assert!(matches!(builder.add_from(b"cut", 200_000, &[0; 100_000][..]), Err(Error::Input(_))));

    // What failed left no trace.
    builder.add(b"kept", &noise(4, 100_000)).unwrap();
    builder.finish().unwrap();
    let expected = contents(&[(b"kept".to_vec(), noise(4, 100_000))]);
    assert_holds(&Reader::new(File::open(&path).unwrap()).unwrap(), &expected);
}

/// A record's prefix grows by a byte at a key length that depends on whether it is a list.
#[test]
fn keys_of_every_length_hold_one_value_or_several() {
    for copies in [1, 2] {
        let keys = (0..70).chain(5458..5464).flat_map(|length| vec![vec![b'k'; length]; copies]);
        let records: Vec<Pair> = keys.map(|key| (key, noise(1, 600))).collect();
        let options = BuildOptions::new().page_size(512).duplicates(Duplicates::All);
        assert_holds(&Reader::new(build(&options, &records)).unwrap(), &contents(&records));
    }
}

#[cfg(target_pointer_width = "32")]
#[test]
#[allow(unsafe_code)]
fn a_file_too_large_to_map_is_an_error() {
    for size in [3 << 30, 5 << 30] {
        let file = tempfile::NamedTempFile::new().unwrap();
        file.as_file().set_len(size).unwrap();
        // SAFETY: nothing else knows this file.
        let error = unsafe { Reader::map(file.path()) }.unwrap_err();
        assert!(matches!(error, linprobe_file::Error::Io(_)), "{error}");
    }
}

#[test]
#[allow(unsafe_code)]
fn a_map_is_shared_between_threads_and_lends_its_values() {
    let folder = tempfile::tempdir().unwrap();
    let length = |index| if index % 2 == 0 { index as usize % 30 } else { 9000 };
    let (path, records) = (folder.path().join("test.lp"), numbered(3000, length));
    std::fs::write(&path, build(&BuildOptions::new(), &records)).unwrap();
    // SAFETY: only a builder writes in this folder from here on.
    let reader = unsafe { Reader::map(&path) }.unwrap();
    let check = || {
        let is_copied = |(key, value): &&Pair| {
            let found = reader.get(key).unwrap().unwrap();
            assert_eq!(*found, **value);
            matches!(found, Cow::Owned(_))
        };
        // Only one that crosses a page's end is.
        assert!((records.iter().filter(is_copied).count() as u64) < reader.layout().buckets());
    };
    std::thread::scope(|scope| drop([scope.spawn(check), scope.spawn(check)]));

    // A reader keeps its file when another takes its place, which Windows may refuse.
    let is_replaced = Builder::create(&path).unwrap().finish().is_ok();
    assert!(is_replaced || cfg!(windows));
    check();
    assert_eq!(Reader::open(&path).unwrap().layout().records(), if is_replaced { 0 } else { 3000 });
}

#[test]
fn a_cdb_length_of_endless_zeros_is_refused() {
    use std::io::{BufReader, Read, repeat};

    let folder = tempfile::tempdir().unwrap();
    let mut builder = Builder::create(folder.path().join("x")).unwrap();
    for start in ["+", "+1,"] {
        let endless = BufReader::new(start.as_bytes().chain(repeat(b'0')));
        let error = builder.add_cdb_text(endless).unwrap_err();
        assert!(error.to_string().contains("length has more than 64 digits"), "{error}");
    }
    assert_eq!(builder.add_cdb_text(&b"+0001,0001:a->b\n\n"[..]).unwrap(), 1);
}

#[test]
fn bad_cdb_text_names_its_record_and_the_cause() {
    let cases = [
        ("", "record 1, at byte 0: the input ends"),
        ("+1,1:a->b\n", "record 2, at byte 10: the input ends"),
        ("+1,1:a->b\n\n+", "more follows"),
        ("+1,1:a->b\r\n\r\n", "'\\r' where cdb text has a newline"),
        ("a\tb\n", "'a' where cdb text has '+'"),
        ("+,1:->b\n\n", "the key's length"),
        ("+1;1:a->b\n\n", "';'"),
        ("+2,1:a->b\n\n", "is the key's length right"),
        ("+9,1:a", "ends within a key of 9 bytes"),
        ("+1,99999:a->b\n\n", "ends within a value of 99999 bytes"),
        ("+1048577,1:", "key is longer than the limit"),
        ("+1,99999999999999999999999:", "value is longer than the limit"),
    ];
    let folder = tempfile::tempdir().unwrap();
    for (text, words) in cases {
        let error = Builder::create(folder.path().join("x"))
            .unwrap()
            .add_cdb_text(text.as_bytes())
            .unwrap_err();
        assert!(
            matches!(error, Error::InvalidCdbText { .. }) && error.to_string().contains(words),
            "{error}"
        );
    }
}

#[test]
fn bad_options_are_refused_before_any_record() {
    let error = |options: BuildOptions| try_build(&options, &[]).unwrap_err().to_string();
    assert!(error(BuildOptions::new().page_size(5000)).contains("page size is 5000"));
    for bytes in [0, 5000, 2 << 20] {
        assert!(
            error(BuildOptions::new().read_size(bytes)).contains(&format!("read size is {bytes}"))
        );
    }
    assert!(error(BuildOptions::new().page_size(8192).read_size(4096)).contains("(8192 bytes)"));
    assert!(error(BuildOptions::new().compression(Compression::Zstd(23))).contains("zstd:23"));
    assert!(error(BuildOptions::new().memory(9)).contains("memory is 9"));
    assert!(error(BuildOptions::new().hit("mean<=1".parse().unwrap())).contains("cannot be met"));
}
