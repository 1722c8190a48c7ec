//! The text form of cdb's records: `+KEY_LENGTH,VALUE_LENGTH:KEY->VALUE` and a newline for each,
//! and then an empty line.

use std::io::{BufRead, ErrorKind, Read, Write};

use crate::{Builder, Error, MAX_KEY_LEN, MAX_VALUE_LEN, ReadAt, Reader};

/// A length may be padded with zeros, but not without end.
const MOST_DIGITS: usize = 64;

/// Input that knows where it is.
struct Text<R> {
    input: R,
    offset: u64,
    record: u64,
    record_offset: u64,
}

impl<R: BufRead> Text<R> {
    fn invalid(&self, cause: impl ToString) -> Error {
        Error::InvalidCdbText {
            record: self.record,
            offset: self.record_offset,
            cause: cause.to_string(),
        }
    }

    fn byte(&mut self) -> Result<Option<u8>, Error> {
        let byte = self.input.by_ref().bytes().next().transpose().map_err(Error::Input)?;
        self.offset += 1;
        Ok(byte)
    }

    fn unexpected(&self, found: Option<u8>, expected: &str) -> Error {
        let found = found.map_or("the input ends".to_owned(), |byte| {
            format!("there is '{}'", byte.escape_ascii())
        });
        self.invalid(format!("{found} where cdb text has {expected}"))
    }

    fn expect(&mut self, bytes: &[u8], expected: &str) -> Result<(), Error> {
        bytes.iter().try_for_each(|&byte| match self.byte()? {
            found if found == Some(byte) => Ok(()),
            found => Err(self.unexpected(found, expected)),
        })
    }

    /// Digits, and the byte that ends them.
    fn length(&mut self, part: &str, limit: usize, end: u8) -> Result<u64, Error> {
        let mut length = None;
        for _ in 0..=MOST_DIGITS {
            match (self.byte()?, length) {
                (Some(digit @ b'0'..=b'9'), _) => {
                    length = Some(10 * length.unwrap_or(0) + u64::from(digit - b'0'));
                    if length > Some(limit as u64) {
                        return Err(self.invalid(format!(
                            "the {part} is longer than the limit of {limit} bytes"
                        )));
                    }
                }
                (Some(byte), Some(length)) if byte == end => return Ok(length),
                (found, _) => {
                    let expected = format!("the {part}'s length and then '{}'", char::from(end));
                    return Err(self.unexpected(found, &expected));
                }
            }
        }
        Err(self.invalid(format!("the {part}'s length has more than {MOST_DIGITS} digits")))
    }

    /// Passes on the result of reading `length` bytes.
    fn part_read(
        &mut self,
        part: &str,
        length: u64,
        result: Result<(), Error>,
    ) -> Result<(), Error> {
        self.offset += length;
        result.map_err(|error| match error {
            Error::Input(cause) if cause.kind() == ErrorKind::UnexpectedEof => {
                self.invalid(format!("the input ends within a {part} of {length} bytes"))
            }
            other => other,
        })
    }
}

impl Builder {
    /// Adds records in cdb's text format, as `cdb -d` and `cdbdump` write it, and returns how many
    /// there were.
    ///
    /// Keys and values may hold any bytes, and long values are streamed. The text must end with an
    /// empty line. Without it the input is taken to be truncated, which is an error.
    ///
    /// ```
    /// # use linprobe_file::{Builder, Reader};
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("digits.lp");
    /// let text = b"+3,1:one->1\n\n";
    /// let mut builder = Builder::create(&path)?;
    /// assert_eq!(builder.add_cdb_text(&text[..])?, 1);
    /// builder.finish()?;
    ///
    /// let mut dump = Vec::new();
    /// Reader::open(&path)?.write_cdb_text(&mut dump)?;
    /// assert_eq!(dump, text);
    /// # Ok::<(), linprobe_file::Error>(())
    /// ```
    pub fn add_cdb_text(&mut self, input: impl BufRead) -> Result<u64, Error> {
        read_cdb_text(input, |key, length, value| self.add_from(key, length, value))
    }
}

/// Internal to linprobe. Calls `add` with each key and the length of its value, which `add` must read.
#[doc(hidden)]
pub fn read_cdb_text<R: BufRead>(
    input: R,
    mut add: impl FnMut(&[u8], u64, &mut R) -> Result<(), Error>,
) -> Result<u64, Error> {
    let mut text = Text { input, offset: 0, record: 0, record_offset: 0 };
    let mut key = Vec::new();
    loop {
        (text.record, text.record_offset) = (text.record + 1, text.offset);
        match text.byte()? {
            Some(b'+') => {}
            Some(b'\n') if text.byte()?.is_none() => return Ok(text.record - 1),
            Some(b'\n') => {
                return Err(text.invalid("more follows the empty line that ends cdb text"));
            }
            found => return Err(text.unexpected(found, "'+', or an empty line at its end")),
        }
        let key_len = text.length("key", MAX_KEY_LEN, b',')?;
        let value_len = text.length("value", MAX_VALUE_LEN, b':')?;
        key.resize(key_len as usize, 0);
        let read = text.input.read_exact(&mut key).map_err(Error::Input);
        text.part_read("key", key_len, read)?;
        text.expect(b"->", "'->' after the key; is the key's length right?")?;
        let added = add(&key, value_len, &mut text.input);
        text.part_read("value", value_len, added)?;
        text.expect(b"\n", "a newline after the value; is the value's length right?")?;
    }
}

impl<S: ReadAt> Reader<S> {
    /// Writes every record in cdb's text format, which `cdb -c` and [`Builder::add_cdb_text`] read.
    ///
    /// `out` should be buffered. After an error the final empty line is missing, so no reader
    /// mistakes the text for a complete dump.
    pub fn write_cdb_text(&self, mut out: impl Write) -> Result<(), Error> {
        for record in self {
            let (key, value) = record?;
            write_cdb_record(&mut out, &key, &value)
                .and_then(|()| writeln!(out))
                .map_err(Error::Output)?;
        }
        out.write_all(b"\n").and_then(|()| out.flush()).map_err(Error::Output)
    }
}

/// Internal to linprobe. Writes one record of cdb text, without its newline.
#[doc(hidden)]
pub fn write_cdb_record(out: &mut impl Write, key: &[u8], value: &[u8]) -> std::io::Result<()> {
    write!(out, "+{},{}:", key.len(), value.len())?;
    [key, b"->", value].into_iter().try_for_each(|bytes| out.write_all(bytes))
}
