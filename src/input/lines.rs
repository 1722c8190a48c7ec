//! Cutting a stream into lines that end in LF, CRLF or CR.

/// A longer line is refused without being read to its end.
pub const LONGEST_LINE: usize = 1 << 20;

/// Why the current line was not taken.
pub enum Refusal<E> {
    TooLong,
    ByCaller(E),
}

/// Takes a stream in pieces of any size.
#[derive(Default)]
pub struct Lines {
    unfinished: Vec<u8>,
    finished: u64,
    after_carriage_return: bool,
}

impl Lines {
    /// The number of the line being read, from 1.
    pub fn current(&self) -> u64 {
        self.finished + 1
    }

    /// Hands `take` each line that `piece` completes, without its end.
    pub fn feed<E>(
        &mut self,
        mut piece: &[u8],
        mut take: impl FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<(), Refusal<E>> {
        while let Some(&first) = piece.first() {
            if std::mem::take(&mut self.after_carriage_return) && first == b'\n' {
                piece = &piece[1..];
                continue;
            }
            let end = memchr::memchr2(b'\n', b'\r', piece);
            let text = &piece[..end.unwrap_or(piece.len())];
            if self.unfinished.len() + text.len() > LONGEST_LINE {
                return Err(Refusal::TooLong);
            }
            self.unfinished.extend_from_slice(text);
            let Some(end) = end else { break };
            take(&self.unfinished).map_err(Refusal::ByCaller)?;
            self.unfinished.clear();
            self.finished += 1;
            self.after_carriage_return = piece[end] == b'\r';
            piece = &piece[end + 1..];
        }
        Ok(())
    }

    /// The last line, if the stream did not end with a line end.
    pub fn rest(&self) -> Option<&[u8]> {
        (!self.unfinished.is_empty()).then_some(&self.unfinished)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_size_of_the_pieces_does_not_matter() {
        let stream = b"a\r\nbb\r\rc c\n\r\nlast";
        for size in 1..=stream.len() {
            let (mut lines, mut seen) = (Lines::default(), Vec::new());
            for piece in stream.chunks(size) {
                let keep = |line: &[u8]| {
                    seen.push(String::from_utf8(line.to_vec())?);
                    Ok::<_, std::string::FromUtf8Error>(())
                };
                assert!(lines.feed(piece, keep).is_ok());
            }
            assert_eq!(seen, ["a", "bb", "", "c c", ""]);
            assert_eq!((lines.current(), lines.rest()), (6, Some(&b"last"[..])));
        }
    }
}
