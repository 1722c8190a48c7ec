//! What the public types implement is promised, and a private field could take it away unseen.

use std::{
    fmt::Debug,
    hash::Hash,
    panic::{RefUnwindSafe, UnwindSafe},
};

use linprobe_file::*;

const fn shared<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
const fn cloned<T: Clone + Debug + Send + Sync>() {}
const fn plain<T: Copy + Eq + Hash>() {}
const fn error<T: std::error::Error + Send + Sync + 'static>() {}

const _: () = {
    shared::<(Builder, Reader, Reader<std::fs::File>, Reader<&[u8]>)>();
    shared::<(Iter<Mapped>, Batch<Mapped, std::slice::Iter<&str>>)>();
    cloned::<(BuildOptions, Duplicates, Layout, PageCosts, Values)>();
    plain::<(Layout, Duplicates, Compression)>();
    error::<Error>();
};
