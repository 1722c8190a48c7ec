//! Rows whose cells a character separates, with RFC 4180's quotes or a database's escapes.

use super::{
    escape::{Escape, Step},
    row::{CUT_ESCAPE, Keep, Row, UNCLOSED},
};
use crate::{
    error::Error,
    lines::{Fragment, Lines},
};

#[derive(Clone, Copy)]
pub struct Syntax {
    pub delimiter: u8,
    pub has_quoting: bool,
    pub has_escapes: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Place {
    #[default]
    Start,
    Unquoted,
    InQuotes,
    /// After a quote, which closes the cell unless another follows.
    AfterQuote,
}

#[derive(Default)]
struct Cell {
    place: Place,
    escape: Option<Escape>,
    is_filled: bool,
    has_text: bool,
    /// Whether it is `\N` so far.
    is_null: bool,
}

struct Reading<'a, K> {
    syntax: Syntax,
    keep: &'a mut K,
    row: Row,
    cell: Cell,
}

#[inline]
pub fn next(syntax: Syntax, lines: &mut Lines, keep: &mut impl Keep) -> Result<Option<Row>, Error> {
    if syntax.has_escapes && is_end_of_data(lines)? {
        return Ok(None);
    }
    let line = lines.current();
    let row = Row { line, ..Row::default() };
    let mut reading = Reading { syntax, keep, row, cell: Cell::default() };
    let at_line = |cause| Error::at(line, cause);
    while let Some(Fragment { text, end }) = lines.next_fragment()? {
        reading.row.first_byte = reading.row.first_byte.or(text.first().copied());
        if reading.row.first_byte.is_none() {
            return Ok(Some(reading.row));
        }
        reading.read(text).map_err(at_line)?;
        if !end.is_empty() {
            if reading.cell.place != Place::InQuotes && !reading.is_after_backslash() {
                break;
            }
            reading.read_line_end(end).map_err(at_line)?;
            lines.disregard_end();
        }
    }
    reading.finish().map_err(at_line)
}

/// Reads the line `\.`, with which `pg_dump` ends a table, if it comes next.
fn is_end_of_data(lines: &mut Lines) -> Result<bool, Error> {
    if !matches!(lines.peek(3)?, [b'\\', b'.'] | [b'\\', b'.', b'\r' | b'\n', ..]) {
        return Ok(false);
    }
    let line = lines.current();
    lines.skip(1)?;
    while let Some(fragment) = lines.next_fragment()? {
        if !fragment.text.trim_ascii().is_empty() {
            let cause =
                "\\. ends a table's data, but more follows; keep only the rows of one table";
            return Err(Error::at(line, cause));
        }
    }
    Ok(true)
}

impl<K: Keep> Reading<'_, K> {
    #[inline]
    fn read(&mut self, mut text: &[u8]) -> Result<(), String> {
        self.keep.source(text)?;
        while let Some(&byte) = text.first() {
            let length = match (self.cell.escape, self.cell.place) {
                (Some(escape), _) => self.read_escape(escape, byte)?,
                (None, Place::Start) if byte == b'"' && self.syntax.has_quoting => {
                    (self.cell.place, self.row.has_quoted_cell) = (Place::InQuotes, true);
                    1
                }
                (None, Place::AfterQuote) if byte == b'"' => {
                    self.cell.place = Place::InQuotes;
                    self.push(b"\"").map(|()| 1)?
                }
                (None, Place::InQuotes) => self.read_until(b'"', text)?,
                (None, place) => {
                    if place == Place::AfterQuote && byte != self.syntax.delimiter {
                        self.mark("opens a quote that does not close at its end");
                    }
                    self.cell.place = Place::Unquoted;
                    self.read_until(self.syntax.delimiter, text)?
                }
            };
            text = &text[length..];
        }
        Ok(())
    }

    /// Reads up to `stop` or a backslash, and that too. Returns how many bytes those are.
    #[inline]
    fn read_until(&mut self, stop: u8, text: &[u8]) -> Result<usize, String> {
        let found = match self.syntax.has_escapes {
            true => memchr::memchr2(stop, b'\\', text),
            false => memchr::memchr(stop, text),
        };
        let Some(length) = found else { return self.push(text).map(|()| text.len()) };
        self.push(&text[..length])?;
        if text[length] != stop {
            self.cell.escape = Some(Escape::Backslash);
        } else if self.cell.place == Place::InQuotes {
            self.cell.place = Place::AfterQuote;
        } else {
            self.finish_cell();
        }
        Ok(length + 1)
    }

    /// Returns 1 if `byte` belongs to the escape, and else 0.
    fn read_escape(&mut self, escape: Escape, byte: u8) -> Result<usize, String> {
        self.row.has_doubtful_escape |= escape == Escape::Zero && matches!(byte, b'0'..=b'7');
        self.cell.escape = None;
        match escape.step(byte) {
            Step::Continues(escape) => self.cell.escape = Some(escape),
            Step::EndsWith(meaning) => {
                let is_first = !self.cell.has_text && self.cell.place == Place::Unquoted;
                self.push(&[meaning])?;
                self.cell.is_null = is_first && byte == b'N';
            }
            Step::Ended => return self.push(&[escape.byte()]).map(|()| 0),
        }
        Ok(1)
    }

    /// Within quotes or after a backslash, a line end is text.
    fn read_line_end(&mut self, end: &[u8]) -> Result<(), String> {
        self.keep.source(end)?;
        match self.cell.escape.take() {
            None | Some(Escape::Backslash) => self.push(end),
            Some(escape) => self.push(&[escape.byte()]).and_then(|()| self.push(end)),
        }
    }

    fn is_after_backslash(&self) -> bool {
        self.cell.escape == Some(Escape::Backslash)
    }

    #[inline]
    fn push(&mut self, part: &[u8]) -> Result<(), String> {
        if part.is_empty() {
            return Ok(());
        }
        self.cell.is_filled = self.cell.is_filled || !part.trim_ascii_start().is_empty();
        (self.cell.has_text, self.cell.is_null) = (true, false);
        self.keep.cell(self.row.cells, part)
    }

    fn mark(&mut self, flaw: &'static str) {
        self.row.flaw.get_or_insert((self.row.cells + 1, flaw));
    }

    #[inline]
    fn finish_cell(&mut self) {
        let cell = std::mem::take(&mut self.cell);
        if cell.is_null {
            self.keep.null(self.row.cells);
        }
        self.row.count_cell(cell.is_filled);
    }

    #[inline]
    fn finish(mut self) -> Result<Option<Row>, String> {
        if self.row.first_byte.is_none() {
            return Ok(None);
        }
        if self.cell.place == Place::InQuotes {
            self.mark(UNCLOSED);
        } else if self.is_after_backslash() {
            self.mark(CUT_ESCAPE);
        }
        if let Some(escape) = self.cell.escape {
            self.push(&[escape.byte()])?;
        }
        self.finish_cell();
        Ok(Some(self.row))
    }
}
