//! Builds a file.
//!
//! - `records` holds what was added. The records are sorted by hash (`sorter`), grouped by key
//!   (`groups`), counted by length (`census`) and optionally compressed (`compress`).
//! - From those counts, `planner` lists the table sizes that the model expects to meet the
//!   `budget`.
//! - `fit` finds the first size at which the real keys do meet it, and `writer` writes that table.
//! - The new file replaces the old one only when it is complete (`draft`, `target`, `lock`,
//!   `access`).

mod access;
mod arena;
mod background;
mod budget;
mod census;
mod collect;
mod compress;
mod dictionary;
mod draft;
mod entry;
mod fit;
mod groups;
mod index;
mod lock;
mod merge;
mod options;
mod output;
mod partitions;
mod plan;
mod planner;
mod records;
mod scratch;
mod sorter;
mod target;
mod value;
mod workers;
mod writer;

pub use self::{
    collect::Builder,
    lock::FolderLock,
    options::{BuildOptions, Duplicates},
};
