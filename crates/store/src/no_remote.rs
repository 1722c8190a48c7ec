//! What stands for `remote.rs` in a build without that feature: every URL is refused.

use std::io;

use linprobe_file::{BuildOptions, Builder, Error, Layout, ReadAt};

use crate::network::Network;

fn refusal() -> Error {
    let cause = "this linprobe was built without its feature `remote`, which a URL needs";
    io::Error::new(io::ErrorKind::InvalidInput, cause).into()
}

pub fn code(_: &Error) -> Option<&str> {
    None
}

pub enum File {}

impl File {
    pub fn open(_: &str, _: &Network) -> Result<Self, Error> {
        Err(refusal())
    }

    pub fn layout(&self) -> &Layout {
        match *self {}
    }

    pub fn values<K>(&self, _: K, _: bool) -> std::iter::Empty<Result<Vec<Vec<u8>>, Error>> {
        match *self {}
    }

    pub fn stream(&self) -> Box<dyn ReadAt + Send + Sync> {
        match *self {}
    }
}

pub enum Upload {}

impl Upload {
    pub fn new(_: &str, _: &Network, _: BuildOptions) -> Result<(Self, Builder), Error> {
        Err(refusal())
    }

    pub fn finish<P, N>(self, _: Builder, _: P, _: N) -> Result<Layout, Error> {
        match self {}
    }
}
