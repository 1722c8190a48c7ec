//! The bytes of a file or of stdin, unpacked if they are gzip.

use std::{
    fs::File,
    io::{self, Cursor, ErrorKind, Read},
    path::Path,
};

use flate2::read::MultiGzDecoder;

use super::fault::Fault;
use crate::{failure::Failure, paths::is_dash};

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

/// Offset, magic number and advice. Under `--raw` these files would pass for lines of keys.
const NOT_TEXT: [(usize, &[u8], &str); 8] = [
    (0, b"PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"),
    (0, b"\xd0\xcf\x11\xe0\xa1\xb1", "an Office document; save the sheet as CSV"),
    (0, b"\x28\xb5\x2f\xfd", "compressed with zstd; pipe it in through zstdcat"),
    (0, b"\xfd7zXZ\0", "compressed with xz; pipe it in through xzcat"),
    (4, b"1AY&SY", "compressed with bzip2; pipe it in through bzcat"),
    (0, b"\x1f\x8b\x08", "gzipped twice; pipe it in through zcat"),
    (0, b"PAR1\x15", "Parquet; export the column as CSV"),
    (257, b"ustar\0", "a tar archive; unpack it"),
];

/// Enough for every magic number.
const START_BYTES: u64 = 512;

/// How far past bad input a gzip stream is searched for damage, so that a refusal stays prompt.
const DAMAGE_SEARCH_BYTES: u64 = 1 << 26;

/// What messages call the file.
pub fn name_of(path: &Path) -> String {
    if is_dash(path) { "stdin".to_owned() } else { format!("'{}'", path.display()) }
}

/// Tells how many bytes have passed so far.
struct Watched<F> {
    bytes: Box<dyn Read>,
    passed: u64,
    tell: F,
}

impl<F: FnMut(u64)> Read for Watched<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.bytes.read(buffer)?;
        self.passed += length as u64;
        (self.tell)(self.passed);
        Ok(length)
    }
}

pub struct Source {
    name: String,
    bytes: Box<dyn Read>,
    is_gzip: bool,
    start: Vec<u8>,
}

impl Source {
    /// `tell` hears how many of the file's bytes have been read, before they are unpacked.
    pub fn open(path: &Path, tell: impl FnMut(u64) + 'static) -> Result<Self, Failure> {
        Self::unpack(path, tell).map_err(|error| Fault::Io(error).into_failure(&name_of(path)))
    }

    fn unpack(path: &Path, tell: impl FnMut(u64) + 'static) -> io::Result<Self> {
        let bytes: Box<dyn Read> =
            if is_dash(path) { Box::new(io::stdin().lock()) } else { Box::new(File::open(path)?) };
        let bytes = Box::new(Watched { bytes, passed: 0, tell });
        let mut source = Self { name: name_of(path), bytes, is_gzip: false, start: Vec::new() };
        if source.peek()?.starts_with(GZIP_MAGIC) {
            (source.bytes, source.is_gzip) = (Box::new(MultiGzDecoder::new(source.bytes)), true);
        }
        source.start = source.peek()?;
        Ok(source)
    }

    /// The first few hundred bytes, which stay unread.
    pub fn start(&self) -> &[u8] {
        &self.start
    }

    pub(super) fn check_is_text(&self) -> Result<(), Fault> {
        for (offset, magic, advice) in NOT_TEXT {
            if self.start.get(offset..).is_some_and(|bytes| bytes.starts_with(magic)) {
                return Err(Fault::of_file(format!("this is {advice}")));
            }
        }
        Ok(())
    }

    fn peek(&mut self) -> io::Result<Vec<u8>> {
        let mut start = Vec::new();
        self.take(START_BYTES).read_to_end(&mut start)?;
        let mut rest = std::mem::replace(&mut self.bytes, Box::new(io::empty()));
        // A terminal would wait for a second end of input.
        if (start.len() as u64) < START_BYTES {
            rest = Box::new(io::empty());
        }
        self.bytes = Box::new(Cursor::new(start.clone()).chain(rest));
        Ok(start)
    }

    /// Damaged gzip unpacks to nonsense long before its checksum fails. Then the damage is the
    /// cause to report, and not the nonsense.
    pub fn failure(&mut self, mut fault: Fault) -> Failure {
        if self.is_gzip
            && !matches!(fault, Fault::Io(_))
            && let Err(damage) = io::copy(&mut self.take(DAMAGE_SEARCH_BYTES), &mut io::sink())
        {
            fault = Fault::Io(damage);
        }
        fault.into_failure(&self.name)
    }
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.bytes.read(buffer).map_err(|error| match error.kind() {
            ErrorKind::UnexpectedEof if self.is_gzip => {
                io::Error::other("its gzip data is cut short")
            }
            ErrorKind::InvalidInput | ErrorKind::InvalidData if self.is_gzip => {
                io::Error::other(format!("its gzip data is damaged ({error})"))
            }
            _ => error,
        })
    }
}
