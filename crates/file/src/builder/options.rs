//! How a file is to be built.

use std::path::Path;

use linprobe_model::Cap;

use super::{Builder, plan};
use crate::{Error, format::is_page_size};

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

/// The settings of a [`Builder`].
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
    pub(super) page_size: u64,
    pub(super) memory: u64,
    pub(super) duplicates: Duplicates,
    pub(super) seed: u64,
    pub(super) budgets: Vec<Cap>,
}

impl Default for BuildOptions {
    fn default() -> Self {
        Self {
            page_size: 4096,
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

    /// The bytes in a page: a power of two from 512 to 65,536, and 4096 by default.
    pub fn page_size(self, bytes: u64) -> Self {
        Self { page_size: bytes, ..self }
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

    /// Adds a cap on the bucket pages that a hit reads. With none, their mean is at most 1.03.
    pub fn hit(mut self, cap: Cap) -> Self {
        self.budgets.push(cap);
        self
    }

    /// Starts a file that will replace any at `path`. Fails at once if a setting is invalid or
    /// the folder cannot be written to.
    pub fn create(self, path: impl AsRef<Path>) -> Result<Builder, Error> {
        let invalid = |name, value: u64, domain: &str| {
            Err(Error::OutOfDomain { name, value: value.to_string(), domain: domain.to_owned() })
        };
        if !is_page_size(self.page_size) {
            return invalid("the page size", self.page_size, "a power of two from 512 to 65536");
        }
        if self.memory < 1 << 20 {
            return invalid("the memory", self.memory, "at least 1048576 bytes");
        }
        if !self.budgets.is_empty() {
            // A budget that two keys cannot meet is better refused before the input is read.
            plan::table(&self.budgets, 1, 2)?;
        }
        Builder::new(self, path.as_ref())
    }
}
