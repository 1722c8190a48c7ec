//! The objects under one URL, which share a thread, a pool of connections and a limit on requests.
//! It is internal to linprobe, for data sets.

#![allow(missing_docs)]

use std::sync::Arc;

use bytes::Bytes;
use futures_util::future;
use linprobe_file::{Layout, Wanted};

use crate::{
    Error, Options, Stream, Upload,
    location::Location,
    lookup::{self, Gate, Lookups},
    replay::Pieces,
    runtime::{Runtime, Task},
    store::{HEADER_LEN, Object},
};

type Lookup<'a> = future::BoxFuture<'a, Result<Option<Vec<u8>>, Error>>;

pub struct Folder {
    root: Object,
    /// The folder's key in its bucket, unless it is on a web server.
    prefix: Option<String>,
    runtime: Arc<Runtime>,
    gate: Arc<Gate>,
    requests: usize,
}

impl Folder {
    /// Makes no request.
    pub fn new(url: &str, options: &Options) -> Result<Self, Error> {
        let location = Location::parse_folder(url)?;
        let (root, runtime) = (Object::new(&location, options)?, Arc::new(Runtime::start()?));
        runtime.keep(root.clone());
        let prefix = if let Location::S3 { key, .. } = location { Some(key) } else { None };
        Ok(Self {
            root,
            prefix,
            runtime,
            gate: Gate::new(options.requests),
            requests: options.requests,
        })
    }

    pub fn is_writable(&self) -> bool {
        self.prefix.is_some()
    }

    fn on<T: Send + 'static, F: Future<Output = Result<T, Error>> + Send + 'static>(
        &self,
        name: &str,
        work: impl FnOnce(Object) -> F,
    ) -> Task<T> {
        match self.root.child(name) {
            Ok(object) => self.runtime.spawn(work(object)),
            Err(error) => Box::pin(future::err(error)),
        }
    }

    /// The bytes of an object and its ETag, or `None` if it does not exist.
    pub fn read(
        &self,
        name: &str,
        longest: u64,
        is_fresh: bool,
    ) -> Task<Option<(Bytes, Option<String>)>> {
        self.on(name, |object| async move { object.read_whole(longest, is_fresh).await })
    }

    pub fn write(&self, name: &str, bytes: Vec<u8>) -> Task<()> {
        self.on(name, |object| async move { object.write(bytes.into()).await })
    }

    /// Writes only if the object has this ETag, or with `None` if it does not exist.
    pub fn write_if(&self, name: &str, bytes: Vec<u8>, tag: Option<String>) -> Task<bool> {
        self.on(name, |object| async move { object.write_if(bytes.into(), tag.as_deref()).await })
    }

    pub fn delete(&self, name: &str) -> Task<()> {
        self.on(name, |object| async move { object.delete().await })
    }

    /// The names and sizes of the objects directly in the subfolder `name`.
    pub fn list(&self, name: &str) -> Task<Vec<(String, u64)>> {
        let key = format!("{}/{name}", self.prefix.as_deref().unwrap_or_default());
        self.on(name, |object| async move { object.list(key.trim_start_matches('/')).await })
    }

    pub fn upload(&self, name: &str) -> Result<Upload, Error> {
        Ok(Upload::in_folder(self.root.child(name)?, self.runtime.clone()))
    }

    /// Opens a hash file in one round trip, given the length of its dictionary.
    pub fn open(&self, name: &str, dictionary_len: u64, cache_size: u64) -> Task<Member> {
        let (gate, runtime) = (self.gate.clone(), self.runtime.clone());
        self.on(name, |object| async move {
            let dictionary =
                object.read(HEADER_LEN..HEADER_LEN.saturating_add(dictionary_len), None);
            let (header, dictionary) = future::try_join(object.header(), dictionary).await?;
            let (lookups, opening) =
                Lookups::open(object, (header, dictionary.bytes), cache_size, gate).await?;
            Ok(Member { lookups: lookups.into(), runtime, opening })
        })
    }

    /// Looks up each key in its file, as [`RemoteFile::get_batch`](crate::RemoteFile::get_batch) does.
    pub fn get_each<'a>(
        &'a self,
        keys: impl Iterator<Item = (&'a Member, &'a [u8])> + Clone + Send + 'a,
    ) -> Box<dyn Iterator<Item = Lookup<'a>> + Send + 'a> {
        let started = keys.clone().map(|(file, key)| (&file.lookups, key));
        let tasks = lookup::in_order(&self.runtime, started, Wanted::FirstValue, self.requests);
        Box::new(tasks.zip(keys).map(|(task, (file, _))| {
            Box::pin(async { file.lookups.first_value(task.await?) }) as _
        }))
    }
}

/// An open hash file in a [`Folder`].
pub struct Member {
    lookups: Arc<Lookups>,
    runtime: Arc<Runtime>,
    opening: Pieces,
}

impl Member {
    pub fn layout(&self) -> &Layout {
        self.lookups.reader.layout()
    }

    pub fn get_if_cached(&self, key: &[u8]) -> Option<Option<Vec<u8>>> {
        Some(self.lookups.reader.get_if_cached(key)?.map(Vec::from))
    }

    pub async fn get(&self, key: &[u8]) -> Result<Option<Vec<u8>>, Error> {
        if let Some(value) = self.get_if_cached(key) {
            return Ok(value);
        }
        let (lookups, key) = (self.lookups.clone(), key.to_vec());
        let find = async move { lookups.find(&key, Wanted::FirstValue, None).await };
        self.lookups.first_value(self.runtime.spawn(find).await?)
    }

    pub fn stream(&self) -> Stream {
        let (pinned, runtime) = (self.lookups.pinned.clone(), self.runtime.clone());
        Stream::new(pinned, runtime, self.opening.clone(), lookup::table(self.layout()))
    }
}
