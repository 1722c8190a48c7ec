//! Temporary files, which have no name and so vanish however the process ends.

use std::{
    fs::File,
    io::{self, Seek, SeekFrom, Write},
    ops::Range,
    path::Path,
};

use xxhash_rust::xxh3::{Xxh3Default, xxh3_64};

use crate::ReadAt;

/// The bytes that are copied at once.
pub(super) const CHUNK: usize = 1 << 16;

/// A file that only grows. A write that fails leaves it as it was.
#[derive(Debug)]
pub(super) struct Scratch {
    file: File,
    len: u64,
}

impl Scratch {
    pub fn new(folder: &Path) -> io::Result<Self> {
        Ok(Self { file: tempfile::tempfile_in(folder)?, len: 0 })
    }

    pub fn len(&self) -> u64 {
        self.len
    }

    pub fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(self.len))?;
        self.file.write_all(bytes)?;
        self.len += bytes.len() as u64;
        Ok(())
    }

    /// Appends a copy of some of its own bytes.
    pub fn append_from_within(&mut self, range: Range<u64>) -> io::Result<()> {
        let mut chunk = Vec::new();
        for start in range.clone().step_by(CHUNK) {
            chunk.resize(CHUNK.min((range.end - start) as usize), 0);
            self.read_at(&mut chunk, start)?;
            self.append(&chunk)?;
        }
        Ok(())
    }

    pub fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        self.file.read_at(buffer, offset)
    }
}

/// A value, or a list of values.
#[derive(Debug, Clone)]
pub(super) enum Value<'a> {
    Short(&'a [u8]),
    /// Over [`CHUNK`] bytes, in the scratch file of long values.
    Long(Range<u64>),
}

impl Value<'_> {
    pub fn len(&self) -> u64 {
        match self {
            Self::Short(bytes) => bytes.len() as u64,
            Self::Long(range) => range.end - range.start,
        }
    }

    #[inline]
    pub fn digest(&self, long_values: &Scratch) -> io::Result<u64> {
        if let Self::Short(bytes) = self {
            return Ok(xxh3_64(bytes));
        }
        let mut hasher = Xxh3Default::new();
        self.for_each_chunk(long_values, |chunk| {
            hasher.update(chunk);
            Ok(())
        })?;
        Ok(hasher.digest())
    }

    pub fn for_each_chunk(
        &self,
        long_values: &Scratch,
        mut take: impl FnMut(&[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        let range = match self {
            Self::Short(bytes) => return take(bytes),
            Self::Long(range) => range,
        };
        let mut buffer = vec![0; CHUNK];
        range.clone().step_by(CHUNK).try_for_each(|start| {
            let chunk = &mut buffer[..CHUNK.min((range.end - start) as usize)];
            long_values.read_at(chunk, start).and_then(|()| take(chunk))
        })
    }
}
