//! The layout of a record: a key with its values, or a pointer to them in the heap.

use std::{borrow::Cow, ops::Range};

use crate::{
    Error, Values,
    coding::u64_at,
    stored::{Extent, Grammar, Kind},
    values::{into_part, part_of, too_long},
};

/// A prefix is never 0, which marks a [`Spill`].
pub(crate) const GRAMMAR: Grammar = Grammar {
    prefix: |prefix| {
        Some((prefix.checked_sub(1)? / 2, if prefix % 2 == 0 { Kind::List } else { Kind::Plain }))
    },
    item: |length| (length, Kind::Plain),
};

pub(crate) struct Record<'a> {
    bytes: Cow<'a, [u8]>,
    key: Range<usize>,
    kind: Kind,
    /// Where it starts, for errors.
    page: u64,
}

impl<'a> Record<'a> {
    #[inline(always)]
    pub fn new(bytes: Cow<'a, [u8]>, page: u64) -> Result<Self, Error> {
        let (key, kind) = GRAMMAR.key(&bytes).ok_or_else(|| too_long(page))?;
        Ok(Self { bytes, key, kind, page })
    }

    #[inline(always)]
    pub fn key(&self) -> &[u8] {
        &self.bytes[self.key.clone()]
    }

    #[inline(always)]
    pub fn into_first_value(self) -> Result<Cow<'a, [u8]>, Error> {
        let value = match self.kind {
            Kind::List => GRAMMAR.value(&self.bytes, self.key.end).map(|(value, _)| value),
            _ => Some(self.key.end..self.bytes.len()),
        };
        Ok(into_part(self.bytes, value.ok_or_else(|| too_long(self.page))?))
    }

    pub fn into_values(self) -> Result<Values<'a>, Error> {
        match self.kind {
            Kind::List => Values::list(self.bytes, self.key.end, GRAMMAR, self.page),
            _ => Ok(Values::one(self.bytes, self.key.end)),
        }
    }

    /// Returns its bytes and the page where it starts.
    pub fn into_stored(self) -> (Cow<'a, [u8]>, u64) {
        (self.bytes, self.page)
    }

    pub fn into_entry(self) -> Result<(Cow<'a, [u8]>, Values<'a>), Error> {
        Ok((part_of(&self.bytes, self.key.clone()), self.into_values()?))
    }
}

/// What a page holds of a record that lies in the heap.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Spill {
    /// The key's, so that a lookup of another key with the same tag reads no further.
    pub hash: u64,
    pub extent: Extent,
}

impl Spill {
    #[inline]
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        (bytes.len() == 33 && bytes[0] == 0).then(|| {
            let [hash, offset, length, checksum] = [1, 9, 17, 25].map(|at| u64_at(bytes, at));
            Self { hash, extent: Extent { offset, length, checksum } }
        })
    }
}
