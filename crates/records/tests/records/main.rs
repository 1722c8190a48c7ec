//! Tests of reading text files, through the public API.

mod common;
mod json;
mod layouts;
mod remedies;
mod sources;
mod tables;
mod written;
