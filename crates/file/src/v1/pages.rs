//! Reads pages and spilled records, and verifies each before it is used.

use std::borrow::Cow;

use fearless_simd::Level;

use super::{
    header::{HEADER_LEN, Header},
    page::Page,
    record::{Record, Spill},
};
use crate::{
    Error, ReadAt, coding,
    source::{Cache, Checked, Fetcher, Parts},
    stored::Extent,
    values::part_of,
};

/// What is kept of an open file.
pub(crate) struct Table {
    header: Header,
    first: u64,
    end: u64,
    checked: Checked,
    cache: Option<Cache>,
    pub(super) level: Level,
}

impl Table {
    pub fn new(header: Header, source: &impl ReadAt) -> Self {
        let (first, end) = (header.first_page(), header.end_page());
        let checked = Checked::new(source, first..end, header.page_size);
        Self { header, first, end, checked, cache: None, level: Level::new() }
    }

    pub fn set_cache(&mut self, capacity: u64) {
        let Header { page_size, keys, spilled_keys, heap_len, .. } = self.header;
        let (table, heap) =
            (self.first * page_size..self.end * page_size, HEADER_LEN..HEADER_LEN + heap_len);
        self.cache = Cache::new(capacity, Parts { page_size, table, heap, keys, spilled_keys });
    }

    /// For lookups.
    #[inline(always)]
    pub fn pages<'a, S: ReadAt>(&'a self, source: &'a S) -> Pages<'a, S> {
        Pages {
            table: self,
            cache: self.cache.as_ref(),
            fetcher: Fetcher::new(source, self.header.page_size),
        }
    }

    /// For going through them all.
    pub fn walk<'a, S: ReadAt>(&'a self, source: &'a S, window_len: u64) -> Pages<'a, S> {
        let (size, pages) = (self.header.page_size, self.first..self.end);
        Pages {
            table: self,
            cache: None,
            fetcher: Fetcher::walking(source, size, pages, window_len),
        }
    }
}

pub(crate) struct Pages<'a, S> {
    pub(super) table: &'a Table,
    cache: Option<&'a Cache>,
    pub fetcher: Fetcher<'a, S>,
}

impl<'a, S: ReadAt> Pages<'a, S> {
    #[inline]
    pub(super) fn header(&self) -> &'a Header {
        &self.table.header
    }

    /// The number of the page at which the search for a hash starts.
    #[inline]
    pub(super) fn home(&self, hash: u64) -> u64 {
        self.table.first + coding::home(hash, self.header().buckets).0
    }

    #[inline]
    pub(super) fn view<'b>(&self, bytes: &'b [u8]) -> Page<'b> {
        Page { bytes, slots: self.header().bucket_size as usize }
    }

    /// What the page of that `number` stores for a slot.
    #[inline(always)]
    pub(super) fn slot(
        &self,
        bytes: &Cow<'a, [u8]>,
        number: u64,
        slot: usize,
    ) -> Result<Cow<'a, [u8]>, Error> {
        match self.view(bytes).record(slot) {
            Some(range) => Ok(part_of(bytes, range)),
            None => Err(Error::damaged(number, "a record's start or end is out of range")),
        }
    }

    /// The bytes of a bucket's page, if they are in memory and have been checked.
    #[inline(always)]
    pub(super) fn at_hand(&self, number: u64) -> Option<&'a [u8]> {
        self.table.checked.page(self.fetcher.source.as_bytes()?, number)
    }

    /// The bytes of a bucket's page.
    #[inline(always)]
    pub(super) fn bucket(&self, number: u64) -> Result<Cow<'a, [u8]>, Error> {
        self.at_hand(number).map_or_else(|| self.checked_bucket(number), |bytes| Ok(bytes.into()))
    }

    /// Like [`bucket`](Self::bucket), but checks a page in memory even if that was done before.
    #[inline(never)]
    pub(super) fn checked_bucket(&self, number: u64) -> Result<Cow<'a, [u8]>, Error> {
        if number >= self.table.end {
            return Err(Error::damaged(
                number - 1,
                "it continues in the next page, but it is the last page",
            ));
        }
        let Header { page_size, salt, .. } = *self.header();
        let offset = number * page_size;
        if let Some(bytes) = self.cache.and_then(|it| it.pages.with(offset, |page| page.to_vec())) {
            return Ok(bytes.into());
        }
        let bytes = self.fetcher.read(offset, page_size)?;
        if !self.view(&bytes).is_intact(salt.wrapping_add(number)) {
            return Err(Error::damaged(number, "its checksum does not match"));
        }
        if !self.view(&bytes).has_valid_fields() {
            return Err(Error::damaged(number, "its record count or flags are invalid"));
        }
        self.table.checked.insert(self.fetcher.source, number);
        self.cache.inspect(|cache| cache.pages.offer(offset, &bytes));
        Ok(bytes)
    }

    /// The part of the heap to which the page of that `number` points.
    pub(super) fn extent(&self, spill: Spill, number: u64) -> Result<Extent, Error> {
        let heap = HEADER_LEN..HEADER_LEN + self.header().heap_len;
        spill.extent.check_within(&heap, number).map(|()| spill.extent)
    }

    /// The record there.
    pub(super) fn spilled(&self, spill: Spill, number: u64) -> Result<Record<'a>, Error> {
        self.in_heap(self.extent(spill, number)?)
    }

    #[inline(never)]
    pub(super) fn in_heap(&self, extent: Extent) -> Result<Record<'a>, Error> {
        let bytes = self.fetcher.read_record(extent, self.cache)?;
        Record::new(bytes, extent.offset / self.header().page_size)
    }
}
