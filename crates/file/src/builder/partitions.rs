//! Entries on disk, split by the top bits of their hashes into partitions that each fit in memory.
//!
//! Reading the partitions in order, and sorting each one as it is loaded, sorts all the entries. That
//! takes about half the work of merging sorted runs, because nothing is fetched at random from a large
//! buffer, and it lets one thread sort a partition while another uses the previous one.

use std::{
    hint::black_box,
    io, mem,
    path::Path,
    sync::{Mutex, PoisonError},
    thread::Scope,
};

use super::{
    background::{BackgroundWriter, Fate, write_at},
    entry::{Entry, EntryParts},
    index::Index,
    output::LONGEST_WRITE,
    scratch::Scratch,
    workers::Workers,
};
use crate::Error;

const PARTITION_BITS: u32 = 8;
const PARTITIONS: usize = 1 << PARTITION_BITS;

/// A partition takes this much of the file at a time, so that it is read back in long pieces.
const EXTENT_LEN: u64 = LONGEST_WRITE;

const LONGEST_BLOCK: u64 = 1 << 18;
const BLOCKS_IN_FLIGHT: usize = 32;

/// Entries are staged in a small buffer for each partition, and copied on this many bytes at a time.
/// Written one by one to the large buffers, each would miss the processor's cache.
const STAGE_LEN: usize = 2048;

/// The memory that sorting takes for each entry, beside the entry itself.
const SORTING_COST: u64 = 32;

/// How many entries are fetched from memory at once.
const AHEAD: usize = 32;

#[derive(Debug, Default)]
struct Partition {
    /// The bytes that follow those in the file, and then the bytes that follow those.
    buffer: Vec<u8>,
    stage: Vec<u8>,
    extents: Vec<u64>,
    len_in_file: u64,
    /// The memory that loading it will take.
    cost: u64,
}

impl Partition {
    fn unstage(&mut self, block_len: usize) -> io::Result<()> {
        self.buffer.try_reserve_exact(block_len - self.buffer.len())?;
        self.buffer.append(&mut self.stage);
        Ok(self.stage.try_reserve_exact(STAGE_LEN)?)
    }

    /// Where the buffer goes in the file.
    fn next_offset(&mut self, file: &mut Scratch) -> u64 {
        let extent = (self.len_in_file / EXTENT_LEN) as usize;
        if extent == self.extents.len() {
            self.extents.push(file.allocate(EXTENT_LEN));
        }
        self.extents[extent] + self.len_in_file % EXTENT_LEN
    }
}

#[derive(Debug)]
pub(super) struct Partitions {
    partitions: Vec<Partition>,
    /// A power of two. Every write but a partition's last has this length.
    block_len: usize,
    most_cost: u64,
    pub file: Scratch,
    /// `None` once closed. The mutex is never locked, and only keeps the builder `Sync`.
    writer: Option<Mutex<BackgroundWriter>>,
}

impl Partitions {
    /// The buffers take an eighth of `memory`, and so does the largest partition that it accepts.
    pub fn new(memory: u64, folder: &Path) -> io::Result<Self> {
        let file = Scratch::new(folder)?;
        Ok(Self {
            partitions: std::iter::repeat_with(Partition::default).take(PARTITIONS).collect(),
            block_len: 1 << (memory / 8 / PARTITIONS as u64).min(LONGEST_BLOCK).ilog2(),
            most_cost: memory / 8,
            writer: Some(BackgroundWriter::start(file.file(), Fate::Deleted)?.into()),
            file,
        })
    }

    /// Returns false, with nothing added, if it is closed or has no room for this entry. Nothing is
    /// added after an error either.
    #[inline]
    pub fn push(&mut self, hash: u64, entry: &EntryParts) -> io::Result<bool> {
        let partition = &mut self.partitions[(hash >> (64 - PARTITION_BITS)) as usize];
        let (length, block_len) = (entry.len(), self.block_len);
        let cost = partition.cost + length as u64 + SORTING_COST;
        let Some(writer) =
            self.writer.as_mut().filter(|_| length <= block_len && cost <= self.most_cost)
        else {
            return Ok(false);
        };
        let fills_block = partition.buffer.len() + partition.stage.len() + length >= block_len;
        if fills_block || partition.stage.len() + length > partition.stage.capacity().min(STAGE_LEN)
        {
            partition.unstage(block_len)?;
        }
        let Partition { buffer, stage, .. } = partition;
        if !fills_block {
            let target = if length <= STAGE_LEN { stage } else { buffer };
            entry.pieces().iter().for_each(|piece| target.extend_from_slice(piece));
        } else {
            let writer = writer.get_mut().unwrap_or_else(PoisonError::into_inner);
            let mut next = writer.spare_buffer(BLOCKS_IN_FLIGHT)?;
            next.try_reserve_exact(block_len)?;
            for piece in entry.pieces() {
                let (fitting, rest) = piece.split_at(piece.len().min(block_len - buffer.len()));
                buffer.extend_from_slice(fitting);
                next.extend_from_slice(rest);
            }
            writer.send(mem::replace(buffer, next), partition.next_offset(&mut self.file));
            partition.len_in_file += block_len as u64;
        }
        partition.cost = cost;
        Ok(true)
    }

