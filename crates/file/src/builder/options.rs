//! How a file is to be built.

use linprobe_model::Cap;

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
    /// Fail with [`Error::DuplicateKey`], on finishing.
    #[default]
    Error,
    /// Keep the value that was added first.
    First,
    /// Keep the value that was added last.
    Last,
    /// Keep every value, in the order added. A key's values share one slot, so however many they
    /// are, they make no other key slower.
    All,
}

/// The settings of a [`Builder`](crate::Builder).
///
/// With no page size, read size or budget, it chooses them from the records. Those of under 100
/// bytes get reads of one page. Longer ones get a file of at most 1.15 times their bytes, and the
/// least read, up to 32 KiB, that 97% of lookups need only one of.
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
            budgets: Vec::new(),
        }
    }
}

impl BuildOptions {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// The bytes in a page: a power of two from 512 to 65,536. By default it is 4096, or the read
    /// size if that is less. Without a read size, it also means reads of one page.
    pub fn page_size(self, bytes: u64) -> Self {
        Self { page_size: Some(bytes), ..self }
    }

    /// The bytes that a lookup reads at once: a whole number of pages, up to 1 MiB. A longer read
    /// lets the file be fuller, and keeps longer records from spilling.
    pub fn read_size(self, bytes: u64) -> Self {
        Self { read_size: Some(bytes), ..self }
    }

    /// How the values are stored. By default it is as in the first file that is
    /// [added](crate::Builder::add_file), and otherwise as they are.
    pub fn compression(self, compression: Compression) -> Self {
        Self { compression: Some(compression), ..self }
    }

    /// The most bytes that the builder holds in memory: at least 1 MiB, and 256 MiB by default.
    /// The rest waits in temporary files beside the result, which this does not change.
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: bytes, ..self }
    }

    /// What to do with a repeated key; by default it is an error.
    pub fn duplicates(self, duplicates: Duplicates) -> Self {
        Self { duplicates, ..self }
    }

    /// The first seed that is tried for the keys' hash; 0 by default. Choose a secret one if the
    /// keys come from someone who might want the file to be slow.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Adds a cap on the reads of the table that a hit makes, which the file's own keys will keep
    /// to. With none, their mean is at most 1.03, and so is that of a miss. Without a read size, it
    /// also means reads of one page.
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
            let domain = format!("a whole number of pages of {page} bytes, up to {MAX_READ_SIZE}");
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
