//! The verbs on data sets.

mod failure;
mod import;
mod period;
mod reports;
mod schema;
mod settings;
#[cfg(feature = "parquet")]
mod tables;
mod view;
mod writer;

pub use self::{
    import::Import,
    period::Period,
    reports::{Committed, Log, Stats, Swept, Verified},
    settings::{OpenSettings, WriteSettings},
    view::{Reader, View},
    writer::Writer,
};
