//! Wraps `linprobe-remote`, so that its errors have the same type as those of a local file.

use linprobe_dataset::WriteOptions;
use linprobe_file::{BuildOptions, Builder, Error, Layout, ReadAt, ValueList};
use linprobe_remote::{self as remote, Options, RemoteFile};

use crate::{network::Network, settings::ReadSettings};

fn options(network: &Network) -> Options {
    let options = Options::new().instance_credentials(network.instance_credentials);
    let options = network.endpoint.iter().fold(options, Options::endpoint);
    let options =
        network.headers.0.iter().fold(options, |it, (name, value)| it.header(name, value));
    let requests = network.requests.map(|it| usize::try_from(it.0).unwrap_or(usize::MAX));
    let options = requests.into_iter().fold(options, Options::requests);
    network.timeout.iter().fold(options, |it, timeout| it.timeout(timeout.0))
}

pub fn for_reading(it: linprobe_dataset::Options, network: &Network) -> linprobe_dataset::Options {
    it.remote(options(network))
}

pub fn for_writing(it: WriteOptions, network: &Network) -> WriteOptions {
    it.remote(options(network))
}

fn as_local(error: remote::Error) -> Error {
    match error {
        remote::Error::File(error) => error,
        remote::Error::Conflict { .. } => Error::Conflict,
        other => Error::Io(other.into()),
    }
}

/// The S3 error code, such as `NoSuchKey`.
pub fn code(error: &Error) -> Option<&str> {
    let Error::Io(cause) = error else { return None };
    let remote::Error::Status { code, .. } = cause.get_ref()?.downcast_ref()? else { return None };
    code.as_deref()
}

pub struct File(RemoteFile);

impl File {
    pub fn open(url: &str, settings: &ReadSettings) -> Result<Self, Error> {
        let options = options(&settings.network).cache_size(settings.cache_bytes());
        options.open(url).map(Self).map_err(as_local)
    }

    pub fn reopen(&self) -> Result<Self, Error> {
        self.0.reopen().map(Self).map_err(as_local)
    }

    pub fn is_stale(&self) -> Result<bool, Error> {
        self.0.is_stale().map_err(as_local)
    }

    pub fn layout(&self) -> &Layout {
        self.0.layout()
    }

    pub fn get_if_cached(&self, key: &[u8]) -> Option<Option<Vec<u8>>> {
        self.0.get_if_cached(key)
    }

    pub fn get(&self, key: &[u8]) -> Result<Option<Vec<u8>>, Error> {
        self.0.get(key).map_err(as_local)
    }

    pub fn first_values<'a>(
        &self,
        keys: impl Iterator<Item = &'a [u8]>,
    ) -> impl Iterator<Item = Result<Option<Vec<u8>>, Error>> {
        self.0.get_batch(keys).map(|found| found.map_err(as_local))
    }

    pub fn value_lists<'a>(
        &self,
        keys: impl Iterator<Item = &'a [u8]>,
    ) -> impl Iterator<Item = Result<Option<ValueList>, Error>> {
        self.0.value_lists(keys).map(|found| found.map_err(as_local))
    }

    pub fn for_each_value(
        &self,
        list: &mut ValueList,
        take: impl FnMut(&[u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.0.for_each_value(list, take).map_err(as_local)
    }

    pub fn stream(&self) -> Box<dyn ReadAt + Send + Sync> {
        Box::new(self.0.stream())
    }
}

pub struct Upload(remote::Upload);

impl Upload {
    pub fn new(
        url: &str,
        network: &Network,
        build: BuildOptions,
    ) -> Result<(Self, Builder), Error> {
        let upload = options(network).create(url).map_err(as_local)?;
        let builder = upload.builder(build).map_err(as_local)?;
        Ok((Self(upload), builder))
    }

    pub fn replaces(&self, file: &File) -> bool {
        self.0.replaces(&file.0)
    }

    pub fn if_unchanged(self, read: &File) -> Self {
        Self(self.0.if_unchanged(&read.0))
    }

    pub fn finish(
        self,
        builder: Builder,
        progress: impl FnMut(f64),
        note: impl FnMut(&str),
    ) -> Result<Layout, Error> {
        self.0.finish_with_notes(builder, progress, note).map_err(as_local)
    }
}
