//! Uninhabited stubs that replace `remote.rs` when the `remote` feature is off. Every URL is refused.

use std::{io, iter::Empty};

use linprobe_file::{BuildOptions, Builder, Error, Layout, ReadAt, ValueList};

use crate::{network::Network, settings::ReadSettings};

fn refusal() -> Error {
    let cause = "this linprobe was built without its feature `remote`, which a URL needs";
    io::Error::new(io::ErrorKind::InvalidInput, cause).into()
}

pub fn for_reading<Options>(options: Options, _: &Network) -> Options {
    options
}

pub fn for_writing<Options>(options: Options, _: &Network) -> Options {
    options
}

pub fn code(_: &Error) -> Option<&str> {
    None
}

pub enum File {}

impl File {
    pub fn open(_: &str, _: &ReadSettings) -> Result<Self, Error> {
        Err(refusal())
    }

    pub fn reopen(&self) -> Result<Self, Error> {
        match *self {}
    }

    pub fn is_stale(&self) -> Result<bool, Error> {
        match *self {}
    }

    pub fn layout(&self) -> &Layout {
        match *self {}
    }

    pub fn get_if_cached(&self, _: &[u8]) -> Option<Option<Vec<u8>>> {
        match *self {}
    }

    pub fn get(&self, _: &[u8]) -> Result<Option<Vec<u8>>, Error> {
        match *self {}
    }

    pub fn first_values<K>(&self, _: K) -> Empty<Result<Option<Vec<u8>>, Error>> {
        match *self {}
    }

    pub fn value_lists<K>(&self, _: K) -> Empty<Result<Option<ValueList>, Error>> {
        match *self {}
    }

    pub fn for_each_value<T>(&self, _: &mut ValueList, _: T) -> Result<(), Error> {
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

    pub fn replaces(&self, _: &File) -> bool {
        match *self {}
    }

    pub fn if_unchanged(self, _: &File) -> Self {
        match self {}
    }

    pub fn finish<P, N>(self, _: Builder, _: P, _: N) -> Result<Layout, Error> {
        match self {}
    }
}
