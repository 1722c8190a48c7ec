//! Avro's binary encoding, as far as rows use it. `avro` gives the schema that goes with it.

use crate::{Column, Error, Kind, Unit};

/// A scalar, or the start of a list or a struct.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Item<'a> {
    Null,
    Boolean(bool),
    /// Also a date, a time, a timestamp or a duration, in its type's unit.
    Integer(i128),
    Single(f32),
    Double(f64),
    /// The unscaled value, in big-endian two's complement.
    Decimal(&'a [u8]),
    Text(&'a str),
    Bytes(&'a [u8]),
    /// Read its `len` items with this `is_dense`, and then call [`Reader::end_list`].
    List {
        len: usize,
        is_dense: bool,
    },
    /// Read each of its fields.
    Struct,
}

#[inline]
pub(crate) fn push_integer(out: &mut Vec<u8>, number: i128) {
    let mut rest = ((number << 1) ^ (number >> 127)) as u128;
    while rest >= 0x80 {
        out.push(rest as u8 | 0x80);
        rest >>= 7;
    }
    out.push(rest as u8);
}

#[inline]
pub fn push_bytes(out: &mut Vec<u8>, bytes: &[u8]) {
    push_integer(out, bytes.len() as i128);
    out.extend_from_slice(bytes);
}

#[cold]
fn malformed(what: &str) -> Error {
    format!("a row does not match the schema: {what}")
}

impl Column {
    /// Whether an [`Item::Integer`] can be stored in this column.
    #[inline]
    pub(crate) fn holds(&self, number: i128) -> bool {
        let (bits, signed) = match self.kind {
            Kind::Integer { bits, signed } => (bits, signed),
            Kind::Date32 | Kind::Time { unit: Unit::S | Unit::Ms } => (32, true),
            _ => (64, true),
        };
        if signed { matches!(number >> (bits - 1), 0 | -1) } else { number >> bits == 0 }
    }
}

/// Reads a row. No item is larger than the bytes that are left.
pub struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn take(&mut self, length: usize) -> Result<&'a [u8], Error> {
        self.0.split_off(..length).ok_or_else(|| malformed("it ends too soon"))
    }

    #[inline]
    fn array<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        Ok(self.take(N)?.as_chunks().0[0])
    }

    #[inline]
    pub(crate) fn integer(&mut self) -> Result<i128, Error> {
        let mut zigzag = 0_u128;
        for shift in (0..70).step_by(7) {
            let [byte] = self.array()?;
            zigzag |= u128::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok((zigzag >> 1) as i128 ^ -((zigzag & 1) as i128));
            }
        }
        Err(malformed("a number is too long"))
    }

    #[inline]
    fn length(&mut self) -> Result<usize, Error> {
        let length = usize::try_from(self.integer()?).ok();
        length.filter(|&it| it <= self.0.len()).ok_or_else(|| malformed("a length is out of range"))
    }

    #[inline]
    pub(crate) fn bytes(&mut self) -> Result<&'a [u8], Error> {
        self.length().and_then(|length| self.take(length))
    }

    /// Reads a value of `column`. In a dense list, an item has no mark to say that it is not null.
    #[inline]
    pub fn item(&mut self, column: &Column, is_dense: bool) -> Result<Item<'a>, Error> {
        let (nulls, has_dense_form) =
            (i128::from(column.nullable && !is_dense), column.has_dense_form());
        let branch = if nulls > 0 || has_dense_form { self.integer()? - nulls } else { 0 };
        match branch {
            -1 if nulls > 0 => Ok(Item::Null),
            0 => self.value(column, has_dense_form),
            1 if has_dense_form => self.value(column, false),
            _ => Err(malformed("a union has no such branch")),
        }
    }

    #[inline]
    fn value(&mut self, column: &Column, is_dense: bool) -> Result<Item<'a>, Error> {
        let in_range = |number| column.holds(number).then_some(Item::Integer(number));
        let item = match &column.kind {
            Kind::Null => None,
            Kind::Boolean => Some(self.array()?)
                .filter(|&[byte]| byte < 2)
                .map(|[byte]| Item::Boolean(byte == 1)),
            Kind::Integer { bits: 64, signed: false } => match self.bytes()? {
                digits @ [..0x80, ..] if digits.len() <= 9 => {
                    in_range(digits.iter().fold(0, |sum, &it| sum << 8 | i128::from(it)))
                }
                _ => None,
            },
            Kind::Float { bits: 64 } => Some(Item::Double(f64::from_le_bytes(self.array()?))),
            Kind::Float { .. } => Some(Item::Single(f32::from_le_bytes(self.array()?))),
            Kind::Decimal { bits, .. } => Some(self.bytes()?)
                .filter(|it| (1..=usize::from(bits / 8)).contains(&it.len()))
                .map(Item::Decimal),
            Kind::String => str::from_utf8(self.bytes()?).ok().map(Item::Text),
            Kind::Binary => Some(Item::Bytes(self.bytes()?)),
            Kind::FixedBinary { size } => Some(Item::Bytes(self.take(*size as usize)?)),
            Kind::List { .. } | Kind::Map { .. } => {
                Some(Item::List { len: self.length()?, is_dense })
            }
            Kind::FixedList { size, .. } => Some(self.length()?)
                .filter(|&len| len == *size as usize)
                .map(|len| Item::List { len, is_dense }),
            Kind::Struct { .. } => Some(Item::Struct),
            _ => in_range(self.integer()?),
        };
        item.ok_or_else(|| malformed(&format!("'{}' is not a valid {column}", column.name)))
    }

    /// A list is one block of items, and then an empty block. An empty list is only the latter.
    #[inline]
    pub fn end_list(&mut self, len: usize) -> Result<(), Error> {
        if len == 0 || self.array()? == [0] {
            Ok(())
        } else {
            Err(malformed("a list does not end"))
        }
    }

    /// Passes over whatever follows `item` in a value of `column`.
    pub fn skip(&mut self, column: &Column, item: Item) -> Result<(), Error> {
        let mut skip_one =
            |child, is_dense| self.item(child, is_dense).and_then(|item| self.skip(child, item));
        match (item, column.children()) {
            (Item::List { len, is_dense: true }, [Column { kind: Kind::Float { bits }, .. }]) => {
                self.take(len.saturating_mul(usize::from(bits / 8).max(4)))?;
                self.end_list(len)
            }
            (Item::List { len, is_dense }, [child]) => {
                (0..len).try_for_each(|_| skip_one(child, is_dense))?;
                self.end_list(len)
            }
            (Item::Struct, fields) => fields.iter().try_for_each(|field| skip_one(field, false)),
            _ => Ok(()),
        }
    }
}
