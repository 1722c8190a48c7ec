//! Building small files, and what they should hold.

use std::{collections::BTreeMap, io, sync::Mutex};

use linprobe_file::{BuildOptions, Duplicates, Error, ReadAt, Reader};
use proptest::{prelude::*, test_runner::RngSeed};
use xxhash_rust::xxh3::xxh3_64_with_seed;

pub type Pair = (Vec<u8>, Vec<u8>);

/// Each key's values.
pub type Contents = BTreeMap<Vec<u8>, Vec<Vec<u8>>>;

pub fn try_build(options: &BuildOptions, records: &[Pair]) -> Result<Vec<u8>, Error> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("test.lp");
    let mut builder = options.clone().create(&path)?;
    records.iter().try_for_each(|(key, value)| builder.add(key, value))?;
    let layout = builder.finish()?;
    let bytes = std::fs::read(path)?;
    assert_eq!(layout.file_size(), bytes.len() as u64);
    Ok(bytes)
}

pub fn build(options: &BuildOptions, records: &[Pair]) -> Vec<u8> {
    try_build(options, records).unwrap()
}

pub fn contents(records: &[Pair]) -> Contents {
    let mut contents = Contents::new();
    for (key, value) in records {
        contents.entry(key.clone()).or_default().push(value.clone());
    }
    contents
}

/// Bytes that depend on `seed` and have no short period.
pub fn noise(seed: u64, length: usize) -> Vec<u8> {
    let step = |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    std::iter::successors(Some(seed), step)
        .skip(2)
        .map(|state| (state >> 56) as u8)
        .take(length)
        .collect()
}

/// Keys `key-0`, `key-1`, …, whose values have the lengths that `length` gives.
pub fn numbered(count: u64, length: impl Fn(u64) -> usize) -> Vec<Pair> {
    (0..count)
        .map(|index| (format!("key-{index}").into_bytes(), noise(index, length(index))))
        .collect()
}

/// The page size of the fixtures.
pub const PAGE: usize = 512;

/// Each was written by the first version that had its format, and must never be written again.
pub const FORMAT_1: &[u8] = include_bytes!("../../fixtures/format-1.lp");
pub const FORMAT_2: &[u8] = include_bytes!("../../fixtures/format-2.lp");
pub const FORMAT_2_ZSTD: &[u8] = include_bytes!("../../fixtures/format-2-zstd.lp");

/// The fixtures that this build can read, with what they hold.
pub fn fixtures() -> Vec<(&'static [u8], Contents)> {
    let mut all = vec![(FORMAT_1, contents(&sample_1())), (FORMAT_2, contents(&sample_2()))];
    all.extend(cfg!(feature = "zstd").then(|| (FORMAT_2_ZSTD, contents(&sample_zstd()))));
    all
}

/// Those of the fixtures of format 2.
pub fn sample_options() -> BuildOptions {
    BuildOptions::new().page_size(PAGE as u64).read_size(4096).duplicates(Duplicates::All)
}

/// Every kind of record of format 1.
pub fn sample_1() -> Vec<Pair> {
    let mut records =
        numbered(120, |index| if index % 40 == 7 { 700 } else { (index % 30) as usize });
    records.extend([&b"one"[..], b"", b"three"].map(|value| (b"list".to_vec(), value.to_vec())));
    records.extend([(vec![], vec![]), (vec![b'k'; 70], vec![0xff]), (b"key-7".to_vec(), vec![0])]);
    records
}

/// With more: a record that fills whole pages, and a value and a list that spill.
pub fn sample_2() -> Vec<Pair> {
    let more = [("long", 1100), ("spilled", 1500), ("many", 9), ("many", 1400), ("many", 0)];
    let more = more.map(|(key, length)| (key.into(), noise(length as u64, length)));
    [sample_1(), more.into()].concat()
}

/// Something like a line of a log, which compresses well with a dictionary and hardly without.
pub fn text(index: u64) -> Vec<u8> {
    let [user, shelf] = [7919, 104_729].map(|factor| index * factor % 1000);
    let line = format!("user {user} asked the librarian for a volume from shelf {shelf} upstairs");
    (line + ", and was told to come back on a quieter afternoon").into_bytes()
}

/// Values that shrink and values that do not: alone, in lists and in the heap.
pub fn sample_zstd() -> Vec<Pair> {
    let lines = (0..100).map(|index| (format!("line-{index}").into_bytes(), text(index)));
    let more = [
        ("noise", noise(1, 60)),
        ("empty", vec![]),
        ("zeros", vec![0; 300_000]),
        ("spilled", [noise(2, 1500), vec![0; 999]].concat()),
        ("list", text(1)),
        ("list", vec![7]),
        ("many", text(2)),
        ("many", noise(3, 1500)),
    ];
    lines.chain(more.map(|(key, value)| (key.into(), value))).collect()
}

