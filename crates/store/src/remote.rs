//! `linprobe-remote`, with the errors of a local file.

use linprobe_file::{BuildOptions, Builder, Error, Layout, ReadAt};
use linprobe_remote::{self as remote, Options, RemoteFile};

use crate::network::Network;

fn options(network: &Network) -> Options {
    let options = Options::new().instance_credentials(network.instance_credentials);
    let options = network.endpoint.iter().fold(options, Options::endpoint);
    let requests = network.requests.map(|it| usize::try_from(it).unwrap_or(usize::MAX));
    let options = requests.into_iter().fold(options, Options::requests);
    network.timeout.into_iter().fold(options, Options::timeout)
}

fn as_local(error: remote::Error) -> Error {
    if let remote::Error::File(error) = error { error } else { Error::Io(error.into()) }
}

/// S3's name for what went wrong.
pub fn code(error: &Error) -> Option<&str> {
    let Error::Io(cause) = error else { return None };
    let remote::Error::Status { code, .. } = cause.get_ref()?.downcast_ref()? else { return None };
    code.as_deref()
}

pub struct File(RemoteFile);

impl File {
    pub fn open(url: &str, network: &Network) -> Result<Self, Error> {
        options(network).open(url).map(Self).map_err(as_local)
    }

    pub fn layout(&self) -> &Layout {
        self.0.layout()
    }

    /// The first value of each key, or all.
    pub fn values<'a>(
        &'a self,
        keys: impl Iterator<Item = &'a [u8]> + 'a,
        wants_all: bool,
    ) -> Box<dyn Iterator<Item = Result<Vec<Vec<u8>>, Error>> + 'a> {
        match wants_all {
            true => Box::new(self.0.get_all_batch(keys).map(|it| it.map_err(as_local))),
            false => {
                Box::new(self.0.get_batch(keys).map(|it| it.map(Vec::from_iter).map_err(as_local)))
            }
        }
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

    pub fn finish(
        self,
        builder: Builder,
        progress: impl FnMut(f64),
        note: impl FnMut(&str),
    ) -> Result<Layout, Error> {
        self.0.finish_with_notes(builder, progress, note).map_err(as_local)
    }
}
