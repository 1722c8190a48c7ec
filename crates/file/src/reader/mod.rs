//! Reading a file of either format.

mod batch;
mod iter;
mod open;
mod stream;

pub use self::{batch::Batch, iter::Iter, open::Reader};
