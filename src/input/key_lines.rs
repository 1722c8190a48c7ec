//! Reads keys to look up, one per line.
//!
//! Unlike in a key file, the keys are raw bytes and no line is skipped. Each key is passed on as soon as
//! it arrives, so another program can send a key and wait for the answer.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Read},
    path::Path,
};

use linprobe_file::MAX_KEY_LEN;
use linprobe_records::{Error, excerpt};
use linprobe_reports::Failure;

use super::reading;
use crate::{output, paths};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// Starts of a stream whose lines would all be reported absent, and what to do about each.
const NOT_LINES: [(&[u8], &str); 4] = [
    (b"\xff\xfe", "UTF-16; pipe it in through `iconv -f utf-16 -t utf-8`"),
    (b"\xfe\xff", "UTF-16; pipe it in through `iconv -f utf-16 -t utf-8`"),
    (b"\x1f\x8b\x08", "gzip; pipe it in through zcat"),
    (b"\x28\xb5\x2f\xfd", "zstd; pipe it in through zstdcat"),
];

/// The bytes that pairs of hex digits stand for.
pub fn from_hex(text: &[u8]) -> Result<Vec<u8>, String> {
    let digits = text.trim_ascii();
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let byte = |pair: &[u8]| u8::try_from(16 * digit(pair[0])? + digit(*pair.get(1)?)?).ok();
    let bytes = digits.strip_prefix(b"0x").unwrap_or(digits).chunks(2).map(byte);
    bytes.collect::<Option<_>>().ok_or_else(|| {
        format!("the key {} is not hex, which has two digits for each byte", excerpt(text))
    })
}

pub struct KeyLines<R> {
    input: BufReader<R>,
    is_hex: bool,
    line: u64,
    has_ended: bool,
}

impl<R: Read> KeyLines<R> {
    pub fn new(input: R, is_hex: bool) -> Self {
        Self { input: BufReader::with_capacity(1 << 16, input), is_hex, line: 0, has_ended: false }
    }

    /// Waits for one key, and adds it to `keys` with all that have come after it. At the end it
    /// adds none. Keys before a fault are added too.
    pub fn read_some(&mut self, keys: &mut Vec<Vec<u8>>) -> Result<(), Error> {
        while let Some(key) = self.next()? {
            keys.push(key);
            if !self.input.buffer().contains(&b'\n') {
                break;
            }
        }
        Ok(())
    }

    fn next(&mut self) -> Result<Option<Vec<u8>>, Error> {
        // Room for the longest key in hex, with whatever may stand around it.
        const LONGEST_LINE: usize = 2 * MAX_KEY_LEN + 16;
        let mut line = Vec::new();
        if !self.has_ended {
            self.input.by_ref().take(LONGEST_LINE as u64).read_until(b'\n', &mut line)?;
        }
        // A terminal would wait for a second end of input.
        self.has_ended = !line.ends_with(b"\n");
        self.line += 1;
        let text = if self.line == 1 { past_the_start(&line)? } else { &line };
        if text.is_empty() {
            return Ok(None);
        }
        let text = text.strip_suffix(b"\r\n").or(text.strip_suffix(b"\n")).unwrap_or(text);
        let key = match self.is_hex && line.len() < LONGEST_LINE {
            true => from_hex(text).map_err(|cause| Error::at(self.line, cause))?,
            false => text.to_vec(),
        };
        if key.len() > MAX_KEY_LEN {
            let cause = format!("the key is longer than the limit of {MAX_KEY_LEN} bytes");
            return Err(Error::at(self.line, cause));
        }
        Ok(Some(key))
    }
}

fn past_the_start(first_line: &[u8]) -> Result<&[u8], Error> {
    if let Some((_, advice)) = NOT_LINES.iter().find(|(magic, _)| first_line.starts_with(magic)) {
        return Err(Error::of_file(format!("this is {advice}, or give such keys with --hex")));
    }
    if first_line.ends_with(b"\r") {
        let cause = "its lines end in CR alone; pipe it in through `tr '\\r' '\\n'`";
        return Err(Error::of_file(cause));
    }
    Ok(first_line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(first_line))
}

/// Calls `take` on each key in the file at `path`, or on stdin for `-`.
pub fn for_each(
    path: &Path,
    are_hex: bool,
    mut take: impl FnMut(&[u8]) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let unreadable = |error| reading::failure(&reading::name_of(path), &error);
    let input: Box<dyn Read> = if paths::is_dash(path) {
        reading::note_if_typed();
        Box::new(io::stdin().lock())
    } else {
        Box::new(File::open(path).map_err(|error| unreadable(error.into()))?)
    };
    let (mut lines, mut keys) = (KeyLines::new(input, are_hex), Vec::new());
    let mut is_warned = are_hex;
    loop {
        lines.read_some(&mut keys).map_err(unreadable)?;
        // Such a key is seldom meant, and removing one that is absent is not an error.
        if let Some(key) = keys.iter().find(|key| !is_warned && key.trim_ascii().len() < key.len())
        {
            let (name, key) = (reading::name_of(path), excerpt(key));
            output::note(&format!("{name}: the key {key} has spaces around it, which are kept"));
            is_warned = true;
        }
        if keys.is_empty() {
            return Ok(());
        }
        keys.drain(..).try_for_each(|key| take(&key))?;
    }
}
