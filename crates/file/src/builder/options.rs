//! The settings of a build.

use std::num::NonZero;

use linprobe_model::Cap;

use super::budget::Budget;
use crate::{
    Compression, Error, MAX_READ_SIZE, codec::Encoder, coding::is_page_size,
    compression::ZSTD_LEVELS,
};

const DEFAULT_PAGE_SIZE: u64 = 4096;

/// What to do with a key that is added more than once. See
/// [`Reader::get_all`](crate::Reader::get_all) for an example.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Duplicates {
    /// Fail with [`Error::DuplicateKey`] when the builder is finished.
    #[default]
    Error,
    /// Keep the value that was added first.
    First,
    /// Keep the value that was added last.
    Last,
    /// Keep every value, in the order added. A key's values share one slot, so even a very long
    /// list does not slow down other keys.
    All,
}

/// The settings of a [`Builder`](crate::Builder).
///
/// If you set no page size, read size or budget, the builder chooses them from the records. For
/// records under 100 bytes, a lookup reads one page. For longer records, the file is at most 1.15
/// times their size, and the read size is the smallest, up to 32 KiB, with which 97% of lookups
/// need only one read.
///
/// ```
/// use linprobe_file::BuildOptions;
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("empty.lp");
/// let options = BuildOptions::new().page_size(16_384).hit("p99.9<=2".parse()?);
/// assert_eq!(options.create(&path)?.finish()?.page_size(), 16_384);
/// # Ok::<(), linprobe_file::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[must_use]
pub struct BuildOptions {
    pub(super) page_size: Option<u64>,
    pub(super) read_size: Option<u64>,
    pub(super) compression: Option<Compression>,
    pub(super) memory: u64,
    pub(super) duplicates: Duplicates,
    pub(super) seed: u64,
    pub(super) threads: Option<NonZero<usize>>,
    pub(super) min_records: u64,
    pub(super) budgets: Vec<Cap>,
}

impl Default for BuildOptions {
    fn default() -> Self {
        Self {
            page_size: None,
            read_size: None,
            compression: None,
            memory: 256 << 20,
            duplicates: Duplicates::Error,
            seed: 0,
            threads: None,
            min_records: 0,
            budgets: Vec::new(),
        }
    }
}

impl BuildOptions {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the page size in bytes: a power of two from 512 to 65,536. The default is 4096, or the
    /// read size if that is smaller. If you set this and no read size, a lookup reads one page at a
    /// time.
    pub fn page_size(self, bytes: u64) -> Self {
        Self { page_size: Some(bytes), ..self }
    }

    /// Sets how many bytes a lookup reads at once: a multiple of the page size, up to 1 MiB. Longer
    /// reads allow a fuller and so smaller file, and keep longer records from spilling to the heap.
    pub fn read_size(self, bytes: u64) -> Self {
        Self { read_size: Some(bytes), ..self }
    }

    /// Sets how values are compressed. The default is the compression of the first file that is
    /// [added](crate::Builder::add_file), or none.
    pub fn compression(self, compression: Compression) -> Self {
        Self { compression: Some(compression), ..self }
    }

    /// Limits the builder's memory, in bytes. The minimum is 1 MiB and the default 256 MiB. Records
    /// that do not fit go to temporary files in the output's folder. The limit does not affect the
    /// result.
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: bytes, ..self }
    }

    /// Sets what to do with a repeated key. By default it is an error.
    pub fn duplicates(self, duplicates: Duplicates) -> Self {
        Self { duplicates, ..self }
    }

    /// Sets the first seed to try for the hash function, which is 0 by default. Choose a secret
    /// seed if the keys come from someone who might want to make the file slow.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Makes the build fail with [`Error::TooFewRecords`] if the file would have fewer than `count`
    /// records, after repeated and removed keys are left out. Use it so that a truncated input cannot
    /// replace a good file.
    pub fn min_records(self, count: u64) -> Self {
        Self { min_records: count, ..self }
    }

    /// Internal to linprobe. Compresses as on a machine with this many cores.
    #[doc(hidden)]
    pub fn cores(self, count: usize) -> Self {
        Self { threads: NonZero::new(count), ..self }
    }

    /// Adds a limit on how many reads of the table a hit makes, such as `mean<=1.1` or `p99<=2`.
    /// The builder checks the limit against the file's actual keys.
    ///
    /// By default, the mean is limited to 1.03 for both hits and misses. If you set a limit and no
    /// read size, a lookup reads one page at a time.
    pub fn hit(mut self, cap: Cap) -> Self {
        self.budgets.push(cap);
        self
    }

    pub(super) fn page_len(&self) -> u64 {
        let small_read = self.read_size.filter(|&it| it < DEFAULT_PAGE_SIZE && is_page_size(it));
        self.page_size.or(small_read).unwrap_or(DEFAULT_PAGE_SIZE)
    }

    /// Whether the layout is left to the builder.
    pub(super) fn is_automatic(&self) -> bool {
        self.page_size.is_none() && self.read_size.is_none() && self.budgets.is_empty()
    }

    /// Internal to linprobe. Fails if a build with these options would refuse them.
    #[doc(hidden)]
    pub fn validate(&self) -> Result<(), Error> {
        self.check()?;
        Budget::new(&self.budgets)?.check()
    }

    /// All but the budgets.
    pub(super) fn check(&self) -> Result<(), Error> {
        let page = self.page_len();
        if !is_page_size(page) {
            let domain = "a power of two from 512 to 65536";
            return Err(Error::out_of_domain("the page size", page, domain));
        }
        if let Some(read) = self.read_size
            && !(read.is_multiple_of(page) && (page..=MAX_READ_SIZE).contains(&read))
        {
            let domain =
                format!("a multiple of the page size ({page} bytes), up to {MAX_READ_SIZE}");
            return Err(Error::out_of_domain("the read size", read, domain));
        }
        if self.memory < 1 << 20 {
            return Err(Error::out_of_domain("the memory", self.memory, "at least 1048576 bytes"));
        }
        match self.compression {
            Some(Compression::Zstd(level)) if ZSTD_LEVELS.contains(&level) => {
                Encoder::new(level, &[]).map(drop)
            }
            Some(Compression::None) | None => Ok(()),
            Some(other) => Err(Compression::refusal(other)),
        }
    }
}
