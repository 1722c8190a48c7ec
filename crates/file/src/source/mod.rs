//! The sources that a file's bytes are read from, and the caches in front of them.

mod cache;
mod checked;
mod fetcher;
mod mapped;
mod read_at;

pub(crate) use self::{
    cache::{Cache, Parts},
    checked::Checked,
    fetcher::Fetcher,
};
pub use self::{mapped::Mapped, read_at::ReadAt};
