#![doc = include_str!("../README.md")]
//!
//! # How it works
//!
//! Bytes pass through `source` (compression), `text` (encodings) and `lines` to the reader of a
//! format: `plain`, `table` or `json`. Every stage streams, and only the wanted fields are held,
//! each up to its limit. A table's [`Layout`] is inferred once, in `table::layout`: a clear one is
//! read, a likely one is read with a note, and a tie is refused with the flag that settles it.

mod cdb_text;
mod column;
mod delimiter;
mod encoding;
mod error;
mod format;
mod json;
mod keys;
mod line_ends;
mod lines;
mod odd_keys;
mod options;
mod pairs;
mod plain;
mod read;
mod request;
mod source;
mod summary;
mod suspects;
mod table;
mod text;

pub use self::{
    cdb_text::{cdb_advice, is_cdb_text},
    column::Selector,
    delimiter::Delimiter,
    encoding::Encoding,
    error::{Error, excerpt},
    format::{Format, extension},
    keys::read_keys,
    options::Options,
    pairs::{Limits, Value, read_pairs},
    source::Source,
    summary::{Certainty, Choice, Layout, Summary},
};
