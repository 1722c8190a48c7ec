//! Temporary files, which have no name and so vanish however the process ends.

use std::{
    fs::File,
    io::{self, Seek, SeekFrom, Write},
    ops::Range,
    path::Path,
};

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
