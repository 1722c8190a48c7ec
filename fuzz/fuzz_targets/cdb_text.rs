//! Any bytes, read as cdb text by the builder and by a plainer parser.

#![no_main]

use std::io::BufReader;

use libfuzzer_sys::fuzz_target;
use linprobe_file::{BuildOptions, Compression, Duplicates, Error, Reader};

fn number(text: &[u8], end: u8) -> Option<(usize, &[u8])> {
    let (digits, rest) = text.split_at(text.iter().position(|byte| !byte.is_ascii_digit())?);
    Some((str::from_utf8(digits).ok()?.parse().ok()?, rest.strip_prefix(&[end])?))
}

fn parse(mut text: &[u8]) -> Option<Vec<(&[u8], &[u8])>> {
    let mut records = Vec::new();
    while text != b"\n" {
        let (key_len, rest) = number(text.strip_prefix(b"+")?, b',')?;
        let (value_len, rest) = number(rest, b':')?;
        let (key, rest) = rest.split_at_checked(key_len)?;
        let (value, rest) = rest.strip_prefix(b"->")?.split_at_checked(value_len)?;
        records.push((key, value));
        text = rest.strip_prefix(b"\n")?;
    }
    Some(records)
}

fuzz_target!(|text: &[u8]| {
    let path = std::env::temp_dir().join(format!("cdb-text-{}.lp", std::process::id()));
    let options = BuildOptions::new().page_size(512).duplicates(Duplicates::All);
    let options = options.read_size(512 << (text.len() % 3));
    let options = options.compression([Compression::None, Compression::Zstd(1)][text.len() % 2]);
    let mut builder = options.create(&path).unwrap();
    let added = builder.add_cdb_text(BufReader::with_capacity(1 + text.len() % 7, text));
    let Some(records) = parse(text) else {
        return assert!(matches!(added, Err(Error::InvalidCdbText { .. })));
    };
    assert_eq!(added.unwrap(), records.len() as u64);
    builder.finish().unwrap();

    let reader = Reader::new(std::fs::read(&path).unwrap()).unwrap();
    std::fs::remove_file(path).unwrap();
    reader.verify().unwrap();
    for (key, _) in &records {
        let values = records.iter().filter(|(other, _)| other == key).map(|(_, value)| *value);
        assert!(reader.get_all(key).unwrap().eq(values));
    }
});
