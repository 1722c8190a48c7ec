//! Visits each key's record in file order.

use std::{borrow::Cow, ops::Range};

use super::{
    pages::Pages,
    record::{Record, Spill},
};
use crate::{Error, ReadAt, stored::Stored};

pub(crate) struct Scan<'a, S> {
    pub pages: Pages<'a, S>,
    /// Of the page after `bytes`.
    next_page: u64,
    bytes: Cow<'a, [u8]>,
    slots: Range<usize>,
}

impl<'a, S: ReadAt> Scan<'a, S> {
    pub fn new(pages: Pages<'a, S>) -> Self {
        Self { next_page: pages.header().first_page(), pages, bytes: Cow::default(), slots: 0..0 }
    }

    /// It can go on after an error.
    pub fn next_stored(&mut self) -> Result<Option<Stored<'a>>, Error> {
        loop {
            if let Some(slot) = self.slots.next() {
                let number = self.next_page - 1;
                let stored = self.pages.slot(&self.bytes, number, slot)?;
                return Ok(Some(match Spill::decode(&stored) {
                    Some(spill) => Stored::InHeap(self.pages.extent(spill, number)?, None),
                    None => Stored::InTable(stored, number),
                }));
            }
            if self.next_page == self.pages.header().end_page() {
                return Ok(None);
            }
            self.next_page += 1;
            self.bytes = self.pages.bucket(self.next_page - 1)?;
            self.slots = 0..self.pages.view(&self.bytes).count();
        }
    }

    pub fn next_record(&mut self) -> Result<Option<Record<'a>>, Error> {
        let record = self.next_stored()?.map(|stored| match stored {
            Stored::InTable(bytes, page) => Record::new(bytes, page),
            Stored::InHeap(extent, _) => self.pages.in_heap(extent),
        });
        record.transpose()
    }
}
