//! The header, which gives the position and size of the file's other parts.

use super::page;
use crate::{
    Error,
    coding::{is_page_size, u64_at},
    signature,
};

pub(super) const HEADER_LEN: u64 = signature::LEN as u64;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Header {
    pub page_size: u64,
    pub bucket_size: u64,
    pub buckets: u64,
    pub spare_buckets: u64,
    pub keys: u64,
    pub records: u64,
    pub seed: u64,
    /// Depends on all the content, so that a page of another file fails its checksum.
    pub salt: u64,
    pub heap_len: u64,
    pub spilled_keys: u64,
    /// The pages that each spilled record touches, summed.
    pub spilled_pages: u64,
}

impl Header {
    /// The bytes in the whole file.
    pub fn file_size(&self) -> u64 {
        self.end_page() * self.page_size
    }

    /// The number in the file of the first bucket's page.
    #[inline]
    pub fn first_page(&self) -> u64 {
        (HEADER_LEN + self.heap_len).div_ceil(self.page_size)
    }

    pub fn end_page(&self) -> u64 {
        self.first_page() + self.buckets + self.spare_buckets
    }

    /// The bytes that it was read from.
    fn encode(&self) -> Vec<u8> {
        let fields = [
            self.page_size,
            self.bucket_size,
            self.buckets,
            self.spare_buckets,
            self.keys,
            self.records,
            self.seed,
            self.salt,
            self.heap_len,
            self.spilled_keys,
            self.spilled_pages,
        ];
        signature::encode(1, &fields)
    }

    /// `bytes` have passed [`signature::version`].
    pub fn decode(bytes: &[u8], file_size: u64) -> Result<Self, Error> {
        let header = Self::parse(bytes)?;
        signature::check_size(file_size, header.end_page(), header.page_size).map(|()| header)
    }

    /// Like [`decode`](Self::decode), for a file of unknown size.
    pub fn parse(bytes: &[u8]) -> Result<Self, Error> {
        let field = |index: usize| u64_at(bytes, 16 + 8 * index);
        let header = Self {
            page_size: field(0),
            bucket_size: field(1),
            buckets: field(2),
            spare_buckets: field(3),
            keys: field(4),
            records: field(5),
            seed: field(6),
            salt: field(7),
            heap_len: field(8),
            spilled_keys: field(9),
            spilled_pages: field(10),
        };
        // The comparison covers the version and the bytes that must be zeros.
        if !header.is_possible() || !signature::is_same(&header.encode(), bytes) {
            return Err(signature::impossible());
        }
        Ok(header)
    }

    /// Once this holds, no arithmetic on the fields overflows.
    fn is_possible(&self) -> bool {
        const LARGEST_PART: u64 = 1 << 61;
        is_page_size(self.page_size)
            && (1..=page::most_slots(self.page_size)).contains(&self.bucket_size)
            && (1..LARGEST_PART / self.page_size).contains(&self.buckets)
            && self.spare_buckets < LARGEST_PART / self.page_size
            && self.heap_len < LARGEST_PART
            && self.keys <= (self.buckets + self.spare_buckets) * self.bucket_size
    }
}
