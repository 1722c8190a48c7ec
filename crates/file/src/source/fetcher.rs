//! Reads from a source: exact ranges for a lookup, and long windows for a scan of the file.

use std::{
    borrow::Cow,
    io::{self, ErrorKind},
    ops::Range,
    sync::{Mutex, PoisonError},
};

use super::{cache::Cache, read_at::ReadAt};
use crate::{Error, stored::Extent};

/// A reader's state holds no source, and gets one of these for each call.
pub(crate) struct Fetcher<'a, S> {
    pub source: &'a S,
    pub page_size: u64,
    walk: Option<Box<Walk>>,
}

/// A walk moves through the heap and the table at once, so each has a window.
struct Walk {
    table: Range<u64>,
    window_len: u64,
    windows: Mutex<[Window; 2]>,
}

#[derive(Default)]
struct Window {
    range: Range<u64>,
    /// Empty for a source in memory, and after a failure.
    bytes: Vec<u8>,
}

impl<'a, S: ReadAt> Fetcher<'a, S> {
    #[inline(always)]
    pub fn new(source: &'a S, page_size: u64) -> Self {
        Self { source, page_size, walk: None }
    }

    /// For a walk through a file whose table has those `pages`.
    pub fn walking(source: &'a S, page_size: u64, pages: Range<u64>, window_len: u64) -> Self {
        let table = pages.start * page_size..pages.end * page_size;
        let walk = Walk { table, window_len, windows: Mutex::default() };
        Self { source, page_size, walk: Some(Box::new(walk)) }
    }

    /// Bytes within the size that the source had when it was opened.
    pub fn read(&self, offset: u64, length: u64) -> Result<Cow<'a, [u8]>, Error> {
        if let Some(bytes) = self.walk.as_ref().and_then(|it| it.read(self.source, offset, length))
        {
            return Ok(bytes.into());
        }
        let cut_short = || Error::damaged(offset / self.page_size, "the file has been truncated");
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

    /// The same for a record of the heap, which a memory map would fetch page by page.
    pub fn read_long(&self, offset: u64, length: u64) -> Result<Cow<'a, [u8]>, Error> {
        if length > 2 * self.page_size && self.source.as_bytes().is_some() {
            self.source.prefetch(offset, length);
        }
        self.read(offset, length)
    }

    /// Returns the verified bytes of a record in the heap, from the `cache` if it has them.
    pub fn read_record(
        &self,
        extent: Extent,
        cache: Option<&Cache>,
    ) -> Result<Cow<'a, [u8]>, Error> {
        let cached = cache.and_then(|it| it.records.with(extent.offset, |bytes| bytes.to_vec()));
        if let Some(bytes) = cached.filter(|bytes| bytes.len() as u64 == extent.length) {
            return Ok(bytes.into());
        }
        let bytes = self.read_long(extent.offset, extent.length)?;
        extent.check(&bytes, self.page_size)?;
        cache.inspect(|cache| cache.records.offer(extent.offset, &bytes));
        Ok(bytes)
    }
}

impl Walk {
    /// `None` if the bytes are to be read alone. So they are where a window cannot be read, which
    /// keeps one bad sector from hiding its neighbours.
    fn read(&self, source: &impl ReadAt, offset: u64, length: u64) -> Option<Vec<u8>> {
        let is_in_table = offset >= self.table.start;
        let mut windows = self.windows.lock().unwrap_or_else(PoisonError::into_inner);
        let Window { range, bytes } = &mut windows[usize::from(is_in_table)];
        if length > self.window_len || length == 0 {
            return None;
        }
        if offset < range.start || offset + length > range.end {
            let end = if is_in_table { self.table.end } else { self.table.start };
            *range = offset..end.min(offset + self.window_len);
            source.prefetch(offset, (end - offset).min(2 * self.window_len));
            if source.as_bytes().is_none() {
                bytes.resize((range.end - offset) as usize, 0);
                source.read_at(bytes, offset).unwrap_or_else(|_| bytes.clear());
            }
        }
        bytes.get((offset - range.start) as usize..)?.get(..length as usize).map(Vec::from)
    }
}
