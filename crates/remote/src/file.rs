//! An open remote file, and its blocking and `async` lookups.

use std::{fmt, sync::Arc};

use bytes::Bytes;
use linprobe_file::{Layout, ValueList, Wanted};

use crate::{
    Error, Options, Stream,
    location::Location,
    lookup::{self, Gate, Lookups},
    pinned::Pinned,
    replay::Pieces,
    runtime::{Runtime, Task, wait},
    store::Object,
};

/// A hash file at an `http://`, `https://` or `s3://` URL. It can be shared between threads.
///
/// A method blocks unless its name ends in `_async`. Requests run on a thread that the file owns, so
/// the futures work under any executor, and dropping a future cancels its requests. Verified pages
/// are kept in a [cache](Options::cache_size). See [the crate](crate) for an example.
pub struct RemoteFile {
    lookups: Arc<Lookups>,
    runtime: Arc<Runtime>,
    /// The header and the dictionary.
    opening: Pieces,
    location: Location,
    options: Options,
}

impl Options {
    /// Opens the file at `url`. This makes one request, or two if the file has a compression dictionary.
    pub fn open(&self, url: &str) -> Result<RemoteFile, Error> {
        wait(self.open_async(url))
    }

    /// The `async` form of [`open`](Self::open).
    pub async fn open_async(&self, url: &str) -> Result<RemoteFile, Error> {
        RemoteFile::at(Location::parse(url)?, self.clone(), false).await
    }
}

impl RemoteFile {
    /// [Opens](Options::open) the file at `url` with the default options.
    pub fn open(url: &str) -> Result<Self, Error> {
        Options::new().open(url)
    }

    async fn at(location: Location, options: Options, is_fresh: bool) -> Result<Self, Error> {
        let (object, runtime) = (Object::new(&location, &options)?, Arc::new(Runtime::start()?));
        runtime.keep(object.clone());
        let (cache_size, gate) = (options.cache_size, Gate::new(options.requests));
        let open = async move {
            let header = if is_fresh { object.fresh_header().await } else { object.header().await };
            Lookups::open(object, (header?, Bytes::new()), cache_size, gate).await
        };
        let (lookups, opening) = runtime.spawn(open).await?;
        Ok(Self { lookups: Arc::new(lookups), runtime, opening, location, options })
    }

    /// Opens the file that is now at the URL, with the same options. Call it after [`Error::Replaced`],
    /// and in a forked process.
    pub fn reopen(&self) -> Result<Self, Error> {
        wait(self.reopen_async())
    }

    /// The `async` form of [`reopen`](Self::reopen).
    pub async fn reopen_async(&self) -> Result<Self, Error> {
        Self::at(self.location.clone(), self.options.clone(), true).await
    }

    /// Returns whether the file at the URL has been replaced or deleted since it was opened. This
    /// makes one request. Uploading the same bytes again does not count as a replacement.
    ///
    /// ```
    /// use linprobe_remote::{Error, RemoteFile};
    ///
    /// fn refresh(file: &mut RemoteFile) -> Result<(), Error> {
    ///     if file.is_stale()? {
    ///         *file = file.reopen()?;
    ///     }
    ///     Ok(())
    /// }
    /// ```
    pub fn is_stale(&self) -> Result<bool, Error> {
        wait(self.is_stale_async())
    }

    /// The `async` form of [`is_stale`](Self::is_stale).
    pub async fn is_stale_async(&self) -> Result<bool, Error> {
        let pinned = self.lookups.pinned.clone();
        self.runtime.spawn(async move { pinned.is_stale().await }).await
    }

    pub(crate) fn pinned(&self) -> &Pinned {
        &self.lookups.pinned
    }

    /// The file's shape.
    pub fn layout(&self) -> &Layout {
        self.lookups.reader.layout()
    }

    /// Returns the value of `key`, or its first value if it has several.
    pub fn get(&self, key: &[u8]) -> Result<Option<Vec<u8>>, Error> {
        wait(self.get_async(key))
    }

    /// The `async` form of [`get`](Self::get).
    ///
    /// ```
    /// use linprobe_remote::{Error, Options};
    ///
    /// async fn has_both(url: &str, one: &[u8], other: &[u8]) -> Result<bool, Error> {
    ///     let file = Options::new().open_async(url).await?;
    ///     Ok(file.get_async(one).await?.is_some() && file.get_async(other).await?.is_some())
    /// }
    /// ```
    pub async fn get_async(&self, key: &[u8]) -> Result<Option<Vec<u8>>, Error> {
        match self.get_if_cached(key) {
            Some(value) => Ok(value),
            None => self.lookups.first_value(self.start(key, Wanted::FirstValue).await?),
        }
    }

    /// Internal to linprobe. Returns what [`get`](Self::get) would, if that takes no request.
    #[doc(hidden)]
    pub fn get_if_cached(&self, key: &[u8]) -> Option<Option<Vec<u8>>> {
        Some(self.lookups.reader.get_if_cached(key)?.map(Vec::from))
    }

