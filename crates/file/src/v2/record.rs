//! The layout of a record: a key with its values, or a pointer to them in the heap.

use std::{borrow::Cow, ops::Range};

use crate::{
    Error, Values,
    codec::Decoder,
    coding::{push_varint, read_varint, u64_at, varint_len},
    stored::{Extent, Grammar, Kind},
    values::{into_part, part_of, too_long},
};

pub(crate) const GRAMMAR: Grammar = Grammar {
    prefix: |prefix| {
        let rest = prefix.checked_sub(1)?;
        Some((rest / 3, [Kind::Plain, Kind::Compressed, Kind::List][(rest % 3) as usize]))
    },
    item: |number| (number / 2, if number % 2 == 0 { Kind::Plain } else { Kind::Compressed }),
};

/// What a record starts with. It is never 0, which marks a [`Spill`].
#[inline]
pub(crate) fn prefix(key_len: usize, kind: Kind) -> u64 {
    3 * key_len as u64
        + match kind {
            Kind::Plain => 1,
            Kind::Compressed => 2,
            Kind::List => 3,
        }
}

/// What a listed value follows.
pub(crate) fn item(length: u64, kind: Kind) -> u64 {
    2 * length + u64::from(kind == Kind::Compressed)
}

/// The bytes of a record.
#[inline]
pub(crate) fn length(key_len: usize, kind: Kind, value_len: u64) -> u64 {
    varint_len(prefix(key_len, kind)) + key_len as u64 + value_len
}

/// Whether what starts with the bytes `start` may be the record of `key`, or point to it.
#[inline]
pub(super) fn may_be_of(start: &[u8], key: &[u8], hash: u64) -> bool {
    let agree = |one: &[u8], other: &[u8]| one.starts_with(other) || other.starts_with(one);
    match read_varint(start) {
        Some((0, taken)) => agree(&start[taken..], &hash.to_le_bytes()),
        Some((prefix, taken)) => {
            (prefix - 1) / 3 == key.len() as u64 && agree(&start[taken..], key)
        }
        None => true,
    }
}

pub(crate) struct Record<'a> {
    bytes: Cow<'a, [u8]>,
    key: Range<usize>,
    pub kind: Kind,
    /// Where it starts, for errors.
    page: u64,
    decoder: Option<&'a Decoder>,
    /// The other values of a list, if only the first was read.
    pub unread: Option<Extent>,
}

impl<'a> Record<'a> {
    #[inline]
    pub fn new(
        bytes: Cow<'a, [u8]>,
        page: u64,
        decoder: Option<&'a Decoder>,
    ) -> Result<Self, Error> {
        let (key, kind) = GRAMMAR.key(&bytes).ok_or_else(|| too_long(page))?;
        Ok(Self { bytes, key, kind, page, decoder, unread: None })
    }

    #[inline]
    pub fn key(&self) -> &[u8] {
        &self.bytes[self.key.clone()]
    }

    /// Where the first value is, and its kind.
    #[inline]
    pub fn first(&self) -> Result<(Range<usize>, Kind), Error> {
        match self.kind {
            Kind::List => self.listed(self.key.end),
            kind => Ok((self.key.end..self.bytes.len(), kind)),
        }
    }

    fn listed(&self, offset: usize) -> Result<(Range<usize>, Kind), Error> {
        GRAMMAR.value(&self.bytes, offset).ok_or_else(|| too_long(self.page))
    }

    fn decode(&self, stored: Range<usize>) -> Result<Vec<u8>, Error> {
        self.decoder
            .ok_or_else(|| not_compressed(self.page))?
            .decode(&self.bytes[stored], self.page)
    }

    #[inline]
    pub fn into_first_value(self) -> Result<Cow<'a, [u8]>, Error> {
        match self.first()? {
            (stored, Kind::Compressed) => self.decode(stored).map(Cow::Owned),
            (value, _) => Ok(into_part(self.bytes, value)),
        }
    }

    pub fn into_values(self) -> Result<Values<'a>, Error> {
        match self.kind {
            Kind::Plain => return Ok(Values::one(self.bytes, self.key.end)),
            Kind::Compressed => return Ok(Values::one(self.into_first_value()?, 0)),
            Kind::List => {}
        }
        // Going through the values cannot fail, so any that are compressed are decompressed now.
        let (mut plain, mut copied, mut offset) = (Vec::new(), self.key.end, self.key.end);
        while offset < self.bytes.len() {
            let (stored, kind) = self.listed(offset)?;
            if kind == Kind::Compressed {
                let value = self.decode(stored.clone())?;
                plain.try_reserve(value.len()).map_err(std::io::Error::from)?;
                plain.extend_from_slice(&self.bytes[copied..offset]);
                push_varint(&mut plain, item(value.len() as u64, Kind::Plain));
                plain.extend(value);
                copied = stored.end;
            }
            offset = stored.end;
        }
        if plain.is_empty() {
            return Values::list(self.bytes, self.key.end, GRAMMAR, self.page);
        }
        plain.extend_from_slice(&self.bytes[copied..]);
        Values::list(plain.into(), 0, GRAMMAR, self.page)
    }

    /// Returns its bytes and the page where it starts.
    pub fn into_stored(self) -> (Cow<'a, [u8]>, u64) {
        (self.bytes, self.page)
    }

    pub fn into_entry(self) -> Result<(Cow<'a, [u8]>, Values<'a>), Error> {
        Ok((part_of(&self.bytes, self.key.clone()), self.into_values()?))
    }
}

pub(crate) fn not_compressed(page: u64) -> Error {
    Error::damaged(page, "a value is compressed, but the file is not")
}

/// What the table holds of a record that lies in the heap.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Spill {
    /// The key's, so that a lookup of another key with the same tag reads no further.
    pub hash: u64,
    /// The record up to the end of its first value, which is all that `get` reads.
    pub head: Extent,
    /// The other values of a list.
    pub rest: Option<Extent>,
}

impl Spill {
    /// Its bytes in the table.
    pub const fn length(is_list: bool) -> u64 {
        if is_list { 49 } else { 33 }
    }

    /// `None` for a record.
    #[inline]
    pub(super) fn decode(bytes: &[u8]) -> Option<Self> {
        let is_list = bytes.len() as u64 == Self::length(true);
        if bytes.first() != Some(&0) || bytes.len() as u64 != Self::length(is_list) {
            return None;
        }
        let field = |index: usize| u64_at(bytes, 1 + 8 * index);
        let head = Extent { offset: field(1), length: field(2), checksum: field(3) };
        let offset = head.offset.wrapping_add(head.length);
        let rest = is_list.then(|| Extent { offset, length: field(4), checksum: field(5) });
        Some(Self { hash: field(0), head, rest })
    }

    pub fn encode(self, bytes: &mut Vec<u8>) {
        let extents =
            [self.head].into_iter().chain(self.rest).flat_map(|it| [it.length, it.checksum]);
        bytes.push(0);
        bytes.extend(
            [self.hash, self.head.offset].into_iter().chain(extents).flat_map(u64::to_le_bytes),
        );
    }
}
