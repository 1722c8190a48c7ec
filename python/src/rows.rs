//! Decodes single typed rows and keys straight to Python objects.

use std::sync::Arc;

use linprobe_columns::{Column, Item, Kind, Reader, Schema};
use pyo3::{
    IntoPyObjectExt,
    prelude::*,
    types::{PyBytes, PyDict, PyList, PyString, PyTuple},
};

use crate::errors::DamagedFileError;

pub struct Rows {
    pub schema: Arc<Schema>,
    columns: Vec<Node>,
}

/// The Python objects that go with one column.
struct Node {
    name: Py<PyString>,
    /// Makes a date, a decimal or the like from the stored number or bytes.
    convert: Option<Py<PyAny>>,
    children: Vec<Node>,
}

struct Fault(PyErr);

impl From<PyErr> for Fault {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<linprobe_columns::Error> for Fault {
    fn from(cause: linprobe_columns::Error) -> Self {
        Self(DamagedFileError::new_err(cause))
    }
}

impl Rows {
    pub fn new(py: Python<'_>, schema: Arc<Schema>) -> PyResult<Self> {
        let converter = py.import("linprobe._values")?.getattr("converter")?;
        let columns = schema
            .columns()
            .iter()
            .map(|column| Node::new(column, &converter))
            .collect::<PyResult<_>>()?;
        Ok(Self { schema, columns })
    }

    /// A dict of the columns that are not in the key.
    pub fn row<'py>(&self, py: Python<'py>, row: &[u8]) -> PyResult<Bound<'py, PyAny>> {
        let dict = PyDict::new(py);
        let read = self.schema.read_row(row, |position, item, reader| {
            let node = &self.columns[position];
            Ok(dict.set_item(
                &node.name,
                node.value(py, &self.schema.columns()[position], item, reader)?,
            )?)
        });
        read.map(|()| dict.into_any()).map_err(|Fault(error)| error)
    }

    /// A value, or a tuple if the key has several columns.
    pub fn key<'py>(&self, py: Python<'py>, key: &[u8]) -> PyResult<Bound<'py, PyAny>> {
        let items = self.schema.key_items(key).map_err(DamagedFileError::new_err)?;
        let parts =
            items.into_iter().map(|(position, item)| self.columns[position].scalar(py, item));
        let mut parts = parts.collect::<PyResult<Vec<_>>>()?;
        if parts.len() == 1 {
            Ok(parts.remove(0))
        } else {
            PyTuple::new(py, parts).map(Bound::into_any)
        }
    }
}

impl Node {
    fn new(column: &Column, converter: &Bound<'_, PyAny>) -> PyResult<Self> {
        let convert = converter.call1((serde_json::json!(column).to_string(),))?;
        Ok(Self {
            name: PyString::intern(converter.py(), &column.name).unbind(),
            convert: (!convert.is_none()).then(|| convert.unbind()),
            children: column
                .children()
                .iter()
                .map(|child| Self::new(child, converter))
                .collect::<PyResult<_>>()?,
        })
    }

    #[inline]
    fn scalar<'py>(&self, py: Python<'py>, item: Item) -> PyResult<Bound<'py, PyAny>> {
        let stored = match item {
            Item::Boolean(value) => value.into_bound_py_any(py),
            Item::Integer(number) => i64::try_from(number).map_or_else(
                |_| (number as u64).into_bound_py_any(py),
                |it| it.into_bound_py_any(py),
            ),
            Item::Single(number) => number.into_bound_py_any(py),
            Item::Double(number) => number.into_bound_py_any(py),
            Item::Text(text) => text.into_bound_py_any(py),
            Item::Bytes(bytes) | Item::Decimal(bytes) => Ok(PyBytes::new(py, bytes).into_any()),
            Item::Null | Item::List { .. } | Item::Struct => return Ok(py.None().into_bound(py)),
        }?;
        match &self.convert {
            Some(convert) => convert.bind(py).call1((stored,)),
            None => Ok(stored),
        }
    }

    fn next<'py>(
        &self,
        py: Python<'py>,
        column: &Column,
        is_dense: bool,
        reader: &mut Reader,
    ) -> Result<Bound<'py, PyAny>, Fault> {
        self.value(py, column, reader.item(column, is_dense)?, reader)
    }

    fn value<'py>(
        &self,
        py: Python<'py>,
        column: &Column,
        item: Item,
        reader: &mut Reader,
    ) -> Result<Bound<'py, PyAny>, Fault> {
        match item {
            Item::List { len, is_dense } => {
                let list = self.list(py, column, (len, is_dense), reader)?;
                reader.end_list(len)?;
                Ok(list.into_any())
            }
            Item::Struct => {
                let dict = PyDict::new(py);
                for (node, field) in self.children.iter().zip(column.children()) {
                    dict.set_item(&node.name, node.next(py, field, false, reader)?)?;
                }
                Ok(dict.into_any())
            }
            _ => Ok(self.scalar(py, item)?),
        }
    }

    /// A map is a list of pairs, as in PyArrow, since its keys may repeat.
    fn list<'py>(
        &self,
        py: Python<'py>,
        column: &Column,
        (len, is_dense): (usize, bool),
        reader: &mut Reader,
    ) -> Result<Bound<'py, PyList>, Fault> {
        let (node, item) = (&self.children[0], &column.children()[0]);
        if (is_dense || !item.nullable) && item.kind == (Kind::Float { bits: 32 }) {
            let numbers = reader.take(len.saturating_mul(4))?.as_chunks().0;
            return Ok(PyList::new(py, numbers.iter().map(|&bytes| f32::from_le_bytes(bytes)))?);
        }
        let mut next = || match (&column.kind, &node.children[..], item.children()) {
            (Kind::Map { .. }, [key, value], [of_key, of_value]) => {
                Ok((key.next(py, of_key, false, reader)?, value.next(py, of_value, false, reader)?)
                    .into_bound_py_any(py)?)
            }
            _ => node.next(py, item, is_dense, reader),
        };
        Ok(PyList::new(py, (0..len).map(|_| next()).collect::<Result<Vec<_>, Fault>>()?)?)
    }
}
