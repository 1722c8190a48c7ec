//! The flags that say how a file was saved.

use std::{ffi::OsStr, path::Path};

use encoding_rs::{Encoding, UTF_8};

use super::fault::Fault;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum InputFormat {
    Lines,
    Csv,
    Tsv,
    Jsonl,
}

impl InputFormat {
    pub fn of_extension(path: &Path) -> Option<Self> {
        let name = path.file_name().map(OsStr::to_string_lossy)?.to_ascii_lowercase();
        match name.trim_end_matches(".gz").trim_end_matches(".gzip").rsplit_once('.')?.1 {
            "csv" => Some(Self::Csv),
            "tsv" | "tab" => Some(Self::Tsv),
            "jsonl" | "ndjson" | "json" => Some(Self::Jsonl),
            _ => None,
        }
    }
}

#[derive(clap::Args)]
#[group(id = "input_options")]
pub struct Options {
    /// The file's format [default: by its extension]
    #[arg(long, value_name = "FORMAT", ignore_case = true, display_order = 41)]
    pub(super) input_format: Option<InputFormat>,

    /// What separates cells: a character, or tab [default: comma, semicolon or tab, detected]
    #[arg(long, value_name = "CHAR", value_parser = delimiter, display_order = 42)]
    pub(super) delimiter: Option<u8>,

    /// The table's first row names its columns [default: detected]
    #[arg(long, display_order = 43)]
    pub(super) header: bool,

    /// Every row of the table is data
    #[arg(long, conflicts_with = "header", display_order = 44)]
    pub(super) no_header: bool,

    /// Ignore the first N lines [default: a title above a header, detected]
    #[arg(long, value_name = "N", display_order = 45)]
    pub(super) skip_lines: Option<u64>,

    /// Quotes in a table are ordinary characters
    #[arg(long, display_order = 46)]
    pub(super) no_quoting: bool,

    /// Accept rows with more or fewer cells than the first
    #[arg(long, display_order = 47)]
    pub(super) allow_ragged: bool,

    /// The file's encoding, such as windows-1252 [default: UTF-8, or what its byte-order mark says]
    #[arg(long, value_name = "NAME", value_parser = encoding, display_order = 50)]
    encoding: Option<&'static Encoding>,

    /// Take the bytes as they are, without decoding them
    #[arg(long, conflicts_with = "encoding", display_order = 51)]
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
