//! Keys and values as Python has them.

use std::borrow::Cow;

use linprobe_reports::Failure;
use pyo3::{
    prelude::*,
    types::{PyByteArray, PyBytes, PyIterator, PyMemoryView, PyString},
};

use crate::errors::{raised, wrong_type};

/// Text is taken as UTF-8. `what` names the object in an error.
#[inline]
pub fn of<'a>(
    object: &'a Bound<'_, PyAny>,
    what: impl FnOnce() -> String,
) -> PyResult<Cow<'a, [u8]>> {
    if let Ok(bytes) = object.cast_exact::<PyBytes>() {
        Ok(bytes.as_bytes().into())
    } else if let Ok(text) = object.cast::<PyString>() {
        Ok(text.to_str()?.as_bytes().into())
    } else if is_bytes(object) {
        Ok(object.py().get_type::<PyBytes>().call1((object,))?.extract::<&[u8]>()?.to_vec().into())
    } else {
        Err(wrong_type(&what(), "bytes or str", object))
    }
}

fn is_bytes(object: &Bound<'_, PyAny>) -> bool {
    object.is_instance_of::<PyBytes>()
        || object.is_instance_of::<PyByteArray>()
        || object.is_instance_of::<PyMemoryView>()
}

/// Goes through `many`, unless it is one string, whose letters would pass for its items.
pub fn each<'py>(
    many: &Bound<'py, PyAny>,
    what: &str,
    expected: &str,
) -> PyResult<Bound<'py, PyIterator>> {
    if many.is_instance_of::<PyString>() || is_bytes(many) {
        return Err(wrong_type(what, expected, many));
    }
    many.try_iter()
}

pub fn copy_key(index: usize, key: &Bound<'_, PyAny>, batch: &mut Strings) -> PyResult<()> {
    of(key, || format!("the key at index {index}")).map(|key| batch.push(&key))
}

/// Has `copy` put the `items` into batches, which `take` is given without the GIL.
pub fn in_batches<'py>(
    items: Bound<'py, PyIterator>,
    mut copy: impl FnMut(usize, &Bound<'py, PyAny>, &mut Strings) -> PyResult<()>,
    mut take: impl FnMut(&Strings) -> Result<(), Failure> + Send,
) -> PyResult<()> {
    let (py, mut batch) = (items.py(), Strings::default());
    let mut flush = |batch: &mut Strings| {
        py.detach(|| take(batch)).map_err(raised)?;
        batch.clear();
        py.check_signals()
    };
    for (index, item) in items.enumerate() {
        copy(index, &item?, &mut batch)?;
        if batch.is_full() {
            flush(&mut batch)?;
        }
    }
    flush(&mut batch)
}

/// Byte strings that were copied out of Python or are to be copied in, for use without the GIL.
#[derive(Default)]
pub struct Strings {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Strings {
    pub fn of(string: &[u8]) -> Self {
        Self { bytes: string.to_vec(), ends: vec![string.len()] }
    }

    #[inline]
    pub fn push(&mut self, string: &[u8]) {
        self.bytes.extend_from_slice(string);
        self.ends.push(self.bytes.len());
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether they are worth giving up the GIL for. Taking it back can cost 5 ms.
    pub fn is_full(&self) -> bool {
        self.ends.len() >= 1 << 16 || self.bytes.len() >= 1 << 22
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.ends
            .iter()
            .scan(0, |start, &end| Some(&self.bytes[std::mem::replace(start, end)..end]))
    }

    pub fn pairs(&self) -> impl Iterator<Item = (&[u8], &[u8])> {
        self.iter().step_by(2).zip(self.iter().skip(1).step_by(2))
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
        self.ends.clear();
    }
}
