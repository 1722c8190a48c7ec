//! Temporary files, which have no name and so vanish however the process ends.

use std::{fs::File, io, ops::Range, path::Path};

use super::{
    background::{Fate, write_at},
    output::{LONGEST_WRITE, Output},
};
use crate::{Error, ReadAt};

/// The bytes that are copied at once.
pub(super) const CHUNK: usize = 1 << 16;

/// A file that grows at its end. A write that fails leaves it as it was.
#[derive(Debug)]
pub(super) struct Scratch {
    file: File,
    len: u64,
    /// Whether what has been read will not be needed again.
    pub is_read_once: bool,
}

impl Scratch {
    pub fn new(folder: &Path) -> io::Result<Self> {
        Ok(Self { file: tempfile::tempfile_in(folder)?, len: 0, is_read_once: false })
    }

    pub fn len(&self) -> u64 {
        self.len
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    /// Sets `length` bytes aside for the caller to write, and returns where they start.
    pub fn allocate(&mut self, length: u64) -> u64 {
        self.len += length;
        self.len - length
    }

    pub fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        write_at(&self.file, bytes, self.len)?;
        self.len += bytes.len() as u64;
        Ok(())
    }

    /// Appends all that `write` writes, for a builder with that much memory, and returns where it is.
    pub fn append_much(
        &mut self,
        memory: u64,
        write: impl FnOnce(&mut Output) -> Result<(), Error>,
    ) -> Result<Range<u64>, Error> {
        let (start, mut output) =
            (self.len, Output::new(&self.file, Fate::Deleted, self.len, memory));
        write(&mut output)?;
        self.len = output.finish()?;
        Ok(start..self.len)
    }

    /// Lets all past the first `len` bytes be written over.
    pub fn forget_after(&mut self, len: u64) {
        self.len = len;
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

    /// If the file is read once, gives the disk and the cache back the whole pieces of what has been
    /// `read`, and takes those out of it.
    pub fn release(&self, read: &mut Range<u64>) {
        let (start, end) =
            (read.start.next_multiple_of(LONGEST_WRITE), read.end / LONGEST_WRITE * LONGEST_WRITE);
        if self.is_read_once && start < end {
            read.start = end;
            // A file system that cannot do it keeps them until the end.
            #[cfg(target_os = "linux")]
            {
                use rustix::fs::{FallocateFlags as Flags, fallocate};
                let _ =
                    fallocate(&self.file, Flags::PUNCH_HOLE | Flags::KEEP_SIZE, start, end - start);
            }
        }
    }

    pub fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        self.file.read_at(buffer, offset)
    }
}
