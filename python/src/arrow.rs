//! Reads Arrow streams: whole batches, or records from two of their columns.

use arrow_array::{Array, RecordBatch, RecordBatchReader, ffi_stream::RecordBatchStreamReader};
use arrow_pyarrow::FromPyArrow;
use arrow_schema::{ArrowError, DataType, Schema};
use linprobe_columns::arrow::cells;
use linprobe_reports::Failure;
use pyo3::{
    exceptions::{PyTypeError, PyValueError},
    prelude::*,
};

use crate::errors::raised;

/// A column's name, or its number from 1 as for the command.
#[derive(FromPyObject)]
pub enum Selector {
    Name(String),
    Number(i64),
}

/// A batch may be a whole table, so Ctrl-C is heeded after each this many rows.
const ROWS_AT_ONCE: usize = 1 << 16;

type Add<'a> = dyn FnMut(&[u8], &[u8]) -> Result<(), Failure> + Send + 'a;

/// Hands `add` each row's key and value, without the GIL.
pub fn for_each(
    table: &Bound<'_, PyAny>,
    selectors: [Option<Selector>; 2],
    add: &mut Add<'_>,
) -> PyResult<()> {
    let stream = RecordBatchStreamReader::from_pyarrow_bound(table)?;
    let (columns, mut rows_before) = (choose(&stream.schema(), selectors)?, 0);
    for_each_batch(table.py(), stream, |rows| {
        add_rows(rows, columns, rows_before, add)?;
        rows_before += rows.num_rows();
        Ok(())
    })
}

/// Hands `take` some rows at a time, without the GIL.
pub fn for_each_batch(
    py: Python<'_>,
    mut stream: RecordBatchStreamReader,
    mut take: impl FnMut(&RecordBatch) -> Result<(), Failure> + Send,
) -> PyResult<()> {
    while let Some(batch) = py.detach(|| stream.next()) {
        py.check_signals()?;
        let batch = batch.map_err(unreadable)?;
        for start in (0..batch.num_rows()).step_by(ROWS_AT_ONCE) {
            let rows = batch.slice(start, ROWS_AT_ONCE.min(batch.num_rows() - start));
            py.detach(|| take(&rows)).map_err(raised)?;
            py.check_signals()?;
        }
    }
    Ok(())
}

fn unreadable(error: ArrowError) -> PyErr {
    raised(Failure::io(format!("cannot read the table: {error}")))
}

fn add_rows(
    rows: &RecordBatch,
    columns: [usize; 2],
    first_row: usize,
    add: &mut Add<'_>,
) -> Result<(), Failure> {
    let [keys, values] = columns.map(|column| {
        let array = rows.column(column);
        let nulls = array.logical_nulls();
        match nulls.and_then(|nulls| nulls.iter().position(|is_valid| !is_valid)) {
            None => Ok(cells::through_dictionary(array, cells::bytes)),
            Some(row) => Err(Failure::input(format!(
                "the column '{}' is null in the row at index {}; drop or fill such rows first",
                rows.schema().field(column).name(),
                first_row + row
            ))),
        }
    });
    let (keys, values) = (keys?, values?);
    (0..rows.num_rows()).try_for_each(|row| add(keys(row), values(row)))
}

pub fn holds_bytes(kind: &DataType) -> bool {
    match kind {
        DataType::Dictionary(_, values) => holds_bytes(values),
        _ => kind.is_string() || kind.is_binary(),
    }
}

/// The key's column and the value's. One that is not named is inferred only if no other is left.
fn choose(schema: &Schema, selectors: [Option<Selector>; 2]) -> PyResult<[usize; 2]> {
    let name = |column: usize| schema.field(column).name();
    let all = Vec::from_iter(0..schema.fields().len());
    let listed = Vec::from_iter(all.iter().map(|&it| format!("'{}'", name(it)))).join(", ");
    let refusal = |cause: &str| PyValueError::new_err(format!("{cause}; the columns are {listed}"));
    let [key, value] = selectors.map(|selector| match selector {
        None => Ok(None),
        Some(Selector::Name(wanted)) => {
            match all.iter().filter(|&&it| *name(it) == wanted).collect::<Vec<_>>()[..] {
                [&only] => Ok(Some(only)),
                [] => Err(refusal(&format!("no column is named '{wanted}'"))),
                _ => Err(refusal(&format!("several columns are named '{wanted}'"))),
            }
        }
        Some(Selector::Number(number)) => match usize::try_from(number) {
            Ok(from_one) if (1..=all.len()).contains(&from_one) => Ok(Some(from_one - 1)),
            _ => Err(refusal(&format!("there is no column {number}, counting from 1"))),
        },
    });
    let (key, value) = (key?, value?);

    // pandas puts a frame's index last. It is the key if it has to be, and otherwise left out.
    let (index, data): (Vec<usize>, Vec<usize>) = all.iter().partition(|&&it| is_index(schema, it));
    let candidates = if data.len() < 2 { [index, data].concat() } else { data };
    let left =
        Vec::from_iter(candidates.into_iter().filter(|&it| Some(it) != key && Some(it) != value));
    let columns = match (key, value, &left[..]) {
        (Some(key), Some(value), _) => [key, value],
        (Some(key), None, &[value]) | (None, Some(value), &[key]) | (None, None, &[key, value]) => {
            [key, value]
        }
        _ => {
            return Err(refusal(
                "give two columns, or choose them with key_column and value_column",
            ));
        }
    };
    match columns.iter().map(|&it| schema.field(it)).find(|it| !holds_bytes(it.data_type())) {
        None => Ok(columns),
        Some(field) => Err(PyTypeError::new_err(format!(
            "the column '{}' must be of strings or binary, not {}; cast it first",
            field.name(),
            field.data_type()
        ))),
    }
}

fn is_index(schema: &Schema, column: usize) -> bool {
    let pandas = schema.metadata().get("pandas");
    let pandas = pandas.and_then(|json| serde_json::from_str::<serde_json::Value>(json).ok());
    let index = pandas.as_ref().and_then(|it| it["index_columns"].as_array());
    index.is_some_and(|names| names.iter().any(|name| name == schema.field(column).name()))
}
