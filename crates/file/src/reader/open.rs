//! An open file, and its lookups.

use std::{borrow::Cow, fmt, path::Path};

use crate::{
    Error, Layout, MAX_READ_SIZE, Mapped, PageCosts, ReadAt, Values, coding,
    layout::Header,
    signature, v1,
    v2::{self, Cursor, Wanted},
};

/// The bytes that a walk through the whole file reads at once.
pub(super) const WINDOW_LEN: u64 = 1 << 20;

/// An open hash file. It can be shared between threads if its source can.
///
/// Values are borrowed from a source in memory where they lie in one piece, and otherwise copied.
/// See [the crate](crate) for an example.
pub struct Reader<S = Mapped> {
    pub(super) source: S,
    pub(super) table: Table,
    layout: Layout,
    seed: u64,
}

#[expect(clippy::large_enum_variant, reason = "the large one is the usual one")]
pub(super) enum Table {
    V1(v1::Table),
    V2(v2::Table),
}

impl Reader {
    /// Opens the file at `path`, to be read by system calls.
    ///
    /// Whatever is read is checked. So if the file is changed in place or cut short while it is
    /// open, a lookup gives the answer that the file had, or an error. If it is replaced, as a
    /// [`Builder`](crate::Builder) does, the reader keeps the old one.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::new(Mapped::open(path.as_ref())?)
    }

    /// Maps the file at `path` into memory. A lookup then makes no system call, checks a page only
    /// when it is first used, and lends most values without a copy.
    ///
    /// # Safety
    ///
    /// Until the reader is dropped, no process may change the file in place or cut it short, as
    /// `cp` and [`std::fs::copy`] do to their target. That could change a value while it is borrowed,
    /// or kill this process, as a failing disk can too. The file may be removed, or replaced by a
    /// rename, which is what a [`Builder`](crate::Builder) does.
    ///
    /// ```
    /// # use linprobe_file::{Builder, Reader};
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("digits.lp");
    /// let mut builder = Builder::create(&path)?;
    /// builder.add(b"one", b"1")?;
    /// builder.finish()?;
    ///
    /// // SAFETY: only builders write in this folder.
    /// let reader = unsafe { Reader::map(&path)? };
    /// assert!(matches!(reader.get(b"one")?, Some(std::borrow::Cow::Borrowed(b"1"))));
    /// # Ok::<(), linprobe_file::Error>(())
    /// ```
    #[allow(unsafe_code)]
    pub unsafe fn map(path: impl AsRef<Path>) -> Result<Self, Error> {
        // SAFETY: it asks the same of its caller.
        Self::new(unsafe { Mapped::map(path.as_ref())? })
    }
}

impl<S: ReadAt> Reader<S> {
    /// Reads the header from `source`, then the dictionary if there is one, and nothing else.
    pub fn new(source: S) -> Result<Self, Error> {
        let size = source.as_bytes().map_or_else(|| source.size(), |bytes| bytes.size())?;
        let mut start = vec![0; size.min(v2::HEADER_LEN) as usize];
        source.read_at(&mut start, 0)?;
        let (layout, table) = if signature::version(&start, size)? == 1 {
            let header = v1::Header::decode(&start, size)?;
            (Layout(Header::V1(header)), Table::V1(v1::Table::new(header, &source)))
        } else {
            let header = v2::Header::decode(&start, size)?;
            (Layout(Header::V2(header)), Table::V2(v2::Table::new(header, &source)?))
        };
        Ok(Self { source, table, layout, seed: layout.seed() })
    }

    /// Has lookups read that many bytes at once, in place of the file's own read size, which its
    /// layout and its costs still describe. They are rounded down to whole pages, and kept from one
    /// page to [`MAX_READ_SIZE`]. Format 1 is always read a page at a time.
    ///
    /// ```
    /// # use linprobe_file::{Builder, Reader};
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("empty.lp");
    /// # Builder::create(&path)?.finish()?;
    /// // Where a read is dear whatever its size, let only one lookup in a thousand make a second.
    /// let reader = Reader::open(&path)?;
    /// let bytes = reader.layout().read_size_for(0.001);
    /// let reader = reader.with_read_size(bytes);
    /// # Ok::<(), linprobe_file::Error>(())
    /// ```
    #[must_use]
    pub fn with_read_size(mut self, bytes: u64) -> Self {
        if let Table::V2(table) = &mut self.table {
            table.read_pages = (bytes.min(MAX_READ_SIZE) / self.layout.page_size()).max(1);
        }
        self
    }

