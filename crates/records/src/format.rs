//! The text formats, and the file extensions that imply them.

use std::{ffi::OsStr, path::Path};

const COMPRESSED: [&str; 4] = ["gz", "gzip", "zst", "zstd"];

/// How records are written as text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    /// A key on each line.
    Lines,
    /// A table with any delimiter.
    Csv,
    /// A table with tabs.
    Tsv,
    /// A JSON value on each line.
    Jsonl,
}

impl Format {
    /// Returns the format that the file's [extension] implies.
    pub fn of_extension(path: &Path) -> Option<Self> {
        match extension(path)?.as_str() {
            "csv" => Some(Self::Csv),
            "tsv" | "tab" => Some(Self::Tsv),
            "jsonl" | "ndjson" | "json" => Some(Self::Jsonl),
            _ => None,
        }
    }
}

/// Returns a file's extension in lower case, ignoring any that compression added.
///
/// ```
/// assert_eq!(linprobe_records::extension("Keys.CSV.zst".as_ref()).unwrap(), "csv");
/// ```
pub fn extension(path: &Path) -> Option<String> {
    let name = path.file_name().map(OsStr::to_string_lossy)?.to_ascii_lowercase();
    name.split_once('.')?.1.rsplit('.').find(|part| !COMPRESSED.contains(part)).map(str::to_owned)
}