    /// Returns all the values of `key`, in the order in which they were added.
    pub fn get_all(&self, key: &[u8]) -> Result<Vec<Vec<u8>>, Error> {
        wait(self.get_all_async(key))
    }

    /// The `async` form of [`get_all`](Self::get_all).
    pub async fn get_all_async(&self, key: &[u8]) -> Result<Vec<Vec<u8>>, Error> {
        self.all_values(self.start(key, Wanted::AllValues).await?)
    }

    /// Looks up each of `keys` with [many requests](Options::requests) in flight, and yields the results
    /// of [`get`](Self::get) in the same order.
    ///
    /// It reads ahead in `keys`, and holds at most 32 MiB of long values that you have not yet taken.
    /// Keys that need the same page share one request.
    pub fn get_batch(
        &self,
        keys: impl IntoIterator<Item: AsRef<[u8]>>,
    ) -> impl Iterator<Item = Result<Option<Vec<u8>>, Error>> {
        self.in_order(keys, Wanted::FirstValue).map(|task| self.lookups.first_value(wait(task)?))
    }

    /// Like [`get_batch`](Self::get_batch), but yields all the values of each key.
    pub fn get_all_batch(
        &self,
        keys: impl IntoIterator<Item: AsRef<[u8]>>,
    ) -> impl Iterator<Item = Result<Vec<Vec<u8>>, Error>> {
        self.in_order(keys, Wanted::AllValues).map(|task| self.all_values(wait(task)?))
    }

    /// Internal to linprobe. Finds the values of each key, but leaves a long list unread.
    #[doc(hidden)]
    pub fn value_lists(
        &self,
        keys: impl IntoIterator<Item: AsRef<[u8]>>,
    ) -> impl Iterator<Item = Result<Option<ValueList>, Error>> {
        self.in_order(keys, Wanted::ShortList).map(wait)
    }

    /// Internal to linprobe. Calls `take` on each value of `list`, in bounded memory.
    #[doc(hidden)]
    pub fn for_each_value(
        &self,
        list: &mut ValueList,
        take: impl FnMut(&[u8]) -> Result<(), linprobe_file::Error>,
    ) -> Result<(), Error> {
        Ok(self.lookups.reader.for_each_value(list, &self.stream(), take)?)
    }

    /// The `async` form of [`get_batch`](Self::get_batch). It returns all the results, or the first error.
    pub async fn get_batch_async(
        &self,
        keys: impl IntoIterator<Item: AsRef<[u8]>>,
    ) -> Result<Vec<Option<Vec<u8>>>, Error> {
        let mut values = Vec::new();
        for task in self.in_order(keys, Wanted::FirstValue) {
            values.push(self.lookups.first_value(task.await?)?);
        }
        Ok(values)
    }

    /// Returns a source for a [`Reader`](linprobe_file::Reader) that goes through the whole file, to
    /// iterate, verify or [merge](linprobe_file::Builder::add_file) it. Convert that reader's errors
    /// with `Error::from` to recover their variants.
    ///
    /// ```
    /// use linprobe_file::Reader;
    /// use linprobe_remote::{Error, RemoteFile};
    ///
    /// fn longest_value(file: &RemoteFile) -> Result<usize, Error> {
    ///     let reader = Reader::new(file.stream())?;
    ///     reader.iter().try_fold(0, |longest, record| Ok(longest.max(record?.1.len())))
    /// }
    /// ```
    pub fn stream(&self) -> Stream {
        let (pinned, runtime) = (self.lookups.pinned.clone(), self.runtime.clone());
        Stream::new(pinned, runtime, self.opening.clone(), lookup::table(self.layout()))
    }

    fn start(&self, key: &[u8], wanted: Wanted) -> Task<Option<ValueList>> {
        let (lookups, key) = (self.lookups.clone(), key.to_vec());
        self.runtime.spawn(async move { lookups.find(&key, wanted, None).await })
    }

    fn in_order(
        &self,
        keys: impl IntoIterator<Item: AsRef<[u8]>>,
        wanted: Wanted,
    ) -> impl Iterator<Item = Task<Option<ValueList>>> {
        let keys = keys.into_iter().map(|key| (&self.lookups, key));
        lookup::in_order(&self.runtime, keys, wanted, self.options.requests)
    }

    fn all_values(&self, list: Option<ValueList>) -> Result<Vec<Vec<u8>>, Error> {
        let mut values = Vec::new();
        if let Some(mut list) = list {
            self.for_each_value(&mut list, |value| {
                values.push(value.to_vec());
                Ok(())
            })?;
        }
        Ok(values)
    }
}

impl fmt::Debug for RemoteFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RemoteFile").field("layout", self.layout()).finish_non_exhaustive()
    }
}
