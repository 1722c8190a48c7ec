//! Opening a file, and single lookups.

use std::{borrow::Cow, fmt, path::Path};

use crate::{
    DEFAULT_CACHE_SIZE, Error, Layout, MAX_READ_SIZE, Mapped, PageCosts, ReadAt, Values, coding,
    layout::Header,
    v1,
    v2::{self, Cursor, Quick, Wanted},
};

/// How many bytes a scan of the whole file reads at once.
pub(super) const WINDOW_LEN: u64 = 1 << 20;

/// An open hash file. It can be shared between threads if its source can.
///
/// If the source is in memory, an uncompressed value that is stored contiguously is borrowed. Other
/// values are copied. See [the crate](crate) for an example.
pub struct Reader<S = Mapped> {
    pub(super) source: S,
    pub(super) table: Table,
    layout: Layout,
    seed: u64,
    pub(super) cache_size: u64,
    /// Set by [`Self::with_read_size`].
    pub(super) read_size: Option<u64>,
}

#[expect(clippy::large_enum_variant, reason = "the large one is the usual one")]
pub(super) enum Table {
    V1(v1::Table),
    V2(v2::Table),
}

impl Reader {
    /// Opens the file at `path`. Lookups read it with system calls, and keep up to 64 MiB of what they
    /// have read in a [cache](Self::with_cache_size).
    ///
    /// Every read is checked against a checksum. If the file is overwritten or truncated while it is
    /// open, a lookup therefore returns either the original answer or an error. If the file is replaced
    /// by a rename, as a [`Builder`](crate::Builder) does, the reader keeps serving the old file; see
    /// [`is_stale`](Self::is_stale).
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self::new(Mapped::open(path.as_ref())?)?.with_cache_size(DEFAULT_CACHE_SIZE))
    }

    /// Maps the file at `path` into memory. A lookup then makes no system call, verifies each page
    /// only the first time it is used, and returns most values without copying them.
    ///
    /// # Safety
    ///
    /// Until the reader is dropped, no process may modify the file in place or truncate it, as `cp` and
    /// [`std::fs::copy`] do to their target. That could change a value while it is borrowed, or kill
    /// this process with a signal. A failing disk can also kill the process. It is safe to delete the
    /// file, or to replace it by a rename as a [`Builder`](crate::Builder) does.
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
    /// Opens a file from any `source`. This reads only the header, and the compression dictionary if
    /// there is one. The reader has no cache until you [give it one](Self::with_cache_size).
    pub fn new(source: S) -> Result<Self, Error> {
        let layout = Layout::read(&source)?;
        let table = match layout.0 {
            Header::V1(header) => Table::V1(v1::Table::new(header, &source)),
            Header::V2(header) => Table::V2(v2::Table::new(header, &source)?),
        };
        Ok(Self { source, table, layout, seed: layout.seed(), cache_size: 0, read_size: None })
    }

    /// Gives the reader an empty cache of at most `bytes`, or turns the cache off with 0.
    ///
    /// The cache holds copies of pages and of long records (up to 1 MiB each) that have matched their
    /// checksums. A lookup that it serves needs no read and no checksum. Memory is allocated as pages
    /// are read, and bookkeeping adds about 2% with the default page size. Threads share the cache
    /// and never wait for each other.
    ///
    /// Iterating and verifying always read the source. A source that is already in memory gets no cache.
    ///
    /// ```
    /// # use linprobe_file::{Builder, Reader};
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("empty.lp");
    /// # Builder::create(&path)?.finish()?;
    /// let reader = Reader::open(&path)?.with_cache_size(1 << 30);
    /// # Ok::<(), linprobe_file::Error>(())
    /// ```
    #[must_use]
    pub fn with_cache_size(mut self, bytes: u64) -> Self {
        let capacity = if self.source.as_bytes().is_some() { 0 } else { bytes };
        match &mut self.table {
            Table::V1(table) => table.set_cache(capacity),
            Table::V2(table) => table.set_cache(capacity),
        }
        Self { cache_size: bytes, ..self }
    }

    /// Internal to linprobe.
    #[doc(hidden)]
    pub fn source(&self) -> &S {
        &self.source
    }

    /// Makes lookups read `bytes` at a time instead of the file's own read size.
    ///
    /// The size is rounded down to a multiple of the page size, and is at least one page and at
    /// most [`MAX_READ_SIZE`]. The layout and the costs still describe the file's own read size.
    /// Format 1 is always read one page at a time.
    ///
    /// ```
    /// # use linprobe_file::{Builder, Reader};
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("empty.lp");
    /// # Builder::create(&path)?.finish()?;
    /// // If every read is slow whatever its size, let only one lookup in a thousand need a second.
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
        Self { read_size: Some(bytes), ..self }
    }

    /// The file's shape, from its header.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// Returns the value of `key`, or its first value if it has several.
    #[inline]
    pub fn get(&self, key: &[u8]) -> Result<Option<Cow<'_, [u8]>>, Error> {
        self.get_hashed(key, self.hash(key))
    }

    /// Returns all the values of `key`, in the order in which they were added.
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

    /// Internal to linprobe. Returns what [`get`](Self::get) would, if that takes no read.
    #[doc(hidden)]
    #[inline]
    pub fn get_if_cached(&self, key: &[u8]) -> Option<Option<Cow<'_, [u8]>>> {
        // Any read from this source fails at once.
        const NOTHING: &&[u8] = &[].as_slice();
        let hash = self.hash(key);
        match self.get_quickly(key, hash) {
            Quick::Answer(answer) => Some(answer),
            Quick::NotCached => None,
            Quick::NeedsCursor if self.source.as_bytes().is_some() => {
                self.table.get(&self.source, key, hash).ok()
            }
            Quick::NeedsCursor => self.table.get(NOTHING, key, hash).ok(),
        }
    }

    #[inline]
    pub(super) fn hash(&self, key: &[u8]) -> u64 {
        coding::hash(key, self.seed)
    }

    #[inline(always)]
    pub(super) fn get_hashed(&self, key: &[u8], hash: u64) -> Result<Option<Cow<'_, [u8]>>, Error> {
        match self.get_quickly(key, hash) {
            Quick::Answer(answer) => Ok(answer),
            Quick::NotCached | Quick::NeedsCursor => self.table.get(&self.source, key, hash),
        }
    }

    #[inline(always)]
    fn get_quickly(&self, key: &[u8], hash: u64) -> Quick<'_> {
        match (&self.table, self.source.as_bytes()) {
            (Table::V2(table), Some(file)) => table.get_from_memory(file, key, hash),
            (Table::V2(table), None) => table.get_from_cache(key, hash),
            (Table::V1(_), _) => Quick::NeedsCursor,
        }
    }

    /// Checks every byte against its checksum and the format, and checks that a lookup can find
    /// every key.
    pub fn verify(&self) -> Result<(), Error> {
        self.verify_with_progress(drop)
    }

    /// Like [`verify`](Self::verify), and calls `progress` with the share that is done, from 0 to
    /// 1.
    pub fn verify_with_progress(&self, progress: impl FnMut(f64)) -> Result<(), Error> {
        match &self.table {
            Table::V1(table) => {
                let verified = table.walk(&self.source, WINDOW_LEN).verify(progress);
                verified.map_err(|error| error.or_change_of(&self.source))
            }
            Table::V2(_) => self.measured_costs_with_progress(progress).map(drop),
        }
    }

    /// Scans the file and counts the exact cost of looking up every stored key, and every hash that
    /// an absent key could have. In format 1, misses are estimated from a fixed sample of 100,000
    /// absent keys.
    pub fn measured_costs(&self) -> Result<PageCosts, Error> {
        self.measured_costs_with_progress(drop)
    }

    /// Like [`measured_costs`](Self::measured_costs), and calls `progress` with the share that is
    /// done, from 0 to 1.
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
