//! Compressed values, and files of them in a build without the feature.

use crate::common::{FORMAT_2_ZSTD, try_build};
use linprobe_file::{BuildOptions, Compression, Error, Reader};

fn compressing() -> BuildOptions {
    BuildOptions::new().compression(Compression::Zstd(3))
}

#[test]
fn zstd_is_refused_by_name_exactly_without_the_feature() {
    for result in [Reader::new(FORMAT_2_ZSTD).map(drop), try_build(&compressing(), &[]).map(drop)] {
        assert_eq!(result.is_ok(), cfg!(feature = "zstd"));
        assert!(
            result
                .err()
                .is_none_or(|it| matches!(it, Error::NeedsZstd) && it.to_string().contains("zstd"))
        );
    }
}

#[cfg(feature = "zstd")]
mod with_zstd {
    use linprobe_file::Duplicates;

    use super::*;
    use crate::common::*;

    fn lines(count: u64) -> Vec<Pair> {
        (0..count).map(|index| (index.to_string().into_bytes(), text(index))).collect()
    }

    #[test]
    fn one_dictionary_shrinks_short_values_and_a_hit_is_still_one_read() {
        let records = lines(5000);
        let source = Counting::new(build(&compressing(), &records));
        let reader = Reader::new(&source).unwrap();
        assert_eq!(source.take_reads().len(), 2);
        // Alone, none of these values shrinks by a quarter.
        assert!(2 * reader.layout().file_size() < reader.layout().raw_size().unwrap());
        records.iter().for_each(|(key, _)| drop(reader.get(key).unwrap()));
        assert!(source.take_reads().len() <= 5150);
        assert_holds(&reader, &contents(&records));
    }

    #[test]
    fn values_that_do_not_shrink_take_no_more_room() {
        let records =
            numbered(3000, |index| if index == 0 { 200_000 } else { index as usize % 300 });
        assert_eq!(
            build(&compressing(), &records).len(),
            build(&BuildOptions::new(), &records).len()
        );
    }

    #[test]
    fn neither_the_order_nor_the_memory_changes_a_byte() {
        let mut records = lines(12_000);
        let bytes = build(&compressing(), &records);
        records.reverse();
        assert!(bytes == build(&compressing().memory(1 << 20), &records));
    }

    #[test]
    fn the_number_of_threads_changes_no_byte() {
        let long = [70_000, 900_000]
            .map(|length| (noise(length, 9), text(length).repeat(length as usize / 100)));
        let records = [lines(12_000), long.into()].concat();
        let bytes = build(&compressing().cores(1), &records);
        assert!([2, 5].iter().all(|&cores| bytes == build(&compressing().cores(cores), &records)));
    }

    /// They shrink to a few bytes, to a spill, and to what is still a long value.
    #[test]
    fn long_values_are_compressed_and_merged_as_streams() {
        let sparse = |mask: u8, length| Vec::from_iter(noise(1, length).iter().map(|it| it & mask));
        let values = [vec![0; 5 << 20], sparse(1, 100_000), sparse(15, 3 << 20), noise(2, 300_000)];
        let mut records: Vec<Pair> =
            (0..).zip(&values).map(|(key, it)| (vec![key], it.clone())).collect();
        records.extend(values.map(|value| (b"list".to_vec(), value)));
        let options = BuildOptions::new().duplicates(Duplicates::All).memory(1 << 20);
        let bytes = build(&options.clone().compression(Compression::Zstd(1)), &records);
        assert!(bytes.len() < 5 << 20);
        assert_holds(&Reader::new(&bytes).unwrap(), &contents(&records));
        assert!(try_merge(&options, &[&bytes], &[]).unwrap() == bytes);
    }

    #[test]
    fn a_merge_keeps_the_compression_of_its_first_file_unless_told() {
        let all = BuildOptions::new().duplicates(Duplicates::All);
        for (options, files, expected) in [
            (all.clone(), [FORMAT_2_ZSTD, FORMAT_1], Compression::Zstd(3)),
            (all.clone(), [FORMAT_1, FORMAT_2_ZSTD], Compression::None),
            (all.compression(Compression::None), [FORMAT_2_ZSTD, FORMAT_2], Compression::None),
        ] {
            let merged = Reader::new(try_merge(&options, &files, &[]).unwrap()).unwrap();
            assert_eq!(merged.layout().compression(), expected);
        }
    }

    #[test]
    fn a_false_length_under_a_valid_checksum_is_an_error() {
        let options = compressing().page_size(PAGE as u64);
        let bytes = build(&options, &[(b"key".to_vec(), vec![0; 100_000])]);
        // The frame's first byte says that a length of four bytes follows.
        let at = bytes.windows(5).position(|start| start == b"\x0bkey\xa0").unwrap() + 5;
        assert_eq!(number(&bytes, at, 4), 100_000);
        for length in [0, 99_999, 100_001, 1 << 20, 1 << 30, u32::MAX] {
            let mut bytes = bytes.clone();
            bytes[at..at + 4].copy_from_slice(&length.to_le_bytes());
            reseal_page(&mut bytes, at / PAGE);
            let error = Reader::new(&bytes).unwrap().get(b"key").unwrap_err();
            assert!(matches!(error, Error::Damaged { page: 1, .. }), "{length}: {error}");
            assert!(matches!(try_merge(&options, &[&bytes], &[]), Err(Error::Damaged { .. })));
        }
    }
}
