//! Bucket sizes, given in slots or worked out from sizes in bytes.

use linprobe_model::BucketSize;
use serde::Deserialize;

use crate::{
    Failure, message,
    message::setting,
    request::{self, ByteSize, Count},
};

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default)]
pub struct BucketSizes {
    /// The sizes to compare, in slots.
    #[serde(deserialize_with = "request::list")]
    pub bucket_size: Vec<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub page_size: Option<ByteSize>,
    #[serde(deserialize_with = "request::optional")]
    pub record_size: Option<ByteSize>,
    #[serde(deserialize_with = "request::optional")]
    pub header_size: Option<ByteSize>,
}

/// A bucket's size in slots, and in bytes if that is known.
#[derive(Debug, Clone, Copy)]
pub struct Bucket {
    pub size: BucketSize,
    pub bytes: Option<u64>,
}

impl BucketSizes {
    pub(super) fn buckets(&self) -> Result<Vec<Bucket>, Failure> {
        let page_size = ("page_size", self.page_size.is_some());
        let record_size = ("record_size", self.record_size.is_some());
        request::either(("bucket_size", !self.bucket_size.is_empty()), page_size)?;
        request::needs(page_size, &[record_size])?;
        request::needs(("header_size", self.header_size.is_some()), &[record_size])?;

        let header = self.header_size.map_or(0, |size| size.0);
        match (self.page_size, self.record_size.map(|size| size.0)) {
            (_, Some(0)) => {
                let message = message!("{} must be at least 1 byte", setting("record_size", 0));
                Err(Failure::input(message).about("record_size"))
            }
            (Some(ByteSize(page)), Some(record)) => {
                Ok(vec![Bucket::in_page(page, header, record)?])
            }
            (_, record) => self
                .bucket_size
                .iter()
                .map(|&slots| Bucket::of_slots(slots, header, record))
                .collect(),
        }
    }
}

impl Bucket {
    fn in_page(page: u64, header: u64, record: u64) -> Result<Self, Failure> {
        let size = BucketSize::new(page.saturating_sub(header) / record).map_err(|_| {
            Failure::input(format!(
                "a page of {page} bytes with a header of {header} has no room for a record of \
                 {record}"
            ))
            .about("page_size")
        })?;
        Ok(Self { size, bytes: Some(page) })
    }

    fn of_slots(Count(slots): Count, header: u64, record: Option<u64>) -> Result<Self, Failure> {
        let bytes = record.map(|record| {
            record.checked_mul(slots).and_then(|bytes| bytes.checked_add(header)).ok_or_else(|| {
                Failure::input(format!("{slots} records of {record} bytes are over 2^64 bytes"))
                    .about("record_size")
            })
        });
        Ok(Self { size: BucketSize::new(slots)?, bytes: bytes.transpose()? })
    }
}
