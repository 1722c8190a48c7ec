//! A record's key and values, borrowed if its bytes are.

use std::{borrow::Cow, iter::FusedIterator, ops::Range};

use crate::{
    Error,
    format::record::{Parts, list_value},
};

#[inline(always)]
pub(super) fn part_of<'a>(bytes: &Cow<'a, [u8]>, range: Range<usize>) -> Cow<'a, [u8]> {
    match bytes {
        Cow::Borrowed(bytes) => Cow::Borrowed(&bytes[range]),
        Cow::Owned(bytes) => Cow::Owned(bytes[range].to_vec()),
    }
}

/// The same, without a second copy of what may be a gigabyte.
#[inline(always)]
fn into_part(bytes: Cow<'_, [u8]>, range: Range<usize>) -> Cow<'_, [u8]> {
    match bytes {
        Cow::Borrowed(bytes) => Cow::Borrowed(&bytes[range]),
        Cow::Owned(mut bytes) => {
            bytes.truncate(range.end);
            bytes.drain(..range.start);
            Cow::Owned(bytes)
        }
    }
}

pub(super) struct Record<'a> {
    bytes: Cow<'a, [u8]>,
    parts: Parts,
    /// Where it starts, for errors.
    page: u64,
}

impl<'a> Record<'a> {
    #[inline(always)]
    pub fn new(bytes: Cow<'a, [u8]>, page: u64) -> Result<Self, Error> {
        match Parts::of(&bytes) {
            Some(parts) => Ok(Self { bytes, parts, page }),
            None => Err(Error::damaged(page, "a key is longer than its record")),
        }
    }

    #[inline(always)]
    pub fn key(&self) -> &[u8] {
        &self.bytes[self.parts.key.clone()]
    }

    /// The key, for as long as the values.
    pub fn lasting_key(&self) -> Cow<'a, [u8]> {
        part_of(&self.bytes, self.parts.key.clone())
    }

    #[inline(always)]
    fn value_at(&self, offset: usize) -> Result<Range<usize>, Error> {
        if !self.parts.is_list {
            return Ok(offset..self.bytes.len());
        }
        let value = list_value(&self.bytes, offset);
        value.ok_or_else(|| Error::damaged(self.page, "a value is longer than its record"))
    }

    #[inline(always)]
    pub fn into_first_value(self) -> Result<Cow<'a, [u8]>, Error> {
        let value = self.value_at(self.parts.key.end)?;
        Ok(into_part(self.bytes, value))
    }

    pub fn into_values(self) -> Result<Values<'a>, Error> {
        let first = self.value_at(self.parts.key.end)?;
        let (mut end, mut left) = (first.end, 1);
        while end < self.bytes.len() {
            (end, left) = (self.value_at(end)?.end, left + 1);
        }
        if self.parts.is_list && left == 1 {
            return Err(Error::damaged(self.page, "a list has only one value"));
        }
        Ok(Values { bytes: self.bytes, next: first, left })
    }
}

/// The values of one key. See [`Reader::get_all`](crate::Reader::get_all).
#[derive(Debug, Clone)]
pub struct Values<'a> {
    bytes: Cow<'a, [u8]>,
    next: Range<usize>,
    left: usize,
}

impl Values<'_> {
    pub(super) fn none() -> Self {
        Self { bytes: Cow::default(), next: 0..0, left: 0 }
    }
}

impl<'a> Iterator for Values<'a> {
    type Item = Cow<'a, [u8]>;

    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        let value = self.next.clone();
        if self.left == 0 {
            return Some(into_part(std::mem::take(&mut self.bytes), value));
        }
        self.next = list_value(&self.bytes, value.end)?;
        Some(part_of(&self.bytes, value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl ExactSizeIterator for Values<'_> {}

impl FusedIterator for Values<'_> {}
