//! A position that moves forward through the table, and verifies each page before it is used.

use std::{
    borrow::Cow,
    collections::VecDeque,
    ops::{Deref, Range},
    sync::Arc,
};

use super::{
    page::{Page, digest},
    record::{Record, Spill},
    table::Table,
};
use crate::{
    Error, ReadAt,
    source::{Cache, Fetcher},
    stored::Extent,
    values::part_of,
};

/// One or more neighbouring pages.
enum Run<'a> {
    Read(Cow<'a, [u8]>),
    Cached(Arc<[u8]>),
}

impl Run<'_> {
    const EMPTY: Self = Self::Read(Cow::Borrowed(&[]));
}

impl Deref for Run<'_> {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Read(bytes) => bytes,
            Self::Cached(bytes) => bytes,
        }
    }
}

pub(crate) struct Cursor<'a, S> {
    pub(super) table: &'a Table,
    pub fetcher: Fetcher<'a, S>,
    cache: Option<&'a Cache>,
    read_pages: u64,
    /// The pages that were last read, and where the current one starts in them.
    run: Run<'a>,
    offset: usize,
    /// That of the current page, or of the last that could not be had.
    pub number: u64,
    /// To verify a file: the digest of each page as it is reached. None is then taken as checked.
    pub(super) digests: Option<VecDeque<u64>>,
}

impl<'a, S: ReadAt> Cursor<'a, S> {
    /// For one lookup.
    pub fn new(table: &'a Table, source: &'a S) -> Self {
        let read_pages = source.as_bytes().map_or(table.read_pages, |_| 1);
        let (fetcher, number) =
            (Fetcher::new(source, table.header.page_size), table.pages.start - 1);
        let cache = table.cache.as_ref();
        Self {
            table,
            fetcher,
            cache,
            read_pages,
            run: Run::EMPTY,
            offset: 0,
            number,
            digests: None,
        }
    }

    /// For going through all pages.
    pub fn walking(table: &'a Table, source: &'a S, window_len: u64) -> Self {
        let (size, pages) = (table.header.page_size, table.pages.clone());
        let fetcher = Fetcher::walking(source, size, pages, window_len);
        Self { fetcher, cache: None, read_pages: 1, ..Self::new(table, source) }
    }

    /// After [`go_to`](Self::go_to) has succeeded.
    #[inline]
    pub(super) fn page(&self) -> Page<'_> {
        let geometry = self.table.geometry;
        Page { bytes: &self.run[self.offset..][..geometry.page_size], geometry }
    }

    pub(super) fn is_at_last_page(&self) -> bool {
        self.number + 1 == self.table.pages.end
    }

    /// Makes a later page of the table the current one.
    pub(super) fn go_to(&mut self, number: u64) -> Result<(), Error> {
        let (table, size) = (self.table, self.table.header.page_size);
        let offset = self.offset as u64 + (number - self.number) * size;
        self.number = number;
        if offset < self.run.len() as u64 {
            self.offset = offset as usize;
        } else {
            (self.run, self.offset) = (Run::EMPTY, 0);
            if let Some(page) = self.cache.and_then(|it| it.pages.with(number * size, Arc::clone)) {
                self.run = Run::Cached(page);
                return Ok(());
            }
            let pages = self.read_pages.min(table.pages.end - number);
            self.run = Run::Read(self.fetcher.read(number * size, pages * size)?);
        }
        let digest = self.digests.is_some().then(|| digest(self.page().bytes));
        self.digests.iter_mut().for_each(|digests| digests.extend(digest));
        if digest.is_none() && self.is_checked(number) {
            return Ok(());
        }
        if !self.page().is_intact(table.header.salt.wrapping_add(number)) {
            return Err(Error::damaged(number, "its checksum does not match"));
        }
        if !self.page().has_valid_fields() {
            return Err(Error::damaged(number, "its directory of records is invalid"));
        }
        table.checked.insert(self.fetcher.source, number);
        self.cache.inspect(|cache| cache.pages.offer(number * size, self.page().bytes));
        Ok(())
    }

    fn is_checked(&self, number: u64) -> bool {
        self.fetcher.source.as_bytes().is_some_and(|it| self.table.at_hand(it, number).is_some())
    }

    /// What the current page has of a slot's record.
    pub(super) fn start_of(&self, slot: usize) -> Result<&[u8], Error> {
        Ok(&self.page().bytes[self.bounds(slot)?.0])
    }

    fn bounds(&self, slot: usize) -> Result<(Range<usize>, usize), Error> {
        let bounds = self.page().record(slot);
        bounds.ok_or_else(|| Error::damaged(self.number, "a record's start or end is out of range"))
    }

    /// All of a slot's record or spill. The page where it ends becomes the current one.
    pub(super) fn take(&mut self, slot: usize) -> Result<Cow<'a, [u8]>, Error> {
        let (range, mut left) = self.bounds(slot)?;
        if left == 0 {
            return Ok(match &self.run {
                Run::Read(run) => part_of(run, self.offset + range.start..self.offset + range.end),
                Run::Cached(page) => page[range].to_vec().into(),
            });
        }
        self.ask_for_overhang(left as u64);
        let mut bytes = Vec::with_capacity(range.len() + left);
        bytes.extend_from_slice(&self.page().bytes[range]);
        while left > 0 {
            if self.is_at_last_page() {
                return Err(Error::damaged(
                    self.number,
                    "it continues in the next page, but it is the last page",
                ));
            }
            self.go_to(self.number + 1)?;
            let page = self.page();
            let still_left = if page.count() == 0 { page.overhang() } else { 0 };
            if page.carried().len() + still_left != left {
                return Err(Error::damaged(
                    self.number,
                    "it does not continue the previous page's last record",
                ));
            }
            bytes.extend_from_slice(&page.bytes[page.carried()]);
            left = still_left;
        }
        Ok(bytes.into())
    }

    /// A memory map would fetch the pages one by one.
    fn ask_for_overhang(&self, length: u64) {
        let (source, size) = (self.fetcher.source, self.table.header.page_size);
        let pages = length.div_ceil(self.table.geometry.room());
        let pages = pages.min(self.table.pages.end - self.number - 1);
        if pages > 1 && source.as_bytes().is_some() && !self.is_checked(self.number + pages) {
            source.prefetch((self.number + 1) * size, pages * size);
        }
    }

    /// The spill that a slot of that `page` holds, if it holds no record.
    pub(super) fn spill(&self, stored: &[u8], page: u64) -> Result<Option<Spill>, Error> {
        let (spill, heap) = (Spill::decode(stored), self.table.header.heap());
        let mut extents = spill.iter().flat_map(|it| [it.head].into_iter().chain(it.rest));
        extents.try_for_each(|extent| extent.check_within(&heap, page)).map(|()| spill)
    }

    pub(super) fn in_table(&self, bytes: Cow<'a, [u8]>, page: u64) -> Result<Record<'a>, Error> {
        Record::new(bytes, page, self.table.decoder.as_ref())
    }

    /// In one read.
    pub(super) fn in_heap(&self, head: Extent, rest: Option<Extent>) -> Result<Record<'a>, Error> {
        let size = self.table.header.page_size;
        let bytes = match rest {
            None => self.fetcher.read_record(head, self.cache)?,
            Some(rest) => {
                let bytes = self.fetcher.read_long(head.offset, rest.end() - head.offset)?;
                let (first, others) = bytes.split_at(head.length as usize);
                head.check(first, size)?;
                rest.check(others, size)?;
                bytes
            }
        };
        Record::new(bytes, head.offset / size, self.table.decoder.as_ref())
    }
}
