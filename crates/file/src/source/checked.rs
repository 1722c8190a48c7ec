//! Remembers which pages of an in-memory source have matched their checksums, so that each is
//! checked once.

use std::{
    iter,
    ops::Range,
    sync::atomic::{AtomicU64, Ordering::Relaxed},
};

use super::read_at::ReadAt;

/// A file of up to this many bytes is cheap to read whole.
const SMALL_FILE: u64 = 1 << 25;

/// A page costs a disk some fifty times less as part of a whole file. So once lookups have come
/// for one page in this many of a small file, they will likely gain by having the rest read ahead.
const PAGES_PER_FIRST_USE: u64 = 128;

pub(crate) struct Checked {
    pages: Range<u64>,
    page_size: u64,
    /// A bit for each page, or none at all for a source that is not in memory.
    bits: Box<[AtomicU64]>,
    /// How many of them are set.
    first_uses: AtomicU64,
}

impl Checked {
    pub fn new(source: &impl ReadAt, pages: Range<u64>, page_size: u64) -> Self {
        let words = source.as_bytes().map_or(0, |_| (pages.end - pages.start).div_ceil(64));
        let bits = iter::repeat_with(AtomicU64::default).take(words as usize).collect();
        Self { pages, page_size, bits, first_uses: AtomicU64::default() }
    }

    /// The page of that `number` in `file`, if it has been checked.
    #[inline(always)]
    pub fn page<'a>(&self, file: &'a [u8], number: u64) -> Option<&'a [u8]> {
        let ((word, bit), size) = (self.flag(number)?, self.page_size as usize);
        let start = number as usize * size;
        file.get(start..start + size).filter(|_| word.load(Relaxed) & bit != 0)
    }

    pub fn insert(&self, source: &impl ReadAt, number: u64) {
        let [start, end] = [self.pages.start, self.pages.end].map(|page| page * self.page_size);
        if let Some((word, bit)) = self.flag(number)
            && word.fetch_or(bit, Relaxed) & bit == 0
            && end <= SMALL_FILE
            && self.first_uses.fetch_add(1, Relaxed) == 8 + self.pages.end / PAGES_PER_FIRST_USE
        {
            source.prefetch(start, end - start);
        }
    }

    #[inline(always)]
    fn flag(&self, number: u64) -> Option<(&AtomicU64, u64)> {
        let index = number - self.pages.start;
        Some((self.bits.get((index / 64) as usize)?, 1 << (index % 64)))
    }
}
