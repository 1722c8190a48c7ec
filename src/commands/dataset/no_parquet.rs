//! Replaces `parquet.rs` when the `parquet` feature is off, and says how to get it.

use std::path::Path;

use linprobe_reports::Failure;
use linprobe_store::dataset::{Import, View};

fn refusal() -> Failure {
    Failure::input(
        "this linprobe was built without Parquet; use the Python package or the release archive, or run \
         `cargo install --locked --path . --features parquet`",
    )
}

pub fn read(_: &mut Import, _: &Path, _: &[String]) -> Result<(), Failure> {
    Err(refusal())
}

pub fn write(_: &View) -> Result<(), Failure> {
    Err(refusal())
}
