//! The state of an open file: its header, its dictionary and its caches. It does not own the
//! source.

use std::ops::Range;

use super::{
    header::{HEADER_LEN, Header},
    page::{Geometry, Page},
};
use crate::{
    Compression, Error, ReadAt,
    codec::Decoder,
    coding::has_checksum,
    source::{Cache, Checked, Fetcher, Parts},
};

pub(crate) struct Table {
    pub(super) header: Header,
    pub(super) geometry: Geometry,
    pub(super) pages: Range<u64>,
    pub(super) checked: Checked,
    pub(super) cache: Option<Cache>,
    /// The mean slots in a page.
    pub(super) slots: usize,
    pub decoder: Option<Decoder>,
    /// The header's, unless the reader was given its own.
    pub read_pages: u64,
}

impl Table {
    /// Reads the dictionary, if there is one.
    pub fn new(header: Header, source: &impl ReadAt) -> Result<Self, Error> {
        let decoder = match header.compression {
            Compression::None => None,
            Compression::Zstd(_) => {
                let fetcher = Fetcher::new(source, header.page_size);
                Some(Decoder::new(&dictionary(&header, &fetcher)?)?)
            }
        };
        Ok(Self {
            header,
            geometry: header.geometry(),
            pages: header.table(),
            checked: Checked::new(source, header.table(), header.page_size),
            cache: None,
            slots: (header.keys / header.buckets).min(header.page_size / 4) as usize,
            decoder,
            read_pages: header.read_pages,
        })
    }

    pub fn set_cache(&mut self, capacity: u64) {
        let Header { page_size, keys, spilled_keys, .. } = self.header;
        let (table, heap) =
            (self.pages.start * page_size..self.header.file_size(), self.header.heap());
        self.cache = Cache::new(capacity, Parts { page_size, table, heap, keys, spilled_keys });
    }

    /// The page of that `number` in `file`, if it has been checked.
    #[inline(always)]
    pub(super) fn at_hand<'a>(&self, file: &'a [u8], number: u64) -> Option<Page<'a>> {
        self.checked.page(file, number).map(|bytes| Page { bytes, geometry: self.geometry })
    }
}

pub(super) fn dictionary(
    header: &Header,
    fetcher: &Fetcher<impl ReadAt>,
) -> Result<Vec<u8>, Error> {
    if header.dictionary_len == 0 {
        return Ok(Vec::new());
    }
    let bytes = fetcher.read_long(HEADER_LEN, header.dictionary_len)?;
    if !has_checksum(&bytes, 0, header.dictionary_checksum) {
        let [first, last] = [HEADER_LEN, header.heap().start - 1].map(|it| it / header.page_size);
        let cause =
            format!("the checksum of the dictionary in pages {first} to {last} does not match");
        return Err(Error::damaged(first, cause));
    }
    Ok(bytes.into_owned())
}
