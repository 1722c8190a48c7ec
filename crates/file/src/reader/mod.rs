//! Looking up keys.

mod batch;
mod costs;
mod iter;
mod pages;
mod values;
mod verify;

use std::{borrow::Cow, fmt, path::Path};

use fearless_simd::Level;

pub use self::{batch::Batch, costs::PageCosts, iter::Iter, values::Values};
use self::{pages::Pages, values::Record};
use crate::{
    Error, Layout, Mapped, ReadAt,
    format::{self, page, record::Spill},
};

/// An open hash file. It can be shared between threads if its source can.
///
/// Values are borrowed from a source in memory, and copied from any other. See
/// [the crate](crate) for an example.
pub struct Reader<S = Mapped> {
    pages: Pages<S>,
    level: Level,
}

impl Reader {
    /// Maps the file at `path` into memory.
    ///
    /// While it is open, the file may be replaced, as a [`Builder`](crate::Builder) does, but it
    /// must not be changed in place or cut short: as with any memory map, that or a failing disk
    /// can kill the process. Where that could happen, give a [`File`](std::fs::File) to
    /// [`new`](Self::new).
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::new(Mapped::open(path.as_ref())?)
    }
}

impl<S: ReadAt> Reader<S> {
    /// Reads the header from `source`, and nothing else.
    pub fn new(source: S) -> Result<Self, Error> {
        Ok(Self { pages: Pages::new(source)?, level: Level::new() })
    }

    /// The file's shape.
    pub fn layout(&self) -> &Layout {
        self.pages.layout()
    }

    /// The value of `key`, or the first if it has several.
    #[inline]
    pub fn get(&self, key: &[u8]) -> Result<Option<Cow<'_, [u8]>>, Error> {
        self.get_hashed(key, self.hash(key))
    }

    /// Every value of `key`, in the order in which they were added.
    ///
    /// ```
    /// use linprobe_file::{BuildOptions, Duplicates, Reader};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("ports.lp");
    /// let mut builder = BuildOptions::new().duplicates(Duplicates::All).create(&path)?;
    /// builder.add(b"http", b"80")?;
    /// builder.add(b"http", b"8080")?;
    /// builder.finish()?;
    ///
    /// let reader = Reader::open(&path)?;
    /// assert!(reader.get_all(b"http")?.eq([&b"80"[..], b"8080"]));
    /// assert_eq!(reader.get_all(b"gopher")?.count(), 0);
    /// # Ok::<(), linprobe_file::Error>(())
    /// ```
    pub fn get_all(&self, key: &[u8]) -> Result<Values<'_>, Error> {
        self.find(key, self.hash(key), |_| ())?.map_or(Ok(Values::none()), Record::into_values)
    }

    #[inline]
    fn hash(&self, key: &[u8]) -> u64 {
        format::hash(key, self.layout().seed)
    }

    #[inline]
    fn get_hashed(&self, key: &[u8], hash: u64) -> Result<Option<Cow<'_, [u8]>>, Error> {
        self.find(key, hash, |_| ())?.map(Record::into_first_value).transpose()
    }

    /// Tells `read` of the pages that it reads.
    #[inline(always)]
    fn find(
        &self,
        key: &[u8],
        hash: u64,
        mut read: impl FnMut(u64),
    ) -> Result<Option<Record<'_>>, Error> {
        let mut number = self.pages.home(hash);
        loop {
            let bytes = self.pages.bucket(number)?;
            let page = self.pages.view(&bytes);
            read(1);
            std::hint::black_box(page.touch_slots());
            let overflow = page.first_overflow();
            let mut first = 0;
            while overflow.is_none_or(|least| hash <= least)
                && let Some(slot) = page.find(self.level, page::tag(hash), first)
            {
                first = slot + 1;
                let stored = self.pages.slot(&bytes, number, slot)?;
                let record = match Spill::decode(&stored) {
                    Some(spill) if spill.hash != hash => continue,
                    Some(spill) => {
                        let record = self.pages.spilled(spill, number)?;
                        read(self.layout().pages_touched(spill.offset, spill.length));
                        record
                    }
                    None => Record::new(stored, number)?,
                };
                if record.key() == key {
                    return Ok(Some(record));
                }
            }
            // Keys of one hash may lie on both sides of a page's end.
            if overflow.is_none_or(|least| hash < least) {
                return Ok(None);
            }
            number += 1;
        }
    }
}

impl<S> fmt::Debug for Reader<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("layout", self.pages.layout()).finish_non_exhaustive()
    }
}
