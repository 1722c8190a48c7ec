//! Encodes keys that are given as Arrow arrays.

use arrow_array::{Array, ArrayRef};
use arrow_schema::Field;

use super::{cells, types::column_of};
use crate::{Error, KeyKind, Kind, Schema, key::MS_PER_DAY};

/// Appends one part of a row's key, and returns false if that is null.
type Part<'a> = Box<dyn Fn(usize, &mut Vec<u8>) -> Result<bool, Error> + 'a>;

/// Calls `take` with the key in each row of `arrays`, or with `None` if a part of it is null.
pub fn encode_keys<E: From<Error>>(
    schema: &Schema,
    arrays: &[ArrayRef],
    mut take: impl FnMut(usize, Option<&[u8]>) -> Result<(), E>,
) -> Result<(), E> {
    let parts = schema
        .key()
        .iter()
        .zip(arrays)
        .map(|(&(position, kind), array)| part(schema, position, kind, array));
    let (parts, mut key) = (parts.collect::<Result<Vec<_>, _>>()?, Vec::new());
    (0..arrays.first().map_or(0, |array| array.len())).try_for_each(|row| {
        key.clear();
        let is_whole = parts
            .iter()
            .try_fold(true, |is_whole, part| part(row, &mut key).map(|it| it && is_whole))?;
        take(row, is_whole.then_some(&key))
    })
}

fn part<'a>(
    schema: &'a Schema,
    position: usize,
    kind: KeyKind,
    array: &'a dyn Array,
) -> Result<Part<'a>, Error> {
    if array.logical_null_count() == array.len() {
        return Ok(Box::new(|_, _| Ok(false)));
    }
    let given = column_of(&Field::new("", array.data_type().clone(), true));
    let is_in_ms = given.as_ref().is_some_and(|it| it.kind == Kind::Date64);
    let push: Part = match (kind, given.as_ref().and_then(KeyKind::of)) {
        (KeyKind::Integer, Some(KeyKind::Integer)) | (KeyKind::Date, Some(KeyKind::Date)) => {
            let numbers = cells::through_dictionary(array, |values| cells::integers(values));
            Box::new(move |row, key| {
                let number = numbers(row);
                if is_in_ms && number % MS_PER_DAY != 0 {
                    return Err(format!("the date64 key {number} is not a whole number of days"));
                }
                schema.push_key_number(if is_in_ms { number / MS_PER_DAY } else { number }, key);
                Ok(true)
            })
        }
        (
            KeyKind::Text | KeyKind::Bytes | KeyKind::Uuid,
            Some(given @ (KeyKind::Text | KeyKind::Bytes)),
        ) => {
            let strings = cells::through_dictionary(array, cells::bytes);
            let written_as = if given == KeyKind::Text { kind } else { KeyKind::Bytes };
            Box::new(move |row, key| {
                schema.push_key_text(written_as, strings(row), key).map(|()| true)
            })
        }
        _ => {
            let (own, given) = (
                &schema.columns()[position],
                given.map_or(array.data_type().to_string(), |it| it.to_string()),
            );
            return Err(format!(
                "the key column '{}' is {own}, but the keys are {given}; cast them first",
                own.name
            ));
        }
    };
    let nulls = array.logical_nulls();
    Ok(Box::new(move |row, key| {
        if nulls.as_ref().is_some_and(|it| it.is_null(row)) { Ok(false) } else { push(row, key) }
    }))
}
