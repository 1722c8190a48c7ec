//! Merges sorted runs.

use std::{
    cmp::Ordering,
    collections::{BinaryHeap, binary_heap::PeekMut},
    io,
    ops::Range,
};

use super::{
    entry::{Entry, HEAD_LEN},
    scratch::{CHUNK, Scratch},
};
use crate::Error;

/// A larger buffer would only push the others out of the processor's cache.
const LARGEST_BUFFER: usize = 2 * CHUNK;

/// A place in a run.
struct Cursor {
    read: Range<u64>,
    unread: Range<u64>,
    buffer: Vec<u8>,
    /// Of the current entry, in the buffer.
    start: usize,
}

impl Cursor {
    fn entry(&self) -> Entry<'_> {
        Entry::first_of(&self.buffer[self.start..])
    }

    /// Makes the buffer hold the whole entry at `start`, and returns its hash if there is one.
    #[inline]
    fn load(&mut self, file: &Scratch, buffer_len: usize) -> io::Result<Option<u64>> {
        loop {
            let held = &self.buffer[self.start..];
            let needed = if held.len() < HEAD_LEN { HEAD_LEN } else { Entry::len_at(held) };
            if held.len() >= needed {
                return Ok(Some(self.entry().hash()));
            }
            if self.unread.is_empty() {
                return Ok(None);
            }
            let kept = held.len();
            let wanted = (needed.max(buffer_len) - kept) as u64;
            let more = wanted.min(self.unread.end - self.unread.start);
            self.buffer.copy_within(self.start.., 0);
            self.buffer.resize(kept + more as usize, 0);
            file.read_at(&mut self.buffer[kept..], self.unread.start)?;
            (self.start, self.unread.start) = (0, self.unread.start + more);
            self.read.end = self.unread.start;
            file.release(&mut self.read);
        }
    }
}

/// A run's next entry. The greatest is the one to take first.
struct Head {
    hash: u64,
    cursor: Box<Cursor>,
}

impl Ord for Head {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        // Of equal keys, that of the run written first was added first.
        let [mine, theirs] =
            [self, other].map(|head| move || (head.cursor.entry().rank(), head.cursor.unread.end));
        other.hash.cmp(&self.hash).then_with(|| theirs().cmp(&mine()))
    }
}

impl PartialOrd for Head {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Head {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Head {}

/// Hands `take` the entries of all `runs` in order, with buffers of about `memory` bytes in all.
pub(super) fn scan(
    file: &Scratch,
    runs: &[Range<u64>],
    memory: usize,
    mut take: impl FnMut(Entry) -> Result<(), Error>,
) -> Result<(), Error> {
    let buffer_len = (memory / runs.len()).min(LARGEST_BUFFER);
    let mut heads = BinaryHeap::new();
    for run in runs {
        let mut cursor = Box::new(Cursor {
            read: run.start..run.start,
            unread: run.clone(),
            buffer: Vec::new(),
            start: 0,
        });
        heads.extend(cursor.load(file, buffer_len)?.map(|hash| Head { hash, cursor }));
    }
    while let Some(mut head) = heads.peek_mut() {
        let entry = head.cursor.entry();
        let taken = entry.bytes().len();
        take(entry)?;
        head.cursor.start += taken;
        match head.cursor.load(file, buffer_len) {
            Ok(Some(hash)) => head.hash = hash,
            // It is dropped first, since the heap would compare its entry.
            ended => {
                PeekMut::pop(head);
                ended?;
            }
        }
    }
    Ok(())
}
