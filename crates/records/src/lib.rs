#![doc = include_str!("../README.md")]
//!
//! # How it works
//!
//! Bytes pass through `source` (decompression), `text` (decoding) and `lines` to the parser of a
//! format: `plain`, `table` or `json`. Every stage streams, and only the wanted fields are held in
//! memory, each up to its limit.
//!
//! A table's [`Layout`] is inferred once, in `table::layout`. If one layout is likely but not
//! certain, a note says which was chosen. If two are equally likely, the file is refused. After any
//! refusal, `remedy` tries other settings, and the error names those that work.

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
mod message;
mod odd_keys;
mod options;
mod pairs;
mod parameter;
mod plain;
mod read;
mod remedy;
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
    message::{Message, Part},
    options::Options,
    pairs::{Limits, Value, read_pairs},
    parameter::Parameter,
    source::Source,
    summary::{Certainty, Choice, Layout, Summary},
};
