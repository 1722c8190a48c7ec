//! The buffer for one wanted field of one line.

use crate::{
    column::Column,
    error::excerpt,
    message::{Message, message},
    request::Field,
};

/// How well a field's name fits. The best one in a line is taken.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// It is the name's twin for bytes in hex.
    Hex,
    /// It differs in letter case or in spaces around it.
    Alike,
    Exact,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Text,
    Nested,
    Void(&'static str),
    /// A string with half of a surrogate pair.
    NotUnicode,
    NotHex,
}

/// What a slot is being filled with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Filling {
    Nothing,
    /// The JSON as it is written.
    Source,
    /// The text of a string.
    Decoded,
}

pub struct Slot<'a> {
    column: &'a Column<'a>,
    pub filling: Filling,
    bytes: Vec<u8>,
    kind: Kind,
    fit: Option<Fit>,
    has_rival: bool,
    /// The first of two hex digits.
    half_byte: Option<u8>,
}

impl<'a> Slot<'a> {
    pub fn new(column: &'a Column<'a>) -> Self {
        let (filling, kind) = (Filling::Nothing, Kind::Text);
        Self {
            column,
            filling,
            bytes: Vec::new(),
            kind,
            fit: None,
            has_rival: false,
            half_byte: None,
        }
    }

    pub fn clear(&mut self) {
        (self.fit, self.has_rival) = (None, false);
    }

    /// Starts to take a field, unless one that fits as well has been taken.
    pub fn offer(&mut self, fit: Fit, filling: Filling) -> bool {
        if Some(fit) <= self.fit {
            self.has_rival |= Some(fit) == self.fit;
            return false;
        }
        self.bytes.clear();
        (self.fit, self.has_rival, self.half_byte) = (Some(fit), false, None);
        (self.filling, self.kind) = (filling, Kind::Text);
        true
    }

    #[inline]
    pub fn append(&mut self, part: &[u8]) -> Result<(), Message> {
        if self.fit == Some(Fit::Hex) && self.filling == Filling::Decoded {
            return self.append_hex(part);
        }
        self.column.append(&mut self.bytes, part)
    }

    fn append_hex(&mut self, digits: &[u8]) -> Result<(), Message> {
        for &digit in digits {
            match (char::from(digit).to_digit(16), self.half_byte.take()) {
                (None, _) => self.kind = Kind::NotHex,
                (Some(high), None) => self.half_byte = Some(high as u8),
                (Some(low), Some(high)) => {
                    self.column.append(&mut self.bytes, &[high << 4 | low as u8])?;
                }
            }
        }
        Ok(())
    }

    pub fn finish(&mut self, kind: Kind) {
        let is_string = std::mem::replace(&mut self.filling, Filling::Nothing) == Filling::Decoded;
        self.kind = match (self.fit, self.kind, kind) {
            (Some(Fit::Hex), Kind::Text, Kind::Text) if is_string && self.half_byte.is_none() => {
                kind
            }
            (Some(Fit::Hex), _, Kind::Void(_)) => kind,
            (Some(Fit::Hex), ..) => Kind::NotHex,
            _ => kind,
        };
    }

    pub fn field(&self) -> Result<Field<'_>, Message> {
        let Column { role, parameter, .. } = self.column;
        match self.kind {
            _ if self.fit.is_none() => Ok(Field::Absent),
            _ if self.has_rival => Err(message!(
                "two fields could be the {}; {} must match exactly one",
                role,
                parameter
            )),
            Kind::Text => Ok(Field::Text(&self.bytes)),
            Kind::Nested => Ok(Field::Nested(&self.bytes)),
            Kind::Void(name) => Ok(Field::Void(name)),
            Kind::NotUnicode => Err(message!(
                "the {} {} is not Unicode text, as it has half of a surrogate pair",
                role,
                excerpt(&self.bytes)
            )),
            Kind::NotHex => {
                Err(message!("{}_hex is not a string of two hex digits for each byte", role))
            }
        }
    }
}
