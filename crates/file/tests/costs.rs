//! A lookup reads the pages that the model predicts.

mod common;

use common::{Counting, Pair, assert_holds, build, contents, numbered};
use linprobe_file::{BuildOptions, Duplicates, Reader};
use xxhash_rust::xxh3::xxh3_64_with_seed;

/// The mean pages that the source is asked for, over lookups of `keys`.
fn counted_pages(reader: &Reader<&Counting>, source: &Counting, keys: &[Vec<u8>]) -> f64 {
    source.take_reads();
    keys.iter().for_each(|key| drop(reader.get(key).unwrap()));
    let size = reader.layout().page_size();
    let pages = |(offset, length): (u64, u64)| (offset + length - 1) / size - offset / size + 1;
    source.take_reads().into_iter().map(pages).sum::<u64>() as f64 / keys.len() as f64
}

#[test]
fn measured_pages_are_those_that_the_source_counts_and_the_model_predicts() {
    type Length = fn(u64) -> usize;
    let lengths: [(&str, Length); 5] = [
        ("tiny", |index| (index % 3) as usize),
        ("fixed", |_| 100),
        ("varied", |index| (index * 7919 % 200) as usize),
        ("a few long", |index| if index % 50 == 0 { 9000 } else { 30 }),
        ("four a page", |_| 1000),
    ];
    for (name, length) in lengths {
        let records = numbered(if length(1) < 10 { 400_000 } else { 40_000 }, length);
        let source = Counting::new(build(&BuildOptions::new(), &records));
        let reader = Reader::new(&source).unwrap();
        assert_eq!(source.take_reads(), [(0, 128)]);
        let (predicted, measured) =
            (reader.layout().predicted_costs().unwrap(), reader.measured_costs().unwrap());

        let keys: Vec<_> = records.into_iter().map(|(key, _)| key).collect();
        assert_eq!(measured.per_hit, Some(counted_pages(&reader, &source, &keys)), "{name}");
        let absent: Vec<_> = (0..100_000).map(|index| format!("no-{index}").into_bytes()).collect();
        // Each of the two means has a standard error of under 0.0007.
        assert!(
            (measured.per_miss - counted_pages(&reader, &source, &absent)).abs() < 0.003,
            "{name}"
        );

        let hits = measured.per_hit.unwrap() / predicted.per_hit.unwrap();
        let misses = measured.per_miss / predicted.per_miss;
        assert!(
            (hits - 1.0).abs() < 0.01 && (misses - 1.0).abs() < 0.01,
            "{name}: {hits} {misses}"
        );
        assert!(measured.per_miss < 1.05, "{name}");
        assert_eq!(reader.layout().spilled_keys(), if name == "a few long" { 800 } else { 0 });
    }
}

#[test]
fn records_that_would_leave_pages_nearly_empty_spill_instead() {
    let bytes = build(&BuildOptions::new(), &numbered(2000, |_| 3000));
    assert!(bytes.len() < 2000 * 3100);
}

#[test]
fn a_key_with_many_values_makes_no_other_slower() {
    let mut records = numbered(5000, |_| 20);
    records.extend(std::iter::repeat_n((b"popular".to_vec(), vec![1; 20]), 50_000));
    let source = Counting::new(build(&BuildOptions::new().duplicates(Duplicates::All), &records));
    let keys: Vec<_> = records[..5000].iter().map(|(key, _)| key.clone()).collect();
    assert!(counted_pages(&Reader::new(&source).unwrap(), &source, &keys) < 1.08);
}

#[test]
fn keys_that_pile_up_under_one_seed_get_another() {
    let is_early = |(key, _): &Pair| xxh3_64_with_seed(key, 0) < u64::MAX / 8;
    let records: Vec<Pair> = numbered(160_000, |_| 50).into_iter().filter(is_early).collect();
    let bytes = build(&BuildOptions::new(), &records);
    assert!(bytes == build(&BuildOptions::new().memory(1 << 20), &records));

    let reader = Reader::new(bytes).unwrap();
    assert_ne!(reader.layout().seed(), 0);
    assert!(reader.measured_costs().unwrap().per_hit < Some(1.05));
    assert_holds(&reader, &contents(&records));
}

/// For a key of 17 to 128 bytes, XXH3 multiplies the first two words, each XORed with a word of
/// its secret. Where the first is that word, the second is lost, so long as the last 16 bytes are
/// other ones.
fn keys_of_one_hash(count: u64) -> Vec<Pair> {
    const SECRET_START: u64 = 0xbe4b_a423_396c_feb8;
    let key = |index| [SECRET_START, index, 0, 0].map(u64::to_le_bytes).concat();
    (0..count).map(|index| (key(index), index.to_string().into_bytes())).collect()
}

#[test]
fn keys_whose_whole_hashes_collide_all_survive() {
    let mut records = keys_of_one_hash(12);
    let hash = xxh3_64_with_seed(&records[0].0, 0);
    assert!(records.iter().all(|(key, _)| xxh3_64_with_seed(key, 0) == hash));

    // They are too few to cost the seed its place, and more than a page holds. Some spill.
    records.iter_mut().step_by(4).for_each(|(_, value)| value.resize(2000, 7));
    let absent = keys_of_one_hash(13).pop().unwrap().0;
    records.extend(numbered(20_000, |_| 80));
    let reader =
        Reader::new(build(&BuildOptions::new().page_size(512).memory(1 << 20), &records)).unwrap();
    assert!(reader.layout().seed() == 0 && reader.layout().bucket_size() < 6);
    assert_holds(&reader, &contents(&records));
    assert_eq!(reader.get(&absent).unwrap(), None);
}
