#![doc = include_str!("../README.md")]
//!
//! # Where to start
//!
//! - A [`Builder`] writes a file, with the settings of [`BuildOptions`].
//! - A [`Reader`] looks keys up in a memory map, a slice or any other [`ReadAt`].
//! - A file's [`Layout`] predicts its [`PageCosts`].

mod builder;
mod cdb;
mod error;
mod format;
mod reader;
mod source;

pub use builder::{BuildOptions, Builder, Duplicates};
pub use error::Error;
pub use format::Layout;
pub use linprobe_model::Cap;
pub use reader::{Batch, Iter, PageCosts, Reader, Values};
pub use source::{Mapped, ReadAt};

/// The most bytes in a key.
pub const MAX_KEY_LEN: usize = 1 << 20;

/// The most bytes in a value.
pub const MAX_VALUE_LEN: usize = 1 << 30;

/// The most bytes in a page.
pub const MAX_PAGE_SIZE: u64 = 1 << 16;
