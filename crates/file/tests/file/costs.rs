//! A file is as small as is promised, and a lookup makes the reads that the model predicts.

use crate::common::{
    Counting, FORMAT_1, Pair, assert_holds, build, contents, noise, numbered, sample_1,
};
use linprobe_file::{BuildOptions, Duplicates, Reader};
use xxhash_rust::xxh3::xxh3_64_with_seed;

/// The mean reads that the source is asked for, over lookups of `keys`.
fn counted_reads(reader: &Reader<&Counting>, source: &Counting, keys: &[Vec<u8>]) -> f64 {
    source.take_reads();
    keys.iter().for_each(|key| drop(reader.get(key).unwrap()));
    source.take_reads().len() as f64 / keys.len() as f64
}

fn keys_of(records: &[Pair]) -> Vec<Vec<u8>> {
    records.iter().map(|(key, _)| key.clone()).collect()
}

/// With median 200 and σ = 1; the sum of twelve bytes is nearly normal.
fn log_normal(index: u64) -> usize {
    let sum: f64 = noise(index << 32 | index, 12).into_iter().map(f64::from).sum();
    (200.0 * (sum / 256.0 - 6.0).exp()) as usize
}

#[test]
fn a_default_file_has_its_size_and_the_reads_that_are_counted_and_predicted() {
    type Length = fn(u64) -> usize;
    // The records, the most bytes for each of theirs, the KiB in a read, and the most reads a hit.
    // The first two sizes are those of format 1.
    let rows: [(u64, Length, f64, u64, f64); 8] = [
        (100_000, |index| (index % 3) as usize, 1.5905, 4, 1.03),
        (40_000, |_| 80, 1.2303, 4, 1.03),
        (30_000, |_| 100, 1.15, 8, 1.03),
        (20_000, |_| 600, 1.15, 12, 1.03),
        (12_000, |_| 1490, 1.15, 24, 1.03),
        (4000, |_| 3000, 1.15, 4, 2.03),
        (30_000, |index| if index % 50 == 0 { 9000 } else { 30 }, 1.15, 4, 1.05),
        (30_000, log_normal, 1.15, 16, 1.08),
    ];
    let absent: Vec<_> = (0..40_000).map(|index| format!("no-{index}").into_bytes()).collect();
    for (row, (count, length, most_size, read_kib, most_reads)) in rows.into_iter().enumerate() {
        let records = numbered(count, length);
        let raw: usize = records.iter().map(|(key, value)| key.len() + value.len()).sum();
        let source = Counting::new(build(&BuildOptions::new(), &records));
        let reader = Reader::new(&source).unwrap();
        assert_eq!(source.take_reads(), [(0, 512)]);
        let layout = *reader.layout();
        assert_eq!(layout.raw_size(), Some(raw as u64));
        assert!(layout.file_size() as f64 <= most_size * raw as f64, "{row}: {layout:?}");
        assert!(layout.read_size() <= read_kib << 10, "{row}: {}", layout.read_size());

        let (predicted, measured) =
            (layout.predicted_costs().unwrap(), reader.measured_costs().unwrap());
        assert!(
            measured.reads_per_hit <= Some(most_reads) && measured.reads_per_miss <= 1.03,
            "{row}"
        );
        let keys = keys_of(&records);
        assert_eq!(measured.reads_per_hit, Some(counted_reads(&reader, &source, &keys)), "{row}");
        // The count has a standard error of under 0.0009.
        let misses = counted_reads(&reader, &source, &absent);
        assert!((measured.reads_per_miss - misses).abs() < 0.0035, "{row}");

        let ratios = [
            measured.reads_per_hit.unwrap() / predicted.reads_per_hit.unwrap(),
            measured.reads_per_miss / predicted.reads_per_miss,
        ];
        assert!(ratios.iter().all(|ratio| (ratio - 1.0).abs() < 0.02), "{row}: {ratios:?}");

        // With reads of one page, the reads are the pages that are needed.
        let reader = reader.with_read_size(4096);
        if layout.spilled_keys() == 0 {
            assert_eq!(measured.per_hit, Some(counted_reads(&reader, &source, &keys)), "{row}");
        }
        assert!(
            (measured.per_miss / counted_reads(&reader, &source, &absent) - 1.0).abs() < 0.015,
            "{row}"
        );
        assert!(
            (measured.per_hit.unwrap() / predicted.per_hit.unwrap() - 1.0).abs() < 0.1,
            "{row}"
        );
    }
}

