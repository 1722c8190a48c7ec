//! Finds a key's record, by a fast path for the common case and otherwise with a cursor.

use std::{borrow::Cow, hint::black_box};

use super::{
    cursor::Cursor,
    page::{GUESTS, Page, tag},
    record::{self, Record, may_be_of},
    table::Table,
};
use crate::{
    Error, ReadAt,
    coding::{self, read_varint},
    stored::{Extent, Kind},
};

/// Internal to linprobe. How much of a spilled list is read.
#[doc(hidden)]
#[derive(Debug, Clone, Copy)]
pub enum Wanted {
    FirstValue,
    /// All values if those after the first take at most 1 MiB, and otherwise only the first.
    ShortList,
    AllValues,
}

impl Wanted {
    fn includes(self, other_values: Extent) -> bool {
        match self {
            Self::FirstValue => false,
            Self::ShortList => other_values.length <= 1 << 20,
            Self::AllValues => true,
        }
    }
}

/// The result of the fast path, which handles an uncompressed value that lies within one page, or
/// within two cached pages.
pub(crate) enum Quick<'a> {
    Answer(Option<Cow<'a, [u8]>>),
    /// A page that the lookup needs is not in the cache.
    NotCached,
    NeedsCursor,
}

/// What the fast path finds in one page.
enum Step<'a> {
    Done(Quick<'a>),
    NextPage,
    /// The start of the value, which has `left` more bytes in the pages that follow.
    Started {
        value: Cow<'a, [u8]>,
        left: usize,
    },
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
                    Some(spill) => {
                        let rest = spill.rest.filter(|&rest| wanted.includes(rest));
                        let mut record = self.in_heap(spill.head, rest)?;
                        record.unread = spill.rest.filter(|_| rest.is_none());
                        record
                    }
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

    /// The fast path for a `file` in memory, which uses only pages that have been verified.
    #[inline(always)]
    pub fn get_from_memory<'a>(&self, file: &'a [u8], key: &[u8], hash: u64) -> Quick<'a> {
        let (mut number, mut cell, mut through) = self.home(hash);
        loop {
            let Some(page) = self.at_hand(file, number) else { return Quick::NeedsCursor };
            match self.search(page, (cell, through), key, hash, |value, _| value.into()) {
                Step::Done(result) => return result,
                Step::Started { .. } => return Quick::NeedsCursor,
                Step::NextPage => (number, cell, through) = (number + 1, GUESTS, 0),
            }
        }
    }

    /// The fast path for any other source, which copies only the value out of the cache.
    #[inline(always)]
    pub fn get_from_cache(&self, key: &[u8], hash: u64) -> Quick<'static> {
        let Some(cache) = &self.cache else { return Quick::NotCached };
        let (mut number, mut cell, mut through) = self.home(hash);
        loop {
            let step = cache.pages.with(number * self.header.page_size, |bytes| {
                let page = Page { bytes, geometry: self.geometry };
                self.search(page, (cell, through), key, hash, |start, left| {
                    let mut value = Vec::with_capacity(start.len() + left);
                    value.extend_from_slice(start);
                    value.into()
                })
            });
            match step {
                Some(Step::Done(result)) => return result,
                Some(Step::Started { mut value, left }) => {
                    let rest = cache.pages.with((number + 1) * self.header.page_size, |bytes| {
                        let page = Page { bytes, geometry: self.geometry };
                        let is_end = page.carried().len() == left && page.count() > 0;
                        is_end.then(|| value.to_mut().extend_from_slice(&bytes[page.carried()]))
                    });
                    return rest
                        .flatten()
                        .map_or(Quick::NeedsCursor, |()| Quick::Answer(Some(value)));
                }
                Some(Step::NextPage) => (number, cell, through) = (number + 1, GUESTS, 0),
                None => return Quick::NotCached,
            }
        }
    }

    #[inline(always)]
    fn search<'page, 'a>(
        &self,
        page: Page<'page>,
        (cell, through): (usize, u32),
        key: &[u8],
        hash: u64,
        keep: impl FnOnce(&'page [u8], usize) -> Cow<'a, [u8]>,
    ) -> Step<'a> {
        const UNSURE: Step = Step::Done(Quick::NeedsCursor);
        black_box(page.touch(through, self.slots));
        let mut slots = page.slots(cell);
        while let Some(slot) = page.find(tag(hash), &mut slots) {
            let Some((range, left)) = page.record(slot) else { return UNSURE };
            let stored = &page.bytes[range];
            let Some((prefix, taken)) = read_varint(stored) else { return UNSURE };
            if prefix == record::prefix(key.len(), Kind::Plain) {
                if let Some(value) = stored[taken..].strip_prefix(key) {
                    let value = keep(value, left);
                    return match left {
                        0 => Step::Done(Quick::Answer(Some(value))),
                        _ => Step::Started { value, left },
                    };
                } else if left > 0 && stored.len() - taken < key.len() {
                    return UNSURE;
                }
            } else if may_be_of(stored, key, hash) {
                return UNSURE;
            }
        }
        if hash < page.next_hash() { Step::Done(Quick::Answer(None)) } else { Step::NextPage }
    }

    /// Sets the pages of `hashes` on their way from the disk or from memory.
    pub fn warm(&self, source: &impl ReadAt, hashes: impl Iterator<Item = u64> + Clone) {
        // In each of these short loops the processor has many loads in flight at once.
        black_box(hashes.clone().fold(0, |touched, hash| touched ^ self.touch_page(source, hash)));
        black_box(hashes.fold(0, |touched, hash| touched ^ self.touch_record(source, hash)));
    }

    /// The first step of [`warm`](Self::warm). It returns some of the bytes that it has loaded.
    #[inline(always)]
    pub fn touch_page(&self, source: &impl ReadAt, hash: u64) -> u8 {
        let (file, size) = (source.as_bytes().unwrap_or_default(), self.header.page_size);
        let (home, _, through) = self.home(hash);
        if let Some(page) = self.at_hand(file, home) {
            return page.bytes[0] ^ page.bytes[64] ^ page.touch(through, self.slots);
        }
        if !self.cache.as_ref().is_some_and(|it| it.pages.holds(home * size)) {
            let pages = source.as_bytes().map_or(self.read_pages, |_| 1);
            source.prefetch(home * size, pages.min(self.pages.end - home) * size);
        }
        0
    }

    /// The second step of [`warm`](Self::warm).
    #[inline(always)]
    pub fn touch_record(&self, source: &impl ReadAt, hash: u64) -> u8 {
        let (file, (home, cell, _)) = (source.as_bytes().unwrap_or_default(), self.home(hash));
        let Some(page) = self.at_hand(file, home) else { return 0 };
        if hash >= page.next_hash() {
            return self.at_hand(file, home + 1).map_or(0, |next| next.bytes[0]);
        }
        let found = page.find(tag(hash), &mut page.slots(cell)).and_then(|slot| page.record(slot));
        found.map_or(0, |(record, _)| page.bytes[record.start] ^ page.bytes[record.end - 1])
    }
}
