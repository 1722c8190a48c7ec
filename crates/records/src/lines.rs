//! Splits text into lines that end in LF, CRLF or CR. A long line is passed on in fragments.

use crate::{
    error::Error,
    line_ends::{End, LineEnds},
    message::Message,
    text::Text,
};

/// How much of the text is looked at to infer its layout: more than the longest key.
pub const SAMPLE_BYTES: usize = (1 << 20) + 1;

/// A line of up to this many bytes is never split into fragments.
const UNSPLIT_BYTES: usize = 1 << 16;

/// A line, or a part of a long one.
pub struct Fragment<'a> {
    pub text: &'a [u8],
    /// The line's end, or nothing if the line goes on or the file stops without one.
    pub end: &'a [u8],
}

pub struct Lines<'a> {
    text: Text<'a>,
    finished: u64,
    ends: LineEnds,
    /// Whether only LF ends a line.
    pub is_cr_text: bool,
}

impl<'a> Lines<'a> {
    pub fn new(text: Text<'a>) -> Self {
        Self { text, finished: 0, ends: LineEnds::default(), is_cr_text: false }
    }

    /// For text that was taken from that line on.
    pub fn starting_at(self, line: u64) -> Self {
        Self { finished: line - 1, ..self }
    }

    /// The number of the line that the next fragment belongs to, from 1.
    pub fn current(&self) -> u64 {
        self.finished + 1
    }

    /// The start of what is left, which stays unread.
    pub fn sample(&mut self) -> Result<&[u8], Error> {
        self.text.look_ahead(SAMPLE_BYTES)?;
        // A layout inferred from the text before a flaw would give a misleading message.
        if self.text.flaw().is_some() {
            self.skip(u64::MAX)?;
        }
        Ok(self.text.ahead())
    }

    /// The next `length` bytes or more, unless the text stops first. They stay unread.
    #[inline]
    pub fn peek(&mut self, length: usize) -> Result<&[u8], Error> {
        if self.text.ahead().len() < length {
            self.refill(length)?;
        }
        Ok(self.text.ahead())
    }

    #[cold]
    fn refill(&mut self, length: usize) -> Result<(), Error> {
        self.text.look_ahead(length)?;
        let flaw = self.text.ahead().is_empty().then(|| self.text.flaw()).flatten();
        flaw.map_or(Ok(()), |flaw| Err(Error::at(self.current(), flaw)))
    }

    /// Reads bytes that were peeked at, and that hold no line end.
    #[inline]
    pub fn consume(&mut self, length: usize) -> &[u8] {
        self.text.consume(length)
    }

    /// At the start of a line, skips all that start with `mark`.
    #[inline]
    pub fn skip_comments(&mut self, mark: Option<&[u8]>) -> Result<(), Error> {
        while let Some(mark) = mark
            && self.peek(mark.len())?.starts_with(mark)
        {
            self.skip(1)?;
        }
        Ok(())
    }

    /// Says that the last line end lay within a cell.
    pub fn disregard_end(&mut self) {
        self.ends.disregard_latest();
    }

    pub fn note_on_ends(&mut self) -> Option<Message> {
        self.ends.note()
    }

    pub fn skip(&mut self, count: u64) -> Result<(), Error> {
        let last = self.finished.saturating_add(count);
        while self.finished < last && self.next_fragment()?.is_some() {}
        Ok(())
    }

    /// Hands `take` the lines at hand with their numbers, more cheaply than one call for each.
    pub fn take_at_hand(
        &mut self,
        mut take: impl FnMut(&[u8], u64) -> Result<(), Message>,
    ) -> Result<(), Error> {
        let mut rest = self.text.ahead();
        // A line end in the last byte may be half of a CRLF.
        while let Some(length) = memchr::memchr2(b'\n', b'\r', rest)
            && let (text, [end, next, ..]) = rest.split_at(length)
        {
            take(text, self.current()).map_err(|cause| Error::at(self.current(), cause))?;
            let (end_length, end) = line_end(*end, Some(*next));
            self.finished += 1;
            self.ends.push(end, self.finished);
            rest = &rest[length + end_length..];
        }
        self.text.consume(self.text.ahead().len() - rest.len());
        Ok(())
    }

    pub fn next_fragment(&mut self) -> Result<Option<Fragment<'_>>, Error> {
        let is_cr_text = self.is_cr_text;
        let find_end = |text: &[u8]| match is_cr_text {
            true => memchr::memchr(b'\n', text),
            false => memchr::memchr2(b'\n', b'\r', text),
        };
        let mut ahead = self.peek(1)?;
        let mut found = find_end(ahead);
        if found.is_none() && ahead.len() < UNSPLIT_BYTES {
            ahead = self.peek(UNSPLIT_BYTES)?;
            found = find_end(ahead);
        }
        let (text_length, end_length) = match found {
            None if ahead.is_empty() => return Ok(None),
            None => (ahead.len(), 0),
            Some(length) => {
                let first = ahead[length];
                let ahead = if first == b'\r' { self.peek(length + 2)? } else { ahead };
                let (end_length, end) = line_end(first, ahead.get(length + 1).copied());
                self.finished += 1;
                self.ends.push(end, self.finished);
                (length, end_length)
            }
        };
        let (text, end) = self.text.consume(text_length + end_length).split_at(text_length);
        Ok(Some(Fragment { text, end }))
    }
}

/// The length and the kind of the line end that starts with `first`.
#[inline]
fn line_end(first: u8, next: Option<u8>) -> (usize, Option<End>) {
    match (first, next) {
        (b'\n', _) => (1, Some(End::Lf)),
        (_, Some(b'\n')) => (2, Some(End::Lf)),
        // No record follows, as in the CR CR LF of a file that was converted twice.
        (_, Some(b'\r') | None) => (1, None),
        _ => (1, Some(End::LoneCr)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_does_not_matter_where_a_piece_of_the_stream_ends() {
        let tail = "a\r\nbé\r\rc c\n\r\nlast";
        for in_first_piece in 0..=tail.len() {
            let padding = "x".repeat((1 << 16) - in_first_piece);
            let stream = format!("{padding}{tail}");
            let mut bytes = stream.as_bytes();
            let mut lines = Lines::new(Text::new(&mut bytes, Some(encoding_rs::UTF_8)));
            let mut seen = Vec::new();
            while let Some(Fragment { text, end }) = lines.next_fragment().unwrap() {
                seen.extend(text);
                seen.extend((!end.is_empty()).then_some(b'|'));
            }
            assert_eq!(&seen[padding.len()..], "a|bé||c c||last".as_bytes());
            assert_eq!(lines.current(), 6);
        }
    }
}
