//! Detects signs that a file has comments or backslash escapes that the user did not declare.

use crate::{
    message::{Message, message},
    options::Options,
    parameter::{COMMENT, ESCAPES},
};

/// Whether `cell` is `\N`, or has backslashes and each starts an escape that dumps write.
pub fn looks_escaped(cell: &[u8]) -> bool {
    let (mut rest, mut has_escape) = (cell, false);
    while let Some(backslash) = memchr::memchr(b'\\', rest) {
        rest = match &rest[backslash + 1..] {
            [b'\\' | b'b' | b'f' | b'n' | b'r' | b't' | b'v' | b'0' | b'Z', rest @ ..] => rest,
            [b'x', digit, rest @ ..] if digit.is_ascii_hexdigit() => rest,
            _ => return cell == br"\N",
        };
        has_escape = true;
    }
    has_escape
}

/// The first lines on which such signs were seen.
#[derive(Default)]
pub struct Suspects {
    escape: Option<u64>,
    comment: Option<u64>,
    /// Where every record starts with `#`, they are colours or tags.
    has_other_records: bool,
}

impl Suspects {
    #[inline]
    pub fn examine_start(&mut self, start: Option<u8>, line: u64) {
        match start {
            Some(b'#') => self.comment = self.comment.or(Some(line)),
            _ => self.has_other_records = true,
        }
    }

    #[inline]
    pub fn examine_cell(&mut self, cell: &[u8], line: u64) {
        if self.escape.is_none() && cell.contains(&b'\\') && looks_escaped(cell) {
            self.escape = Some(line);
        }
    }

    pub fn notes(&self, options: &Options) -> impl Iterator<Item = Message> {
        let escape = self.escape.filter(|_| !options.escapes).map(|line| {
            message!(
                "the backslashes on line {} are kept as they are; if they are escapes, as \
                 \\n, \\\\ and \\N are in a database dump, give {}",
                line,
                ESCAPES
            )
        });
        let is_open = self.has_other_records && options.comment.is_none();
        let comment = self.comment.filter(|_| is_open).map(|line| {
            message!(
                "line {} starts with '#' and is read as data; if it is a comment, give {}",
                line,
                COMMENT.with('#')
            )
        });
        escape.into_iter().chain(comment)
    }
}
