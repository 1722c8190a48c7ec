//! The flags that give one or more bucket sizes, in slots or in bytes.

use linprobe_model::BucketSize;

use super::{shape, size};
use crate::Failure;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("bucket").args(["bucket_size", "page_size"]).required(true))]
pub struct BucketSizes {
    /// Slots in a bucket; give several, as in 8,16,32, to compare them
    #[arg(
        short,
        long,
        value_name = "B",
        value_delimiter = ',',
        value_parser = shape::bucket_size,
        allow_hyphen_values = true
    )]
    bucket_size: Vec<BucketSize>,

    /// Bytes in a bucket, such as 4096 or 4KiB, instead of -b
    #[arg(long, value_name = "BYTES", value_parser = size::parse, allow_hyphen_values = true, requires = "record_size")]
    page_size: Option<u64>,

    /// Bytes in a slot; with it, the plan is also given in bytes
    #[arg(long, value_name = "BYTES", value_parser = size::parse, allow_hyphen_values = true)]
    record_size: Option<u64>,

    /// Bytes of each bucket that hold no record [default: 0]
    #[arg(long, value_name = "BYTES", value_parser = size::parse, allow_hyphen_values = true, requires = "record_size")]
    header_size: Option<u64>,
}

/// A bucket's size in slots, and in bytes if that is known.
#[derive(Debug, Clone, Copy)]
pub struct Bucket {
    pub size: BucketSize,
    pub bytes: Option<u64>,
}

impl BucketSizes {
    pub fn buckets(&self) -> Result<Vec<Bucket>, Failure> {
        let header = self.header_size.unwrap_or(0);
        match (self.page_size, self.record_size) {
            (_, Some(0)) => Err(Failure::input("--record-size 0 must be at least 1 byte")),
            (Some(page), Some(record)) => {
                let size = BucketSize::new(page.saturating_sub(header) / record).map_err(|_| {
                    Failure::input(format!(
                        "a page of {page} bytes with a header of {header} has no room for a record \
                         of {record}"
                    ))
                })?;
                Ok(vec![Bucket { size, bytes: Some(page) }])
            }
            (_, record) => {
                let bucket = |&size: &BucketSize| {
                    let bytes = record.map(|record| {
                        let slots = record.checked_mul(size.get());
                        slots.and_then(|slots| slots.checked_add(header)).ok_or_else(|| {
                            let slots = size.get();
                            Failure::input(format!(
                                "{slots} records of {record} are over 2^64 bytes"
                            ))
                        })
                    });
                    Ok(Bucket { size, bytes: bytes.transpose()? })
                };
                self.bucket_size.iter().map(bucket).collect()
            }
        }
    }
}
