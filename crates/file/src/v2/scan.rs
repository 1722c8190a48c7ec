//! Visits each key's record in file order.

use std::{borrow::Cow, ops::Range};

use super::{cursor::Cursor, record::Record};
use crate::{Error, ReadAt, stored::Stored};

/// What a slot holds, and its page.
type Slot<'a> = (Cow<'a, [u8]>, u64);

pub(crate) struct Scan<'a, S> {
    pub cursor: Cursor<'a, S>,
    /// Those of the current page that are yet to come.
    slots: Range<usize>,
}

impl<'a, S: ReadAt> Scan<'a, S> {
    pub fn new(cursor: Cursor<'a, S>) -> Self {
        Self { cursor, slots: 0..0 }
    }

    /// After an error it goes on with the next page.
    pub(super) fn next_slot(&mut self) -> Result<Option<Slot<'a>>, Error> {
        while self.slots.is_empty() {
            if self.cursor.is_at_last_page() {
                return Ok(None);
            }
            self.cursor.go_to(self.cursor.number + 1)?;
            self.slots = 0..self.cursor.page().count();
        }
        let (slots, page) = (std::mem::take(&mut self.slots), self.cursor.number);
        let stored = self.cursor.take(slots.start)?;
        self.slots = match self.cursor.number == page {
            true => slots.start + 1..slots.end,
            false => 0..self.cursor.page().count(),
        };
        Ok(Some((stored, page)))
    }

    pub fn next_stored(&mut self) -> Result<Option<Stored<'a>>, Error> {
        let Some((stored, page)) = self.next_slot()? else { return Ok(None) };
        Ok(Some(match self.cursor.spill(&stored, page)? {
            Some(spill) => Stored::InHeap(spill.head, spill.rest),
            None => Stored::InTable(stored, page),
        }))
    }

    pub fn next_record(&mut self) -> Result<Option<Record<'a>>, Error> {
        let record = self.next_stored()?.map(|stored| match stored {
            Stored::InTable(bytes, page) => self.cursor.in_table(bytes, page),
            Stored::InHeap(head, rest) => self.cursor.in_heap(head, rest),
        });
        record.transpose()
    }
}
