#![doc = include_str!("../README.md")]
//!
//! # Where to start
//!
//! - A [`Builder`] writes a file, with the settings of [`BuildOptions`].
//! - A [`Reader`] looks keys up in a file, a memory map, a slice or any other [`ReadAt`].
//! - A file's [`Layout`] describes its shape and predicts its [`PageCosts`].
//!
//! # Terms
//!
//! A *record* is a key with one value. A *hit* is a lookup of a key that is present, and a *miss* a
//! lookup of one that is absent. The *table* is an array of fixed-size *pages*, and each key hashes to
//! one of them. A record that is too long for the table *spills*: it is stored in a separate part of the
//! file, the *heap*, and the table holds a pointer to it.

mod builder;
mod cdb;
mod codec;
mod coding;
mod compression;
mod costs;
mod error;
mod layout;
mod reader;
mod signature;
mod source;
mod stored;
mod v1;
mod v2;
mod values;

pub use builder::{BuildOptions, Builder, Duplicates};
pub use compression::Compression;
pub use costs::PageCosts;
pub use error::Error;
pub use layout::Layout;
pub use linprobe_model::Cap;
pub use reader::{Batch, Iter, Reader, ValueList};
pub use source::{Mapped, ReadAt};
#[doc(hidden)]
pub use v2::Wanted;
pub use values::Values;
#[doc(hidden)]
pub use {
    builder::FolderLock,
    cdb::{read_cdb_text, write_cdb_record},
    reader::Pace,
};

/// The format version that is written, which is also the newest that can be read.
const VERSION: u32 = 2;

/// The size in bytes of the cache that [`Reader::open`] gives a reader.
pub const DEFAULT_CACHE_SIZE: u64 = 64 << 20;

/// The maximum length of a key, in bytes.
pub const MAX_KEY_LEN: usize = 1 << 20;

/// The maximum length of a value, in bytes.
pub const MAX_VALUE_LEN: usize = 1 << 30;

/// The maximum size of a page, in bytes.
pub const MAX_PAGE_SIZE: u64 = 1 << 16;

/// The maximum size of one read of consecutive pages, in bytes.
pub const MAX_READ_SIZE: u64 = 1 << 20;
