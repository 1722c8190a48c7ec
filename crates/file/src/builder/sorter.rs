//! Sorts entries by hash, then by key, then in the order added, in bounded memory.
//!
//! Entries that fit in memory are sorted there. Once they do not, they go to [`Partitions`] on disk,
//! which is the fast way but has limited room: about 32 times the memory, and less if many entries
//! share a key. Whatever comes after that is written as sorted runs, which have no limit. A scan merges
//! the partitions with the runs.

use std::{
    hint::black_box,
    io,
    ops::Range,
    path::{Path, PathBuf},
    thread,
};

use super::{
    arena::Arena,
    entry::{Entry, EntryParts, HEAD_LEN, Role},
    index::Index,
    merge,
    partitions::Partitions,
    scratch::{CHUNK, Scratch},
    value::Value,
};
use crate::{Error, v2::record};

/// Of the memory, in eighths: what the entries take, and what their index does. The rest is for
/// buffers, and for the process around the builder.
const ENTRY_EIGHTHS: u64 = 5;
const INDEX_EIGHTHS: u64 = 1;

/// With less memory, the writes of the partitions would be too short.
const LEAST_PARTITIONED_MEMORY: u64 = 1 << 25;

/// The entries that are fetched from memory side by side.
const AHEAD: usize = 64;

