//! Reads a file of keys with their values.

use std::io::Read;

use crate::{
    column::{Column, Selector},
    error::Error,
    message::{Message, message},
    odd_keys::{OddKeys, is_ordinary, nested_key},
    options::Options,
    parameter::{DELIMITER, INPUT_FORMAT, KEY_COLUMN, SKIP_MISSING, VALUE_COLUMN},
    read::read,
    remedy::{TakePair, read_or_advise},
    request::{Field, Request},
    source::Source,
    summary::Summary,
};

/// Where a record's value is.
#[derive(Debug, Clone)]
pub enum Value {
    /// In the column or field named `value`. In a table of two columns, it is otherwise the one
    /// that is not the key.
    Inferred,
    /// In this column or field.
    Column(Selector),
    /// The value is the whole row or line as it is written, without its line end.
    WholeRow,
}

/// The maximum lengths of fields, in bytes. A longer field is an error.
#[derive(Debug, Clone, Copy)]
pub struct Limits {
    /// The maximum length of a key.
    pub key: usize,
    /// The maximum length of a value.
    pub value: usize,
}

/// Calls `take` with each key and value. If `take` fails, reading stops and its error gets the line
/// number. The [crate's docs](crate) have an example.
pub fn read_pairs(
    source: &mut Source,
    options: &Options,
    value: &Value,
    limits: Limits,
    take: impl FnMut(&[u8], &[u8]) -> Result<(), String>,
) -> Result<Summary, Error> {
    let parse = |bytes: &mut dyn Read, options: &Options, whole_row: bool, take: TakePair| {
        let value = if whole_row { &Value::WholeRow } else { value };
        parse_pairs(bytes, options, value, limits, take)
    };
    read_or_advise(source, options, matches!(value, Value::Inferred), parse, take)
}

fn parse_pairs(
    bytes: &mut dyn Read,
    options: &Options,
    value: &Value,
    limits: Limits,
    take: TakePair,
) -> Result<Summary, Error> {
    let selector = options.key_column.as_ref();
    let key = Column { role: "key", parameter: KEY_COLUMN, selector, longest: limits.key };
    let selector = if let Value::Column(selector) = value { Some(selector) } else { None };
    let columns =
        [key, Column { role: "value", parameter: VALUE_COLUMN, selector, longest: limits.value }];
    let request = match value {
        Value::WholeRow => Request { options, columns: &columns[..1], whole_row: columns.last() },
        _ => Request { options, columns: &columns, whole_row: None },
    };
    let (mut odd_keys, mut skipped_rows) = (OddKeys::default(), 0);
    let summary = read(bytes, &request, &mut |fields| {
        let Some([key, value]) = pair(fields, options.skip_missing)? else {
            skipped_rows += 1;
            return Ok(());
        };
        if !is_ordinary(key) {
            odd_keys.examine(key, options);
        }
        take(key, value)
    })?;
    let mut summary = Summary { skipped_rows, padded_keys: odd_keys.padded, ..summary };
    let doubts = [odd_keys.first_changed, odd_keys.first_padded].into_iter().flatten();
    summary.notes.extend(doubts.map(|doubt| message!("{}; it is stored unchanged", doubt)));
    Ok(summary)
}

/// The key and the value, or `None` for a row to skip.
#[inline]
fn pair(fields: [Field<'_>; 2], skip_missing: bool) -> Result<Option<[&[u8]; 2]>, Message> {
    let (role, column, lack) = match fields {
        [Field::Text([]), _] if skip_missing => return Ok(None),
        [Field::Text(key), Field::Text(value) | Field::Nested(value)] => {
            return Ok(Some([key, value]));
        }
        [Field::Nested(json), _] => return Err(nested_key(json, KEY_COLUMN)),
        [Field::Text(_), lack] => ("value", VALUE_COLUMN, lack),
        [lack, _] => ("key", KEY_COLUMN, lack),
    };
    match lack {
        _ if skip_missing => Ok(None),
        Field::Void(name) => {
            Err(message!("the {} is {}; leave such rows out with {}", role, name, SKIP_MISSING))
        }
        _ => Err(message!(
            "the {} is absent; check {}, {} or {}, or leave such rows out with {}",
            role,
            column,
            INPUT_FORMAT,
            DELIMITER,
            SKIP_MISSING
        )),
    }
}
