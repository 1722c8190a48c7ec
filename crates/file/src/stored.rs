//! Records in their stored form, before they are split into a key and values.

use std::{borrow::Cow, ops::Range};

use crate::{
    Error,
    coding::{hash, is_checksum, read_varint},
};

/// Some bytes of the heap.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Extent {
    pub offset: u64,
    pub length: u64,
    pub checksum: u64,
}

impl Extent {
    /// That it is not empty and lies in the `heap`, as the `page` that points to it says.
    pub fn check_within(self, heap: &Range<u64>, page: u64) -> Result<(), Error> {
        if heap.contains(&self.offset) && (1..=heap.end - self.offset).contains(&self.length) {
            return Ok(());
        }
        Err(Error::damaged(page, "it points outside the heap"))
    }

    pub fn end(self) -> u64 {
        self.offset + self.length
    }

    /// How many pages it touches.
    pub fn pages(self, page_size: u64) -> u64 {
        (self.end() - 1) / page_size - self.offset / page_size + 1
    }

    pub fn check(self, bytes: &[u8], page_size: u64) -> Result<(), Error> {
        self.check_sum(hash(bytes, 0), page_size)
    }

    pub fn check_sum(self, found: u64, page_size: u64) -> Result<(), Error> {
        if is_checksum(found, self.checksum) {
            return Ok(());
        }
        let (first, last) = (self.offset / page_size, (self.end() - 1) / page_size);
        let cause = format!("the checksum of a record in pages {first} to {last} does not match");
        Err(Error::damaged(first, cause))
    }
}

pub(crate) enum Stored<'a> {
    /// With the page where it starts.
    InTable(Cow<'a, [u8]>, u64),
    /// In one or two parts that follow each other, and have not been read.
    InHeap(Extent, Option<Extent>),
}

/// What follows a record's key.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Plain,
    Compressed,
    /// Two or more values, each after a number.
    List,
}

/// What a format means by the numbers in a record.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Grammar {
    /// The key's length and the kind, from the first number.
    pub prefix: fn(u64) -> Option<(u64, Kind)>,
    /// A listed value's length and kind, from the number before it.
    pub item: fn(u64) -> (u64, Kind),
}

impl Grammar {
    /// Where a record's key is, and what follows it.
    #[inline(always)]
    pub fn key(self, record: &[u8]) -> Option<(Range<usize>, Kind)> {
        let (prefix, start) = read_varint(record)?;
        let (length, kind) = (self.prefix)(prefix)?;
        let end = start.checked_add(usize::try_from(length).ok()?)?;
        (end <= record.len()).then_some((start..end, kind))
    }

    /// Where the listed value is whose number stands at `offset`, and its kind.
    #[inline(always)]
    pub fn value(self, record: &[u8], offset: usize) -> Option<(Range<usize>, Kind)> {
        let (number, taken) = read_varint(record.get(offset..)?)?;
        let (length, kind) = (self.item)(number);
        let end = (offset + taken).checked_add(usize::try_from(length).ok()?)?;
        (end <= record.len()).then_some((offset + taken..end, kind))
    }
}
