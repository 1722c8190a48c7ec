//! Scans one line of JSON, and copies the bytes of wanted fields into their slots.

use super::{
    names::Names,
    slot::{Filling, Fit, Kind, Slot},
};
use crate::{
    error::{EXCERPT_BYTES, Error, excerpt},
    lines::Lines,
    message::Message,
    request::Request,
};

pub const ADVICE: &str = "JSON Lines has one complete value on each line, as `jq -c` writes it";

pub struct Scanner<'a, 'b> {
    lines: &'a mut Lines<'b>,
    request: &'a Request<'a>,
    /// The key, and then any value.
    pub slots: Vec<Slot<'a>>,
    /// Of the line's outermost object.
    pub names: Names,
    /// The name that was read last.
    pub name: Vec<u8>,
    line: u64,
    /// The line's first bytes, and maybe more.
    start: Vec<u8>,
    /// How many of the line's bytes have been read.
    offset: u64,
}

impl<'a, 'b> Scanner<'a, 'b> {
    pub fn new(lines: &'a mut Lines<'b>, request: &'a Request<'a>) -> Self {
        let slots = request.columns.iter().chain(request.whole_row).map(Slot::new).collect();
        let (names, name, start) = Default::default();
        Self { lines, request, slots, names, name, line: 1, start, offset: 0 }
    }

    /// Returns whether there is another line.
    pub fn start_line(&mut self) -> Result<bool, Error> {
        self.lines.skip_comments(self.request.options.comment())?;
        (self.line, self.offset) = (self.lines.current(), 0);
        let ahead = self.lines.peek(EXCERPT_BYTES)?;
        ahead[..ahead.len().min(EXCERPT_BYTES)].clone_into(&mut self.start);
        self.names.clear();
        self.slots.iter_mut().for_each(Slot::clear);
        if self.request.whole_row.is_some() {
            self.slots[1].offer(Fit::Exact, Filling::Source);
        }
        Ok(!self.start.is_empty())
    }

    /// Returns whether the line has an end, as the last one may not.
    pub fn end_line(&mut self) -> Result<bool, Error> {
        if self.next_token()?.is_some() {
            return Err(self.malformed("trailing characters"));
        }
        if self.request.whole_row.is_some() {
            self.slots[1].finish(Kind::Text);
        }
        Ok(self.lines.next_fragment()?.is_some())
    }

    /// As [`Lines::peek`].
    #[inline]
    pub fn peek(&mut self, length: usize) -> Result<&[u8], Error> {
        self.lines.peek(length)
    }

    /// Reads bytes that were peeked at.
    #[inline]
    pub fn advance(&mut self, length: usize) -> Result<(), Error> {
        self.offset += length as u64;
        let bytes = self.lines.consume(length);
        if self.slots.iter().all(|slot| slot.filling != Filling::Source) {
            return Ok(());
        }
        fill(&mut self.slots, Filling::Source, bytes).map_err(|cause| Error::at(self.line, cause))
    }

    /// Hands on text that a string stands for.
    pub fn decode(&mut self, text: &[u8]) -> Result<(), Error> {
        fill(&mut self.slots, Filling::Decoded, text).map_err(|cause| self.refusal(cause))
    }

    /// The same for bytes that were peeked at, and stand for themselves.
    #[inline]
    pub fn decode_ahead(&mut self, length: usize) -> Result<(), Error> {
        let text = &self.lines.peek(length)?[..length];
        fill(&mut self.slots, Filling::Decoded, text).map_err(|cause| Error::at(self.line, cause))
    }

    /// Reads as many bytes as pass `test`, and returns whether there were any.
    #[inline]
    pub fn advance_while(&mut self, test: impl Fn(u8) -> bool) -> Result<bool, Error> {
        let before = self.offset;
        loop {
            match self.peek(1)?.iter().take_while(|&&byte| test(byte)).count() {
                0 => return Ok(self.offset > before),
                length => self.advance(length)?,
            }
        }
    }

    /// Reads the next byte if it is one of `bytes`.
    #[inline]
    pub fn advance_over(&mut self, bytes: &[u8]) -> Result<bool, Error> {
        let is_there = self.peek(1)?.first().is_some_and(|next| bytes.contains(next));
        if is_there {
            self.advance(1)?;
        }
        Ok(is_there)
    }

    /// Reads any spaces, and returns the byte after them unless the line ends there.
    #[inline]
    pub fn next_token(&mut self) -> Result<Option<u8>, Error> {
        let is_space = |byte| matches!(byte, b' ' | b'\t' | b'\x0c');
        loop {
            let length = match *self.peek(1)? {
                [] | [b'\n' | b'\r', ..] => return Ok(None),
                [token, ..] if !is_space(token) => return Ok(Some(token)),
                ref ahead => ahead.iter().take_while(|&&byte| is_space(byte)).count(),
            };
            self.advance(length)?;
        }
    }

    /// Reads `token` if it comes next after any spaces.
    #[inline]
    pub fn accept(&mut self, token: u8) -> Result<bool, Error> {
        let is_there = self.next_token()? == Some(token);
        if is_there {
            self.advance(1)?;
        }
        Ok(is_there)
    }

    pub fn refusal(&self, cause: impl Into<Message>) -> Error {
        Error::at(self.line, cause)
    }

    #[cold]
    pub fn malformed(&self, what: &str) -> Error {
        let start = self.start.split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
        let (start, byte) = (excerpt(start), self.offset + 1);
        self.refusal(format!("{start} is not JSON ({what} at byte {byte}); {ADVICE}"))
    }
}

#[inline(never)]
fn fill(slots: &mut [Slot], filling: Filling, bytes: &[u8]) -> Result<(), Message> {
    slots.iter_mut().filter(|slot| slot.filling == filling).try_for_each(|slot| slot.append(bytes))
}
