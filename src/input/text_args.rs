//! The flags that describe how a text file is laid out and encoded.

use clap::builder::NonEmptyStringValueParser;
use linprobe_records::{Delimiter, Encoding, Options};
use linprobe_reports::request::Count;

/// Where the help lists these flags, and those that choose columns.
pub const HEADING: &str = "Input options";

#[derive(clap::Args)]
pub struct TextArgs {
    /// The character between cells, or 'tab', or 'space' to split at the first run of blanks [default: detect comma, semicolon, tab or |]
    #[arg(long, value_name = "CHAR", help_heading = HEADING)]
    delimiter: Option<Delimiter>,

    /// The table's first row names its columns [default: detected]
    #[arg(long, help_heading = HEADING)]
    header: bool,

    /// The table's first row is data, not column names
    #[arg(long, conflicts_with = "header", help_heading = HEADING)]
    no_header: bool,

    /// Skip this many lines at the start [default: detect a title above the header]
    #[arg(long, value_name = "LINES", help_heading = HEADING)]
    skip_lines: Option<Count>,

    /// Skip lines that start with this text, such as '#'
    #[arg(long, value_name = "MARK", value_parser = NonEmptyStringValueParser::new(), help_heading = HEADING)]
    comment: Option<String>,

    /// Cells are quoted as in CSV, even in TSV or with --escapes
    #[arg(long, conflicts_with = "no_quoting", help_heading = HEADING)]
    quoting: bool,

    /// Quotes in a table are ordinary characters
    #[arg(long, help_heading = HEADING)]
    no_quoting: bool,

    /// Backslashes are escapes and \N is null, as in the text dumps of PostgreSQL and MySQL
    #[arg(long, help_heading = HEADING)]
    escapes: bool,

    /// Only LF ends a row, so a carriage return (CR) before it is part of the last cell
    #[arg(long, help_heading = HEADING)]
    keep_cr: bool,

    /// Accept rows with more or fewer cells than the first
    #[arg(long, help_heading = HEADING)]
    allow_ragged: bool,

    /// The file's encoding, such as latin-1 or cp932 [default: UTF-8, or what its byte-order mark says]
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    encoding: Option<Encoding>,

    /// Use the bytes as they are, without decoding them as text
    #[arg(long, conflicts_with = "encoding", help_heading = HEADING)]
    raw: bool,
}

impl TextArgs {
    pub fn options(&self) -> Options {
        let either = |yes: bool, no: bool| (yes || no).then_some(yes);
        Options {
            delimiter: self.delimiter,
            header: either(self.header, self.no_header),
            skip_lines: self.skip_lines.map(|lines| lines.0),
            comment: self.comment.clone(),
            quoting: either(self.quoting, self.no_quoting),
            escapes: self.escapes,
            keep_cr: self.keep_cr,
            allow_ragged: self.allow_ragged,
            encoding: self.encoding,
            raw: self.raw,
            ..Options::default()
        }
    }
}