    /// Writes out and frees the buffers. It accepts no more entries, and can then be read.
    pub fn close(&mut self) -> io::Result<()> {
        let Some(writer) = &mut self.writer else { return Ok(()) };
        writer.get_mut().unwrap_or_else(PoisonError::into_inner).flush()?;
        for partition in &mut self.partitions {
            partition.buffer.append(&mut partition.stage);
        }
        for partition in self.partitions.iter_mut().filter(|it| !it.buffer.is_empty()) {
            let offset = partition.next_offset(&mut self.file);
            write_at(self.file.file(), &partition.buffer, offset)?;
        }
        for partition in &mut self.partitions {
            partition.len_in_file += mem::take(&mut partition.buffer).len() as u64;
        }
        self.writer = None;
        Ok(())
    }

    /// Starts to go through the entries in order. Two partitions are in memory at a time.
    pub fn sorted<'scope>(&'scope self, scope: &'scope Scope<'scope, '_>) -> io::Result<Sorted> {
        let mut index = Index::new();
        let mut loader = Workers::start(scope, [move |it: &mut Loaded| self.load(it, &mut index)])?;
        loader.send(Loaded::default());
        Ok(Sorted { loader, current: Loaded::default(), taken: 0, next_number: 1 })
    }

    fn load(&self, loaded: &mut Loaded, index: &mut Index) -> io::Result<()> {
        let (partition, Loaded { bytes, order, .. }) = (&self.partitions[loaded.number], loaded);
        let length = usize::try_from(partition.len_in_file).unwrap_or(usize::MAX);
        bytes.try_reserve_exact(length.saturating_sub(bytes.len()))?;
        bytes.resize(length, 0);
        for (piece, &offset) in bytes.chunks_mut(EXTENT_LEN as usize).zip(&partition.extents) {
            self.file.read_at(piece, offset)?;
            self.file.release(&mut (offset..offset + EXTENT_LEN));
        }
        index.clear();
        let mut start = 0;
        while start < length {
            let entry = Entry::first_of(&bytes[start..]);
            // The index sorts fastest by top bits that differ, and all hashes here share theirs.
            index.push(entry.hash() << PARTITION_BITS, start, entry.bytes().len() as u64)?;
            start += entry.bytes().len();
        }
        index.sort(|start| Entry::first_of(&bytes[start..]));
        order.clear();
        order.try_reserve_exact(index.len())?;
        order.extend(index.slots().map(|slot| slot.start()));
        Ok(())
    }
}

/// One partition in memory.
#[derive(Default)]
struct Loaded {
    number: usize,
    bytes: Vec<u8>,
    /// Where each entry starts, in sorted order.
    order: Vec<usize>,
}

/// A position in the sorted entries of all partitions.
pub(super) struct Sorted {
    loader: Workers<Loaded>,
    current: Loaded,
    taken: usize,
    next_number: usize,
}

impl Sorted {
    /// Passes entries to `take` for as long as they are `wanted`.
    #[inline]
    pub fn take_while(
        &mut self,
        wanted: impl Fn(Entry) -> bool,
        take: &mut impl FnMut(Entry) -> Result<(), Error>,
    ) -> Result<(), Error> {
        loop {
            let Loaded { bytes, order, .. } = &self.current;
            while let Some(&start) = order.get(self.taken) {
                if self.taken.is_multiple_of(AHEAD) {
                    prefetch(bytes, &order[self.taken..order.len().min(self.taken + AHEAD)]);
                }
                let entry = Entry::first_of(&bytes[start..]);
                if !wanted(entry) {
                    return Ok(());
                }
                self.taken += 1;
                take(entry)?;
            }
            if self.next_number < PARTITIONS {
                self.loader
                    .send(Loaded { number: self.next_number, ..mem::take(&mut self.current) });
                self.next_number += 1;
            }
            let Some(loaded) = self.loader.receive()? else { return Ok(()) };
            (self.current, self.taken) = (loaded, 0);
        }
    }
}

/// Loads the first cache lines of several entries in one short loop, so that the waits overlap.
fn prefetch(bytes: &[u8], starts: &[usize]) {
    let byte = |offset: usize| bytes[offset.min(bytes.len() - 1)];
    black_box(starts.iter().fold(0, |sum, &it| sum ^ byte(it) ^ byte(it + 64) ^ byte(it + 128)));
}
