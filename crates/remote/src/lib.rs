#![doc = include_str!("../README.md")]
//!
//! # Where to start
//!
//! - A [`RemoteFile`] looks keys up, and has a [`Stream`] for going through all of them.
//! - An [`Upload`] builds a file into a bucket.
//! - [`Options`] has the settings of both.

// Each module uses only those after it in this list: `upload` and `file`, `stream`, `pinned`,
// `store`, `transport`, and then the rest.
mod error;
mod file;
mod location;
mod options;
mod pinned;
mod replay;
mod runtime;
mod store;
mod stream;
mod transport;
mod upload;

pub use error::Error;
pub use file::RemoteFile;
pub use options::Options;
pub use stream::Stream;
pub use upload::Upload;
