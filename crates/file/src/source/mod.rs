//! Where a hash file's bytes come from.

mod checked;
mod fetcher;
mod mapped;
mod read_at;

pub(crate) use self::{checked::Checked, fetcher::Fetcher};
pub use self::{mapped::Mapped, read_at::ReadAt};
