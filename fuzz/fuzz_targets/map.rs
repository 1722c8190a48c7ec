//! Runs the map's model-based test on scripts that the fuzzer writes.

#![no_main]

#[allow(clippy::manual_is_multiple_of, reason = "it is also built with Rust 1.85")]
#[path = "../../crates/map/tests/map/common/mod.rs"]
mod common;

use common::script::{self, Abuse};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((&abuse, script)) = bytes.split_first() {
        let abuses = [Abuse::None, Abuse::None, Abuse::Panics, Abuse::InconsistentHash];
        script::run(script, abuses[usize::from(abuse % 4)]);
    }
});
