//! Any bytes, read as a hash file. Under fuzzing every checksum matches, so that the input
//! reaches the code behind them.

#![no_main]

use std::io;

use libfuzzer_sys::fuzz_target;
use linprobe_file::{BuildOptions, Compression, Duplicates, Error, ReadAt, Reader};

/// Hides that the bytes are in memory.
struct Copying<'a>(&'a [u8]);

impl ReadAt for Copying<'_> {
    fn size(&self) -> io::Result<u64> {
        self.0.size()
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        self.0.read_at(buffer, offset)
    }
}

/// Returns the records that can be read.
fn read(source: impl ReadAt) -> Vec<(Vec<u8>, Vec<u8>)> {
    let Ok(reader) = Reader::new(source) else { return Vec::new() };
    let records: Vec<(Vec<u8>, Vec<u8>)> =
        reader.iter().flatten().take(2000).map(|(key, value)| (key.into(), value.into())).collect();
    let layout = reader.layout();
    assert!(layout.read_size_for(0.01) >= layout.page_size() && layout.bucket_size() > 0);
    let keys = || records.iter().map(|(key, _)| &key[..]).chain([&b"absent"[..], b"list"]);
    let is_sound = reader.verify().is_ok();
    for (index, (key, first)) in keys().zip(reader.get_batch(keys())).enumerate() {
        let all = reader.get_all(key).map(Vec::from_iter);
        if is_sound && let Some((_, value)) = records.get(index) {
            let all = all.unwrap();
            assert!(all.iter().any(|found| found == value));
            assert_eq!(first.unwrap().as_ref(), all.first());
        }
    }
    records
}

/// Merging takes records apart by a route of its own, which must pass whatever `verify` does.
fn merge(bytes: &[u8]) {
    let Ok(reader) = Reader::new(bytes) else { return };
    let options = BuildOptions::new().duplicates(Duplicates::All).compression(Compression::None);
    let mut builder =
        options.memory(1 << 20).create(std::env::temp_dir().join("never-written.lp")).unwrap();
    if let Err(error) = builder.add_file(&reader) {
        assert!(matches!(error, Error::Damaged { .. }) && reader.verify().is_err(), "{error}");
    }
}

fuzz_target!(|bytes: &[u8]| {
    assert_eq!(read(bytes), read(Copying(bytes)));
    merge(bytes);
});
