//! Sorting entries by hash, then by key, then as they came, in bounded memory.

use std::{
    hint::black_box,
    io,
    ops::Range,
    path::{Path, PathBuf},
};

use super::{
    entry::Entry,
    merge,
    scratch::{CHUNK, Scratch},
    value::Value,
};
use crate::Error;

/// Of the memory, in eighths: what the entries take, and what their index does. The rest is for
/// buffers, and for the process around the builder.
const ENTRY_EIGHTHS: u64 = 5;
const INDEX_EIGHTHS: u64 = 1;

/// The entries that are fetched from memory side by side.
const AHEAD: usize = 16;

/// The hash of an entry in memory, and where it starts.
type Place = (u64, usize);

#[derive(Debug)]
pub(super) struct Sorter {
    memory: u64,
    folder: PathBuf,
    entries: Vec<u8>,
    index: Vec<Place>,
    /// Sorted runs of the earlier entries, in the order written.
    runs: Vec<Range<u64>>,
    file: Scratch,
    longest_entry: usize,
}

impl Sorter {
    pub fn new(memory: u64, folder: &Path) -> io::Result<Self> {
        Ok(Self {
            memory,
            folder: folder.to_owned(),
            entries: Vec::new(),
            index: Vec::new(),
            runs: Vec::new(),
            file: Scratch::new(folder)?,
            longest_entry: 0,
        })
    }

    #[inline]
    pub fn push(&mut self, hash: u64, key: &[u8], value: &Value) -> io::Result<()> {
        let eighth = self.memory / 8;
        if self.entries.len() as u64 >= ENTRY_EIGHTHS * eighth
            || size_of_val(&self.index[..]) as u64 >= INDEX_EIGHTHS * eighth
        {
            self.write_run()?;
        }
        let start = self.entries.len();
        self.index.push((hash, start));
        Entry::append(&mut self.entries, hash, key, value);
        self.longest_entry = self.longest_entry.max(self.entries.len() - start);
        Ok(())
    }

    fn sort_index(&mut self) {
        self.index.sort_unstable_by_key(|&(hash, _)| hash);
        let key = |start: usize| Entry::first_of(&self.entries[start..]).key();
        for same_hash in self.index.chunk_by_mut(|a, b| a.0 == b.0) {
            same_hash.sort_unstable_by_key(|&(_, start)| (key(start), start));
        }
    }

    /// Hands `take` the entries in memory, in the order of the index.
    fn gather<E>(
        entries: &[u8],
        index: &[Place],
        mut take: impl FnMut(Entry) -> Result<(), E>,
    ) -> Result<(), E> {
        index.chunks(AHEAD).try_for_each(|places| {
            let touch = |start: usize| entries[start] ^ entries.get(start + 64).unwrap_or(&0);
            black_box(places.iter().fold(0, |sum, &(_, start)| sum ^ touch(start)));
            places.iter().try_for_each(|&(_, start)| take(Entry::first_of(&entries[start..])))
        })
    }

    fn write_run(&mut self) -> io::Result<()> {
        self.sort_index();
        let mut run = RunWriter::new(&mut self.file);
        Self::gather(&self.entries, &self.index, |entry| run.push(entry))?;
        self.runs.push(run.finish()?);
        self.entries.clear();
        self.index.clear();
        Ok(())
    }

    /// Readies the entries for [`scan`](Self::scan), after the last is pushed.
    pub fn finish(&mut self) -> Result<(), Error> {
        if self.runs.is_empty() {
            self.sort_index();
            return Ok(());
        }
        self.move_to_disk()?;
        let at_once = (self.merge_memory() / self.longest_entry.max(CHUNK)).max(2);
        while self.runs.len() > at_once {
            let (mut file, mut runs) = (Scratch::new(&self.folder)?, Vec::new());
            for neighbours in self.runs.chunks(at_once) {
                let mut run = RunWriter::new(&mut file);
                merge::scan(&self.file, neighbours, self.merge_memory(), |entry| {
                    Ok(run.push(entry)?)
                })?;
                runs.push(run.finish()?);
            }
            (self.file, self.runs) = (file, runs);
        }
        Ok(())
    }

    /// Frees the memory that entries hold.
    pub fn move_to_disk(&mut self) -> io::Result<()> {
        if !self.index.is_empty() {
            self.write_run()?;
        }
        (self.entries, self.index) = Default::default();
        Ok(())
    }

    fn merge_memory(&self) -> usize {
        usize::try_from(self.memory / 8).unwrap_or(usize::MAX)
    }

    /// Hands `take` every entry, in order.
    pub fn scan(&self, take: impl FnMut(Entry) -> Result<(), Error>) -> Result<(), Error> {
        if self.runs.is_empty() {
            Self::gather(&self.entries, &self.index, take)
        } else {
            merge::scan(&self.file, &self.runs, self.merge_memory(), take)
        }
    }
}

struct RunWriter<'a> {
    file: &'a mut Scratch,
    start: u64,
    buffer: Vec<u8>,
}

impl<'a> RunWriter<'a> {
    fn new(file: &'a mut Scratch) -> Self {
        Self { start: file.len(), file, buffer: Vec::new() }
    }

    fn push(&mut self, entry: Entry) -> io::Result<()> {
        self.buffer.extend_from_slice(entry.bytes());
        if self.buffer.len() >= 2 * CHUNK {
            self.file.append(&self.buffer)?;
            self.buffer.clear();
        }
        Ok(())
    }

    fn finish(self) -> io::Result<Range<u64>> {
        self.file.append(&self.buffer)?;
        Ok(self.start..self.file.len())
    }
}
