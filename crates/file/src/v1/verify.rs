//! Checks every byte of a file against its checksums and the format.

use super::{
    header::{HEADER_LEN, Header},
    page,
    pages::Pages,
    record::{Record, Spill},
};
use crate::{Error, ReadAt, coding, signature};

/// What the pages so far hold, and promise of the next.
struct Walk {
    /// The header, as these pages would have it.
    counted: Header,
    /// The hash and the key of the last record.
    last: Option<(u64, Vec<u8>)>,
    /// The last page's first overflow.
    promised: Option<u64>,
}

impl<S: ReadAt> Pages<'_, S> {
    pub fn verify(&self, mut progress: impl FnMut(f64)) -> Result<(), Error> {
        let header = *self.header();
        let (first, end) = (header.first_page(), header.end_page());
        let start = self.fetcher.read(0, HEADER_LEN)?;
        signature::version(&start, header.file_size())?;
        if Header::decode(&start, header.file_size())? != header {
            return Err(Error::damaged(0, "the header has changed since the file was opened"));
        }
        let heap_end = HEADER_LEN + header.heap_len;
        if self
            .fetcher
            .read(heap_end, first * header.page_size - heap_end)?
            .iter()
            .any(|&byte| byte != 0)
        {
            return Err(Error::damaged(first - 1, "the padding after the heap is not all zeros"));
        }

        let counted = Header {
            keys: 0,
            records: 0,
            heap_len: 0,
            spilled_keys: 0,
            spilled_pages: 0,
            ..header
        };
        let mut walk = Walk { counted, last: None, promised: None };
        for number in first..end {
            self.verify_page(number, &mut walk)?;
            progress((number + 1 - first) as f64 / (end - first) as f64);
        }
        if walk.promised.is_some() {
            return Err(Error::damaged(
                end - 1,
                "it continues in the next page, but it is the last page",
            ));
        }
        if walk.counted != header {
            return Err(Error::damaged(0, "the header's counts do not match the pages"));
        }
        Ok(())
    }

    fn verify_page(&self, number: u64, walk: &mut Walk) -> Result<(), Error> {
        let bytes = self.checked_bucket(number)?;
        let page = self.view(&bytes);
        let require = |holds: bool, cause: &str| {
            if holds { Ok(()) } else { Err(Error::damaged(number, cause)) }
        };
        require(page.is_packed(), "its records or its unused bytes are out of place")?;
        let mut least_hash = None;
        for slot in 0..page.count() {
            let stored = self.slot(&bytes, number, slot)?;
            let spill = Spill::decode(&stored);
            let record = match spill {
                Some(spill) => self.spilled(spill, number)?,
                None => Record::new(stored, number)?,
            };
            let hash = coding::hash(record.key(), self.header().seed);
            if let Some(Spill { hash: spilled_hash, extent }) = spill {
                // So the records' checksums cover the whole heap.
                require(
                    extent.offset == HEADER_LEN + walk.counted.heap_len,
                    "the heap is out of order",
                )?;
                require(spilled_hash == hash, "a spilled key does not match its stored hash")?;
                walk.counted.heap_len += extent.length;
                walk.counted.spilled_keys += 1;
                walk.counted.spilled_pages += extent.pages(self.header().page_size);
            }
            require(page.tag(slot) == page::tag(hash), "a tag does not match its key")?;
            let home = self.home(hash);
            require(
                home == number || home < number && walk.promised.is_some(),
                "a lookup cannot find one of its keys",
            )?;

            let is_in_order = walk
                .last
                .as_ref()
                .is_none_or(|(last, key)| (*last, &key[..]) < (hash, record.key()));
            require(is_in_order, "its keys are out of order")?;
            let (last, key) = walk.last.get_or_insert_default();
            *last = hash;
            record.key().clone_into(key);
            least_hash.get_or_insert(hash);
            walk.counted.keys += 1;
            walk.counted.records += record.into_values()?.len() as u64;
        }
        let overflowed = least_hash.filter(|&hash| self.home(hash) < number);
        require(
            walk.promised == overflowed,
            "it does not start with the records that overflowed into it",
        )?;
        walk.promised = page.first_overflow();
        Ok(())
    }
}
