//! A damaged file gives an error that names the page, and never a wrong answer.

mod common;

use std::fs;

use common::{
    Contents, Counting, PAGE, build, contents, number, reseal_header, reseal_page, sample, seeded,
};
use linprobe_file::{Builder, Error, ReadAt, Reader};
use proptest::prelude::*;

fn sample_file() -> (Vec<u8>, Contents) {
    let (options, records) = sample();
    (build(&options, &records), contents(&records))
}

/// Whatever is answered is right. Returns what `verify` says.
fn assert_never_wrong(source: impl ReadAt, expected: &Contents) -> Result<(), Error> {
    let reader = Reader::new(source)?;
    for key in expected.keys().cloned().chain((0..20).map(|index| vec![index])) {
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
    let (mut bytes, expected) = sample_file();
    for bit in 0..8 * bytes.len() {
        bytes[bit / 8] ^= 1 << (bit % 8);
        let verdict = if bit % 13 == 0 {
            assert_never_wrong(&bytes, &expected)
        } else {
            Reader::new(&bytes).and_then(|reader| reader.verify())
        };
        let flipped = (bit / 8 / PAGE) as u64;
        match verdict {
            Err(Error::NotAHashFile) => assert!(bit < 64),
            // A spilled record is checked whole, so its error names the pages that it spans.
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
    let (bytes, _) = sample_file();
    for length in 0..bytes.len() {
        let error = Reader::new(&bytes[..length]).unwrap_err();
        assert!(
            matches!(error, Error::Damaged { page, .. } if page == (length / PAGE) as u64),
            "{error}"
        );
    }
    assert!(matches!(Reader::new([&bytes[..], &[0]].concat()), Err(Error::Damaged { .. })));
}

#[test]
fn a_file_that_is_cut_or_overwritten_while_open_gives_errors() {
    let folder = tempfile::tempdir().unwrap();
    let (path, (options, mut records)) = (folder.path().join("test.lp"), sample());
    fs::write(&path, build(&options, &records)).unwrap();
    let reader = Reader::new(fs::File::open(&path).unwrap()).unwrap();

    // One byte of one value differs, so the other file has the same shape and nearly the same pages.
    records[1].1[0] ^= 1;
    for bytes in [build(&options, &records), vec![]] {
        fs::write(&path, bytes).unwrap();
        assert!(
            records.iter().all(|(key, _)| matches!(reader.get(key), Err(Error::Damaged { .. })))
        );
    }
}

#[test]
fn a_build_that_fails_or_is_dropped_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("test.lp");
    fs::write(&path, "old").unwrap();
    for finishes in [false, true] {
        let mut builder = Builder::create(&path).unwrap();
        (0..2).for_each(|_| builder.add(b"tw\nice\xff", b"").unwrap());
        if finishes {
            assert_eq!(
                builder.finish().unwrap_err().to_string(),
                r"the key 'tw\nice\xff' is repeated"
            );
        }
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
    assert!(Builder::create(folder.path()).is_err() && Builder::create(path.join("x")).is_err());
}

/// What is in the folder while the file is written is what a kill would leave there.
#[cfg(target_os = "linux")]
#[test]
fn a_build_has_no_named_file_until_it_is_whole() {
    use rustix::fs::{Mode, OFlags, open};

    let folder = tempfile::tempdir().unwrap();
    let has_unnamed_files = open(folder.path(), OFlags::TMPFILE | OFlags::RDWR, Mode::RWXU).is_ok();
    let mut builder = Builder::create(folder.path().join("test.lp")).unwrap();
    builder.add(b"long", &[7; 100_000]).unwrap();
    let mut names = Vec::new();
    builder.finish_with_progress(|_| names.push(fs::read_dir(&folder).unwrap().count())).unwrap();
    assert_eq!(names, [usize::from(!has_unnamed_files)]);
}

#[cfg(unix)]
#[test]
fn a_rebuilt_file_keeps_its_permissions_and_its_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let [path, link] = ["file", "link"].map(|name| folder.path().join(name));
    fs::write(&path, "old").unwrap();
    fs::set_permissions(&path, PermissionsExt::from_mode(0o440)).unwrap();
    symlink(&path, &link).unwrap();
    Builder::create(&link).unwrap().finish().unwrap();
    assert!(link.is_symlink() && Reader::open(&path).is_ok());
    assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o440);
}

#[cfg(unix)]
#[test]
fn a_link_to_a_file_that_is_yet_to_be_built_is_followed() {
    let folder = tempfile::tempdir().unwrap();
    let link = folder.path().join("link");
    std::os::unix::fs::symlink("file", &link).unwrap();
    Builder::create(&link).unwrap().finish().unwrap();
    assert!(link.is_symlink() && Reader::open(folder.path().join("file")).is_ok());
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn stray_writes_and_misplaced_pages_never_give_a_wrong_answer(
        edits in prop::collection::vec((any::<prop::sample::Index>(), any::<prop::sample::Index>(), 0..3), 1..4),
    ) {
        let (original, expected) = sample_file();
        let mut bytes = original.clone();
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
    }

    /// Such a file may hold anything, but reading it ends, and reads no more than there is.
    #[test]
    fn nonsense_under_valid_checksums_is_no_panic(
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..140_usize, any::<u8>()), 200),
    ) {
        let (original, expected) = sample_file();
        let first = (128 + number(&original, 80, 8) as usize).div_ceil(PAGE);
        for (page, offset, byte) in edits {
            let (mut bytes, page) = (original.clone(), page.index(original.len() / PAGE));
            if page < first {
                bytes[offset % 120] = byte;
                reseal_header(&mut bytes);
            } else {
                bytes[page * PAGE + offset] = byte;
                reseal_page(&mut bytes, page);
            }
            let source = Counting::new(bytes);
            let Ok(reader) = Reader::new(&source) else { continue };
            let found = reader.get_batch(expected.keys()).filter(|it| matches!(it, Ok(Some(_)))).count();
            let listed = reader.iter().count();
            // What `verify` passes, lookups and iteration agree on.
            if reader.verify().is_ok() {
                assert!(found == expected.len() && listed as u64 == reader.layout().records());
            }
            let within = |(offset, length): (u64, u64)| offset + length <= original.len() as u64;
            assert!(source.take_reads().into_iter().all(within));
        }
    }
}
