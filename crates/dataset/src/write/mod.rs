//! Makes new versions.
//!
//! Every write is a `job` that starts from some version, stores new files under random names, and
//! then makes one `commit`. A `draft` runs those steps in one process, and Dask runs them on many.

mod commit;
mod compaction;
mod draft;
mod job;
mod options;
mod spool;
mod vacuum;
mod writer;

pub use self::{
    compaction::Compaction,
    draft::Draft,
    job::{Job, Tally},
    options::WriteOptions,
    vacuum::Vacuumed,
    writer::Writer,
};
