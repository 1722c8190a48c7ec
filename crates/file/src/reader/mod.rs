//! Reads files of every format version.

mod batch;
mod iter;
mod list;
mod open;
mod staleness;
mod stream;

pub(crate) use self::staleness::has_layout;
pub use self::{
    batch::{Batch, Pace},
    iter::Iter,
    list::ValueList,
    open::Reader,
};