/// Every way of reading gives `expected`.
pub fn assert_holds<S: ReadAt>(reader: &Reader<S>, expected: &Contents) {
    reader.verify().unwrap();
    for (key, values) in expected {
        assert!(reader.get_all(key).unwrap().eq(values.iter().map(Vec::as_slice)));
    }
    let neighbours = expected.keys().flat_map(|key| [key.clone(), [key, &b"\0"[..]].concat()]);
    let keys: Vec<Vec<u8>> = neighbours.chain([vec![]]).collect();
    let batch: Vec<_> = reader.get_batch(&keys).map(Result::unwrap).collect();
    assert_eq!(batch.len(), keys.len());
    for (key, answer) in keys.iter().zip(batch) {
        assert!(answer.as_deref() == expected.get(key).map(|values| &values[0][..]));
        assert!(answer == reader.get(key).unwrap());
    }
    let all: Vec<Pair> =
        reader.iter().map(Result::unwrap).map(|(k, v)| (k.into(), v.into())).collect();
    assert!(contents(&all) == *expected);
    assert_eq!(
        (reader.layout().keys(), reader.layout().records()),
        (expected.len() as u64, all.len() as u64)
    );
}

/// A source that is not in memory, and notes the offset and length of each read.
pub struct Counting {
    bytes: Vec<u8>,
    reads: Mutex<Vec<(u64, u64)>>,
}

impl Counting {
    pub fn new(bytes: Vec<u8>) -> Self {
        Self { bytes, reads: Mutex::default() }
    }

    /// Those since the last call.
    pub fn take_reads(&self) -> Vec<(u64, u64)> {
        std::mem::take(&mut self.reads.lock().unwrap())
    }
}

impl ReadAt for Counting {
    fn size(&self) -> io::Result<u64> {
        self.bytes.size()
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        self.reads.lock().unwrap().push((offset, buffer.len() as u64));
        self.bytes.read_at(buffer, offset)
    }
}

/// The little-endian number of `length` bytes at `offset`.
pub fn number(bytes: &[u8], offset: usize, length: usize) -> u64 {
    bytes[offset..offset + length].iter().rfold(0, |number, &byte| number << 8 | u64::from(byte))
}

pub fn reseal_header(bytes: &mut [u8]) {
    if bytes[8] == 2 {
        let checksum = xxh3_64_with_seed(&bytes[128..512], 0);
        bytes[112..120].copy_from_slice(&checksum.to_le_bytes());
    }
    let checksum = xxh3_64_with_seed(&bytes[..120], 0);
    bytes[120..128].copy_from_slice(&checksum.to_le_bytes());
}

/// The number of the first page of a fixture's table.
pub fn first_page(file: &[u8]) -> usize {
    let heap_at = if file[8] == 1 { 128 } else { 512 + number(file, 144, 8) };
    ((heap_at + number(file, 80, 8)) as usize).div_ceil(PAGE)
}

pub fn is_zeros(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == 0)
}

pub fn take_varint(bytes: &mut &[u8]) -> usize {
    let length = 1 + bytes.iter().position(|&byte| byte < 0x80).unwrap();
    let varint = bytes.split_off(..length).unwrap();
    assert!(length == 1 || length <= 5 && varint[length - 1] != 0);
    varint.iter().rfold(0, |number, &byte| number << 7 | usize::from(byte & 0x7f))
}

/// What a builder makes of those files, without the `removed` keys.
pub fn try_merge(
    options: &BuildOptions,
    files: &[&[u8]],
    removed: &[&[u8]],
) -> Result<Vec<u8>, Error> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("merged.lp");
    let mut builder = options.clone().create(&path)?;
    for (index, file) in files.iter().enumerate() {
        builder.add_file(&Reader::new(Counting::new(file.to_vec()))?)?;
        // Some removals come before a key's values, and some after.
        removed.iter().skip(index).step_by(files.len()).try_for_each(|key| builder.remove(key))?;
    }
    builder.finish()?;
    Ok(std::fs::read(path)?)
}

pub fn reseal_page(bytes: &mut [u8], page: usize) {
    let seed = number(bytes, 72, 8).wrapping_add(page as u64);
    let (content, checksum) = bytes[page * PAGE..][..PAGE].split_at_mut(PAGE - 8);
    checksum.copy_from_slice(&xxh3_64_with_seed(content, seed).to_le_bytes());
}

/// The same cases on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    let config = ProptestConfig::with_cases(cases);
    ProptestConfig { rng_seed: RngSeed::Fixed(1957), failure_persistence: None, ..config }
}
