//! Tests of the hash file, through the public API.

mod common;
mod compression;
mod contents;
mod costs;
mod damage;
mod format_1;
mod format_2;
mod replacing;
#[cfg(target_os = "linux")]
#[path = "../../../../tests/common/skip.rs"]
mod skip;
mod traits;
