//! Reads a whole file in long ranges, which it requests ahead of the reader.

use std::{
    collections::VecDeque,
    fmt, io,
    ops::Range,
    sync::{Arc, Mutex, PoisonError},
};

use bytes::Bytes;
use linprobe_file::ReadAt;

use crate::{
    Error,
    pinned::Pinned,
    replay::Pieces,
    runtime::{Runtime, Task, wait},
};

const BLOCK_LEN: u64 = 1 << 21;

/// Around the block that is being read. A walk's windows overlap, so it may step back a little.
const BLOCKS_BEHIND: u64 = 1;
const BLOCKS_AHEAD: u64 = 3;

/// A source for reading a remote file in order; see [`RemoteFile::stream`](crate::RemoteFile::stream).
///
/// It requests 2 MiB at a time and holds at most 20 MiB, so it is not suitable for looking up keys.
pub struct Stream {
    pinned: Arc<Pinned>,
    runtime: Arc<Runtime>,
    opening: Pieces,
    /// A walk moves through the heap and the table at once.
    lanes: Mutex<[Lane; 2]>,
}

/// Neighbouring blocks of one part of the file.
struct Lane {
    part: Range<u64>,
    first: u64,
    blocks: VecDeque<Block>,
}

enum Block {
    InFlight(Task<Bytes>),
    /// A failure is kept too, or each page in the block would go through the retries again.
    Done(Result<Bytes, Error>),
}

impl Stream {
    pub(crate) fn new(
        pinned: Arc<Pinned>,
        runtime: Arc<Runtime>,
        opening: Pieces,
        table: Range<u64>,
    ) -> Self {
        let lanes = [0..table.start, table].map(|part| Lane { part, first: 0, blocks: [].into() });
        Self { pinned, runtime, opening, lanes: lanes.into() }
    }

    /// From `offset` to the end of its block.
    fn bytes_from(&self, offset: u64) -> io::Result<Bytes> {
        let mut lanes = self.lanes.lock().unwrap_or_else(PoisonError::into_inner);
        let lane = lanes.iter_mut().find(|lane| lane.part.contains(&offset));
        let lane = lane.ok_or(io::ErrorKind::UnexpectedEof)?;
        let within = offset - lane.part.start;
        let block = lane.move_to(within / BLOCK_LEN, |range| {
            let pinned = self.pinned.clone();
            self.runtime.spawn(async move { pinned.read(range).await })
        });
        Ok(block.bytes()?.slice((within % BLOCK_LEN) as usize..))
    }
}

impl Lane {
    fn move_to(&mut self, number: u64, fetch: impl Fn(Range<u64>) -> Task<Bytes>) -> &mut Block {
        if !(self.first..=self.first + self.blocks.len() as u64).contains(&number) {
            (self.first, self.blocks) = (number, VecDeque::new());
        }
        // A jump may be for one look, so nothing is asked for ahead until the reader goes on.
        let ahead = if number > self.first { BLOCKS_AHEAD } else { 0 };
        while self.first + BLOCKS_BEHIND < number {
            self.blocks.pop_front();
            self.first += 1;
        }
        for next in self.first + self.blocks.len() as u64..=number + ahead {
            let start = self.part.start + next * BLOCK_LEN;
            if start < self.part.end {
                let range = start..self.part.end.min(start + BLOCK_LEN);
                self.blocks.push_back(Block::InFlight(fetch(range)));
            }
        }
        &mut self.blocks[(number - self.first) as usize]
    }
}

impl Block {
    fn bytes(&mut self) -> Result<Bytes, Error> {
        loop {
            match self {
                Self::InFlight(task) => *self = Self::Done(wait(task)),
                Self::Done(result) => return result.as_ref().cloned().map_err(Error::duplicate),
            }
        }
    }
}

impl ReadAt for Stream {
    fn size(&self) -> io::Result<u64> {
        self.opening.size()
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        if let Some(bytes) = self.opening.get(offset, buffer.len()) {
            buffer.copy_from_slice(bytes);
            return Ok(());
        }
        let mut done = 0;
        while done < buffer.len() {
            let bytes = self.bytes_from(offset + done as u64)?;
            let length = bytes.len().min(buffer.len() - done);
            buffer[done..][..length].copy_from_slice(&bytes[..length]);
            done += length;
        }
        Ok(())
    }

    fn check_unchanged(&self) -> io::Result<()> {
        let pinned = self.pinned.clone();
        let checked = self.runtime.spawn(async move { pinned.check_unchanged().await });
        Ok(wait(checked)?)
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").finish_non_exhaustive()
    }
}
