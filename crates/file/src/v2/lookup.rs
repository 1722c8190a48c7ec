//! Finding a key's record.

use std::hint::black_box;

use super::{
    cursor::Cursor,
    page::{GUESTS, tag},
    record::{self, Record, may_be_of},
    table::Table,
};
use crate::{
    Error, ReadAt,
    coding::{self, read_varint},
    stored::Kind,
};

/// How much of a spilled list is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    FirstValue,
    AllValues,
}

impl<'a, S: ReadAt> Cursor<'a, S> {
    #[inline(never)]
    pub fn find(
        mut self,
        key: &[u8],
        hash: u64,
        wanted: Wanted,
    ) -> Result<Option<Record<'a>>, Error> {
        let (home, mut cell, _) = self.table.home(hash);
        self.go_to(home)?;
        loop {
            let (number, next_hash) = (self.number, self.page().next_hash());
            let mut slots = if hash <= next_hash { self.page().slots(cell) } else { 0..0 };
            while self.number == number
                && let Some(slot) = self.page().find(tag(hash), &mut slots)
            {
                // So another key's record seldom costs a copy, and more seldom a page.
                if !may_be_of(self.start_of(slot)?, key, hash) {
                    continue;
                }
                let stored = self.take(slot)?;
                let record = match self.spill(&stored, number)? {
                    Some(spill) if spill.hash != hash => continue,
                    Some(spill) => self
                        .in_heap(spill.head, spill.rest.filter(|_| wanted == Wanted::AllValues))?,
                    None => self.in_table(stored, number)?,
                };
                if record.key() == key {
                    return Ok(Some(record));
                }
            }
            // Keys of one hash may start on both sides of a page's end.
            if hash < next_hash || self.number == number && self.is_at_last_page() {
                return Ok(None);
            }
            if self.number == number {
                self.go_to(number + 1)?;
            }
            cell = GUESTS;
        }
    }
}

impl Table {
    /// The page and the cell at which the search for a hash starts, and how far through that
    /// page's hashes it is.
    #[inline(always)]
    fn home(&self, hash: u64) -> (u64, usize, u32) {
        let (bucket, through) = coding::home(hash, self.header.buckets);
        (self.pages.start + bucket, self.geometry.cell(through), through)
    }

    /// The answer where it is a plain value in one page of `file`, or none, and all the pages on
    /// the way have been checked. Otherwise a [`Cursor`] has to find it.
    #[inline(always)]
    pub fn get_at_hand<'a>(
        &self,
        file: &'a [u8],
        key: &[u8],
        hash: u64,
    ) -> Option<Option<&'a [u8]>> {
        let (mut number, mut cell, mut through) = self.home(hash);
        loop {
            let page = self.at_hand(file, number)?;
            black_box(page.touch(through, self.slots));
            let mut slots = page.slots(cell);
            while let Some(slot) = page.find(tag(hash), &mut slots) {
                let (range, 0) = page.record(slot)? else { return None };
                let stored = &page.bytes[range];
                let (prefix, taken) = read_varint(stored)?;
                if prefix == record::prefix(key.len(), Kind::Plain) {
                    if let Some(value) = stored[taken..].strip_prefix(key) {
                        return Some(Some(value));
                    }
                } else if may_be_of(stored, key, hash) {
                    return None;
                }
            }
            if hash < page.next_hash() {
                return Some(None);
            }
            (number, cell, through) = (number + 1, GUESTS, 0);
        }
    }

    /// Sets the pages of `hashes` on their way from the disk or from memory.
    pub fn warm(&self, source: &impl ReadAt, hashes: impl Iterator<Item = u64> + Clone) {
        let (file, size) = (source.as_bytes().unwrap_or_default(), self.header.page_size);
        let pages = source.as_bytes().map_or(self.read_pages, |_| 1);
        let homes = hashes.map(|hash| (hash, self.home(hash)));

        // In each of these short loops the processor has many loads under way at once.
        let mut touched = 0;
        for (_, (home, _, through)) in homes.clone() {
            match self.at_hand(file, home) {
                Some(page) => {
                    touched ^= page.bytes[0] ^ page.bytes[64] ^ page.touch(through, self.slots)
                }
                None => source.prefetch(home * size, pages.min(self.pages.end - home) * size),
            }
        }
        for (hash, (home, cell, _)) in homes {
            let Some(page) = self.at_hand(file, home) else { continue };
            if hash >= page.next_hash() {
                touched ^= self.at_hand(file, home + 1).map_or(0, |next| next.bytes[0]);
            } else if let Some(slot) = page.find(tag(hash), &mut page.slots(cell))
                && let Some((record, _)) = page.record(slot)
            {
                touched ^= page.bytes[record.start] ^ page.bytes[record.end - 1];
            }
        }
        black_box(touched);
    }
}
