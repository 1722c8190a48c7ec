//! Parses Unix tables, in which the first run of spaces or tabs ends the key.
//!
//! As in Postfix, a key may start with a quoted string, white space at the end of a row is dropped,
//! and an indented line continues the row above. Lines that are indented only to align their
//! numbers, as by `uniq -c`, are separate rows.

use super::row::{Keep, Row};
use crate::{
    error::Error,
    lines::{Fragment, Lines},
    message::Message,
};

/// How far ahead a line is looked at, to tell what kind it is.
const GLANCE_BYTES: usize = 1 << 12;

pub struct Blanks {
    has_quoted_keys: bool,
    /// Whether rows may be indented, as the first one was. Unknown before that.
    is_indented: Option<bool>,
    /// Blank lines that were passed in search of a continuation, and are yet to be reported.
    blank_lines: u64,
}

/// How a line starts.
#[derive(Clone, Copy)]
struct Start {
    is_indented: bool,
    /// Where its first word ends, if that is a number.
    number_end: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Indent,
    Key,
    Gap,
    Value,
}

impl Blanks {
    pub fn new(has_quoted_keys: bool) -> Self {
        Self { has_quoted_keys, is_indented: None, blank_lines: 0 }
    }

    pub fn next(
        &mut self,
        lines: &mut Lines,
        comment: Option<&[u8]>,
        keep: &mut impl Keep,
    ) -> Result<Option<Row>, Error> {
        let start = self.next_start(lines, comment)?;
        let mut row = Row { line: lines.current(), ..Row::default() };
        if self.blank_lines > 0 {
            self.blank_lines -= 1;
            return Ok(Some(row));
        }
        let Some(start) = start else { return Ok(None) };
        let has_indented_rows = *self.is_indented.get_or_insert(start.is_indented);
        let continues = |next: Start| {
            let is_aligned = next.number_end.is_some() && next.number_end == start.number_end;
            next.is_indented && !has_indented_rows && !is_aligned
        };
        let (line, mut section) = (row.line, Section::Indent);
        let at_line = |cause| Error::at(line, cause);
        loop {
            while let Some(Fragment { text, end }) = lines.next_fragment()? {
                row.first_byte = row.first_byte.or(text.iter().copied().find(|&it| !is_blank(it)));
                self.read(text, &mut section, &mut row, keep).map_err(at_line)?;
                if !end.is_empty() {
                    break;
                }
            }
            if !self.next_start(lines, comment)?.is_some_and(continues) {
                break;
            }
            row.is_continued = true;
            keep.source(b"\n").map_err(at_line)?;
        }
        let cells =
            usize::from(section != Section::Indent) + usize::from(section == Section::Value);
        (0..cells).for_each(|_| row.count_cell(true));
        Ok(Some(row))
    }

    /// Skips comments and blank lines, and looks at the next line if there is one.
    fn next_start(
        &mut self,
        lines: &mut Lines,
        comment: Option<&[u8]>,
    ) -> Result<Option<Start>, Error> {
        loop {
            let ahead = lines.peek(GLANCE_BYTES)?;
            let ahead = &ahead[..ahead.len().min(GLANCE_BYTES)];
            let indent = ahead.iter().take_while(|&&byte| is_blank(byte)).count();
            let rest = &ahead[indent..];
            match rest.first() {
                None if indent < GLANCE_BYTES => return Ok(None),
                Some(b'\n' | b'\r') => self.blank_lines += 1,
                _ if comment.is_some_and(|mark| rest.starts_with(mark)) => {}
                _ => {
                    let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
                    let is_number = digits > 0 && rest.get(digits).is_some_and(|&it| is_blank(it));
                    let number_end = is_number.then_some(indent + digits);
                    return Ok(Some(Start { is_indented: indent > 0, number_end }));
                }
            }
            lines.skip(1)?;
        }
    }

    fn read(
        &self,
        mut text: &[u8],
        section: &mut Section,
        row: &mut Row,
        keep: &mut impl Keep,
    ) -> Result<(), Message> {
        keep.source(text)?;
        while !text.is_empty() {
            let (next, length) = match *section {
                Section::Indent => (Section::Key, text.iter().position(|&byte| !is_blank(byte))),
                Section::Key => (Section::Gap, memchr::memchr2(b' ', b'\t', text)),
                Section::Gap => (Section::Value, text.iter().position(|&byte| !is_blank(byte))),
                Section::Value => return keep.cell(1, text),
            };
            let (part, rest) = text.split_at(length.unwrap_or(text.len()));
            text = rest;
            if *section == Section::Key {
                keep.cell(0, part)?;
            } else if *section == Section::Indent
                && let Some(quoted) = quoted_string(rest).filter(|_| self.has_quoted_keys)
            {
                keep.cell(0, quoted)?;
                row.has_quoted_blank = quoted.iter().any(|&byte| is_blank(byte));
                text = &rest[quoted.len()..];
            }
            if length.is_some() {
                *section = next;
            }
        }
        Ok(())
    }
}

/// The quoted string that `text` starts with, including its quotes. A backslash escapes a quote.
fn quoted_string(text: &[u8]) -> Option<&[u8]> {
    let mut is_escaped = false;
    let length = text.strip_prefix(b"\"")?.iter().position(|&byte| {
        let is_end = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        is_end
    })?;
    Some(&text[..length + 2])
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}