    /// The file's shape.
    pub fn layout(&self) -> &Layout {
        &self.layout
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
        self.table.get_all(&self.source, key, self.hash(key))
    }

    /// For `linprobe-remote`, and not promised. The first value of `key` or all, read from another
    /// `source` of the same file. Its reads depend only on the key and on what the earlier ones gave.
    #[doc(hidden)]
    pub fn values_from(
        &self,
        source: &impl ReadAt,
        key: &[u8],
        wants_all: bool,
    ) -> Result<Vec<Vec<u8>>, Error> {
        Ok(match wants_all {
            true => self.table.get_all(source, key, self.hash(key))?.map(Vec::from).collect(),
            false => Vec::from_iter(self.table.get(source, key, self.hash(key))?.map(Vec::from)),
        })
    }

    #[inline]
    pub(super) fn hash(&self, key: &[u8]) -> u64 {
        coding::hash(key, self.seed)
    }

    #[inline(always)]
    pub(super) fn get_hashed(&self, key: &[u8], hash: u64) -> Result<Option<Cow<'_, [u8]>>, Error> {
        if let (Table::V2(table), Some(file)) = (&self.table, self.source.as_bytes())
            && let Some(answer) = table.get_at_hand(file, key, hash)
        {
            return Ok(answer.map(Cow::Borrowed));
        }
        self.table.get(&self.source, key, hash)
    }

    /// Checks every byte against its checksum and the format, and that a lookup finds every key.
    pub fn verify(&self) -> Result<(), Error> {
        self.verify_with_progress(drop)
    }

    /// The same, telling `progress` what share is done, from 0 to 1.
    pub fn verify_with_progress(&self, progress: impl FnMut(f64)) -> Result<(), Error> {
        match &self.table {
            Table::V1(table) => {
                let verified = table.walk(&self.source, WINDOW_LEN).verify(progress);
                verified.map_err(|error| error.or_change_of(&self.source))
            }
            Table::V2(_) => self.measured_costs_with_progress(progress).map(drop),
        }
    }

    /// Goes through the file, and counts what the lookup of every stored key takes, and that of
    /// every other hash. In format 1, 100,000 absent keys stand for those, the same on every run.
    pub fn measured_costs(&self) -> Result<PageCosts, Error> {
        self.measured_costs_with_progress(drop)
    }

    /// The same, telling `progress` what share is done, from 0 to 1.
    pub fn measured_costs_with_progress(
        &self,
        progress: impl FnMut(f64),
    ) -> Result<PageCosts, Error> {
        let costs = match &self.table {
            Table::V1(table) => {
                v1::Scan::new(table.walk(&self.source, WINDOW_LEN)).measure(progress)
            }
            Table::V2(table) => {
                v2::Scan::new(Cursor::walking(table, &self.source, WINDOW_LEN)).verify(progress)
            }
        };
        costs.map_err(|error| error.or_change_of(&self.source))
    }
}

impl Table {
    fn get_all<'a>(
        &'a self,
        source: &'a impl ReadAt,
        key: &[u8],
        hash: u64,
    ) -> Result<Values<'a>, Error> {
        let values = match self {
            Self::V1(table) => {
                table.pages(source).find(key, hash, drop)?.map(|it| it.into_values())
            }
            Self::V2(table) => {
                let record = Cursor::new(table, source).find(key, hash, Wanted::AllValues)?;
                record.map(|it| it.into_values())
            }
        };
        values.unwrap_or(Ok(Values::none()))
    }

    #[inline(never)]
    fn get<'a>(
        &'a self,
        source: &'a impl ReadAt,
        key: &[u8],
        hash: u64,
    ) -> Result<Option<Cow<'a, [u8]>>, Error> {
        match self {
            Self::V1(table) => table
                .pages(source)
                .find(key, hash, drop)?
                .map(|it| it.into_first_value())
                .transpose(),
            Self::V2(table) => {
                let record = Cursor::new(table, source).find(key, hash, Wanted::FirstValue)?;
                record.map(|it| it.into_first_value()).transpose()
            }
        }
    }
}

impl<S> fmt::Debug for Reader<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("layout", &self.layout).finish_non_exhaustive()
    }
}
