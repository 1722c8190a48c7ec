//! An open file, and its lookups.

use std::{collections::VecDeque, fmt, iter, ops::Range, sync::Arc};

use linprobe_file::{Layout, Reader};

use crate::{
    Error, Options, Stream,
    location::Location,
    pinned::Pinned,
    replay::Pieces,
    runtime::{Runtime, Task, wait},
    store::Object,
};

/// A request of up to this many bytes takes about as long as one of a page.
const CHEAP_READ: u64 = 48 << 10;

/// The share of lookups that may need a second read where a longer first one is cheap, and where
/// it is not.
const SHARE_IF_CHEAP: f64 = 0.001;
const SHARE_AT_MOST: f64 = 0.005;

/// Lookups that are started for each request under way, so that one slow reply idles no connection.
const STARTED_PER_REQUEST: usize = 3;

/// A hash file at an `http://`, `https://` or `s3://` URL. It can be shared between threads.
///
/// Each lookup is blocking, or has `_async` in its name. Both kinds run on a thread of the file's
/// own, so the futures work under any executor, and dropping one cancels its requests. Nothing is
/// cached. See [the crate](crate) for an example.
pub struct RemoteFile {
    lookups: Arc<Lookups>,
    runtime: Arc<Runtime>,
    /// The header and the dictionary.
    opening: Pieces,
    location: Location,
    options: Options,
}

struct Lookups {
    pinned: Arc<Pinned>,
    reader: Reader<Pieces>,
}

impl Options {
    /// Opens the file at `url`, in one request and one more for a dictionary.
    pub fn open(&self, url: &str) -> Result<RemoteFile, Error> {
        wait(self.open_async(url))
    }

    /// [`open`](Self::open) without blocking.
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
        let (lookups, opening) = runtime.spawn(Lookups::open(object, is_fresh)).await?;
        Ok(Self { lookups: Arc::new(lookups), runtime, opening, location, options })
    }

    /// Opens what the URL has now, as is needed after [`Error::Replaced`] and in a forked process.
    pub fn reopen(&self) -> Result<Self, Error> {
        wait(self.reopen_async())
    }

    /// [`reopen`](Self::reopen) without blocking.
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

    /// The value of `key`, or the first if it has several.
    pub fn get(&self, key: &[u8]) -> Result<Option<Vec<u8>>, Error> {
        wait(self.get_async(key))
    }

    /// [`get`](Self::get) without blocking.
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
        Ok(self.start(key, false).await?.pop())
    }

    /// Every value of `key`, in the order in which they were added.
    pub fn get_all(&self, key: &[u8]) -> Result<Vec<Vec<u8>>, Error> {
        wait(self.get_all_async(key))
    }

    /// [`get_all`](Self::get_all) without blocking.
    pub async fn get_all_async(&self, key: &[u8]) -> Result<Vec<Vec<u8>>, Error> {
        self.start(key, true).await
    }

    /// What [`get`](Self::get) gives for each of `keys`, in order, with
    /// [many requests](Options::requests) under way. It takes some keys ahead of its answers.
    pub fn get_batch(
        &self,
        keys: impl IntoIterator<Item: AsRef<[u8]>>,
    ) -> impl Iterator<Item = Result<Option<Vec<u8>>, Error>> {
        self.in_order(keys, false).map(|task| Ok(wait(task)?.pop()))
    }

    /// The same for [`get_all`](Self::get_all).
    pub fn get_all_batch(
        &self,
        keys: impl IntoIterator<Item: AsRef<[u8]>>,
    ) -> impl Iterator<Item = Result<Vec<Vec<u8>>, Error>> {
        self.in_order(keys, true).map(wait)
    }

    /// All the answers of [`get_batch`](Self::get_batch) or its first error, without blocking.
    pub async fn get_batch_async(
        &self,
        keys: impl IntoIterator<Item: AsRef<[u8]>>,
    ) -> Result<Vec<Option<Vec<u8>>>, Error> {
        let mut values = Vec::new();
        for task in self.in_order(keys, false) {
            values.push(task.await?.pop());
        }
        Ok(values)
    }

    /// The source for a [`Reader`] that goes through the whole file: to iterate, verify or
    /// [merge](linprobe_file::Builder::add_file). `Error::from` gives that reader's errors their
    /// proper form.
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
        Stream::new(pinned, runtime, self.opening.clone(), table(self.layout()))
    }

    fn start(&self, key: &[u8], wants_all: bool) -> Task<Vec<Vec<u8>>> {
        let (lookups, key) = (self.lookups.clone(), key.to_vec());
        self.runtime.spawn(async move { lookups.values(&key, wants_all).await })
    }

    /// Each is under way some time before it is handed out.
    fn in_order(
        &self,
        keys: impl IntoIterator<Item: AsRef<[u8]>>,
        wants_all: bool,
    ) -> impl Iterator<Item = Task<Vec<Vec<u8>>>> {
        let mut unstarted = keys.into_iter().fuse();
        let (mut started, most) = (VecDeque::new(), STARTED_PER_REQUEST * self.options.requests);
        iter::from_fn(move || {
            for key in unstarted.by_ref().take(most - started.len()) {
                started.push_back(self.start(key.as_ref(), wants_all));
            }
            started.pop_front()
        })
    }
}

impl Lookups {
    async fn open(object: Object, is_fresh: bool) -> Result<(Self, Pieces), Error> {
        let header = if is_fresh { object.fresh_header().await? } else { object.header().await? };
        let pinned = Arc::new(Pinned::new(object, header));
        let mut opening = Pieces::none_of(pinned.header.size.unwrap_or_default());
        opening.add(0, pinned.header.bytes.clone());
        let opened = opening.complete(|it| Reader::new(it.clone()), |it| pinned.read(it)).await;
        let reader = pinned.explain(opened).await?;
        let bytes = read_size(reader.layout());
        Ok((Self { reader: reader.with_read_size(bytes), pinned }, opening))
    }

    async fn values(&self, key: &[u8], wants_all: bool) -> Result<Vec<Vec<u8>>, Error> {
        let layout = self.reader.layout();
        let find = |pieces: &Pieces| self.reader.values_from(pieces, key, wants_all);
        // The reader of format 1 asks for a page at a time.
        let fetch = |Range { start, end }| {
            let least = if table(layout).contains(&start) { read_size(layout) } else { 0 };
            self.pinned.read(start..end.max(start + least).min(layout.file_size()))
        };
        self.pinned.explain(Pieces::none_of(layout.file_size()).complete(find, fetch).await).await
    }
}

/// In whole pages. The header of format 1 has no distribution to choose from.
fn read_size(layout: &Layout) -> u64 {
    let cheap = CHEAP_READ - CHEAP_READ % layout.page_size();
    match layout.format_version() {
        1 => cheap.max(3 * layout.page_size()),
        _ => {
            layout.read_size_for(SHARE_IF_CHEAP).min(cheap).max(layout.read_size_for(SHARE_AT_MOST))
        }
    }
}

/// Both formats end with their table.
fn table(layout: &Layout) -> Range<u64> {
    let length = (layout.buckets() + layout.spare_buckets()) * layout.page_size();
    layout.file_size() - length..layout.file_size()
}

impl fmt::Debug for RemoteFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RemoteFile").field("layout", self.layout()).finish_non_exhaustive()
    }
}
