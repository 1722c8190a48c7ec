//! Settings that describe how a file was saved.

use encoding_rs::UTF_8;

use crate::{
    column::Selector,
    delimiter::Delimiter,
    encoding::Encoding,
    format::Format,
    parameter::{
        ALLOW_RAGGED, COMMENT, DELIMITER, ENCODING, ESCAPES, HEADER, KEEP_CR, KEY_COLUMN,
        NO_HEADER, NO_QUOTING, Parameter, QUOTING, SKIP_LINES, SKIP_MISSING,
    },
};

/// How a file was saved. A setting that is `None` is inferred from the file.
#[derive(Debug, Clone, Default)]
pub struct Options {
    /// The format, from the user or the file's extension.
    pub format: Option<Format>,
    /// Where the key is.
    pub key_column: Option<Selector>,
    /// What separates cells.
    pub delimiter: Option<Delimiter>,
    /// Whether a table's first row names its columns.
    pub header: Option<bool>,
    /// How many lines to ignore at the start. Setting this turns off the detection of titles.
    pub skip_lines: Option<u64>,
    /// The prefix of comment lines. It must not be empty.
    pub comment: Option<String>,
    /// Whether cells may be quoted as in CSV.
    pub quoting: Option<bool>,
    /// Whether a backslash starts an escape, as in the text dumps of databases.
    pub escapes: bool,
    /// Whether only LF ends a row of a table, so that a CR is always data.
    pub keep_cr: bool,
    /// Whether rows may have more or fewer cells than the first.
    pub allow_ragged: bool,
    /// Whether rows without a key or a value are skipped instead of refused.
    pub skip_missing: bool,
    /// The encoding, unless a byte-order mark names another.
    pub encoding: Option<Encoding>,
    /// Whether bytes are taken as they are, without decoding.
    pub raw: bool,
}

impl Options {
    /// `text` without the spaces around it. Raw bytes have no spaces.
    pub(crate) fn visible<'a>(&self, text: &'a [u8]) -> &'a [u8] {
        if self.raw { text } else { text.trim_ascii() }
    }

    pub(crate) fn decoding(&self) -> Option<&'static encoding_rs::Encoding> {
        (!self.raw).then(|| self.encoding.map_or(UTF_8, |encoding| encoding.0))
    }

    pub(crate) fn comment(&self) -> Option<&[u8]> {
        self.comment.as_deref().map(str::as_bytes).filter(|mark| !mark.is_empty())
    }

    /// A parameter that was set and applies only to tables.
    pub(crate) fn table_flag(&self) -> Option<Parameter> {
        first_given([
            (DELIMITER, self.delimiter.is_some()),
            (HEADER, self.header == Some(true)),
            (NO_HEADER, self.header == Some(false)),
            (QUOTING, self.quoting == Some(true)),
            (NO_QUOTING, self.quoting == Some(false)),
            (ESCAPES, self.escapes),
            (KEEP_CR, self.keep_cr),
            (ALLOW_RAGGED, self.allow_ragged),
        ])
    }

    /// A parameter that was set and applies only to text, so not to cdb's format.
    pub fn text_flag(&self) -> Option<Parameter> {
        first_given([
            (KEY_COLUMN, self.key_column.is_some()),
            (SKIP_MISSING, self.skip_missing),
            (SKIP_LINES, self.skip_lines.is_some()),
            (COMMENT, self.comment.is_some()),
            (ENCODING, self.encoding.is_some()),
        ])
        .or(self.table_flag())
    }
}

fn first_given<const N: usize>(flags: [(Parameter, bool); N]) -> Option<Parameter> {
    flags.into_iter().find_map(|(flag, is_given)| is_given.then_some(flag))
}
