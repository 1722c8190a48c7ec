//! An iterator over one key's values, which borrows them when the file is in memory.

use std::{borrow::Cow, iter::FusedIterator, ops::Range};

use crate::{Error, stored::Grammar};

#[inline(always)]
pub(crate) fn part_of<'a>(bytes: &Cow<'a, [u8]>, range: Range<usize>) -> Cow<'a, [u8]> {
    match bytes {
        Cow::Borrowed(bytes) => Cow::Borrowed(&bytes[range]),
        Cow::Owned(bytes) => Cow::Owned(bytes[range].to_vec()),
    }
}

/// The same, without a second copy of what may be a gigabyte.
#[inline(always)]
pub(crate) fn into_part(bytes: Cow<'_, [u8]>, range: Range<usize>) -> Cow<'_, [u8]> {
    match bytes {
        Cow::Borrowed(bytes) => Cow::Borrowed(&bytes[range]),
        Cow::Owned(mut bytes) => {
            bytes.truncate(range.end);
            bytes.drain(..range.start);
            Cow::Owned(bytes)
        }
    }
}

/// An iterator over the values of one key. See [`Reader::get_all`](crate::Reader::get_all).
#[derive(Debug, Clone)]
pub struct Values<'a> {
    bytes: Cow<'a, [u8]>,
    next: Range<usize>,
    left: usize,
    /// That of a list.
    grammar: Option<Grammar>,
}

impl<'a> Values<'a> {
    pub(crate) fn none() -> Self {
        Self { bytes: Cow::default(), next: 0..0, left: 0, grammar: None }
    }

    /// The value that `bytes` have from `start` on.
    pub(crate) fn one(bytes: Cow<'a, [u8]>, start: usize) -> Self {
        Self { next: start..bytes.len(), bytes, left: 1, grammar: None }
    }

    /// The list that they have, of values as they stand. Errors name `page`.
    pub(crate) fn list(
        bytes: Cow<'a, [u8]>,
        start: usize,
        grammar: Grammar,
        page: u64,
    ) -> Result<Self, Error> {
        let value = |offset| grammar.value(&bytes, offset).ok_or_else(|| too_long(page));
        let (first, _) = value(start)?;
        let (mut end, mut left) = (first.end, 1);
        while end < bytes.len() {
            (end, left) = (value(end)?.0.end, left + 1);
        }
        if left == 1 {
            return Err(Error::damaged(page, "a list has only one value"));
        }
        Ok(Self { bytes, next: first, left, grammar: Some(grammar) })
    }
}

pub(crate) fn too_long(page: u64) -> Error {
    Error::damaged(page, "a key or a value is longer than its record")
}

impl<'a> Iterator for Values<'a> {
    type Item = Cow<'a, [u8]>;

    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        let value = self.next.clone();
        if self.left == 0 {
            return Some(into_part(std::mem::take(&mut self.bytes), value));
        }
        (self.next, _) = self.grammar?.value(&self.bytes, value.end)?;
        Some(part_of(&self.bytes, value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl ExactSizeIterator for Values<'_> {}

impl FusedIterator for Values<'_> {}
