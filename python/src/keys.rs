//! Encodes the keys that Python gives: single objects, iterables, NumPy arrays and Arrow data.

use arrow_array::{ArrayRef, RecordBatchReader, ffi_stream::RecordBatchStreamReader, make_array};
use arrow_data::ArrayData;
use arrow_pyarrow::FromPyArrow;
use linprobe_columns::{
    KeyKind, Schema,
    arrow::{cells, encode_keys},
};
use linprobe_reports::Failure;
use pyo3::{
    buffer::PyBuffer,
    exceptions::{PyOverflowError, PyTypeError, PyValueError},
    prelude::*,
    types::{PyBool, PyString, PyTuple},
};

use crate::{
    arrow,
    bytes::{self, Strings},
    errors::{raised, wrong_type},
    work,
};

/// `date.toordinal()` of 1 January 1970.
const EPOCH_ORDINAL: i128 = 719_163;

/// Stored keys, some of which may be null.
#[derive(Default)]
pub struct Keys {
    strings: Strings,
    is_null: Vec<bool>,
}

impl Keys {
    /// `keys` is what `linprobe._keys.prepared` returns. Without a `schema`, keys are plain bytes.
    pub fn read(keys: &Bound<'_, PyAny>, schema: Option<&Schema>) -> PyResult<Self> {
        let (py, mut all) = (keys.py(), Self::default());
        let is_integer = |schema: &&Schema| matches!(schema.key(), [(_, KeyKind::Integer)]);
        if keys.hasattr("__arrow_c_stream__")? {
            let stream = RecordBatchStreamReader::from_pyarrow_bound(keys)?;
            let columns = key_columns(&stream.schema(), schema)?;
            arrow::for_each_batch(py, stream, |batch| {
                all.add_arrays(
                    &Vec::from_iter(columns.iter().map(|&it| batch.column(it).clone())),
                    schema,
                )
            })?;
        } else if keys.hasattr("__arrow_c_array__")? {
            let arrays = [make_array(ArrayData::from_pyarrow_bound(keys)?)];
            py.detach(|| all.add_arrays(&arrays, schema)).map_err(raised)?;
        } else if let Some(schema) = schema.filter(is_integer)
            && keys.hasattr("dtype")?
            && let Ok(numbers) = PyBuffer::<i64>::get(keys).and_then(|it| it.to_vec(py))
        {
            let mut key = Vec::new();
            for number in numbers {
                key.clear();
                schema.push_key_number(number.into(), &mut key);
                all.push(Some(&key));
            }
        } else {
            all.add_objects(keys, schema)?;
        }
        Ok(all)
    }

    fn push(&mut self, key: Option<&[u8]>) {
        self.strings.push(key.unwrap_or_default());
        self.is_null.push(key.is_none());
    }

    pub fn slices(&self) -> Vec<Option<&[u8]>> {
        self.strings
            .iter()
            .zip(&self.is_null)
            .map(|(key, is_null)| (!is_null).then_some(key))
            .collect()
    }

    fn add_objects(&mut self, keys: &Bound<'_, PyAny>, schema: Option<&Schema>) -> PyResult<()> {
        let mut encoded = Vec::new();
        for (index, key) in bytes::each(keys, "keys", "an iterable of keys")?.enumerate() {
            let (key, what) = (key?, || format!("the key at index {index}"));
            match schema {
                Some(schema) => {
                    encoded.clear();
                    let is_whole = encode(schema, &key, &what, &mut encoded)?;
                    self.push(is_whole.then_some(&encoded));
                }
                None => self.push(Some(&bytes::of(&key, what)?)),
            }
            if index % (1 << 14) == (1 << 14) - 1 {
                work::let_others_run(keys.py())?;
            }
        }
        Ok(())
    }