#[derive(Debug)]
pub(super) struct Sorter {
    memory: u64,
    folder: PathBuf,
    /// They hold the earliest entries.
    partitions: Option<Partitions>,
    may_partition: bool,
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
            partitions: None,
            may_partition: memory >= LEAST_PARTITIONED_MEMORY,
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
            self.empty_memory()?;
        }
        let mut range = Default::default();
        let entry = EntryParts::new(hash, key, role, value, &mut range);
        if let Some(partitions) = &mut self.partitions {
            if partitions.push(hash, &entry)? {
                return Ok(());
            }
            partitions.close()?;
        }
        let start = self.entries.push(&entry)?;
        self.index.push(hash, start, record::length(key.len(), role.kind(), value.len()))?;
        self.longest_entry = self.longest_entry.max(entry.len());
        Ok(())
    }

    #[inline(never)]
    fn empty_memory(&mut self) -> Result<(), Error> {
        if self.may_partition {
            let (mut partitions, mut all_fit) = (Partitions::new(self.memory, &self.folder)?, true);
            // Entries of one key are in the order added, whether or not the index has been sorted.
            Self::gather(&self.entries, &self.index, |entry| {
                all_fit = all_fit && partitions.push(entry.hash(), &entry.parts())?;
                Ok(())
            })?;
            self.may_partition = false;
            if all_fit {
                self.partitions = Some(partitions);
                (self.entries, self.index) = (Arena::new(self.memory), Index::new());
                return Ok(());
            }
        }
        self.write_run()
    }

    fn sort_index(&mut self) {
        self.has_repeats |= self.index.sort(|start| Entry::first_of(self.entries.from(start)));
    }

    fn is_in_memory(&self) -> bool {
        self.runs.is_empty() && self.partitions.is_none()
    }

    /// Each entry's hash and the length of its record, if that takes no reading and no key repeats.
    pub fn outline(&self) -> Option<impl Iterator<Item = (u64, u64)>> {
        let lengths = self.index.slots().map(|slot| (slot.hash, slot.length()));
        (self.is_in_memory() && !self.has_repeats).then_some(lengths)
    }

    /// Hands `take` the entries in memory, in the order of the index.
    fn gather(
        entries: &Arena,
        index: &Index,
        mut take: impl FnMut(Entry) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut fetched = Vec::with_capacity(AHEAD);
        index.parts.iter().flat_map(|part| part.chunks(AHEAD)).try_for_each(|slots| {
            fetched.extend(slots.iter().map(|slot| {
                let bytes = entries.from(slot.start());
                (bytes, (HEAD_LEN + slot.length() as usize - 2).min(bytes.len() - 1).min(128))
            }));
            // The shorter these loops are, the more of their loads are in flight at once.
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
        if self.is_in_memory() {
            self.sort_index();
            return Ok(());
        }
        self.partitions.as_mut().map_or(Ok(()), Partitions::close)?;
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

    /// Lets the next scan be the last, so that it frees the disk as it goes. Returns whether any
    /// entries are on disk.
    pub fn scan_only_once(&mut self) -> bool {
        self.file.is_read_once = true;
        self.partitions.iter_mut().for_each(|partitions| partitions.file.is_read_once = true);
        !self.is_in_memory()
    }

    fn merge_memory(&self) -> usize {
        usize::try_from(self.memory / 8).unwrap_or(usize::MAX)
    }

    /// Hands `take` every entry, in order.
    pub fn scan(&self, mut take: impl FnMut(Entry) -> Result<(), Error>) -> Result<(), Error> {
        let Some(partitions) = &self.partitions else { return self.scan_unpartitioned(take) };
        thread::scope(|scope| {
            let mut earlier = partitions.sorted(scope)?;
            self.scan_unpartitioned(|entry| {
                let is_before = |it: Entry| (it.hash(), it.rank()) <= (entry.hash(), entry.rank());
                earlier.take_while(is_before, &mut take)?;
                take(entry)
            })?;
            earlier.take_while(|_| true, &mut take)
        })
    }

    fn scan_unpartitioned(
        &self,
        take: impl FnMut(Entry) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if self.runs.is_empty() {
            Self::gather(&self.entries, &self.index, take)
        } else {
            merge::scan(&self.file, &self.runs, self.merge_memory(), take)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::coding::hash;

    /// A hash, a key, whether it is a value and not a removal, and the value.
    type Row = (u64, Vec<u8>, bool, Vec<u8>);

    /// Checks the order against a stable sort. Returns whether partitions and runs were used.
    fn sort(count: u64, key_of: impl Fn(u64) -> u64) -> [bool; 2] {
        let folder = tempfile::tempdir().unwrap();
        let mut sorter = Sorter::new(1 << 20, folder.path()).unwrap();
        sorter.may_partition = true;
        let row = |index: u64| {
            // Two keys share each hash.
            let (key, value) = (key_of(index), index.to_le_bytes().repeat(1 + index as usize % 20));
            (
                hash(&(key / 2).to_le_bytes(), 0),
                key.to_le_bytes().to_vec(),
                !index.is_multiple_of(11),
                value,
            )
        };
        let mut expected: Vec<Row> = (0..count).map(row).collect();
        for (hash, key, is_value, value) in &expected {
            let role = if *is_value { Role::Plain } else { Role::Removal };
            sorter.push(*hash, key, role, &Value::Short(value)).unwrap();
        }
        sorter.finish().unwrap();
        expected.sort_by(|a, b| (a.0, &a.1, a.2).cmp(&(b.0, &b.1, b.2)));
        for _ in 0..2 {
            let mut found: Vec<Row> = Vec::new();
            let keep = |entry: Entry| {
                let Value::Short(value) = entry.value() else { panic!("no value is long") };
                found.push((entry.hash(), entry.key().to_vec(), entry.rank().1, value.to_vec()));
                Ok(())
            };
            sorter.scan(keep).unwrap();
            assert!(found == expected);
        }
        [sorter.partitions.is_some(), !sorter.runs.is_empty()]
    }

    #[test]
    fn the_order_is_the_same_in_memory_in_partitions_in_runs_and_in_both() {
        assert_eq!(sort(3000, |index| index % 1000), [false, false]);
        assert_eq!(sort(30_000, |index| index % 9000), [true, false]);
        assert_eq!(sort(30_000, |index| index % 3), [false, true]);
        let late_skew = |index| if index < 15_000 || index % 2 == 0 { index % 9000 } else { 7 };
        assert_eq!(sort(40_000, late_skew), [true, true]);
    }
}
