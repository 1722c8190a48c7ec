//! Cutting text into lines that end in LF, CRLF or CR, without holding a whole line.

use super::{fault::Fault, text::Text};

/// How much of the text is looked at to infer its layout: more than the longest key.
const SAMPLE_BYTES: usize = (1 << 20) + 1;

/// A line, or as much of it as is at hand.
pub struct Fragment<'a> {
    pub text: &'a [u8],
    /// The line's end, or nothing if the line goes on or the file stops without one.
    pub end: &'a [u8],
}

pub struct Lines<'a> {
    text: Text<'a>,
    finished: u64,
}

impl<'a> Lines<'a> {
    pub fn new(text: Text<'a>) -> Self {
        Self { text, finished: 0 }
    }

    /// The number of the line that the next fragment belongs to, from 1.
    pub fn current(&self) -> u64 {
        self.finished + 1
    }

    /// The start of what is left, which stays unread.
    pub fn sample(&mut self) -> Result<&[u8], Fault> {
        self.text.look_ahead(SAMPLE_BYTES)?;
        // A layout inferred from the text before a flaw would give a misleading message.
        if self.text.flaw().is_some() {
            self.skip(u64::MAX)?;
        }
        Ok(self.text.ahead())
    }

    /// Drops `prefix` if the text goes on with it.
    pub fn strip(&mut self, prefix: &[u8]) -> Result<(), Fault> {
        self.text.look_ahead(prefix.len())?;
        if self.text.ahead().starts_with(prefix) {
            self.text.consume(prefix.len());
        }
        Ok(())
    }

    pub fn skip(&mut self, count: u64) -> Result<(), Fault> {
        let last = self.finished.saturating_add(count);
        while self.finished < last && self.next_fragment()?.is_some() {}
        Ok(())
    }

    /// Hands `take` the fragments at hand that end a line, more cheaply than one call for each.
    pub fn take_at_hand(
        &mut self,
        mut take: impl FnMut(&[u8]) -> Result<(), String>,
    ) -> Result<(), Fault> {
        let mut rest = self.text.ahead();
        // A line end in the last byte may be half of a CRLF.
        while let Some(length) = memchr::memchr2(b'\n', b'\r', rest)
            && let (text, [end, next, ..]) = rest.split_at(length)
        {
            take(text).map_err(|cause| Fault::at(self.current(), cause))?;
            self.finished += 1;
            rest = &rest[length + if (*end, *next) == (b'\r', b'\n') { 2 } else { 1 }..];
        }
        self.text.consume(self.text.ahead().len() - rest.len());
        Ok(())
    }

    pub fn next_fragment(&mut self) -> Result<Option<Fragment<'_>>, Fault> {
        if self.text.ahead().is_empty() {
            self.text.look_ahead(1)?;
            if self.text.ahead().is_empty() {
                return self
                    .text
                    .flaw()
                    .map_or(Ok(None), |flaw| Err(Fault::at(self.current(), flaw)));
            }
        }
        let ahead = self.text.ahead();
        let (text_length, end_length) = match memchr::memchr2(b'\n', b'\r', ahead) {
            None => (ahead.len(), 0),
            Some(end) if ahead[end] == b'\n' => (end, 1),
            Some(end) => {
                self.text.look_ahead(end + 2)?;
                (end, if self.text.ahead().get(end + 1) == Some(&b'\n') { 2 } else { 1 })
            }
        };
        self.finished += u64::from(end_length > 0);
        let (text, end) = self.text.consume(text_length + end_length).split_at(text_length);
        Ok(Some(Fragment { text, end }))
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
