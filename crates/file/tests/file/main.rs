//! Tests of the hash file, through the public API.

mod cache;
mod common;
mod compression;
mod contents;
mod costs;
mod damage;
mod format_1;
mod format_2;
mod lists;
mod replacing;
#[cfg(target_os = "linux")]
#[path = "../../../../tests/common/skip.rs"]
mod skip;
mod traits;
mod updates;
