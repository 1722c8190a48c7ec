//! Runs the blocking reader of `linprobe-file` without blocking, so that no second reader is needed.
//!
//! The reader runs on the pieces of the file that have been fetched. If it asks for another piece, that is
//! fetched and the reader runs again. The second run is nearly always the last.

use std::{
    io,
    ops::Range,
    sync::{Arc, Mutex, PoisonError},
};

use bytes::Bytes;
use linprobe_file::ReadAt;

use crate::Error;

/// Some pieces of a file.
#[derive(Clone)]
pub(crate) struct Pieces {
    size: u64,
    /// Pairs of an offset and the bytes there.
    pieces: Vec<(u64, Bytes)>,
    /// The range that the last run needed but did not find.
    lacking: Arc<Mutex<Option<Range<u64>>>>,
}

impl Pieces {
    pub fn none_of(size: u64) -> Self {
        Self { size, pieces: Vec::new(), lacking: Arc::default() }
    }

    pub fn add(&mut self, offset: u64, bytes: Bytes) {
        self.pieces.push((offset, bytes));
    }

    pub fn get(&self, offset: u64, length: usize) -> Option<&[u8]> {
        self.pieces.iter().rev().find_map(|(start, bytes)| {
            bytes.get(usize::try_from(offset.checked_sub(*start)?).ok()?..)?.get(..length)
        })
    }

    /// Fetches pieces until `run` finds all that it reads, and returns its result. `fetch` may return
    /// bytes beyond the end of the range.
    pub async fn complete<T, F: Future<Output = Result<Bytes, Error>>>(
        &mut self,
        run: impl Fn(&Self) -> Result<T, linprobe_file::Error>,
        fetch: impl Fn(Range<u64>) -> F,
    ) -> Result<T, Error> {
        loop {
            let result = run(self);
            let lacking = self.lacking.lock().unwrap_or_else(PoisonError::into_inner).take();
            match lacking {
                Some(range) => self.add(range.start, fetch(range).await?),
                None => return result.map_err(Error::File),
            }
        }
    }
}

impl ReadAt for Pieces {
    fn size(&self) -> io::Result<u64> {
        Ok(self.size)
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        let end = offset.checked_add(buffer.len() as u64).filter(|&end| end <= self.size);
        let end = end.ok_or(io::ErrorKind::UnexpectedEof)?;
        match self.get(offset, buffer.len()) {
            Some(bytes) => buffer.copy_from_slice(bytes),
            None if buffer.is_empty() => {}
            None => {
                *self.lacking.lock().unwrap_or_else(PoisonError::into_inner) = Some(offset..end);
                return Err(io::ErrorKind::WouldBlock.into());
            }
        }
        Ok(())
    }
}
