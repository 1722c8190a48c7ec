//! A damaged file gives an error that names the page, and never a wrong answer.

use std::fs;

use crate::common::{
    Contents, Counting, FORMAT_2_ZSTD, PAGE, assert_holds, build, contents, first_page, fixtures,
    number, numbered, reseal_header, reseal_page, sample_2, sample_options, seeded, try_merge,
};
use linprobe_file::{Error, ReadAt, Reader};
use proptest::prelude::*;

/// Whatever is answered is right. Returns what `verify` says.
fn assert_never_wrong(source: impl ReadAt, expected: &Contents) -> Result<(), Error> {
    let reader = Reader::new(source)?;
    for key in expected.keys().cloned().chain((0..20).map(|index| vec![index])) {
        match reader.get(&key) {
            Ok(first) => assert!(first.as_deref() == expected.get(&key).map(|all| &all[0][..])),
            Err(error) => assert!(matches!(error, Error::Damaged { .. }), "{error}"),
        }
        match reader.get_all(&key) {
            Ok(values) => {
                assert!(values.eq(expected.get(&key).into_iter().flatten().map(Vec::as_slice)))
            }
            Err(error) => assert!(matches!(error, Error::Damaged { .. }), "{error}"),
        }
    }
    let (records, errors): (Vec<_>, Vec<_>) = reader.iter().partition(Result::is_ok);
    assert!(!errors.is_empty() || records.len() == expected.values().flatten().count());
    for (key, value) in records.into_iter().flatten() {
        assert!(expected[&*key].contains(&value.into_owned()));
    }
    reader.verify()
}

#[test]
fn every_flipped_bit_is_found_in_its_page() {
    fixtures().into_iter().for_each(|(file, expected)| flip_every_bit(file.to_vec(), &expected));
}

fn flip_every_bit(mut bytes: Vec<u8>, expected: &Contents) {
    // Compression changes nothing in how the heap and the table are checked, and is slow to verify.
    let thorough = if bytes == FORMAT_2_ZSTD {
        8 * (PAGE + number(&bytes, 144, 8) as usize)
    } else {
        usize::MAX
    };
    for bit in (0..8 * bytes.len()).filter(|&bit| bit < thorough || bit % 61 == 0) {
        bytes[bit / 8] ^= 1 << (bit % 8);
        let verdict = if bit % 61 == 0 {
            assert_never_wrong(&bytes, expected)
        } else {
            Reader::new(&bytes).and_then(|reader| reader.verify())
        };
        let flipped = (bit / 8 / PAGE) as u64;
        match verdict {
            Err(Error::NotAHashFile) => assert!(bit < 64),
            // A spilled record or a dictionary is checked whole, so its error names the pages that it spans.
            Err(Error::Damaged { page, cause, .. }) if cause.contains("in pages") => {
                let last: u64 =
                    cause.split(' ').filter_map(|word| word.parse().ok()).next_back().unwrap();
                assert!((page..=last).contains(&flipped), "bit {bit}: {cause}");
            }
            Err(Error::Damaged { page, .. }) => assert_eq!(page, flipped, "bit {bit}"),
            other => panic!("bit {bit}: {other:?}"),
        }
        bytes[bit / 8] ^= 1 << (bit % 8);
    }
}

#[test]
fn every_cut_and_any_addition_is_found_on_opening() {
    for (bytes, _) in fixtures() {
        for length in 0..bytes.len() {
            let error = Reader::new(&bytes[..length]).unwrap_err();
            assert!(
                matches!(error, Error::Damaged { page, .. } if page == (length / PAGE) as u64),
                "{error}"
            );
        }
        assert!(matches!(Reader::new([bytes, &[0]].concat()), Err(Error::Damaged { .. })));
    }
}

