//! Keeps enough of a stream to read a refused part of it again, in bounded memory.

use std::io::{self, Read};

use memchr::{memchr_iter, memrchr};

/// How much of the start is kept. It includes all that the layout is inferred from.
const HEAD_BYTES: usize = 5 << 18;

/// At least this many of the latest bytes are kept, and at most about twice as many.
const TAIL_BYTES: usize = 1 << 18;

/// How much more is read after a refusal, so that the refused row is complete.
const EXTRA_BYTES: u64 = 1 << 16;

/// When the middle of a file is left out, at most this many lines stand for its start.
const HEAD_LINES: usize = 200;

pub struct Recorder<R> {
    source: R,
    head: Vec<u8>,
    tail: Vec<u8>,
    /// The line ends that lay between `head` and `tail`, once any bytes have been dropped there.
    dropped_lines: Option<u64>,
    has_ended: bool,
}

/// Text that stands in for a refused file: all of it, or its start and the lines from the refusal on.
pub struct Replica {
    pub text: Vec<u8>,
    pub is_complete: bool,
    /// The number that the refused line has in `text`.
    pub refused_line: Option<u64>,
    lines: u64,
}

impl Replica {
    /// Whether an error on `line` may be due only to the replica's ending within a row.
    pub fn may_be_cut_at(&self, line: u64) -> bool {
        !self.is_complete && line > self.refused_line.unwrap_or(1).midpoint(self.lines)
    }
}

impl<R: Read> Recorder<R> {
    pub fn new(source: R) -> Self {
        Self { source, head: Vec::new(), tail: Vec::new(), dropped_lines: None, has_ended: false }
    }

    /// Returns `None` if the refused `line` is no longer held.
    pub fn replica(mut self, line: Option<u64>) -> io::Result<Option<Replica>> {
        io::copy(&mut self.by_ref().take(EXTRA_BYTES), &mut io::sink())?;
        let Self { head: mut text, tail, dropped_lines, has_ended, .. } = self;
        let (mut refused_line, head_lines) = (line, count_lines(&text));
        let mut has_last_line = has_ended;
        match (dropped_lines, line) {
            (None, _) => text.extend(tail),
            (Some(dropped), Some(line)) if line > head_lines => {
                // The tail starts within a line, which is of no use.
                let start = (line - head_lines).checked_sub(dropped + 2);
                let start = start.and_then(|ends| memchr_iter(b'\n', &tail).nth(ends as usize));
                let (Some(start), Some(end)) = (start, end_of_first_rows(&text)) else {
                    return Ok(None);
                };
                text.truncate(end + 1);
                refused_line = Some(count_lines(&text) + 1);
                text.extend(&tail[start + 1..]);
            }
            _ => has_last_line = false,
        }
        if !has_last_line && let Some(end) = memrchr(b'\n', &text) {
            // In UTF-16LE, the line end has a second byte.
            text.truncate(end + 1 + usize::from(text.get(end + 1) == Some(&0)));
        }
        let (is_complete, lines) = (has_ended && dropped_lines.is_none(), count_lines(&text));
        Ok(Some(Replica { text, is_complete, refused_line, lines }))
    }
}

impl<R: Read> Read for Recorder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // A terminal would wait for a second end of input.
        if self.has_ended || buffer.is_empty() {
            return Ok(0);
        }
        let length = self.source.read(buffer)?;
        self.has_ended = length == 0;
        let (for_head, for_tail) =
            buffer[..length].split_at(length.min(HEAD_BYTES - self.head.len()));
        self.head.extend_from_slice(for_head);
        if self.tail.len() >= 2 * TAIL_BYTES {
            let old = self.tail.len() - TAIL_BYTES;
            *self.dropped_lines.get_or_insert(0) += count_lines(&self.tail[..old]);
            self.tail.drain(..old);
        }
        self.tail.extend_from_slice(for_tail);
        Ok(length)
    }
}

fn count_lines(text: &[u8]) -> u64 {
    memchr_iter(b'\n', text).count() as u64
}

/// The last line end among the first lines, preferring one that is not within quotes.
fn end_of_first_rows(text: &[u8]) -> Option<usize> {
    let ends = Vec::from_iter(memchr_iter(b'\n', text).take(HEAD_LINES));
    let is_outside_quotes =
        |&&end: &&usize| memchr_iter(b'"', &text[..end]).count().is_multiple_of(2);
    ends.iter().rfind(is_outside_quotes).or(ends.last()).copied()
}
