//! The flags that say how a file was saved.

use std::{ffi::OsStr, path::Path};

use encoding_rs::{Encoding, UTF_8};

use super::fault::Fault;
use crate::input::count;

/// Where the help lists these flags, and those that choose columns.
pub const HEADING: &str = "Input options";

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum InputFormat {
    Lines,
    Csv,
    Tsv,
    Jsonl,
}

impl InputFormat {
    pub fn of_extension(path: &Path) -> Option<Self> {
        match extension(path)?.as_str() {
            "csv" => Some(Self::Csv),
            "tsv" | "tab" => Some(Self::Tsv),
            "jsonl" | "ndjson" | "json" => Some(Self::Jsonl),
            _ => None,
        }
    }
}

/// In lower case, and under any that gzip added.
pub fn extension(path: &Path) -> Option<String> {
    let name = path.file_name().map(OsStr::to_string_lossy)?.to_ascii_lowercase();
    Some(name.trim_end_matches(".gz").trim_end_matches(".gzip").rsplit_once('.')?.1.to_owned())
}

#[derive(Clone, clap::Args)]
#[group(id = "input_options")]
pub struct Options {
    /// Whether the columns are a key and a value to store, so that no row may be given up.
    #[arg(skip)]
    pub(super) has_pairs: bool,

    /// What separates cells: a character, or tab [default: comma, semicolon or tab, detected]
    #[arg(long, value_name = "CHAR", value_parser = delimiter, help_heading = HEADING)]
    pub(super) delimiter: Option<u8>,

    /// The table's first row names its columns [default: detected]
    #[arg(long, help_heading = HEADING)]
    pub(super) header: bool,

    /// Every row of the table is data
    #[arg(long, conflicts_with = "header", help_heading = HEADING)]
    pub(super) no_header: bool,

    /// Ignore that many lines at the start [default: a title above a header, detected]
    #[arg(long, value_name = "LINES", value_parser = count::parse, help_heading = HEADING)]
    pub(super) skip_lines: Option<u64>,

    /// Quotes in a table are ordinary characters
    #[arg(long, help_heading = HEADING)]
    pub(super) no_quoting: bool,

    /// Accept rows with more or fewer cells than the first
    #[arg(long, help_heading = HEADING)]
    pub(super) allow_ragged: bool,

    /// The file's encoding, such as windows-1252 [default: UTF-8, or what its byte-order mark says]
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = HEADING)]
    encoding: Option<&'static Encoding>,

    /// Take the bytes as they are, without decoding them
    #[arg(long, conflicts_with = "encoding", help_heading = HEADING)]
    pub(super) raw: bool,
}

impl Options {
    /// `text` without the spaces around it. Raw bytes have no spaces.
    pub fn visible<'a>(&self, text: &'a [u8]) -> &'a [u8] {
        if self.raw { text } else { text.trim_ascii() }
    }

    pub(super) fn decoding(&self) -> Option<&'static Encoding> {
        (!self.raw).then(|| self.encoding.unwrap_or(UTF_8))
    }

    /// A flag that was given and makes sense only for CSV and TSV.
    pub(super) fn table_flag(&self) -> Option<&'static str> {
        let flags = [
            ("--delimiter", self.delimiter.is_some()),
            ("--header", self.header),
            ("--no-header", self.no_header),
            ("--no-quoting", self.no_quoting),
            ("--allow-ragged", self.allow_ragged),
        ];
        flags.into_iter().find_map(|(flag, is_given)| is_given.then_some(flag))
    }

    /// A flag that was given and makes no sense for bytes that are not lines of text.
    pub fn text_flag(&self) -> Option<&'static str> {
        let lines_flag = self.skip_lines.map(|_| "--skip-lines");
        self.table_flag().or(lines_flag).or(self.encoding.map(|_| "--encoding"))
    }

    /// Refuses flags that `format` would ignore.
    pub(super) fn check(&self, format: InputFormat) -> Result<(), Fault> {
        match (format, self.table_flag()) {
            (InputFormat::Lines | InputFormat::Jsonl, Some(flag)) => Err(Fault::of_file(format!(
                "{flag} is for CSV and TSV; leave it out, or give --input-format csv"
            ))),
            (InputFormat::Jsonl, _) if self.raw => Err(Fault::of_file(
                "JSON is text and cannot be read --raw; name its encoding with --encoding",
            )),
            _ => Ok(()),
        }
    }
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("not a known encoding; try utf-8, utf-16le, utf-16be or windows-1252")
}

pub(super) fn delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | br"\t" => Ok(b'\t'),
        &[byte] if !b"\"\r\n".contains(&byte) => Ok(byte),
        _ => Err("give tab, or one ASCII character that is no quote or line end"),
    }
}
