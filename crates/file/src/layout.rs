//! The parameters in a file's header, presented in the same way for every format version.

use crate::{Compression, Error, PageCosts, ReadAt, signature, v1, v2};

/// The shape of a hash file, as recorded in its header. See [`Builder`](crate::Builder) for an
/// example.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Layout(pub(crate) Header);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[expect(clippy::large_enum_variant, reason = "a layout is `Copy`")]
pub(crate) enum Header {
    V1(v1::Header),
    V2(v2::Header),
}

/// Accesses a field or method that the headers of both formats have.
macro_rules! either {
    ($layout:ident.$($member:tt)+) => {
        match &$layout.0 {
            Header::V1(header) => header.$($member)+,
            Header::V2(header) => header.$($member)+,
        }
    };
}

impl Layout {
    /// Reads and checks the header of `source`.
    pub(crate) fn read(source: &impl ReadAt) -> Result<Self, Error> {
        let size = source.as_bytes().map_or_else(|| source.size(), |bytes| bytes.size())?;
        let mut start = vec![0; size.min(v2::HEADER_LEN) as usize];
        source.read_at(&mut start, 0)?;
        Ok(Self(match signature::version(&start, size)? {
            1 => Header::V1(v1::Header::decode(&start, size)?),
            _ => Header::V2(v2::Header::decode(&start, size)?),
        }))
    }

    /// Internal, for `linprobe-remote`: the file size that a header states. `start` is the first
    /// 512 bytes of the file.
    #[doc(hidden)]
    pub fn stated_size(start: &[u8]) -> Result<u64, Error> {
        Ok(match signature::version(start, start.len() as u64)? {
            1 => v1::Header::parse(start)?.file_size(),
            _ => v2::Header::parse(start)?.file_size(),
        })
    }

    /// The version of the file's format.
    pub fn format_version(&self) -> u32 {
        self.v2().map_or(1, |_| 2)
    }

    /// The size of a page in bytes. Each key hashes to a page, and each page has its own checksum.
    pub fn page_size(&self) -> u64 {
        either!(self.page_size)
    }

    /// How many bytes of consecutive pages a lookup reads at once, unless the file is in memory.
    pub fn read_size(&self) -> u64 {
        self.v2().map_or(1, |header| header.read_pages) * self.page_size()
    }

    /// The smallest read size with which at most `share` of hits, and at most `share` of misses,
    /// need a second read of the table.
    ///
    /// It is based on counts taken when the file was built. The result is at most
    /// [`MAX_READ_SIZE`](crate::MAX_READ_SIZE) and at most 256 pages. In format 1 it is always one
    /// page. See [`Reader::with_read_size`](crate::Reader::with_read_size).
    pub fn read_size_for(&self, share: f64) -> u64 {
        let pages = self.v2().map_or(1, |header| header.tails.pages_for(share));
        (pages * self.page_size()).min(crate::MAX_READ_SIZE)
    }

    /// How many records of average length fit in a page, or 1 if none does. This is the model's
    /// bucket size, b. In format 1 it is the number of slots in a page.
    pub fn bucket_size(&self) -> u64 {
        match &self.0 {
            Header::V1(header) => header.bucket_size,
            Header::V2(header) => header.bucket_size(),
        }
    }

    /// The load factor: the share of the table's space for records that is in use. In format 1 it
    /// is the number of keys divided by the number of slots.
    pub fn load(&self) -> f64 {
        match &self.0 {
            Header::V1(header) => header.keys as f64 / (header.buckets * header.bucket_size) as f64,
            Header::V2(header) => header.load(),
        }
    }

    /// The number of pages that keys hash to. This is the model's number of buckets, m.
    pub fn buckets(&self) -> u64 {
        either!(self.buckets)
    }

    /// The number of extra pages at the end of the table, which hold only records that overflowed.
    pub fn spare_buckets(&self) -> u64 {
        either!(self.spare_buckets)
    }

    /// The number of distinct keys.
    pub fn keys(&self) -> u64 {
        either!(self.keys)
    }

    /// The number of records. It exceeds the number of keys if [all
    /// duplicates](crate::Duplicates::All) were kept.
    pub fn records(&self) -> u64 {
        either!(self.records)
    }

    /// The number of keys whose records were too long for the table, and are stored in the heap.
    pub fn spilled_keys(&self) -> u64 {
        either!(self.spilled_keys)
    }

    /// The seed of the hash function.
    pub fn seed(&self) -> u64 {
        either!(self.seed)
    }

    /// How the values are stored.
    pub fn compression(&self) -> Compression {
        self.v2().map_or(Compression::None, |header| header.compression)
    }

    /// The size of the file in bytes.
    pub fn file_size(&self) -> u64 {
        either!(self.file_size())
    }

    /// The total length of the distinct keys and of the values before compression. It is `None` in
    /// format 1, which does not record it.
    pub fn raw_size(&self) -> Option<u64> {
        self.v2().map(|header| header.raw_size)
    }

    /// The costs that the model predicts for a random hash function. Format 2 uses the model of
    /// packed records, and format 1 the exact model of buckets with slots.
    pub fn predicted_costs(&self) -> Result<PageCosts, Error> {
        if self.keys() == 0 { Ok(PageCosts::OF_NO_KEYS) } else { either!(self.predicted_costs()) }
    }

    /// Internal to linprobe. The header's hash of the whole content, unless the file has format 1.
    #[doc(hidden)]
    pub fn salt(&self) -> Option<u64> {
        self.v2().map(|header| header.salt)
    }

    /// Internal to linprobe. The length of the compression dictionary, which follows the header.
    #[doc(hidden)]
    pub fn dictionary_len(&self) -> u64 {
        self.v2().map_or(0, |header| header.dictionary_len)
    }

    pub(crate) fn v2(&self) -> Option<&v2::Header> {
        match &self.0 {
            Header::V1(_) => None,
            Header::V2(header) => Some(header),
        }
    }
}
