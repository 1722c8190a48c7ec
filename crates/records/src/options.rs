//! What the user says of how a file was saved.

use encoding_rs::UTF_8;

use crate::{column::Selector, delimiter::Delimiter, encoding::Encoding, format::Format};

/// Whatever is left `None` is inferred.
#[derive(Debug, Clone, Default)]
pub struct Options {
    /// The format, from a flag or the file's extension.
    pub format: Option<Format>,
    /// Where the key is.
    pub key_column: Option<Selector>,
    /// What separates cells.
    pub delimiter: Option<Delimiter>,
    /// Whether a table's first row names its columns.
    pub header: Option<bool>,
    /// The lines to ignore at the start. Given, no title is looked for.
    pub skip_lines: Option<u64>,
    /// What a comment line starts with. It may not be empty.
    pub comment: Option<String>,
    /// Whether cells may be quoted as in CSV.
    pub quoting: Option<bool>,
    /// Whether a backslash starts an escape, as in the text dumps of databases.
    pub escapes: bool,
    /// Whether rows may have more or fewer cells than the first.
    pub allow_ragged: bool,
    /// Whether rows without a key or a value are left out, and not refused.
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

    /// A flag that was given and makes sense only for a table.
    pub(crate) fn table_flag(&self) -> Option<&'static str> {
        first_given([
            ("--delimiter", self.delimiter.is_some()),
            ("--header", self.header == Some(true)),
            ("--no-header", self.header == Some(false)),
            ("--quoting", self.quoting == Some(true)),
            ("--no-quoting", self.quoting == Some(false)),
            ("--escapes", self.escapes),
            ("--allow-ragged", self.allow_ragged),
        ])
    }

    /// A flag that was given and makes no sense for bytes that are not lines of text.
    pub fn text_flag(&self) -> Option<&'static str> {
        first_given([
            ("--key-column", self.key_column.is_some()),
            ("--skip-missing", self.skip_missing),
            ("--skip-lines", self.skip_lines.is_some()),
            ("--comment", self.comment.is_some()),
            ("--encoding", self.encoding.is_some()),
        ])
        .or(self.table_flag())
    }
}

fn first_given<const N: usize>(flags: [(&'static str, bool); N]) -> Option<&'static str> {
    flags.into_iter().find_map(|(flag, is_given)| is_given.then_some(flag))
}
