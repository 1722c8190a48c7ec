//! Finds a key's record.

use std::hint::black_box;

use super::{
    page,
    pages::Pages,
    record::{Record, Spill},
};
use crate::{Error, ReadAt};

impl<'a, S: ReadAt> Pages<'a, S> {
    /// Tells `read` of the pages in each read.
    #[inline(always)]
    pub fn find(
        &self,
        key: &[u8],
        hash: u64,
        mut read: impl FnMut(u64),
    ) -> Result<Option<Record<'a>>, Error> {
        let mut number = self.home(hash);
        loop {
            let bytes = self.bucket(number)?;
            let page = self.view(&bytes);
            read(1);
            black_box(page.touch_slots());
            let overflow = page.first_overflow();
            let mut first = 0;
            while overflow.is_none_or(|least| hash <= least)
                && let Some(slot) = page.find(self.table.level, page::tag(hash), first)
            {
                first = slot + 1;
                let stored = self.slot(&bytes, number, slot)?;
                let record = match Spill::decode(&stored) {
                    Some(spill) if spill.hash != hash => continue,
                    Some(spill) => {
                        let record = self.spilled(spill, number)?;
                        read(spill.extent.pages(self.header().page_size));
                        record
                    }
                    None => Record::new(stored, number)?,
                };
                if record.key() == key {
                    return Ok(Some(record));
                }
            }
            // Keys of one hash may lie on both sides of a page's end.
            if overflow.is_none_or(|least| hash < least) {
                return Ok(None);
            }
            number += 1;
        }
    }

    /// Sets the pages of `hashes` on their way from the disk or from memory.
    pub fn warm(&self, hashes: impl Iterator<Item = u64> + Clone) {
        // In each of these short loops the processor has many loads in flight at once.
        let (size, mut touched) = (self.header().page_size, 0);
        for home in hashes.clone().map(|hash| self.home(hash)) {
            match self.at_hand(home) {
                Some(bytes) => touched ^= self.view(bytes).touch_slots(),
                None => self.fetcher.source.prefetch(home * size, size),
            }
        }
        for hash in hashes {
            if let Some(page) = self.at_hand(self.home(hash)).map(|bytes| self.view(bytes))
                && let Some(slot) = page.find(self.table.level, page::tag(hash), 0)
                && let Some(record) = page.record(slot)
            {
                touched ^= page.bytes[record.start] ^ page.bytes[record.end - 1];
            }
        }
        black_box(touched);
    }
}
