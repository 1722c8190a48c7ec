//! The header, which gives the position and size of the file's other parts.

use std::ops::Range;

use super::{
    page::{Geometry, SLOT_LEN},
    summary::{Lengths, Tails},
};
use crate::{
    Compression, Error, MAX_READ_SIZE,
    coding::{has_checksum, hash, is_page_size, u64_at},
    compression::ZSTD_LEVELS,
    signature,
};

pub(crate) const HEADER_LEN: u64 = 512;

const LONGEST_DICTIONARY: u64 = 1 << 24;
const TAILS_AT: usize = 160;
const LENGTHS_AT: usize = 384;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Header {
    pub page_size: u64,
    pub read_pages: u64,
    pub cells: u64,
    pub buckets: u64,
    pub spare_buckets: u64,
    pub keys: u64,
    pub records: u64,
    pub seed: u64,
    /// Depends on all the content, so that a page of another file fails its checksum.
    pub salt: u64,
    pub heap_len: u64,
    pub spilled_keys: u64,
    /// The pages that each spilled record touches up to its first value's end, summed.
    pub spilled_pages: u64,
    /// The bytes of the table's records and spills, with their slots.
    pub table_used: u64,
    pub raw_size: u64,
    pub compression: Compression,
    pub dictionary_len: u64,
    pub dictionary_checksum: u64,
    pub tails: Tails,
    pub lengths: Lengths,
}

impl Header {
    #[inline]
    pub fn geometry(&self) -> Geometry {
        Geometry { page_size: self.page_size as usize, cells: self.cells as usize }
    }

    pub fn heap(&self) -> Range<u64> {
        let start = HEADER_LEN + self.dictionary_len;
        start..start + self.heap_len
    }

    /// The numbers in the file of the table's pages.
    pub fn table(&self) -> Range<u64> {
        let first = self.heap().end.div_ceil(self.page_size);
        first..first + self.buckets + self.spare_buckets
    }

    pub fn file_size(&self) -> u64 {
        self.table().end * self.page_size
    }

    pub fn bucket_size(&self) -> u64 {
        let filled = u128::from(self.geometry().room()) * u128::from(self.keys);
        filled.checked_div(self.table_used.into()).unwrap_or(0).max(1) as u64
    }

    pub fn load(&self) -> f64 {
        self.table_used as f64 / self.table_room() as f64
    }

    fn table_room(&self) -> u64 {
        (self.buckets + self.spare_buckets) * self.geometry().room()
    }

    pub fn encode(&self) -> Vec<u8> {
        let level = match self.compression {
            Compression::None => 0,
            Compression::Zstd(level) => level.into(),
        };
        let fields = [self.raw_size, level, self.dictionary_len, self.dictionary_checksum];
        let mut rest: Vec<u8> = fields.into_iter().flat_map(u64::to_le_bytes).collect();
        self.tails.encode(&mut rest);
        self.lengths.encode(&mut rest);
        let fields = [
            self.page_size,
            self.read_pages | self.cells << 32,
            self.buckets,
            self.spare_buckets,
            self.keys,
            self.records,
            self.seed,
            self.salt,
            self.heap_len,
            self.spilled_keys,
            self.spilled_pages,
            self.table_used,
            hash(&rest, 0),
        ];
        [signature::encode(2, &fields), rest].concat()
    }

    /// `bytes` have passed [`signature::version`], and are all of the header that the file has.
    pub fn decode(bytes: &[u8], file_size: u64) -> Result<Self, Error> {
        let header = Self::parse(bytes)?;
        signature::check_size(file_size, header.table().end, header.page_size).map(|()| header)
    }

    /// Like [`decode`](Self::decode), for a file of unknown size.
    pub fn parse(bytes: &[u8]) -> Result<Self, Error> {
        let Some(rest) = bytes.get(signature::LEN..HEADER_LEN as usize) else {
            return Err(signature::cut_short(0, bytes.len() as u64));
        };
        let field = |offset: usize| u64_at(bytes, offset);
        if !has_checksum(rest, 0, field(112)) {
            return Err(Error::damaged(0, "the header's checksum does not match"));
        }
        let header = Self {
            page_size: field(16),
            read_pages: field(24) & u64::from(u32::MAX),
            cells: field(24) >> 32,
            buckets: field(32),
            spare_buckets: field(40),
            keys: field(48),
            records: field(56),
            seed: field(64),
            salt: field(72),
            heap_len: field(80),
            spilled_keys: field(88),
            spilled_pages: field(96),
            table_used: field(104),
            raw_size: field(128),
            compression: match u8::try_from(field(136)) {
                Ok(0) if field(144) == 0 => Compression::None,
                Ok(level) if ZSTD_LEVELS.contains(&level) => Compression::Zstd(level),
                _ => return Err(signature::impossible()),
            },
            dictionary_len: field(144),
            dictionary_checksum: field(152),
            tails: Tails::decode(&bytes[TAILS_AT..]),
            lengths: Lengths::decode(&bytes[LENGTHS_AT..]),
        };
        if !header.is_possible() {
            return Err(signature::impossible());
        }
        Ok(header)
    }

    /// Once this holds, no arithmetic on the fields overflows.
    fn is_possible(&self) -> bool {
        const LARGEST_PART: u64 = 1 << 61;
        is_page_size(self.page_size)
            && (1..=MAX_READ_SIZE / self.page_size).contains(&self.read_pages)
            && (1..=Geometry::most_cells(self.page_size)).contains(&self.cells)
            && (1..LARGEST_PART / self.page_size).contains(&self.buckets)
            && self.spare_buckets < LARGEST_PART / self.page_size
            && self.heap_len < LARGEST_PART
            && self.dictionary_len <= LONGEST_DICTIONARY
            && (self.dictionary_len > 0 || self.dictionary_checksum == 0)
            && self.table_used <= self.table_room()
            && self.keys <= self.table_used / (SLOT_LEN + 1)
    }
}
