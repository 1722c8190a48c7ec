//! Encodes the rows of a record batch.

use std::ops::Range;

use arrow_array::{Array, RecordBatch, cast::AsArray, types::Float16Type};
use arrow_buffer::{NullBuffer, i256};

use super::{cells, keys::encode_keys};
use crate::{
    Column, Error, Kind, Schema,
    wire::{push_bytes, push_integer},
};

/// Why a batch could not be encoded.
pub enum Fault<E> {
    /// With the row's index in the batch, if one row is at fault.
    Input(Option<usize>, Error),
    Other(E),
}

impl<E> From<Error> for Fault<E> {
    fn from(cause: Error) -> Self {
        Self::Input(None, cause)
    }
}

/// A null was found in a field that may not have one.
struct StrayNull;

/// Appends the value in a row.
type Write<'a> = Box<dyn Fn(usize, &mut Vec<u8>) -> Result<(), StrayNull> + 'a>;

/// Calls `take` with the index, the key and the value of each row. The `schema` must
/// [accept](Column::accepts) the batch's columns.
pub fn encode<E>(
    schema: &Schema,
    batch: &RecordBatch,
    mut take: impl FnMut(usize, &[u8], &[u8]) -> Result<(), E>,
) -> Result<(), Fault<E>> {
    let array = |position: usize| {
        let name = &schema.columns()[position].name;
        batch.column_by_name(name).ok_or_else(|| format!("the column '{name}' is missing"))
    };
    let keys: Vec<_> = schema
        .key()
        .iter()
        .map(|&(position, _)| array(position).cloned())
        .collect::<Result<_, _>>()?;
    let mut writers = Vec::new();
    for &position in schema.values() {
        let column = &schema.columns()[position];
        writers.push((column, marked(column, array(position)?)));
    }
    // An update's key may come in a wider type than the data set's.
    let is_wider = |(&(position, _), array): (&(usize, _), &arrow_array::ArrayRef)| {
        super::types::field_of(&schema.columns()[position]).data_type() != array.data_type()
    };
    let (may_overflow, mut value) = (schema.key().iter().zip(&keys).any(is_wider), Vec::new());

    encode_keys(schema, &keys, |row, key| {
        let refusal = |cause| Fault::Input(Some(row), cause);
        let names = || schema.key_names().join("', '");
        let key = key.ok_or_else(|| {
            refusal(format!("the key '{}' is null; drop or fill such rows first", names()))
        })?;
        if may_overflow && schema.key_items(key).is_err() {
            let types = Vec::from_iter(
                schema.key().iter().map(|&(position, _)| schema.columns()[position].to_string()),
            );
            return Err(refusal(format!(
                "the key '{}' does not fit in its type in the data set, {}",
                names(),
                types.join(", ")
            )));
        }
        value.clear();
        for (column, write) in &writers {
            write(row, &mut value).map_err(|StrayNull| {
                refusal(format!(
                    "the column '{}' has a null where its type in the data set allows none",
                    column.name
                ))
            })?;
        }
        take(row, key, &value).map_err(Fault::Other)
    })
}

/// Writes a value after the union branch that says whether it is null.
fn marked<'a>(column: &'a Column, array: &'a dyn Array) -> Write<'a> {
    let (nulls, write) = (array.logical_nulls(), unmarked(column, array));
    let has_own_mark = column.has_dense_form();
    Box::new(move |row, out| {
        let is_null = nulls.as_ref().is_some_and(|it| it.is_null(row));
        match (is_null, column.nullable) {
            (true, false) => return Err(StrayNull),
            (true, true) => push_integer(out, 0),
            (false, true) if !has_own_mark => push_integer(out, 1),
            (false, _) => {}
        }
        if is_null { Ok(()) } else { write(row, out) }
    })
}

