//! What a file's header says, in whichever format.

use crate::{Compression, Error, PageCosts, v1, v2};

/// The shape of a hash file, as its header gives it. See [`Builder`](crate::Builder) for an
/// example.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Layout(pub(crate) Header);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[expect(clippy::large_enum_variant, reason = "a layout is `Copy`")]
pub(crate) enum Header {
    V1(v1::Header),
    V2(v2::Header),
}

/// What both headers have under one name.
macro_rules! either {
    ($layout:ident.$($member:tt)+) => {
        match &$layout.0 {
            Header::V1(header) => header.$($member)+,
            Header::V2(header) => header.$($member)+,
        }
    };
}

impl Layout {
    /// The version of the file's format.
    pub fn format_version(&self) -> u32 {
        self.v2().map_or(1, |_| 2)
    }

    /// The bytes in a page, which is what a checksum covers and a key hashes to.
    pub fn page_size(&self) -> u64 {
        either!(self.page_size)
    }

    /// The bytes of neighbouring pages that a lookup reads at once, from a source not in memory.
    pub fn read_size(&self) -> u64 {
        self.v2().map_or(1, |header| header.read_pages) * self.page_size()
    }

    /// The least read size with which at most that `share` of hits, and of misses, need a second
    /// read of the table, by what was measured when the file was built. It is at most
    /// [`MAX_READ_SIZE`](crate::MAX_READ_SIZE) and 256 pages, and one page in format 1. See
    /// [`Reader::with_read_size`](crate::Reader::with_read_size).
    pub fn read_size_for(&self, share: f64) -> u64 {
        let pages = self.v2().map_or(1, |header| header.tails.pages_for(share));
        (pages * self.page_size()).min(crate::MAX_READ_SIZE)
    }

    /// The records of mean length that fill a page, b, and at least 1. In format 1 it is the slots
    /// in a page.
    pub fn bucket_size(&self) -> u64 {
        match &self.0 {
            Header::V1(header) => header.bucket_size,
            Header::V2(header) => header.bucket_size(),
        }
    }

    /// The share in use of the table's room for records. In format 1 it is the keys over the slots.
    pub fn load(&self) -> f64 {
        match &self.0 {
            Header::V1(header) => header.keys as f64 / (header.buckets * header.bucket_size) as f64,
            Header::V2(header) => header.load(),
        }
    }

    /// The pages that keys hash to, m.
    pub fn buckets(&self) -> u64 {
        either!(self.buckets)
    }

    /// The pages after those, which hold only what overflowed.
    pub fn spare_buckets(&self) -> u64 {
        either!(self.spare_buckets)
    }

    /// The distinct keys, n.
    pub fn keys(&self) -> u64 {
        either!(self.keys)
    }

    /// The values; more than the keys where [all duplicates](crate::Duplicates::All) were kept.
    pub fn records(&self) -> u64 {
        either!(self.records)
    }

    /// The keys whose records were too long for the table, and lie in the heap.
    pub fn spilled_keys(&self) -> u64 {
        either!(self.spilled_keys)
    }

    /// The seed of the keys' hash.
    pub fn seed(&self) -> u64 {
        either!(self.seed)
    }

    /// How the values are stored.
    pub fn compression(&self) -> Compression {
        self.v2().map_or(Compression::None, |header| header.compression)
    }

    /// The bytes in the whole file.
    pub fn file_size(&self) -> u64 {
        either!(self.file_size())
    }

    /// The bytes of the keys, each once, and of the values before any compression. Format 1 does
    /// not record them.
    pub fn raw_size(&self) -> Option<u64> {
        self.v2().map(|header| header.raw_size)
    }

    /// What the model predicts for a random hash: the packed model, or in format 1 the exact one.
    pub fn predicted_costs(&self) -> Result<PageCosts, Error> {
        if self.keys() == 0 { Ok(PageCosts::OF_NO_KEYS) } else { either!(self.predicted_costs()) }
    }

    pub(crate) fn v2(&self) -> Option<&v2::Header> {
        match &self.0 {
            Header::V1(_) => None,
            Header::V2(header) => Some(header),
        }
    }
}
