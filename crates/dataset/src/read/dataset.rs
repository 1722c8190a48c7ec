//! An open data set, which can move from one version to the next while it serves lookups.

use std::{
    ffi::OsStr,
    fmt,
    sync::{
        Arc, Weak,
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    thread,
    time::Duration,
};

use arc_swap::{ArcSwap, ArcSwapOption};
use pollster::block_on;

use super::{
    options::{Limits, Options},
    snapshot::Snapshot,
};
use crate::{Error, Version, storage::Storage};

/// An open data set, in a folder or at an `http://`, `https://` or `s3://` URL. It can be shared
/// between threads, and never writes.
///
/// It keeps the filters of its version's deltas in memory, and opens other files as it needs them.
/// See [the crate](crate) for an example.
pub struct Dataset {
    shared: Arc<Shared>,
    /// The thread that refreshes ends when this is dropped.
    _refresher: Option<Sender<()>>,
}

struct Shared {
    current: ArcSwap<Snapshot>,
    refresh_error: ArcSwapOption<String>,
    limits: Limits,
}

impl Options {
    /// Opens the data set at a path or a URL. This reads its manifest, and then its filters.
    pub fn open(&self, location: impl AsRef<OsStr>) -> Result<Dataset, Error> {
        block_on(self.open_in(Storage::new(location.as_ref(), &self.access)?))
    }

    /// The `async` form of [`open`](Self::open).
    pub async fn open_async(&self, location: impl AsRef<OsStr>) -> Result<Dataset, Error> {
        let (options, storage) = (self.clone(), Storage::new(location.as_ref(), &self.access)?);
        match storage.remote() {
            Some(_) => self.open_in(storage).await,
            None => blocking::unblock(move || block_on(options.open_in(storage))).await,
        }
    }

    async fn open_in(&self, storage: Storage) -> Result<Dataset, Error> {
        if self.interval.is_some_and(|interval| interval.is_zero()) {
            return Err(Error::invalid("the interval between refreshes must be above 0"));
        }
        let mut manifest = storage.newest().await?;
        if let Some(version) = self.version {
            manifest = storage.find(&manifest, version).await?;
        }
        let snapshot = Snapshot::new(storage.into(), manifest, self.limits.cache, None);
        snapshot.load_filters(self.limits).await?;
        let current = ArcSwap::from_pointee(snapshot);
        let shared = Arc::new(Shared { current, refresh_error: None.into(), limits: self.limits });
        let refresher = self.interval.map(|interval| {
            let (shared, (sender, dropped)) = (Arc::downgrade(&shared), mpsc::channel());
            let thread = thread::Builder::new().name("linprobe-refresh".into());
            thread.spawn(move || keep_refreshing(&shared, interval, &dropped)).map(|_| sender)
        });
        Ok(Dataset { shared, _refresher: refresher.transpose()? })
    }
}

fn keep_refreshing(shared: &Weak<Shared>, interval: Duration, dropped: &Receiver<()>) {
    while dropped.recv_timeout(interval) == Err(RecvTimeoutError::Timeout)
        && let Some(shared) = shared.upgrade()
    {
        // The error is kept for `refresh_error`.
        drop(block_on(shared.refresh()));
    }
}

impl Shared {
    async fn refresh(&self) -> Result<bool, Error> {
        let result = self.move_to_newest().await;
        self.refresh_error.store(result.as_ref().err().map(|error| error.to_string().into()));
        result
    }

    async fn move_to_newest(&self) -> Result<bool, Error> {
        loop {
            let old = self.current.load_full();
            let (storage, own) = (&old.0.storage, old.manifest());
            let newest = storage.newest().await?;
            // A cache may still serve an older manifest, and a reader must never go back.
            let is_older = newest.dataset == own.dataset && newest.number() < own.number();
            if is_older || newest.commit == own.commit {
                return Ok(false);
            }
            let new = Snapshot::new(storage.clone(), newest, self.limits.cache, Some(&old));
            new.load_filters(self.limits).await?;
            if Arc::ptr_eq(&self.current.compare_and_swap(&old, Arc::new(new)), &old) {
                return Ok(true);
            }
        }
    }
}

impl Dataset {
    /// [Opens](Options::open) the newest version with the default options.
    pub fn open(location: impl AsRef<OsStr>) -> Result<Self, Error> {
        Options::new().open(location)
    }

    /// The version that lookups see now.
    pub fn snapshot(&self) -> Snapshot {
        Snapshot::clone(&self.shared.current.load())
    }

    /// Internal to linprobe. Whether lookups still see `snapshot`.
    #[doc(hidden)]
    #[inline]
    pub fn is_at(&self, snapshot: &Snapshot) -> bool {
        Arc::ptr_eq(&self.shared.current.load().0, &snapshot.0)
    }

    /// Describes the version that lookups see now.
    pub fn version(&self) -> Version {
        self.shared.current.load().version()
    }

    /// Returns the value of `key`.
    pub fn get(&self, key: &[u8]) -> Result<Option<Vec<u8>>, Error> {
        self.shared.current.load().get(key)
    }

    /// The `async` form of [`get`](Self::get).
    pub async fn get_async(&self, key: &[u8]) -> Result<Option<Vec<u8>>, Error> {
        self.snapshot().get_async(key).await
    }

    /// Returns the value of each of `keys`, all from one version. At a URL, the requests are concurrent.
    pub fn get_batch(
        &self,
        keys: impl IntoIterator<Item: AsRef<[u8]>>,
    ) -> Result<Vec<Option<Vec<u8>>>, Error> {
        self.snapshot().get_batch(keys)
    }

    /// The `async` form of [`get_batch`](Self::get_batch).
    pub async fn get_batch_async(
        &self,
        keys: impl IntoIterator<Item: AsRef<[u8]>>,
    ) -> Result<Vec<Option<Vec<u8>>>, Error> {
        self.snapshot().get_batch_async(keys).await
    }

    /// Moves to the newest version, and returns whether that is a different one.
    ///
    /// It reads the manifest and any new filters. Lookups go on meanwhile, and the files that both
    /// versions have keep their caches. After an error, the data set stays on its version.
    pub fn refresh(&self) -> Result<bool, Error> {
        block_on(self.shared.refresh())
    }

    /// The `async` form of [`refresh`](Self::refresh).
    pub async fn refresh_async(&self) -> Result<bool, Error> {
        if self.snapshot().0.storage.remote().is_some() {
            return self.shared.refresh().await;
        }
        let shared = self.shared.clone();
        blocking::unblock(move || block_on(shared.refresh())).await
    }

    /// Why the latest refresh failed, or `None` if it succeeded. Use it to monitor
    /// [automatic refreshes](Options::refresh_every).
    pub fn refresh_error(&self) -> Option<String> {
        self.shared.refresh_error.load().as_deref().cloned()
    }
}

impl fmt::Debug for Dataset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Dataset").field(&self.version()).finish()
    }
}
