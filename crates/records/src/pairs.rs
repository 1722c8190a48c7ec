//! A file of keys with their values.

use crate::{
    column::{Column, Selector},
    error::Error,
    odd_keys::{OddKeys, is_ordinary, nested_key},
    options::Options,
    read::read,
    request::{Field, Request},
    source::Source,
    summary::Summary,
};

/// Where a record's value is.
#[derive(Debug, Clone)]
pub enum Value {
    /// In the column or field named `value`, or else in the one of two that is not the key.
    Inferred,
    /// In this column or field.
    Column(Selector),
    /// It is the row or line as it is written, without its end.
    WholeRow,
}

/// The most bytes of a field. Reading stops soon after one passes its limit.
#[derive(Debug, Clone, Copy)]
pub struct Limits {
    /// Of a key.
    pub key: usize,
    /// Of a value.
    pub value: usize,
}

/// Hands `take` each key and value. A refusal by `take` ends the reading, and is reported with the
/// line number. The [crate's docs](crate) have an example.
pub fn read_pairs(
    source: &mut Source,
    options: &Options,
    value: &Value,
    limits: Limits,
    mut take: impl FnMut(&[u8], &[u8]) -> Result<(), String>,
) -> Result<Summary, Error> {
    let selector = options.key_column.as_ref();
    let key = Column { role: "key", flag: "--key-column", selector, longest: limits.key };
    let selector = if let Value::Column(selector) = value { Some(selector) } else { None };
    let columns =
        [key, Column { role: "value", flag: "--value-column", selector, longest: limits.value }];
    let request = match value {
        Value::WholeRow => Request { options, columns: &columns[..1], whole_row: columns.last() },
        _ => Request { options, columns: &columns, whole_row: None },
    };
    let (mut odd_keys, mut skipped_rows) = (OddKeys::default(), 0);
    let summary = read(source, &request, &mut |fields| {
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
    summary.notes.extend(doubts.map(|doubt| format!("{doubt}; it is stored as it stands")));
    Ok(summary)
}

/// The key and the value, or `None` for a row to skip.
#[inline]
fn pair(fields: [Field<'_>; 2], skip_missing: bool) -> Result<Option<[&[u8]; 2]>, String> {
    let (role, lack) = match fields {
        [Field::Text([]), _] if skip_missing => return Ok(None),
        [Field::Text(key), Field::Text(value) | Field::Nested(value)] => {
            return Ok(Some([key, value]));
        }
        [Field::Nested(json), _] => return Err(nested_key(json, "--key-column")),
        [Field::Text(_), lack] => ("value", lack),
        [lack, _] => ("key", lack),
    };
    match lack {
        _ if skip_missing => Ok(None),
        Field::Void(name) => {
            Err(format!("the {role} is {name}; leave such rows out with --skip-missing"))
        }
        _ => Err(format!(
            "the {role} is absent; check --{role}-column, --input-format or --delimiter, or leave \
             such rows out with --skip-missing"
        )),
    }
}