    fn add_arrays(&mut self, arrays: &[ArrayRef], schema: Option<&Schema>) -> Result<(), Failure> {
        if let Some(schema) = schema {
            check_parts(arrays.len(), schema).map_err(Failure::input)?;
            let push = |_, key: Option<&[u8]>| {
                self.push(key);
                Ok::<_, String>(())
            };
            return encode_keys(schema, arrays, push).map_err(Failure::input);
        }
        let (array, nulls) = (&arrays[0], arrays[0].logical_nulls());
        if array.logical_null_count() == array.len() {
            (0..array.len()).for_each(|_| self.push(None));
        } else if arrow::holds_bytes(array.data_type()) {
            let strings = cells::through_dictionary(array, cells::bytes);
            (0..array.len()).for_each(|row| {
                self.push(nulls.as_ref().is_none_or(|it| it.is_valid(row)).then(|| strings(row)))
            });
        } else {
            return Err(Failure::input(format!(
                "the keys must be strings or binary, not {}; cast them first",
                array.data_type()
            )));
        }
        Ok(())
    }
}

fn check_parts(parts: usize, schema: &Schema) -> Result<(), String> {
    let cause = || {
        format!(
            "the key has the columns '{}', so give tuples or a table with those columns",
            schema.key_names().join("', '")
        )
    };
    (parts == schema.key().len()).then_some(()).ok_or_else(cause)
}

/// A table's only column is the key whatever its name. Otherwise the key's columns are found by name.
fn key_columns(table: &arrow_schema::Schema, schema: Option<&Schema>) -> PyResult<Vec<usize>> {
    match schema {
        _ if table.fields().len() == 1 => Ok(vec![0]),
        None => {
            Err(PyValueError::new_err("the keys must be one column, and not a table of several"))
        }
        Some(schema) => {
            let find = |name: &String| {
                table.index_of(name).map_err(|_| {
                    PyValueError::new_err(format!("the table of keys has no column '{name}'"))
                })
            };
            schema.key_names().iter().map(find).collect()
        }
    }
}

/// Appends a typed key to `out`, and returns false if any part of it is `None`.
#[inline]
pub fn encode(
    schema: &Schema,
    key: &Bound<'_, PyAny>,
    what: &dyn Fn() -> String,
    out: &mut Vec<u8>,
) -> PyResult<bool> {
    if let [(_, kind)] = schema.key() {
        return encode_part(schema, *kind, key, what, out);
    }
    let parts = key.cast::<PyTuple>().ok();
    check_parts(parts.map_or(1, |it| it.len()), schema).map_err(PyTypeError::new_err)?;
    let mut parts = schema.key().iter().zip(parts.into_iter().flatten());
    parts.try_fold(true, |is_whole, (&(_, kind), part)| {
        Ok(encode_part(schema, kind, &part, &|| format!("a part of {}", what()), out)? && is_whole)
    })
}

#[inline]
fn encode_part(
    schema: &Schema,
    kind: KeyKind,
    part: &Bound<'_, PyAny>,
    what: &dyn Fn() -> String,
    out: &mut Vec<u8>,
) -> PyResult<bool> {
    let refusal = || wrong_type(&what(), kind.description(), part);
    match kind {
        _ if part.is_none() => return Ok(false),
        KeyKind::Integer if part.is_instance_of::<PyBool>() => return Err(refusal()),
        KeyKind::Integer => match part
            .extract::<i64>()
            .map(i128::from)
            .or_else(|_| part.extract::<u64>().map(i128::from))
        {
            Ok(number) => schema.push_key_number(number, out),
            // No column can hold such a number, so the key is absent.
            Err(error) if error.is_instance_of::<PyOverflowError>(part.py()) => return Ok(false),
            Err(_) => return Err(refusal()),
        },
        KeyKind::Text | KeyKind::Bytes => schema.push_key_bytes(&bytes::of(part, what)?, out),
        KeyKind::Date | KeyKind::Uuid if part.is_instance_of::<PyString>() => {
            schema
                .push_key_text(kind, &bytes::of(part, what)?, out)
                .map_err(PyValueError::new_err)?;
        }
        // A datetime is a date too, but its time would be ignored.
        KeyKind::Date if part.hasattr("hour")? || !part.hasattr("toordinal")? => {
            return Err(refusal());
        }
        KeyKind::Date => schema.push_key_number(
            i128::from(part.call_method0("toordinal")?.extract::<i64>()?) - EPOCH_ORDINAL,
            out,
        ),
        KeyKind::Uuid => {
            let raw = part.getattr("bytes").unwrap_or_else(|_| part.clone());
            schema.push_key_bytes(&bytes::of(&raw, what).map_err(|_| refusal())?, out);
        }
    }
    Ok(true)
}
