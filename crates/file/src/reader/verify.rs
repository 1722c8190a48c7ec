//! Checking a whole file.

use super::{Reader, values::Record};
use crate::{
    Error, Layout, ReadAt,
    format::{HEADER_LEN, page, record::Spill},
};

/// What the pages so far hold, and promise of the next.
struct Walk {
    /// The header, as these pages would have it.
    counted: Layout,
    /// The hash and the key of the last record.
    last: Option<(u64, Vec<u8>)>,
    /// The last page's first overflow.
    promised: Option<u64>,
}

impl<S: ReadAt> Reader<S> {
    /// Checks every byte against its checksum and the format, and that a lookup finds every key.
    pub fn verify(&self) -> Result<(), Error> {
        self.verify_with_progress(|_| ())
    }

    /// The same, telling `progress` what share is done, from 0 to 1.
    pub fn verify_with_progress(&self, mut progress: impl FnMut(f64)) -> Result<(), Error> {
        let layout = *self.layout();
        let (first, end) = (layout.first_page(), layout.end_page());
        if Layout::decode(&self.pages.read(0, HEADER_LEN)?, layout.file_size())? != layout {
            return Err(Error::damaged(0, "the header has changed since the file was opened"));
        }
        let heap_end = HEADER_LEN + layout.heap_len;
        if self
            .pages
            .read(heap_end, first * layout.page_size - heap_end)?
            .iter()
            .any(|&byte| byte != 0)
        {
            return Err(Error::damaged(first - 1, "the padding after the heap is not all zeros"));
        }

        let counted = Layout {
            keys: 0,
            records: 0,
            heap_len: 0,
            spilled_keys: 0,
            spilled_pages: 0,
            ..layout
        };
        let mut walk = Walk { counted, last: None, promised: None };
        for number in first..end {
            self.pages.read_ahead(number);
            self.verify_page(number, &mut walk)?;
            progress((number + 1 - first) as f64 / (end - first) as f64);
        }
        if walk.promised.is_some() {
            return Err(Error::damaged(end - 1, "it overflows, but it is the last"));
        }
        if walk.counted != layout {
            return Err(Error::damaged(0, "the header's counts are not those of the pages"));
        }
        Ok(())
    }

    fn verify_page(&self, number: u64, walk: &mut Walk) -> Result<(), Error> {
        let bytes = self.pages.checked_bucket(number)?;
        let page = self.pages.view(&bytes);
        let require = |holds: bool, cause: &str| {
            if holds { Ok(()) } else { Err(Error::damaged(number, cause)) }
        };
        require(page.is_packed(), "its records or its unused bytes are out of place")?;
        let mut least_hash = None;
        for slot in 0..page.count() {
            let stored = self.pages.slot(&bytes, number, slot)?;
            let spill = Spill::decode(&stored);
            let record = match spill {
                Some(spill) => self.pages.spilled(spill, number)?,
                None => Record::new(stored, number)?,
            };
            let hash = self.hash(record.key());
            if let Some(Spill { hash: spilled_hash, offset, length, .. }) = spill {
                // So the records' checksums cover the whole heap.
                require(offset == HEADER_LEN + walk.counted.heap_len, "the heap is out of order")?;
                require(spilled_hash == hash, "a spilled key has another hash")?;
                walk.counted.heap_len += length;
                walk.counted.spilled_keys += 1;
                walk.counted.spilled_pages += self.layout().pages_touched(offset, length);
            }
            require(page.tag(slot) == page::tag(hash), "a tag is not that of its key")?;
            let home = self.pages.home(hash);
            require(
                home == number || home < number && walk.promised.is_some(),
                "a key is out of reach",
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
        let overflowed = least_hash.filter(|&hash| self.pages.home(hash) < number);
        require(walk.promised == overflowed, "it does not start with what overflowed into it")?;
        walk.promised = page.first_overflow();
        Ok(())
    }
}
