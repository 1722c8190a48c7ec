#![doc = include_str!("../README.md")]
//!
//! # Where to start
//!
//! - [`RemoteFile`] looks up keys. Its [`Stream`] reads the whole file in order.
//! - [`Upload`] builds a hash file and writes it to an S3 bucket.
//! - [`Options`] holds the settings for both.

// Each module uses only those after it in this list: `folder`, `upload`, `file`, `stream` and `lookup`,
// `pinned`, `store`, `transport`, and then the rest.
mod address;
mod environment;
mod error;
mod file;
mod folder;
mod headers;
mod location;
mod lookup;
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
#[doc(hidden)]
pub use folder::{Folder, Member};
pub use options::Options;
pub use stream::Stream;
pub use upload::Upload;
