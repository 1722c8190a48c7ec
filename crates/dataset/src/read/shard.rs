//! One hash file of a layer. It is opened when it is first needed, and shared between versions.

use std::{borrow::Cow, sync::OnceLock};

use futures_util::lock::Mutex;
use xxhash_rust::xxh3::xxh3_64;

use crate::{
    Error,
    filter::Filter,
    manifest::{DELETION, NEW_VALUE, ShardFile},
    storage::{HashFile, Storage},
};

/// What a layer says about a key. `None` leaves the answer to older layers.
pub type Verdict<'a> = Option<Option<Cow<'a, [u8]>>>;

pub struct Shard {
    filter: OnceLock<Filter>,
    pub entry: ShardFile,
    cache_size: u64,
    file: OnceLock<Box<HashFile>>,
    /// Makes concurrent lookups at a URL share one opening.
    opening: Mutex<()>,
}

impl Shard {
    pub fn new(entry: ShardFile, cache_size: u64) -> Self {
        Self {
            entry,
            cache_size,
            filter: OnceLock::new(),
            file: OnceLock::new(),
            opening: Mutex::new(()),
        }
    }

    #[inline]
    pub fn filter(&self) -> Option<&Filter> {
        self.filter.get()
    }

    #[inline]
    pub fn may_hold(&self, hash: u64) -> bool {
        self.filter().is_none_or(|filter| filter.admits(hash))
    }

    pub async fn load_filter(&self, storage: &Storage) -> Result<(), Error> {
        if self.filter().is_none()
            && let Some(filter) = self.read_filter(storage).await?
        {
            self.filter.get_or_init(|| filter);
        }
        Ok(())
    }

    pub async fn read_filter(&self, storage: &Storage) -> Result<Option<Filter>, Error> {
        let Some(expected) = self.entry.filter else { return Ok(None) };
        let name = self.entry.id.filter();
        let bytes =
            storage.read(&name, expected.size).await?.ok_or_else(|| Error::missing(&name))?.bytes;
        if xxh3_64(&bytes) != expected.checksum.0 {
            return Err(Error::damaged(&name, "its checksum does not match"));
        }
        Filter::parse(&bytes)
            .map(Some)
            .ok_or_else(|| Error::damaged(&name, "it is not a valid filter"))
    }

    #[inline]
    pub fn if_open(&self) -> Option<&HashFile> {
        self.file.get().map(|file| &**file)
    }

    pub async fn open(&self, storage: &Storage) -> Result<&HashFile, Error> {
        // Opening a local file twice costs little, and a lock could be left held by a fork.
        let _turn = match storage.remote() {
            Some(_) if self.if_open().is_none() => Some(self.opening.lock().await),
            _ => None,
        };
        if let Some(file) = self.if_open() {
            return Ok(file);
        }
        let file = storage.open(&self.entry, self.cache_size).await?;
        Ok(self.file.get_or_init(|| file.into()))
    }

    /// Interprets the result of looking up a key in this file.
    #[inline]
    pub fn verdict<'a>(
        &self,
        found: Result<Option<Cow<'a, [u8]>>, linprobe_file::Error>,
    ) -> Result<Verdict<'a>, Error> {
        match found.map_err(|error| self.failure(error))? {
            Some(stored) if self.entry.filter.is_some() => self.untagged(stored).map(Some),
            found => Ok(found.map(Some)),
        }
    }

    /// The value that a delta has `stored`, or `None` for a deletion.
    pub fn untagged<'a>(&self, stored: Cow<'a, [u8]>) -> Result<Option<Cow<'a, [u8]>>, Error> {
        match stored {
            Cow::Borrowed([NEW_VALUE, value @ ..]) => Ok(Some(value.into())),
            Cow::Owned(mut bytes) if bytes.first() == Some(&NEW_VALUE) => {
                bytes.remove(0);
                Ok(Some(bytes.into()))
            }
            _ if *stored == [DELETION] => Ok(None),
            _ => Err(self.damage("a value has no valid tag")),
        }
    }

    pub fn failure(&self, error: linprobe_file::Error) -> Error {
        Error::reading(&self.entry.id.hash_file(), error)
    }

    pub fn damage(&self, cause: &str) -> Error {
        Error::damaged(&self.entry.id.hash_file(), cause)
    }

    /// Calls `take` on each key and its stored value. The file does not stay open.
    pub fn for_each(
        &self,
        storage: &Storage,
        mut take: impl FnMut(&[u8], &[u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut opened = None;
        let file = match self.if_open() {
            Some(file) => file,
            None => opened.insert(pollster::block_on(storage.open(&self.entry, 0))?),
        };
        for record in &file.walker().map_err(|error| self.failure(error))? {
            let (key, value) = record.map_err(|error| self.failure(error))?;
            take(&key, &value)?;
        }
        Ok(())
    }
}
