#![doc = include_str!("../README.md")]
//!
//! # Where to start
//!
//! - A [`Builder`] writes a file, with the settings of [`BuildOptions`].
//! - A [`Reader`] looks keys up in a file, a memory map, a slice or any other [`ReadAt`].
//! - A file's [`Layout`] predicts its [`PageCosts`].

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
pub use reader::{Batch, Iter, Reader};
pub use source::{Mapped, ReadAt};
pub use values::Values;

/// The format that is written, and the latest that can be read.
const VERSION: u32 = 2;

/// The most bytes in a key.
pub const MAX_KEY_LEN: usize = 1 << 20;

/// The most bytes in a value.
pub const MAX_VALUE_LEN: usize = 1 << 30;

/// The most bytes in a page.
pub const MAX_PAGE_SIZE: u64 = 1 << 16;

/// The most bytes in one read of neighbouring pages.
pub const MAX_READ_SIZE: u64 = 1 << 20;
