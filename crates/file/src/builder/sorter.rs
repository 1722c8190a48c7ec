//! Sorting entries by hash, then by key, then as they came, in bounded memory.

use std::{
    hint::black_box,
    io,
    ops::Range,
    path::{Path, PathBuf},
};

use super::{
    arena::Arena,
    entry::{Entry, HEAD_LEN, Role},
    index::Index,
    merge,
    scratch::{CHUNK, Scratch},
    value::Value,
};
use crate::{Error, v2::record};

/// Of the memory, in eighths: what the entries take, and what their index does. The rest is for
/// buffers, and for the process around the builder.
const ENTRY_EIGHTHS: u64 = 5;
const INDEX_EIGHTHS: u64 = 1;

/// The entries that are fetched from memory side by side.
const AHEAD: usize = 64;

#[derive(Debug)]
pub(super) struct Sorter {
    memory: u64,
    folder: PathBuf,
    entries: Arena,
    index: Index,
    /// Sorted runs of the earlier entries, in the order written.
    runs: Vec<Range<u64>>,
    file: Scratch,
    longest_entry: usize,
    /// Whether a key has been seen twice in one run.
    pub has_repeats: bool,
}

impl Sorter {
    pub fn new(memory: u64, folder: &Path) -> io::Result<Self> {
        Ok(Self {
            memory,
            folder: folder.to_owned(),
            entries: Arena::new(memory),
            index: Index::new(),
            runs: Vec::new(),
            file: Scratch::new(folder)?,
            longest_entry: 0,
            has_repeats: false,
        })
    }

    #[inline]
    pub fn push(&mut self, hash: u64, key: &[u8], role: Role, value: &Value) -> Result<(), Error> {
        let eighth = self.memory / 8;
        if self.entries.len() as u64 >= ENTRY_EIGHTHS * eighth
            || self.index.size() as u64 >= INDEX_EIGHTHS * eighth
        {
            self.write_run()?;
        }
        let (start, length) = Entry::append(&mut self.entries, hash, key, role, value)?;
        self.index.push(hash, start, record::length(key.len(), role.kind(), value.len()));
        self.longest_entry = self.longest_entry.max(length);
        Ok(())
    }

    fn sort_index(&mut self) {
        let entry = |start: usize| Entry::first_of(self.entries.from(start));
        self.index.sort(|same_hash| {
            same_hash.sort_unstable_by_key(|place| (entry(place.start()).rank(), place.start()));
            self.has_repeats |= same_hash
                .windows(2)
                .any(|it| entry(it[0].start()).has_key_of(entry(it[1].start())));
        });
    }

    /// Each entry's hash and the length of its record, if that takes no reading and no key repeats.
    pub fn outline(&self) -> Option<impl Iterator<Item = (u64, u64)>> {
        let lengths = self.index.parts.iter().flatten().map(|place| (place.hash, place.length()));
        (self.runs.is_empty() && !self.has_repeats).then_some(lengths)
    }

    /// Hands `take` the entries in memory, in the order of the index.
    fn gather(
        entries: &Arena,
        index: &Index,
        mut take: impl FnMut(Entry) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut fetched = Vec::with_capacity(AHEAD);
        index.parts.iter().flat_map(|part| part.chunks(AHEAD)).try_for_each(|places| {
            fetched.extend(places.iter().map(|place| {
                let bytes = entries.from(place.start());
                (bytes, (HEAD_LEN + place.length() as usize - 2).min(bytes.len() - 1).min(128))
            }));
            // The shorter these loops are, the more of their loads are under way at once.
            black_box(fetched.iter().fold(0, |sum, (bytes, _)| sum ^ bytes[0]));
            black_box(
                fetched.iter().fold(0, |sum, (bytes, last)| sum ^ bytes[last / 2] ^ bytes[*last]),
            );
            fetched.drain(..).try_for_each(|(bytes, _)| take(Entry::first_of(bytes)))
        })
    }

    #[inline(never)]
    fn write_run(&mut self) -> Result<(), Error> {
        self.sort_index();
        self.runs.push(self.file.append_much(self.memory, |run| {
            Self::gather(&self.entries, &self.index, |entry| Ok(run.write(entry.bytes())?))
        })?);
        self.entries.clear();
        self.index = Index::new();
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
                runs.push(file.append_much(self.memory, |run| {
                    merge::scan(&self.file, neighbours, self.merge_memory(), |entry| {
                        Ok(run.write(entry.bytes())?)
                    })
                })?);
            }
            (self.file, self.runs) = (file, runs);
        }
        Ok(())
    }

    /// Leaves memory for another sorter that is to take the same entries, or shorter ones.
    pub fn make_room(&mut self) -> Result<(), Error> {
        let held = (self.entries.len() + self.index.size()) as u64;
        let is_over_half = 2 * held > (ENTRY_EIGHTHS + INDEX_EIGHTHS) * (self.memory / 8);
        if is_over_half { self.move_to_disk() } else { Ok(()) }
    }

    fn move_to_disk(&mut self) -> Result<(), Error> {
        if self.index.size() > 0 {
            self.write_run()?;
        }
        self.entries = Arena::new(self.memory);
        Ok(())
    }

    /// Lets the next scan be the last, so that it frees the runs as it goes. Returns whether there
    /// are any.
    pub fn scan_only_once(&mut self) -> bool {
        self.file.is_read_once = !self.runs.is_empty();
        self.file.is_read_once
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