#[test]
fn the_read_is_the_least_that_will_do_and_the_header_gives_one_for_any_share() {
    let records = numbered(10_000, |_| 1000);
    let (source, keys) = (Counting::new(build(&BuildOptions::new(), &records)), keys_of(&records));
    let layout = *Reader::new(&source).unwrap().layout();
    let reads =
        |bytes| counted_reads(&Reader::new(&source).unwrap().with_read_size(bytes), &source, &keys);
    assert!(reads(layout.read_size()) <= 1.03 && reads(layout.read_size() - 4096) > 1.03);
    let generous = layout.read_size_for(0.005);
    assert!(reads(generous) <= 1.005 && reads(generous * 3 / 4) > 1.005);
    assert_eq!([reads(layout.read_size_for(0.0)), layout.read_size_for(1.0) as f64], [1.0, 4096.0]);
}

/// A file of a few hundred pages strays far from the prediction.
#[test]
fn the_real_keys_keep_to_the_budget_under_every_seed() {
    let records = numbered(8000, |index| 5 + (index * 7919 % 60) as usize);
    let keys = keys_of(&records);
    for seed in 0..24 {
        let options = BuildOptions::new().seed(seed);
        for (options, most) in
            [(options.clone(), 1.03), (options.clone().hit("mean<=1.2".parse().unwrap()), 1.2)]
        {
            let source = Counting::new(build(&options, &records));
            assert!(
                counted_reads(&Reader::new(&source).unwrap(), &source, &keys) <= most,
                "{seed}"
            );
        }
        let source = Counting::new(build(
            &options.read_size(8192).hit("p99.9<=1".parse().unwrap()),
            &records,
        ));
        let reader = Reader::new(&source).unwrap();
        let is_slow = |key: &&Vec<u8>| counted_reads(&reader, &source, &[key.to_vec()]) > 1.0;
        assert!(keys.iter().filter(is_slow).count() <= 8, "{seed}");
    }
}

#[test]
fn a_small_file_of_long_records_keeps_to_its_size_too() {
    let records = numbered(400, |_| 1490);
    for seed in 0..24 {
        let reader = Reader::new(build(&BuildOptions::new().seed(seed), &records)).unwrap();
        let layout = reader.layout();
        assert!(100 * layout.file_size() <= 115 * layout.raw_size().unwrap(), "{seed}");
        assert!(reader.measured_costs().unwrap().reads_per_hit <= Some(1.03), "{seed}");
    }
}

#[test]
fn a_page_size_or_a_budget_means_reads_of_one_page_and_the_cost_of_that_is_foreseen() {
    let records = numbered(20_000, |_| 600);
    let layout = |options: &BuildOptions| *Reader::new(build(options, &records)).unwrap().layout();
    let [default, longer] = [BuildOptions::new(), BuildOptions::new().read_size(8192)];
    for options in [default.clone().page_size(4096), default.hit("mean<=1.03".parse().unwrap())] {
        let wasteful = layout(&options);
        assert_eq!(wasteful.read_size(), 4096);
        let estimate = longer.estimated_size(&wasteful).unwrap().unwrap() as f64;
        assert!((estimate / layout(&longer).file_size() as f64 - 1.0).abs() < 0.03);
    }
}

