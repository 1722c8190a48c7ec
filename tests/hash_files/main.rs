//! The `file` verbs, run in a folder of their own.

mod building;
#[path = "../common/mod.rs"]
mod common;
mod damage;
mod datasets;
mod lookups;
mod memory;
mod merging;
mod replacing;
mod round_trips;
mod tables;
mod updates;

use std::fs;

use common::folder::Folder;
use linprobe_file::Reader;

type Pairs = Vec<(Vec<u8>, Vec<u8>)>;

impl Folder {
    /// Builds `out.lp` from stdin, and returns the notes.
    #[track_caller]
    fn build(&self, flags: &str, input: impl AsRef<[u8]>) -> String {
        let run = self.run(&format!("file build out.lp {flags}"), input);
        assert_eq!(run.code, 0, "{}", run.stderr);
        run.stderr
    }

    /// What the library finds in `out.lp`, sorted.
    fn stored(&self) -> Pairs {
        let reader = Reader::new(self.read("out.lp")).unwrap();
        let records = reader.iter().map(Result::unwrap);
        sorted(records.map(|(key, value)| (key.into(), value.into())).collect())
    }
}

fn sorted(mut pairs: Pairs) -> Pairs {
    pairs.sort();
    pairs
}

fn cdb_text(pairs: &Pairs) -> Vec<u8> {
    let record = |(key, value): &(Vec<u8>, Vec<u8>)| {
        [format!("+{},{}:", key.len(), value.len()).as_bytes(), key, b"->", value, b"\n"].concat()
    };
    pairs.iter().flat_map(record).chain(*b"\n").collect()
}

/// TSV of that many records, each with a value of 100 bytes.
fn numbered(records: usize) -> String {
    (0..records).map(|number| format!("k{number}\t{number:0100}\n")).collect()
}
