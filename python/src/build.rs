//! Builds and merges hash files.

use std::ffi::OsString;

use linprobe_reports::Failure;
use linprobe_store::{Draft, Headers, Input, Merge, PathOrUrl, Settings};
use pyo3::{
    prelude::*,
    types::{PyDict, PyTuple},
};

use crate::{
    arrow::{self, Selector},
    bytes::{self, Strings},
    errors::{raised, wrong_type},
    keywords,
    reply::Reply,
    work,
};

fn settings(keywords: &Bound<'_, PyDict>, headers: Vec<(String, String)>) -> PyResult<Settings> {
    let mut settings: Settings = keywords::request(keywords)?;
    settings.network.headers = Headers(headers);
    Ok(settings)
}

/// `records` are pairs, or with `columns` an Arrow stream.
#[pyfunction]
pub fn build(
    out: OsString,
    keywords: &Bound<'_, PyDict>,
    headers: Vec<(String, String)>,
    allow_empty: bool,
    records: &Bound<'_, PyAny>,
    columns: Option<[Option<Selector>; 2]>,
) -> PyResult<Reply> {
    let (py, settings) = (records.py(), settings(keywords, headers)?);
    let name = if columns.is_some() { "the table" } else { "the iterable" };
    let input = Input { name: name.to_owned(), skip_switch: None };
    let mut draft = work::ask(py, move |_| Draft::start(&out.into(), &settings, input))?;
    let mut added = 0;
    let mut add = |key: &[u8], value: &[u8]| {
        added += 1;
        draft.builder.add(key, value).map_err(|error| draft.failure(error))
    };
    match columns {
        Some(columns) => arrow::for_each(records, columns, &mut add),
        None => add_pairs(records, add),
    }?;
    work::write(py, |caller| Reply::without_page(&draft.finish(added, allow_empty, caller)?))
}

pub fn add_pairs(
    pairs: &Bound<'_, PyAny>,
    mut add: impl FnMut(&[u8], &[u8]) -> Result<(), Failure> + Send,
) -> PyResult<()> {
    let pairs = bytes::each(pairs, "records", "a mapping, an iterable of pairs or a table")?;
    let copy = |index, pair: &Bound<'_, PyAny>, batch: &mut Strings| {
        for (part, name) in parts_of(pair, index)?.iter().zip(["key", "value"]) {
            batch.push(&bytes::of(part, || format!("the {name} at index {index}"))?);
        }
        Ok(())
    };
    bytes::in_batches(pairs, copy, |batch| {
        batch.pairs().try_for_each(|(key, value)| add(key, value))
    })
}

fn parts_of<'py>(pair: &Bound<'py, PyAny>, index: usize) -> PyResult<[Bound<'py, PyAny>; 2]> {
    if let Ok(tuple) = pair.cast::<PyTuple>()
        && tuple.len() == 2
    {
        return Ok([tuple.get_item(0)?, tuple.get_item(1)?]);
    }
    let what = format!("the record at index {index}");
    // A dict would give its keys, and a set either order.
    if !pair.hasattr("__getitem__")? || pair.hasattr("keys")? && pair.hasattr("items")? {
        return Err(wrong_type(&what, "a pair", pair));
    }
    let parts: Vec<_> = bytes::each(pair, &what, "a pair")?.collect::<PyResult<_>>()?;
    parts.try_into().map_err(|parts: Vec<_>| {
        raised(Failure::input(format!("{what} has {} parts, but must be a pair", parts.len())))
    })
}

#[pyfunction]
pub fn merge(
    py: Python<'_>,
    out: OsString,
    keywords: &Bound<'_, PyDict>,
    headers: Vec<(String, String)>,
    inputs: Vec<OsString>,
    remove: Option<&Bound<'_, PyAny>>,
) -> PyResult<Reply> {
    let (settings, removes) = (settings(keywords, headers)?, remove.is_some());
    let inputs = inputs.into_iter().map(PathOrUrl::from).collect();
    let mut merge = work::ask(py, move |_| Merge::start(&out.into(), inputs, &settings, removes))?;
    if let Some(keys) = remove {
        let keys = bytes::each(keys, "remove", "an iterable of keys")?;
        bytes::in_batches(keys, bytes::copy_key, |it| {
            it.iter().try_for_each(|key| merge.remove(key))
        })?;
    }
    work::write(py, |caller| Reply::without_page(&merge.finish(caller)?))
}
