//! Parses rows whose cells are separated by one character, with RFC 4180 quoting or backslash escapes.
//!
//! Spaces may stand outside the quotes of a cell, as in `a, "b, c"`. That is not ambiguous, because
//! a writer that follows the RFC quotes every cell that contains a quote.

use super::{
    escape::{Escape, Step},
    row::{CUT_ESCAPE, Keep, Row, UNCLOSED},
};
use crate::{
    error::Error,
    lines::{Fragment, Lines},
    message::Message,
};

#[derive(Clone, Copy)]
pub struct Syntax {
    pub delimiter: u8,
    pub has_quoting: bool,
    pub has_escapes: bool,
}

impl Syntax {
    #[inline]
    fn is_padding(self, byte: u8) -> bool {
        matches!(byte, b' ' | b'\t') && byte != self.delimiter
    }

    fn padding(self, text: &[u8]) -> usize {
        text.iter().take_while(|&&byte| self.is_padding(byte)).count()
    }

    /// Whether a quoted cell follows the spaces that `line` starts with. If text follows the closing
    /// quote, as in `1, "Hi" she said`, the quotes are ordinary characters.
    fn is_quoted_cell(self, line: &[u8]) -> bool {
        let (true, [b'"', rest @ ..]) = (self.has_quoting, &line[self.padding(line)..]) else {
            return false;
        };
        let mut rest = rest;
        loop {
            rest = match rest {
                // It goes on in the next line.
                [] => return true,
                [b'"', b'"', rest @ ..] => rest,
                [b'\\', _, rest @ ..] if self.has_escapes => rest,
                [b'"', rest @ ..] => {
                    return rest.get(self.padding(rest)).is_none_or(|&it| it == self.delimiter);
                }
                [_, rest @ ..] => rest,
            };
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Start,
    Unquoted,
    InQuotes,
    /// After a quote, which closes the cell unless another follows.
    AfterQuote,
    /// Among spaces after the closing quote.
    Closed,
}

#[derive(Default)]
struct Cell {
    state: State,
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
            if reading.cell.state != State::InQuotes && !reading.is_after_backslash() {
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
    fn read(&mut self, mut text: &[u8]) -> Result<(), Message> {
        self.keep.source(text)?;
        while let Some(&byte) = text.first() {
            let length = match (self.cell.escape, self.cell.state) {
                (Some(escape), _) => self.read_escape(escape, byte)?,
                (None, State::Start) if byte == b'"' && self.syntax.has_quoting => {
                    (self.cell.state, self.row.has_quoted_cell) = (State::InQuotes, true);
                    1
                }
                (None, State::Start)
                    if self.syntax.is_padding(byte) && self.syntax.is_quoted_cell(text) =>
                {
                    (self.cell.state, self.row.has_quoted_cell) = (State::InQuotes, true);
                    self.row.has_padded_quotes = true;
                    self.syntax.padding(text) + 1
                }
                (None, State::AfterQuote | State::Closed) if self.syntax.is_padding(byte) => {
                    (self.cell.state, self.row.has_padded_quotes) = (State::Closed, true);
                    1
                }
                (None, State::AfterQuote) if byte == b'"' => {
                    self.cell.state = State::InQuotes;
                    self.push(b"\"").map(|()| 1)?
                }
                (None, State::InQuotes) => self.read_until(b'"', text)?,
                (None, state) => {
                    if matches!(state, State::AfterQuote | State::Closed)
                        && byte != self.syntax.delimiter
                    {
                        self.mark("opens a quote that does not close at its end");
                    }
                    self.cell.state = State::Unquoted;
                    self.read_until(self.syntax.delimiter, text)?
                }
            };
            text = &text[length..];
        }
        Ok(())
    }

    /// Reads up to `stop` or a backslash, and that too. Returns how many bytes those are.
    #[inline]
    fn read_until(&mut self, stop: u8, text: &[u8]) -> Result<usize, Message> {
        let found = match self.syntax.has_escapes {
            true => memchr::memchr2(stop, b'\\', text),
            false => memchr::memchr(stop, text),
        };
        let Some(length) = found else { return self.push(text).map(|()| text.len()) };
        self.push(&text[..length])?;
        if text[length] != stop {
            self.cell.escape = Some(Escape::Backslash);
        } else if self.cell.state == State::InQuotes {
            self.cell.state = State::AfterQuote;
        } else {
            self.finish_cell();
        }
        Ok(length + 1)
    }

    /// Returns 1 if `byte` belongs to the escape, and else 0.
    fn read_escape(&mut self, escape: Escape, byte: u8) -> Result<usize, Message> {
        self.row.has_doubtful_escape |= escape == Escape::Zero && matches!(byte, b'0'..=b'7');
        self.cell.escape = None;
        match escape.step(byte) {
            Step::Continues(escape) => self.cell.escape = Some(escape),
            Step::EndsWith(meaning) => {
                let is_first = !self.cell.has_text && self.cell.state == State::Unquoted;
                self.push(&[meaning])?;
                self.cell.is_null = is_first && byte == b'N';
            }
            Step::Ended => return self.push(&[escape.byte()]).map(|()| 0),
        }
        Ok(1)
    }

    /// Within quotes or after a backslash, a line end is text.
    fn read_line_end(&mut self, end: &[u8]) -> Result<(), Message> {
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
    fn push(&mut self, part: &[u8]) -> Result<(), Message> {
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
    fn finish(mut self) -> Result<Option<Row>, Message> {
        if self.row.first_byte.is_none() {
            return Ok(None);
        }
        if self.cell.state == State::InQuotes {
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
