//! Holds a draft's records until their total size, and so the number of shards, is known.
//!
//! Records are grouped by the top bits of their routing hash, so that each shard can be read back
//! without reading the others. Each group keeps the order in which its records were added.

use std::{
    fs::File,
    io::{self, Seek, SeekFrom, Write},
    ops::Range,
    path::PathBuf,
};

use linprobe_file::ReadAt;

use crate::{Error, manifest::Span};

const GROUPS: usize = 256;

/// The hash and the position in 8 bytes each, and the lengths of the key and the value in 4 each.
const HEAD_LEN: usize = 24;

/// In place of a value's length.
const REMOVAL: u32 = u32::MAX;

pub struct Record<'a> {
    pub hash: u64,
    /// How many values were set before it.
    pub position: u64,
    pub key: &'a [u8],
    /// `None` for a removal.
    pub value: Option<&'a [u8]>,
}

impl Record<'_> {
    pub fn write_to(&self, out: &mut Vec<u8>) {
        let value_len = self.value.map_or(REMOVAL, |value| value.len() as u32);
        let lengths = self.key.len() as u64 | u64::from(value_len) << 32;
        out.extend_from_slice(
            [self.hash, self.position, lengths].map(u64::to_le_bytes).as_flattened(),
        );
        out.extend_from_slice(self.key);
        out.extend_from_slice(self.value.unwrap_or_default());
    }
}

#[derive(Default)]
struct Group {
    written: Vec<Range<u64>>,
    buffer: Vec<u8>,
}

pub struct Spool {
    groups: Vec<Group>,
    buffer_len: usize,
    folder: PathBuf,
    file: Option<File>,
    file_len: u64,
    /// The bytes of all the keys and values.
    pub raw_size: u64,
    pub records: u64,
}

impl Spool {
    /// It uses at most a quarter of `memory`, and then a temporary file in `folder`.
    pub fn new(folder: PathBuf, memory: u64) -> Self {
        let buffer_len = (memory / 4 / GROUPS as u64).min(128 << 10) as usize;
        let groups = Vec::from_iter((0..GROUPS).map(|_| Group::default()));
        Self { groups, buffer_len, folder, file: None, file_len: 0, raw_size: 0, records: 0 }
    }

    /// After an error, the spool does not have the record.
    pub fn push(&mut self, record: Record) -> io::Result<()> {
        let index = Span::of(record.hash, GROUPS).index;
        let length = HEAD_LEN + record.key.len() + record.value.map_or(0, <[u8]>::len);
        if self.groups[index].buffer.len() + length > self.buffer_len {
            self.flush(index)?;
        }
        let buffer = &mut self.groups[index].buffer;
        buffer.try_reserve(length)?;
        record.write_to(buffer);
        if length > self.buffer_len {
            self.flush(index).inspect_err(|_| self.groups[index].buffer.clear())?;
        }
        self.raw_size += (length - HEAD_LEN) as u64;
        self.records += 1;
        Ok(())
    }

    fn flush(&mut self, index: usize) -> io::Result<()> {
        let Group { written, buffer } = &mut self.groups[index];
        if buffer.is_empty() {
            return Ok(());
        }
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(tempfile::tempfile_in(&self.folder)?),
        };
        file.seek(SeekFrom::Start(self.file_len))?;
        file.write_all(buffer)?;
        written.push(self.file_len..self.file_len + buffer.len() as u64);
        self.file_len += buffer.len() as u64;
        buffer.clear();
        buffer.shrink_to(2 * self.buffer_len);
        Ok(())
    }

    pub fn for_each(
        &self,
        span: Span,
        mut take: impl FnMut(Record) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut chunk = Vec::new();
        for group in &self.groups[span.overlapping(GROUPS)] {
            for (range, file) in group.written.iter().zip(self.file.iter().cycle()) {
                chunk.resize((range.end - range.start) as usize, 0);
                file.read_at(&mut chunk, range.start)?;
                records(&chunk).filter(|it| span.contains(it.hash)).try_for_each(&mut take)?;
            }
            records(&group.buffer).filter(|it| span.contains(it.hash)).try_for_each(&mut take)?;
        }
        Ok(())
    }
}

pub fn records(mut bytes: &[u8]) -> impl Iterator<Item = Record<'_>> {
    std::iter::from_fn(move || {
        let head = bytes.split_off(..HEAD_LEN)?.as_chunks().0;
        let [hash, position, lengths] = [0, 1, 2].map(|field| u64::from_le_bytes(head[field]));
        let key = bytes.split_off(..lengths as u32 as usize)?;
        let value = match (lengths >> 32) as u32 {
            REMOVAL => None,
            length => Some(bytes.split_off(..length as usize)?),
        };
        Some(Record { hash, position, key, value })
    })
}