#[test]
fn a_file_that_is_cut_or_overwritten_while_open_gives_errors() {
    let folder = tempfile::tempdir().unwrap();
    let (path, options, mut records) =
        (folder.path().join("test.lp"), sample_options(), sample_2());
    fs::write(&path, build(&options, &records)).unwrap();
    let reader = Reader::open(&path).unwrap().with_cache_size(0);
    // Every page has been used, and a value is still held.
    let held = reader.get(&records[1].0).unwrap().unwrap();
    assert_never_wrong(fs::File::open(&path).unwrap(), &contents(&records)).unwrap();
    assert!(records.iter().all(|(key, _)| reader.get(key).is_ok()));

    // One byte of one value differs, so the other file has the same shape and nearly the same pages.
    records[1].1[0] ^= 1;
    for bytes in [build(&options, &records), vec![]] {
        fs::write(&path, bytes).unwrap();
        assert!(
            records.iter().all(|(key, _)| matches!(reader.get(key), Err(Error::Damaged { .. })))
        );
        assert!(reader.measured_costs().is_err() && reader.iter().all(|record| record.is_err()));
    }
    assert_eq!(*held, *sample_2()[1].1);
}

#[test]
fn the_records_around_a_damaged_page_can_be_saved() {
    let records = numbered(3000, |_| 300);
    let mut bytes = build(&Default::default(), &records);
    bytes[100 * 4096] ^= 1;
    let reader = Reader::new(Counting::new(bytes)).unwrap();
    let (saved, errors): (Vec<_>, Vec<_>) = reader.iter().partition(Result::is_ok);
    // Thirteen records fill a page, and one more may cross into it.
    assert!(errors.len() == 1 && (2985..3000).contains(&saved.len()), "{}", saved.len());
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn stray_writes_and_misplaced_pages_never_give_a_wrong_answer(
        edits in prop::collection::vec((any::<prop::sample::Index>(), any::<prop::sample::Index>(), 0..3), 1..4),
        (original, expected) in prop::sample::select(fixtures()),
    ) {
        let mut bytes = original.to_vec();
        for (from, to, kind) in edits {
            let (pages, at) = (bytes.len() / PAGE, to.index(bytes.len()));
            let (from, to) = (from.index(pages) * PAGE, to.index(pages) * PAGE);
            match kind {
                0 => bytes.copy_within(from..from + PAGE, to),
                1 => bytes[to..to + PAGE].fill(0),
                _ => bytes[at..original.len().min(at + 9)].fill(0xff),
            }
        }
        assert_eq!(assert_never_wrong(&bytes, &expected).is_ok(), bytes == original);
        assert_eq!(assert_never_wrong(Counting::new(bytes.clone()), &expected).is_ok(), bytes == original);
        // A merge does not read the padding, so it may succeed. Then it has lost nothing.
        if let Ok(merged) = try_merge(&sample_options(), &[&bytes], &[]) {
            assert_holds(&Reader::new(merged).unwrap(), &expected);
        }
    }

    /// Such a file may hold anything, but reading it ends, and reads no more than there is.
    #[test]
    fn nonsense_under_valid_checksums_is_no_panic(
        edits in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![0..140_usize, 0..PAGE], any::<u8>()), 200),
        (original, expected) in prop::sample::select(fixtures()),
    ) {
        let first = first_page(original);
        for (page, offset, byte) in edits {
            let (mut bytes, page) = (original.to_vec(), page.index(original.len() / PAGE));
            if page < first {
                bytes[offset % if original[8] == 1 { 120 } else { 512 }] = byte;
                reseal_header(&mut bytes);
            } else {
                bytes[page * PAGE + offset] = byte;
                reseal_page(&mut bytes, page);
            }
            let source = Counting::new(bytes);
            let Ok(reader) = Reader::new(&source) else { continue };
            reader.get_batch(expected.keys()).for_each(drop);
            let listed: Vec<_> = reader.iter().collect();
            // What `verify` passes, lookups and iteration agree on.
            if reader.verify().is_ok() {
                assert_eq!(listed.len() as u64, reader.layout().records());
                for (key, value) in listed.into_iter().map(Result::unwrap) {
                    assert!(reader.get_all(&key).unwrap().any(|found| found == value));
                }
            }
            let within = |(offset, length): (u64, u64)| offset + length <= original.len() as u64;
            assert!(source.take_reads().into_iter().all(within));
        }
    }
}
