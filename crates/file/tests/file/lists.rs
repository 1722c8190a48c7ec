//! Streaming the values of one key.

use crate::common::{Counting, build, fixtures, noise};
use linprobe_file::{BuildOptions, Duplicates, Error, ReadAt, Reader};

fn streamed(reader: &Reader<impl ReadAt>, key: &[u8]) -> (Vec<Vec<u8>>, Result<(), Error>) {
    let mut values = Vec::new();
    let list =
        reader.value_list_from(reader.source(), key, linprobe_file::Wanted::ShortList).unwrap();
    let result = list.into_iter().try_for_each(|mut list| {
        reader.for_each_value(&mut list, reader.source(), |value| {
            values.push(value.to_vec());
            Ok(())
        })
    });
    (values, result)
}

#[test]
fn every_kind_of_record_gives_its_values() {
    for (bytes, expected) in fixtures() {
        let reader = Reader::new(Counting::new(bytes.to_vec())).unwrap();
        for (key, values) in &expected {
            assert!(matches!(streamed(&reader, key), (found, Ok(())) if found == *values));
        }
        assert!(matches!(streamed(&reader, b"absent"), (found, Ok(())) if found.is_empty()));
    }
}

#[test]
fn a_long_list_is_read_in_pieces_and_gives_nothing_if_it_is_damaged() {
    let values = Vec::from_iter((0..10_000).map(|seed| noise(seed, 1000)));
    let records = Vec::from_iter(values.iter().map(|value| (b"key".to_vec(), value.clone())));
    let mut bytes = build(&BuildOptions::new().duplicates(Duplicates::All), &records);
    let reader = Reader::new(Counting::new(bytes.clone())).unwrap();
    assert!(matches!(streamed(&reader, b"key"), (found, Ok(())) if found == values));
    assert!(reader.source().take_reads().iter().all(|&(_, length)| length <= 1 << 20));

    bytes[9_000_000] ^= 1;
    let (found, result) = streamed(&Reader::new(bytes).unwrap(), b"key");
    assert!(found.is_empty() && matches!(result, Err(Error::Damaged { .. })));
}
