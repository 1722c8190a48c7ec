//! The memory that holds entries until they are sorted.

use std::io;

use memmap2::MmapMut;

use super::entry::EntryParts;

/// Room for the longest entry, in a whole number of huge pages.
const SEGMENT_LEN: usize = 1 << 22;

#[derive(Debug)]
pub(super) struct Arena {
    segments: Vec<MmapMut>,
    len: usize,
    #[cfg_attr(not(target_os = "linux"), allow(dead_code))]
    is_large: bool,
}

impl Arena {
    /// For a builder with that much memory.
    pub fn new(memory: u64) -> Self {
        Self { segments: Vec::new(), len: 0, is_large: memory >= 16 * SEGMENT_LEN as u64 }
    }

    /// The bytes that have been taken, or passed over at a segment's end.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Keeps the memory.
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Appends an entry, and returns where it starts.
    #[inline]
    pub fn push(&mut self, entry: &EntryParts) -> io::Result<usize> {
        let fits = self.len % SEGMENT_LEN + entry.len() <= SEGMENT_LEN;
        let start = if fits { self.len } else { self.len.next_multiple_of(SEGMENT_LEN) };
        if start / SEGMENT_LEN == self.segments.len() {
            self.grow()?;
        }
        self.len = start + entry.len();
        let (segment, mut offset) = (&mut self.segments[start / SEGMENT_LEN], start % SEGMENT_LEN);
        for piece in entry.pieces() {
            segment[offset..][..piece.len()].copy_from_slice(piece);
            offset += piece.len();
        }
        Ok(start)
    }

    #[cold]
    fn grow(&mut self) -> io::Result<()> {
        let segment = MmapMut::map_anon(SEGMENT_LEN)?;
        // Entries are fetched in random order, which takes twice as long in small pages.
        #[cfg(target_os = "linux")]
        if self.is_large {
            let _ = segment.advise(memmap2::Advice::HugePage);
        }
        self.segments.push(segment);
        Ok(())
    }

    /// The bytes from `start` to the end of its segment.
    #[inline]
    pub fn from(&self, start: usize) -> &[u8] {
        &self.segments[start / SEGMENT_LEN][start % SEGMENT_LEN..]
    }
}
