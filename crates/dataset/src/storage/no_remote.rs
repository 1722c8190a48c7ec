//! Uninhabited stubs that replace `remote.rs` when the `remote` feature is off. Every URL is refused.

use std::{future::Ready, io, iter::Empty};

use linprobe_file::{Builder, Layout, ReadAt};

use super::Object;
use crate::{Error, names::Id};

type Found = Result<Option<Vec<u8>>, linprobe_file::Error>;

#[derive(Clone, Default)]
pub struct Options {}

pub enum File {}

pub enum Remote {}

/// Defines methods that can never be called.
macro_rules! unreachable_methods {
    ($(fn $name:ident($($argument:ty),*) -> $result:ty;)*) => {$(
        pub fn $name(&self, $(_: $argument),*) -> $result {
            match *self {}
        }
    )*};
}

impl File {
    unreachable_methods! {
        fn layout() -> &Layout;
        fn get_if_cached(&[u8]) -> Option<Option<Vec<u8>>>;
        fn get(&[u8]) -> Ready<Found>;
        fn stream() -> Box<dyn ReadAt>;
    }
}

impl Remote {
    pub fn new(_: &str, _: &Options) -> Result<Self, Error> {
        Err(Error::invalid(
            "this linprobe was built without its feature `remote`, which a URL needs",
        ))
    }

    unreachable_methods! {
        fn check_writable() -> Result<(), Error>;
        fn read(&str, u64) -> Ready<io::Result<Option<Object>>>;
        fn open(&str, u64, u64) -> Ready<Result<File, linprobe_file::Error>>;
        fn get_each(&[(&File, &[u8])]) -> Empty<Ready<Found>>;
        fn write(&str, Vec<u8>) -> Ready<io::Result<()>>;
        fn upload(&str, Builder, impl FnMut(f64)) -> Result<Layout, linprobe_file::Error>;
        fn swap(Vec<u8>, Option<&Object>) -> Ready<Result<bool, Error>>;
        fn check_conditions(Id) -> Ready<Result<(), Error>>;
        fn list(&str) -> Ready<io::Result<Vec<(String, u64)>>>;
        fn delete(&str) -> Ready<io::Result<()>>;
    }
}
