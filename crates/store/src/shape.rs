//! The shape of a hash file, as `build`, `verify` and `stats` report it.

use linprobe_file::{Compression, Layout};
use serde::Serialize;

use linprobe_reports::show::{
    Csv, Document, Report,
    number::{bytes, counted, grouped, real, significant},
};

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
            load: layout.load(),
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
}

/// The fields of the shape that come last in CSV.
#[derive(Serialize)]
pub struct Storage {
    read_size: u64,
    compression: String,
}

impl Storage {
    pub const FIELDS: [&str; 2] = ["read_size", "compression"];

    pub fn of(layout: &Layout) -> Self {
        Self { read_size: layout.read_size(), compression: layout.compression().to_string() }
    }
}

/// What `verify` reports.
#[derive(Serialize)]
pub struct Verified {
    #[serde(flatten)]
    shape: Shape,
    #[serde(flatten)]
    storage: Storage,
}

impl Verified {
    pub fn of(layout: &Layout) -> Self {
        Self { shape: Shape::of(layout), storage: Storage::of(layout) }
    }
}

impl Report for Verified {
    fn document(&self) -> Document {
        Document::headed(format!("ok: {}", self.shape.contents()))
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        csv.serialize((Shape::FIELDS, Storage::FIELDS))?;
        csv.serialize((&self.shape, &self.storage))
    }
}

/// Three sentences, on the contents, the table and the size of a read.
pub fn describe(layout: &Layout) -> [String; 3] {
    let compression = match layout.compression() {
        Compression::None => String::new(),
        compression => format!(", compressed with {compression}"),
    };
    let spills = match layout.spilled_keys() {
        0 => String::new(),
        keys => format!("; {} spilled to the heap", counted(keys, "key")),
    };
    let table = format!(
        "{} of {} and {} spare, each for {}; load {}.",
        counted(layout.buckets(), "page"),
        counted(layout.page_size(), "byte"),
        grouped(layout.spare_buckets()),
        counted(layout.bucket_size(), "record"),
        real(layout.load()),
    );
    let size = layout.raw_size().filter(|&raw| raw > 0).map_or(String::new(), |raw| {
        format!(
            ", and the file takes {} times the records' bytes",
            significant(layout.file_size() as f64 / raw as f64, 3)
        )
    });
    [
        format!("{}{compression}{spills}.", Shape::of(layout).contents()),
        table,
        format!("A read is {}{size}.", counted(layout.read_size(), "byte")),
    ]
}
