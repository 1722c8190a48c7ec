//! Decompresses a stream if it is gzip or zstd.

mod compression;
mod containers;
mod gzip;
#[cfg(target_family = "wasm")]
mod zstd_frames;

use std::io::{self, Cursor, Read};

use self::compression::Compression;
use crate::error::Error;

/// Enough for every magic number.
const START_BYTES: usize = 512;

/// How far past bad input a packed stream is searched for damage, so that a refusal stays prompt.
const DAMAGE_SEARCH_BYTES: u64 = 1 << 26;

/// A stream of bytes, or bytes in memory. Gzip and zstd are recognized by their content, and
/// decompressed as they are read.
///
/// ```
/// use std::io::Read;
///
/// let mut packed = Vec::new();
/// flate2::read::GzEncoder::new(&b"ant\nbee\n"[..], Default::default()).read_to_end(&mut packed)?;
/// let mut text = String::new();
/// linprobe_records::Source::new(&packed[..])?.read_to_string(&mut text)?;
/// assert_eq!(text, "ant\nbee\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Source<'a> {
    /// What was read ahead, and is handed out first.
    start: Cursor<Vec<u8>>,
    rest: Box<dyn Read + 'a>,
    compression: Option<Compression>,
}

impl<'a> Source<'a> {
    /// Reads the first bytes, and fails if they cannot be read or decompressed.
    pub fn new(bytes: impl Read + 'a) -> Result<Self, Error> {
        let mut source =
            Self { start: Cursor::default(), rest: Box::new(bytes), compression: None };
        if let Some(compression) = Compression::of(source.peek(START_BYTES)?) {
            let rest = compression.unpack(source)?;
            source = Self { start: Cursor::default(), rest, compression: Some(compression) };
            source.peek(START_BYTES)?;
        }
        Ok(source)
    }

    /// The first few hundred bytes or more, however much has been read since.
    pub fn start(&self) -> &[u8] {
        self.start.get_ref()
    }

    /// The first `length` bytes or more, if there are so many. Nothing may have been read yet.
    pub(crate) fn peek(&mut self, length: usize) -> io::Result<&[u8]> {
        let lack = length.saturating_sub(self.start().len());
        let read = self.rest.by_ref().take(lack as u64).read_to_end(self.start.get_mut());
        // A terminal would wait for a second end of input.
        if read.map_err(|error| self.explain(error))? < lack {
            self.rest = Box::new(io::empty());
        }
        Ok(self.start())
    }

    pub(crate) fn check_is_text(&self) -> Result<(), Error> {
        containers::advice(self.start()).map_or(Ok(()), |advice| Err(Error::of_file(advice)))
    }

    /// Returns the error to report in place of `error`. Damaged compressed data can decompress to
    /// nonsense long before its checksum fails, so this reads on and reports any damage instead.
    pub fn blame(&mut self, error: Error) -> Error {
        if self.compression.is_some()
            && !matches!(error, Error::Io(_))
            && let Err(damage) = io::copy(&mut self.take(DAMAGE_SEARCH_BYTES), &mut io::sink())
        {
            return damage.into();
        }
        error
    }

    fn explain(&self, error: io::Error) -> io::Error {
        match self.compression {
            Some(compression) => compression.explain(error),
            None => error,
        }
    }
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.start.read(buffer)? {
            0 => self.rest.read(buffer).map_err(|error| self.explain(error)),
            length => Ok(length),
        }
    }
}
