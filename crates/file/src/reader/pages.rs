//! Fetching a file's bytes, none of which is handed on unchecked.

use std::{
    borrow::Cow,
    io::{self, ErrorKind},
    iter,
    sync::atomic::{AtomicU64, Ordering::Relaxed},
};

use super::values::{Record, part_of};
use crate::{
    Error, Layout, ReadAt,
    format::{HEADER_LEN, page::Page, record::Spill},
};

/// A file of up to this many bytes is cheap to read whole.
const SMALL_FILE: u64 = 1 << 25;

/// A page costs a disk some fifty times less as part of a whole file. So once lookups have come
/// for one page in this many of a small file, they will likely gain by having the rest read ahead.
const PAGES_PER_FIRST_USE: u64 = 128;

pub(super) struct Pages<S> {
    source: S,
    layout: Layout,
    first: u64,
    end: u64,
    /// A bit for each bucket of a source in memory, set once its checksum has matched.
    checked: Box<[AtomicU64]>,
    /// How many of them are set.
    first_uses: AtomicU64,
}

impl<S> Pages<S> {
    #[inline]
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The number of the page at which the search for a hash starts.
    #[inline]
    pub fn home(&self, hash: u64) -> u64 {
        self.first + self.layout.home(hash)
    }

    #[inline]
    pub fn view<'a>(&self, bytes: &'a [u8]) -> Page<'a> {
        Page { bytes, slots: self.layout.bucket_size as usize }
    }

    /// What the page of that `number` stores for a slot.
    #[inline(always)]
    pub fn slot<'a>(
        &self,
        bytes: &Cow<'a, [u8]>,
        number: u64,
        slot: usize,
    ) -> Result<Cow<'a, [u8]>, Error> {
        match self.view(bytes).record(slot) {
            Some(range) => Ok(part_of(bytes, range)),
            None => Err(Error::damaged(number, "a record's bounds are impossible")),
        }
    }

    /// The word and the bit in `checked`.
    #[inline]
    fn flag(&self, number: u64) -> Option<(&AtomicU64, u64)> {
        let bucket = number - self.first;
        Some((self.checked.get((bucket / 64) as usize)?, 1 << (bucket % 64)))
    }
}

impl<S: ReadAt> Pages<S> {
    pub fn new(source: S) -> Result<Self, Error> {
        let size = source.as_bytes().map_or_else(|| source.size(), |bytes| bytes.size())?;
        let mut header = vec![0; size.min(HEADER_LEN) as usize];
        source.read_at(&mut header, 0)?;
        let layout = Layout::decode(&header, size)?;
        let (first, end) = (layout.first_page(), layout.end_page());
        let words = source.as_bytes().map_or(0, |_| (end - first).div_ceil(64) as usize);
        let checked = iter::repeat_with(AtomicU64::default).take(words).collect();
        Ok(Self { source, layout, first, end, checked, first_uses: AtomicU64::default() })
    }

    /// The bytes of a bucket's page, if they are in memory and have been checked.
    #[inline(always)]
    pub fn at_hand(&self, number: u64) -> Option<&[u8]> {
        let (all, (word, bit)) = (self.source.as_bytes()?, self.flag(number)?);
        let size = self.layout.page_size as usize;
        let start = number as usize * size;
        all.get(start..start + size).filter(|_| word.load(Relaxed) & bit != 0)
    }

    /// The bytes of a bucket's page.
    #[inline(always)]
    pub fn bucket(&self, number: u64) -> Result<Cow<'_, [u8]>, Error> {
        self.at_hand(number).map_or_else(|| self.checked_bucket(number), |bytes| Ok(bytes.into()))
    }

    /// The same, checked whether or not it has been before.
    #[inline(never)]
    pub fn checked_bucket(&self, number: u64) -> Result<Cow<'_, [u8]>, Error> {
        if number >= self.end {
            return Err(Error::damaged(number - 1, "it overflows, but it is the last"));
        }
        let bytes = self.read(number * self.layout.page_size, self.layout.page_size)?;
        if !self.view(&bytes).is_intact(self.layout.salt.wrapping_add(number)) {
            return Err(Error::damaged(number, "its checksum does not match"));
        }
        if !self.view(&bytes).has_valid_fields() {
            return Err(Error::damaged(number, "its count or its flags are impossible"));
        }
        if let Some((word, bit)) = self.flag(number)
            && word.fetch_or(bit, Relaxed) & bit == 0
            && self.layout.file_size() <= SMALL_FILE
            && self.first_uses.fetch_add(1, Relaxed) == 8 + self.end / PAGES_PER_FIRST_USE
        {
            self.prefetch(self.first, self.end);
        }
        Ok(bytes)
    }

    /// The record in the heap to which the page of that `number` points.
    #[inline(never)]
    pub fn spilled(&self, spill: Spill, number: u64) -> Result<Record<'_>, Error> {
        let Spill { offset, length, .. } = spill;
        let heap = HEADER_LEN..HEADER_LEN + self.layout.heap_len;
        if !heap.contains(&offset) || !(1..=heap.end - offset).contains(&length) {
            return Err(Error::damaged(number, "it points outside the heap"));
        }
        let (page, pages) =
            (offset / self.layout.page_size, self.layout.pages_touched(offset, length));
        if pages > 2 && self.source.as_bytes().is_some() {
            self.source.prefetch(offset, length);
        }
        let bytes = self.read(offset, length)?;
        if !spill.describes(&bytes) {
            let last = page + pages - 1;
            let cause =
                format!("the checksum of a record in pages {page} to {last} does not match");
            return Err(Error::damaged(page, cause));
        }
        Record::new(bytes, page)
    }

    pub fn prefetch(&self, number: u64, pages: u64) {
        let size = self.layout.page_size;
        self.source.prefetch(number * size, pages.min(self.end.saturating_sub(number)) * size);
    }

    /// Bytes within the size that the source had when it was opened.
    pub fn read(&self, offset: u64, length: u64) -> Result<Cow<'_, [u8]>, Error> {
        let cut_short =
            || Error::damaged(offset / self.layout.page_size, "the file has been cut short");
        if let Some(all) = self.source.as_bytes() {
            let bytes = all.get(offset as usize..(offset + length) as usize);
            return bytes.map(Cow::Borrowed).ok_or_else(cut_short);
        }
        let mut bytes = Vec::new();
        let length = usize::try_from(length).unwrap_or(usize::MAX);
        bytes.try_reserve_exact(length).map_err(io::Error::from)?;
        bytes.resize(length, 0);
        match self.source.read_at(&mut bytes, offset) {
            Ok(()) => Ok(bytes.into()),
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => Err(cut_short()),
            Err(error) => Err(error.into()),
        }
    }
}
