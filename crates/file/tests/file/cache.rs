//! The cache saves reads, stays within its size, and never changes an answer.

use std::fs;

use crate::common::{
    Counting, assert_holds, build, contents, fixtures, numbered, sample_2, sample_options, seeded,
};
use linprobe_file::{BuildOptions, Error, Reader};
use proptest::prelude::*;

#[test]
fn a_file_that_fits_is_read_only_once() {
    // Short records, records that cross pages, and records in the heap.
    let lengths = |index: u64| [5, 90, 3000, 40_000][(index % 50).saturating_sub(46) as usize];
    let records = numbered(2000, lengths);
    let built = (build(&BuildOptions::new(), &records), contents(&records));
    let (format_1, sample_1) = fixtures().swap_remove(0);
    // That fixture has one heap record of 73 bytes, which shares its slot with the next record.
    for ((bytes, expected), uncached) in [(built, &[][..]), ((format_1.to_vec(), sample_1), &[73])]
    {
        let source = Counting::new(bytes);
        let reader = Reader::new(&source).unwrap().with_cache_size(1 << 24);
        assert!(reader.layout().spilled_keys() > 0);
        let [first_pass, second_pass] = [(); 2].map(|()| {
            for (key, values) in &expected {
                assert_eq!(reader.get(key).unwrap().unwrap(), values[0]);
                assert_eq!(reader.get(&[key, &b"?"[..]].concat()).unwrap(), None);
            }
            source.take_reads()
        });
        assert!(first_pass.len() as u64 > reader.layout().spilled_keys());
        assert_eq!(Vec::from_iter(second_pass.iter().map(|&(_, length)| length)), uncached);
    }
}

#[test]
fn a_cache_holds_no_more_than_its_size_and_zero_turns_it_off() {
    let records = numbered(20_000, |_| 20);
    let source = Counting::new(build(&BuildOptions::new(), &records));
    for share in [0.0, 0.1, 0.5] {
        let reader = Reader::new(&source).unwrap();
        let size = (share * reader.layout().file_size() as f64) as u64;
        let reader = reader.with_cache_size(size);
        records.iter().for_each(|(key, _)| drop(reader.get(key).unwrap()));
        let cached = records.iter().filter(|(key, _)| reader.get_if_cached(key).is_some()).count();
        let cached = cached as f64 / records.len() as f64;
        assert!((0.8 * share..=1.05 * share).contains(&cached), "{cached} for {share}");
    }
}

#[test]
fn a_popular_key_is_cached_even_when_the_cache_is_full() {
    let records = numbered(20_000, |_| 20);
    let source = Counting::new(build(&BuildOptions::new(), &records));
    let reader = Reader::new(&source).unwrap().with_cache_size(4 * 4096);
    records.iter().for_each(|(key, _)| drop(reader.get(key).unwrap()));
    for (key, _) in &records[..100] {
        (0..2).for_each(|_| drop(reader.get(key).unwrap()));
        source.take_reads();
        reader.get(key).unwrap();
        assert_eq!(source.take_reads(), []);
    }
}

#[test]
fn a_damaged_page_is_never_cached() {
    let records = numbered(3000, |_| 20);
    let mut bytes = build(&BuildOptions::new(), &records);
    bytes[5 * 4096 + 2000] ^= 1;
    let reader = Reader::new(Counting::new(bytes)).unwrap().with_cache_size(1 << 20);
    let errors = || records.iter().filter(|(key, _)| reader.get(key).is_err()).count();
    let first = errors();
    assert!(first > 50 && errors() == first, "{first}");
}

#[test]
fn a_file_that_is_overwritten_gives_cached_answers_or_errors_and_fails_to_verify() {
    let folder = tempfile::tempdir().unwrap();
    let (path, records) = (folder.path().join("test.lp"), sample_2());
    fs::write(&path, build(&sample_options(), &records)).unwrap();
    let (reader, expected) = (Reader::open(&path).unwrap(), contents(&records));
    let cached = reader.get(b"key-1").unwrap();

    let changed: Vec<_> = numbered(120, |_| 9).into_iter().chain(sample_2()).collect();
    fs::write(&path, build(&sample_options(), &changed)).unwrap();
    assert_eq!(reader.get(b"key-1").unwrap(), cached);
    for (key, values) in &expected {
        match reader.get(key) {
            Ok(value) => assert_eq!(value.unwrap(), values[0]),
            Err(error) => assert!(matches!(error, Error::Damaged { .. }), "{error}"),
        }
    }
    assert!(reader.verify().is_err());
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn threads_get_the_same_answers_from_a_cache_of_any_size(
        size in prop_oneof![0..6000_u64, 0..40_000_u64],
        (bytes, expected) in prop::sample::select(fixtures()),
    ) {
        let reader = Reader::new(Counting::new(bytes.to_vec())).unwrap().with_cache_size(size);
        std::thread::scope(|scope| drop([(); 3].map(|()| scope.spawn(|| assert_holds(&reader, &expected)))));
        for (key, values) in &expected {
            assert!(reader.get_if_cached(key).is_none_or(|found| found.unwrap() == values[0]));
        }
    }
}
