//! Building a file.
//!
//! `records` holds what was added: sorted by hash (`sorter`, `merge`), joined by key (`groups`),
//! counted (`census`) and perhaps compressed (`compress`). From the count, the `planner` makes a `plan` of tables
//! that the model expects to keep to the `budget`. `fit` finds the first that really does, and has
//! the `writer` write it. The result replaces the old file only when it is whole (`draft`, `target`,
//! `access`).

mod access;
mod arena;
mod budget;
mod census;
mod collect;
mod compress;
mod draft;
mod entry;
mod fit;
mod groups;
mod index;
mod merge;
mod options;
mod output;
mod plan;
mod planner;
mod records;
mod scratch;
mod sorter;
mod target;
mod value;
mod writer;

pub use self::{
    collect::Builder,
    options::{BuildOptions, Duplicates},
};
