//! The bytes of a typed key. They depend only on its value, and not on the width of its column.

use chrono::NaiveDate;

use crate::{
    Column, Error, Item, Kind, Reader, Schema,
    wire::{push_bytes, push_integer},
};

pub(crate) const MS_PER_DAY: i128 = 86_400_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum KeyKind {
    Integer,
    /// An integer number of days since 1970.
    Date,
    Text,
    Bytes,
    Uuid,
}

impl KeyKind {
    pub fn of(column: &Column) -> Option<Self> {
        Some(match column.kind {
            _ if column.is_uuid() => Self::Uuid,
            Kind::Integer { .. } => Self::Integer,
            Kind::Date32 | Kind::Date64 => Self::Date,
            Kind::String => Self::Text,
            Kind::Binary | Kind::FixedBinary { .. } => Self::Bytes,
            _ => return None,
        })
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Integer => "an integer",
            Self::Date => "a date",
            Self::Text => "a string",
            Self::Bytes => "bytes",
            Self::Uuid => "a UUID",
        }
    }
}

fn parse_uuid(text: &str) -> Option<[u8; 16]> {
    let digits = text.replace('-', "");
    let is_hex = digits.len() == 32 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    u128::from_str_radix(&digits, 16).ok().filter(|_| is_hex).map(u128::to_be_bytes)
}

impl Schema {
    /// Appends a part of a key that is an integer, or a date in days.
    #[inline]
    pub fn push_key_number(&self, number: i128, key: &mut Vec<u8>) {
        push_integer(key, number);
    }

    /// Appends a part that is a string, binary or a UUID. Alone in its key, it needs no length.
    #[inline]
    pub fn push_key_bytes(&self, bytes: &[u8], key: &mut Vec<u8>) {
        if self.key().len() == 1 { key.extend_from_slice(bytes) } else { push_bytes(key, bytes) }
    }

    /// Appends a part of this `kind`, from the text in which people write it.
    pub fn push_key_text(
        &self,
        kind: KeyKind,
        text: &[u8],
        key: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let word = || String::from_utf8_lossy(text.trim_ascii());
        let pushed = match kind {
            KeyKind::Integer => word().parse().ok().map(|number| self.push_key_number(number, key)),
            KeyKind::Date => word()
                .parse::<NaiveDate>()
                .ok()
                .map(|date| self.push_key_number(date.to_epoch_days().into(), key)),
            KeyKind::Uuid => parse_uuid(&word()).map(|bytes| self.push_key_bytes(&bytes, key)),
            KeyKind::Text | KeyKind::Bytes => {
                self.push_key_bytes(text, key);
                Some(())
            }
        };
        pushed.ok_or_else(|| {
            format!(
                "the key '{}' is not {}",
                text[..text.len().min(60)].escape_ascii(),
                kind.description()
            )
        })
    }

    /// Parses a key. One of several columns is a JSON array, or has tabs between its parts.
    pub fn parse_key(&self, text: &[u8]) -> Result<Vec<u8>, Error> {
        let unquoted = |part: serde_json::Value| {
            part.as_str().map_or_else(|| part.to_string(), Into::into).into_bytes()
        };
        let parts: Vec<Vec<u8>> = match (self.key().len(), serde_json::from_slice::<Vec<_>>(text)) {
            (1, _) => vec![text.to_vec()],
            (_, Ok(parts)) => parts.into_iter().map(unquoted).collect(),
            (_, Err(_)) => text.split(|&byte| byte == b'\t').map(Vec::from).collect(),
        };
        if parts.len() != self.key().len() {
            return Err(format!(
                "the key '{}' must have a part for each of the columns {}; write it as a JSON array, or with tabs between the parts",
                text[..text.len().min(60)].escape_ascii(),
                self.key_names().join(", ")
            ));
        }
        let mut key = Vec::new();
        self.key()
            .iter()
            .zip(parts)
            .try_for_each(|(&(_, kind), part)| self.push_key_text(kind, &part, &mut key))?;
        Ok(key)
    }

    /// Decodes a stored key into the position and the value of each of its columns.
    pub fn key_items<'a>(&self, key: &'a [u8]) -> Result<Vec<(usize, Item<'a>)>, Error> {
        let mut reader = Reader::new(key);
        let mut part = |position: usize, kind| {
            let column = &self.columns()[position];
            if let KeyKind::Integer | KeyKind::Date = kind {
                let number = reader.integer().ok()?
                    * if column.kind == Kind::Date64 { MS_PER_DAY } else { 1 };
                return column.holds(number).then_some(Item::Integer(number));
            }
            let bytes =
                if self.key().len() == 1 { reader.take(key.len()) } else { reader.bytes() }.ok()?;
            match column.kind {
                Kind::String => str::from_utf8(bytes).ok().map(Item::Text),
                Kind::FixedBinary { size } if size as usize != bytes.len() => None,
                _ => Some(Item::Bytes(bytes)),
            }
        };
        let items: Option<Vec<_>> = self
            .key()
            .iter()
            .map(|&(position, kind)| Some((position, part(position, kind)?)))
            .collect();
        items
            .filter(|_| reader.is_empty())
            .ok_or_else(|| "a key does not match the schema".to_owned())
    }
}
