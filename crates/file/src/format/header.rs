//! The first bytes of a file, which say where everything else is.

use super::{has_checksum, hash, page, u64_at};
use crate::{Error, MAX_PAGE_SIZE};

pub(crate) const HEADER_LEN: u64 = 128;
pub(crate) const VERSION: u32 = 1;

/// A transfer that takes the file for text changes one of these bytes.
const MAGIC: [u8; 8] = *b"\x89LPH\r\n\x1a\n";

const CHECKSUM_AT: usize = HEADER_LEN as usize - 8;

pub(crate) fn is_page_size(bytes: u64) -> bool {
    bytes.is_power_of_two() && (512..=MAX_PAGE_SIZE).contains(&bytes)
}

/// The shape of a hash file, as its header gives it. See [`Builder`](crate::Builder) for an
/// example.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Layout {
    pub(crate) page_size: u64,
    pub(crate) bucket_size: u64,
    pub(crate) buckets: u64,
    pub(crate) spare_buckets: u64,
    pub(crate) keys: u64,
    pub(crate) records: u64,
    pub(crate) seed: u64,
    /// Depends on all the content, so that a page of another file fails its checksum.
    pub(crate) salt: u64,
    pub(crate) heap_len: u64,
    pub(crate) spilled_keys: u64,
    /// The pages that each spilled record touches, summed.
    pub(crate) spilled_pages: u64,
}

impl Layout {
    /// The version of the file's format.
    pub fn format_version(&self) -> u32 {
        VERSION
    }

    /// The bytes in a page.
    pub fn page_size(&self) -> u64 {
        self.page_size
    }

    /// The most keys in a page, b.
    pub fn bucket_size(&self) -> u64 {
        self.bucket_size
    }

    /// The pages that keys hash to, m.
    pub fn buckets(&self) -> u64 {
        self.buckets
    }

    /// The pages after those, which hold only what overflowed.
    pub fn spare_buckets(&self) -> u64 {
        self.spare_buckets
    }

    /// The distinct keys, n.
    pub fn keys(&self) -> u64 {
        self.keys
    }

    /// The values; more than the keys where [all duplicates](crate::Duplicates::All) were kept.
    pub fn records(&self) -> u64 {
        self.records
    }

    /// The keys whose records were too long for their pages, and lie in the heap.
    pub fn spilled_keys(&self) -> u64 {
        self.spilled_keys
    }

    /// The seed of the keys' hash.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The bytes in the whole file.
    pub fn file_size(&self) -> u64 {
        self.end_page() * self.page_size
    }

    /// The number in the file of the first bucket's page.
    #[inline]
    pub(crate) fn first_page(&self) -> u64 {
        (HEADER_LEN + self.heap_len).div_ceil(self.page_size)
    }

    pub(crate) fn end_page(&self) -> u64 {
        self.first_page() + self.buckets + self.spare_buckets
    }

    /// The bucket of a hash. A larger hash never has an earlier one.
    #[inline]
    pub(crate) fn home(&self, hash: u64) -> u64 {
        ((u128::from(hash) * u128::from(self.buckets)) >> 64) as u64
    }

    /// How many pages `length` ≥ 1 bytes from `offset` touch.
    pub(crate) fn pages_touched(&self, offset: u64, length: u64) -> u64 {
        (offset + length - 1) / self.page_size - offset / self.page_size + 1
    }

    pub(crate) fn encode(&self) -> Vec<u8> {
        let mut bytes = [&MAGIC[..], &VERSION.to_le_bytes(), &[0; 4]].concat();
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
        bytes.extend(fields.into_iter().flat_map(u64::to_le_bytes));
        bytes.resize(CHECKSUM_AT, 0);
        bytes.extend(hash(&bytes, 0).to_le_bytes());
        bytes
    }

    /// `bytes` are the header, or as much of it as a file of `file_size` has.
    pub(crate) fn decode(bytes: &[u8], file_size: u64) -> Result<Self, Error> {
        if !bytes.starts_with(&MAGIC[..bytes.len().min(MAGIC.len())]) {
            return Err(Error::NotAHashFile);
        }
        let cut_short =
            |page| Error::damaged(page, format!("the file ends after {file_size} bytes"));
        if bytes.len() < HEADER_LEN as usize {
            return Err(cut_short(0));
        }
        // Every version keeps its number and the checksum in these places.
        let version = u64_at(bytes, 8) as u32;
        if !has_checksum(&bytes[..CHECKSUM_AT], 0, u64_at(bytes, CHECKSUM_AT)) {
            let mut cause = "the header's checksum does not match".to_owned();
            if version > VERSION {
                cause += &format!(", and its format version {version} is newer than {VERSION}");
            }
            return Err(Error::damaged(0, cause));
        }
        if version > VERSION {
            return Err(Error::NewerFormat { version });
        }
        let flags = (u64_at(bytes, 8) >> 32) as u32;
        if flags != 0 {
            return Err(Error::UnknownFlags { flags });
        }

        let field = |index: usize| u64_at(bytes, 16 + 8 * index);
        let layout = Self {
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
        if !layout.is_possible() || layout.encode()[..CHECKSUM_AT] != bytes[..CHECKSUM_AT] {
            return Err(Error::damaged(0, "the header describes no possible file"));
        }
        match layout.file_size() {
            size if file_size < size => Err(cut_short(file_size / layout.page_size)),
            size if file_size > size => {
                let cause = format!("the file should end before it, after {size} bytes");
                Err(Error::damaged(layout.end_page(), cause))
            }
            _ => Ok(layout),
        }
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