#[test]
fn the_reads_of_format_1_are_counted_too() {
    let source = Counting::new(FORMAT_1.to_vec());
    let (reader, keys) =
        (Reader::new(&source).unwrap(), Vec::from_iter(contents(&sample_1()).into_keys()));
    assert_eq!(
        reader.measured_costs().unwrap().reads_per_hit,
        Some(counted_reads(&reader, &source, &keys))
    );
}

#[test]
fn going_through_a_file_takes_a_few_long_reads() {
    let long = build(
        &BuildOptions::new(),
        &numbered(9000, |index| if index % 9 == 0 { 9000 } else { 300 }),
    );
    for file in [long, FORMAT_1.to_vec()] {
        let (most, source) = (8 + file.len() / 1_000_000, Counting::new(file));
        let reader = Reader::new(&source).unwrap();
        let walks: [&dyn Fn() -> bool; 3] =
            [&|| reader.verify().is_ok(), &|| reader.measured_costs().is_ok(), &|| {
                reader.iter().all(|record| record.is_ok())
            }];
        for walk in walks {
            source.take_reads();
            assert!(walk() && source.take_reads().len() <= most);
        }
    }
}

#[test]
fn the_first_of_many_values_is_read_without_the_others() {
    let records = vec![(b"popular".to_vec(), vec![1; 20]); 50_000];
    let source = Counting::new(build(&BuildOptions::new().duplicates(Duplicates::All), &records));
    let reader = Reader::new(&source).unwrap();
    source.take_reads();
    assert_eq!(reader.get(b"popular").unwrap().as_deref(), Some(&[1; 20][..]));
    assert_eq!(Vec::from_iter(source.take_reads().iter().map(|read| read.1)), [4096, 29]);
    assert_eq!((reader.get_all(b"popular").unwrap().len(), source.take_reads().len()), (50_000, 2));
}

#[test]
fn a_key_with_many_values_makes_no_other_slower() {
    let mut records = numbered(5000, |_| 20);
    records.extend(std::iter::repeat_n((b"popular".to_vec(), vec![1; 20]), 50_000));
    let source = Counting::new(build(&BuildOptions::new().duplicates(Duplicates::All), &records));
    let keys = keys_of(&records[..5000]);
    assert!(counted_reads(&Reader::new(&source).unwrap(), &source, &keys) <= 1.03);
}

#[test]
fn keys_that_pile_up_under_one_seed_get_another() {
    let is_early = |(key, _): &Pair| xxh3_64_with_seed(key, 0) < u64::MAX / 8;
    let records: Vec<Pair> = numbered(160_000, |_| 50).into_iter().filter(is_early).collect();
    let bytes = build(&BuildOptions::new(), &records);
    assert!(bytes == build(&BuildOptions::new().memory(1 << 20), &records));

    let reader = Reader::new(bytes).unwrap();
    assert_ne!(reader.layout().seed(), 0);
    assert!(reader.measured_costs().unwrap().per_hit <= Some(1.03));
    assert_holds(&reader, &contents(&records));
}

/// Such a file is written before it is tried, and the records that were on disk are then used up.
#[test]
fn a_large_file_that_misses_the_budget_is_written_again() {
    let keys = (0_u64..).map(|index| index.to_le_bytes().to_vec());
    let piled = keys.filter(|key| xxh3_64_with_seed(key, 0) < u64::MAX / 128);
    let records: Vec<Pair> = piled.take(7000).map(|key| (key.clone(), key.repeat(1250))).collect();
    let bytes = build(&BuildOptions::new().memory(32 << 20), &records);
    assert!(bytes == build(&BuildOptions::new(), &records));
    let reader = Reader::new(bytes).unwrap();
    assert_ne!(reader.layout().seed(), 0);
    assert!(reader.measured_costs().unwrap().reads_per_hit <= Some(2.03));
    assert!(records.iter().all(|(key, value)| reader.get(key).unwrap().as_deref() == Some(value)));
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