/// Writes a value that is not null.
fn unmarked<'a>(column: &'a Column, array: &'a dyn Array) -> Write<'a> {
    fn scalar<'a>(write: impl Fn(usize, &mut Vec<u8>) + 'a) -> Write<'a> {
        Box::new(move |row, out| {
            write(row, out);
            Ok(())
        })
    }
    // Such an array may have Arrow's null type in place of the column's.
    if array.logical_null_count() == array.len() {
        return Box::new(|_, _| Err(StrayNull));
    }
    if let Some(dictionary) = array.as_any_dictionary_opt() {
        let (indices, write) =
            (dictionary.normalized_keys(), unmarked(column, dictionary.values()));
        return Box::new(move |row, out| write(indices[row], out));
    }
    match &column.kind {
        Kind::Boolean => scalar(move |row, out| out.push(array.as_boolean().value(row).into())),
        Kind::Float { bits: 16 } => {
            let values = array.as_primitive::<Float16Type>();
            scalar(move |row, out| out.extend(values.value(row).to_f32().to_le_bytes()))
        }
        Kind::Float { bits: 32 } => {
            let values = cells::native::<f32>(array);
            scalar(move |row, out| out.extend(values[row].to_le_bytes()))
        }
        Kind::Float { .. } => {
            let values = cells::native::<f64>(array);
            scalar(move |row, out| out.extend(values[row].to_le_bytes()))
        }
        Kind::Decimal { bits: 256, .. } => {
            let values = cells::native::<i256>(array);
            scalar(move |row, out| push_decimal(out, &values[row].to_be_bytes()))
        }
        Kind::Decimal { .. } | Kind::Integer { bits: 64, signed: false } => {
            let values = cells::integers(array);
            scalar(move |row, out| push_decimal(out, &values(row).to_be_bytes()))
        }
        Kind::String | Kind::Binary => {
            let values = cells::bytes(array);
            scalar(move |row, out| push_bytes(out, values(row)))
        }
        Kind::FixedBinary { .. } => {
            let values = cells::bytes(array);
            scalar(move |row, out| out.extend_from_slice(values(row)))
        }
        Kind::List { item } | Kind::FixedList { item, .. } | Kind::Map { item, .. } => {
            list(column, item, array)
        }
        Kind::Struct { fields } => {
            let writers = Vec::from_iter(
                fields
                    .iter()
                    .zip(array.as_struct().columns())
                    .map(|(field, array)| marked(field, array)),
            );
            Box::new(move |row, out| writers.iter().try_for_each(|write| write(row, out)))
        }
        _ => {
            let values = cells::integers(array);
            scalar(move |row, out| push_integer(out, values(row)))
        }
    }
}

/// Leaves out the leading bytes that only repeat the sign.
fn push_decimal(out: &mut Vec<u8>, bytes: &[u8]) {
    let needless =
        bytes.windows(2).take_while(|pair| pair[0] == (pair[1] as i8 >> 7) as u8).count();
    push_bytes(out, &bytes[needless..]);
}

fn list<'a>(column: &'a Column, item: &'a Column, array: &'a dyn Array) -> Write<'a> {
    let (items, ranges) = cells::lists(array);
    let (nulls, has_dense_form) =
        (items.logical_nulls().filter(|it| it.null_count() > 0), column.has_dense_form());
    let has_null = move |range: Range<usize>| {
        nulls.as_ref().is_some_and(|it: &NullBuffer| range.into_iter().any(|item| it.is_null(item)))
    };
    let (sparse, dense) = (marked(item, items), has_dense_form.then(|| unmarked(item, items)));
    // Embeddings are most of the bytes of many tables.
    let singles = (items.data_type() == &arrow_schema::DataType::Float32)
        .then(|| cells::native::<f32>(items));
    Box::new(move |row, out| {
        let mut range = ranges(row);
        let dense = dense.as_ref().filter(|_| !has_null(range.clone()));
        if has_dense_form {
            push_integer(out, i128::from(column.nullable) + i128::from(dense.is_none()));
        }
        if !range.is_empty() {
            push_integer(out, range.len() as i128);
        }
        match (dense, &singles) {
            (Some(_), Some(singles)) => {
                out.extend(singles[range].iter().flat_map(|it| it.to_le_bytes()))
            }
            _ => range.try_for_each(|item| dense.unwrap_or(&sparse)(item, out))?,
        }
        out.push(0);
        Ok(())
    })
}
