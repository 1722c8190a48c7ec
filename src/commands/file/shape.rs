//! The shape of a hash file, as `build`, `verify` and `stats` report it.

use linprobe_file::Layout;
use serde::Serialize;

use crate::output::number::{bytes, counted, grouped, real};

#[derive(Serialize)]
pub struct Shape {
    records: u64,
    keys: u64,
    spilled_keys: u64,
    bytes: u64,
    page_size: u64,
    bucket_size: u64,
    buckets: u64,
    spare_buckets: u64,
    load: f64,
    seed: u64,
    format_version: u32,
}

impl Shape {
    pub const FIELDS: [&str; 11] = [
        "records",
        "keys",
        "spilled_keys",
        "bytes",
        "page_size",
        "bucket_size",
        "buckets",
        "spare_buckets",
        "load",
        "seed",
        "format_version",
    ];

    pub fn of(layout: &Layout) -> Self {
        Self {
            records: layout.records(),
            keys: layout.keys(),
            spilled_keys: layout.spilled_keys(),
            bytes: layout.file_size(),
            page_size: layout.page_size(),
            bucket_size: layout.bucket_size(),
            buckets: layout.buckets(),
            spare_buckets: layout.spare_buckets(),
            load: layout.keys() as f64 / (layout.buckets() * layout.bucket_size()) as f64,
            seed: layout.seed(),
            format_version: layout.format_version(),
        }
    }

    /// Such as "3 records of 2 keys in 8.000 KiB".
    pub fn contents(&self) -> String {
        let keys = match self.keys == self.records {
            true => String::new(),
            false => format!(" of {}", counted(self.keys, "key")),
        };
        format!("{}{keys} in {}", counted(self.records, "record"), bytes(self.bytes.into()))
    }

    /// A sentence on the contents, and one on the table.
    pub fn describe(&self) -> [String; 2] {
        let table = format!(
            "{} of {} and {} spare, in pages of {}; load {}.",
            counted(self.buckets, "bucket"),
            counted(self.bucket_size, "slot"),
            grouped(self.spare_buckets),
            counted(self.page_size, "byte"),
            real(self.load),
        );
        let spills = match self.spilled_keys {
            0 => String::new(),
            keys => format!("; {} had no room in a page and spilled", counted(keys, "key")),
        };
        [format!("{}{spills}.", self.contents()), table]
    }
}
