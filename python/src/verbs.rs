//! The analysis verbs. Each takes a dictionary of keyword arguments.

use linprobe_reports::{self as reports, audit::Origin};
use linprobe_sim::KeySetBuilder;
use pyo3::{
    buffer::PyBuffer,
    prelude::*,
    types::{PyDict, PyString},
};

use crate::{
    bytes::{self, Strings},
    errors::raised,
    keywords::request,
    reply::Reply,
    work::compute,
};

#[pyfunction]
pub fn analyze(keywords: &Bound<'_, PyDict>) -> PyResult<Reply> {
    let request: reports::analyze::Request = request(keywords)?;
    compute(keywords.py(), move |caller| Reply::of(request.answer(caller)?))
}

#[pyfunction]
pub fn plan(keywords: &Bound<'_, PyDict>) -> PyResult<Reply> {
    let request: reports::plan::Request = request(keywords)?;
    compute(keywords.py(), move |caller| Reply::of(request.answer(caller)?))
}

#[pyfunction]
pub fn simulate(keywords: &Bound<'_, PyDict>) -> PyResult<Reply> {
    let request: reports::simulate::Request = request(keywords)?;
    compute(keywords.py(), move |caller| Reply::of(request.answer(caller)?))
}

#[pyfunction]
pub fn compare(keywords: &Bound<'_, PyDict>) -> PyResult<Reply> {
    let request: reports::compare::Request = request(keywords)?;
    compute(keywords.py(), move |caller| Reply::of(request.answer(caller)?))
}

#[pyfunction]
pub fn peterson(keywords: &Bound<'_, PyDict>) -> PyResult<Reply> {
    let request: reports::peterson::Request = request(keywords)?;
    compute(keywords.py(), move |caller| Reply::of(request.answer(caller)?))
}

#[pyfunction]
pub fn series(keywords: &Bound<'_, PyDict>) -> PyResult<Reply> {
    let request: reports::series::Request = request(keywords)?;
    compute(keywords.py(), move |caller| Reply::without_page(&request.answer(caller)?))
}

#[pyfunction]
pub fn trace(keywords: &Bound<'_, PyDict>) -> PyResult<Reply> {
    let request: reports::trace::Request = request(keywords)?;
    compute(keywords.py(), move |_| Reply::without_page(&request.answer()?))
}

/// `keys` are strings, or if `are_integers`, arrays of integers.
#[pyfunction]
pub fn audit(
    keywords: &Bound<'_, PyDict>,
    keys: &Bound<'_, PyAny>,
    are_integers: bool,
) -> PyResult<Reply> {
    let request: reports::audit::Request = request(keywords)?;
    let mut set = request.key_set().map_err(raised)?;
    let padded_keys = match are_integers {
        true => add_integers(keys, &mut set).map(|()| 0),
        false => add_strings(keys, &mut set),
    }?;
    let origin = Origin { name: "the iterable".to_owned(), blank_lines: 0, padded_keys };
    compute(keys.py(), move |caller| Reply::of(request.answer(set, origin, caller)?))
}

fn add_integers(arrays: &Bound<'_, PyAny>, set: &mut KeySetBuilder) -> PyResult<()> {
    let py = arrays.py();
    for array in arrays.try_iter()? {
        let keys = PyBuffer::<u64>::get(&array?)?.to_vec(py)?;
        let added = py.detach(|| keys.into_iter().try_for_each(|key| set.push_u64(key)));
        added.map_err(|error| raised(error.into()))?;
        py.check_signals()?;
    }
    Ok(())
}

/// Tells how many start or end with a space.
fn add_strings(keys: &Bound<'_, PyAny>, set: &mut KeySetBuilder) -> PyResult<u64> {
    let mut padded = 0;
    let copy = |index, key: &Bound<'_, PyAny>, batch: &mut Strings| {
        let text = key.cast::<PyString>().ok().and_then(|text| text.to_str().ok());
        padded += u64::from(text.is_some_and(|text| text.trim_ascii().len() < text.len()));
        bytes::copy_key(index, key, batch)
    };
    let add = |batch: &Strings| Ok(batch.iter().try_for_each(|key| set.push(key))?);
    bytes::in_batches(keys.try_iter()?, copy, add).map(|()| padded)
}
