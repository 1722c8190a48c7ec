//! Buffered, sequential writing from a given offset in a file.

use std::{fs::File, io, mem};

use super::background::{BackgroundWriter, Fate, write_at};

/// The most bytes that are handed to the writing thread at once.
pub(super) const LONGEST_WRITE: u64 = 1 << 21;

/// With more than one, a slow write does not stall the caller at once.
const BUFFERS_IN_FLIGHT: usize = 3;

pub(super) struct Output<'a> {
    file: &'a File,
    fate: Fate,
    /// Where the buffer goes.
    offset: u64,
    buffer: Vec<u8>,
    /// Writes end at multiples of this power of two.
    stride: u64,
    /// Started once there is a full buffer.
    writer: Option<BackgroundWriter>,
}

impl<'a> Output<'a> {
    /// Its buffers take at most a sixteenth of the builder's `memory`.
    pub fn new(file: &'a File, fate: Fate, offset: u64, memory: u64) -> Self {
        let stride = LONGEST_WRITE.min(1 << (memory / 16 / (BUFFERS_IN_FLIGHT as u64 + 1)).ilog2());
        Self { file, fate, offset, buffer: Vec::new(), stride, writer: None }
    }

    /// Where the next byte goes.
    pub fn position(&self) -> u64 {
        self.offset + self.buffer.len() as u64
    }

    #[inline]
    pub fn write(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        loop {
            let room = self.stride - (self.position() & (self.stride - 1));
            let Some(fitting) = bytes.split_off(..room as usize) else { break };
            self.buffer.extend_from_slice(fitting);
            self.hand_over()?;
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    #[inline(never)]
    fn hand_over(&mut self) -> io::Result<()> {
        let end = self.position();
        let writer = match &mut self.writer {
            Some(writer) => writer,
            none => none.insert(BackgroundWriter::start(self.file, self.fate)?),
        };
        let mut spare = writer.spare_buffer(BUFFERS_IN_FLIGHT)?;
        spare.try_reserve_exact(self.stride as usize)?;
        writer.send(mem::replace(&mut self.buffer, spare), mem::replace(&mut self.offset, end));
        Ok(())
    }

    /// Writes what is left, and returns where the bytes end.
    pub fn finish(mut self) -> io::Result<u64> {
        self.writer.as_mut().map_or(Ok(()), BackgroundWriter::flush)?;
        write_at(self.file, &self.buffer, self.offset).map(|()| self.position())
    }
}
