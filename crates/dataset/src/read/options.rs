//! The settings for opening a data set.

use std::{fmt, time::Duration};

use crate::storage::{Access, Hook, Opener};

/// The settings for [opening](Self::open) a data set.
///
/// ```
/// use std::time::Duration;
///
/// # let folder = tempfile::tempdir()?;
/// # linprobe_dataset::Writer::open(folder.path())?.build()?.commit()?;
/// let options = linprobe_dataset::Options::new().refresh_every(Duration::from_secs(60));
/// assert_eq!(options.open(folder.path())?.version().number(), 1);
/// # Ok::<(), linprobe_dataset::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Options {
    pub(super) access: Access,
    pub(super) limits: Limits,
    pub(super) version: Option<u64>,
    pub(super) interval: Option<Duration>,
}

/// The bytes that a reader may hold.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Limits {
    pub cache: u64,
    pub filters: u64,
}

impl Options {
    /// Returns the default settings.
    pub fn new() -> Self {
        let limits = Limits { cache: linprobe_file::DEFAULT_CACHE_SIZE, filters: u64::MAX };
        Self { access: Access::default(), limits, version: None, interval: None }
    }

    /// Opens the version with this number instead of the newest.
    pub fn version(self, number: u64) -> Self {
        Self { version: Some(number), ..self }
    }

    /// Makes a background thread [refresh](crate::Dataset::refresh) the data set at this interval.
    pub fn refresh_every(self, interval: Duration) -> Self {
        Self { interval: Some(interval), ..self }
    }

    /// Sets the total size in bytes of the files' caches of verified pages. The default is 64 MiB,
    /// and 0 turns them off.
    pub fn cache_size(mut self, bytes: u64) -> Self {
        self.limits.cache = bytes;
        self
    }

    /// Sets the endpoint, credentials, headers and timeouts for a URL.
    #[cfg(feature = "remote")]
    pub fn remote(mut self, options: linprobe_remote::Options) -> Self {
        self.access.remote = options;
        self
    }

    /// Internal to linprobe. A delta whose filters do not fit is searched for every key.
    #[doc(hidden)]
    pub fn filter_memory(mut self, bytes: u64) -> Self {
        self.limits.filters = bytes;
        self
    }

    /// Internal to linprobe. It replaces `Reader::open`.
    #[doc(hidden)]
    pub fn opener(mut self, opener: Opener) -> Self {
        self.access.opener = Some(opener);
        self
    }

    /// Internal, for tests.
    #[doc(hidden)]
    pub fn hook(mut self, hook: Hook) -> Self {
        self.access.hook = Some(hook);
        self
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("version", &self.version)
            .field("interval", &self.interval)
            .field("cache_size", &self.limits.cache)
            .finish_non_exhaustive()
    }
}
