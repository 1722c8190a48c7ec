//! The verbs that answer a question.

use linprobe_reports::{self as reports, audit::Origin, flags, series::Listing};
use linprobe_sim::KeySetBuilder;
use pyo3::{buffer::PyBuffer, prelude::*, types::PyString};

use crate::{
    bytes::{self, Strings},
    errors::raised,
    reply::Reply,
    work::compute,
};

#[pyfunction]
pub fn analyze(py: Python<'_>, flags: Vec<String>) -> PyResult<Reply> {
    let question: reports::analyze::Question = flags::parse(flags).map_err(raised)?;
    compute(py, move |caller| Reply::of(question.answer(caller)?))
}

#[pyfunction]
pub fn plan(py: Python<'_>, flags: Vec<String>) -> PyResult<Reply> {
    let question: reports::plan::Question = flags::parse(flags).map_err(raised)?;
    compute(py, move |caller| Reply::of(question.answer(caller)?))
}

#[pyfunction]
pub fn simulate(py: Python<'_>, flags: Vec<String>) -> PyResult<Reply> {
    let question: reports::simulate::Question = flags::parse(flags).map_err(raised)?;
    compute(py, move |caller| Reply::of(question.answer(caller)?))
}

#[pyfunction]
pub fn series(py: Python<'_>, flags: Vec<String>) -> PyResult<Reply> {
    let question: reports::series::Question = flags::parse(flags).map_err(raised)?;
    compute(py, move |caller| match question.answer(caller)? {
        Some(expansion) => Reply::without_page(&expansion),
        None => Reply::without_page(&Listing::default()),
    })
}

/// `keys` are strings, or if `are_integers`, arrays of them.
#[pyfunction]
pub fn audit(flags: Vec<String>, keys: &Bound<'_, PyAny>, are_integers: bool) -> PyResult<Reply> {
    let question: reports::audit::Question = flags::parse(flags).map_err(raised)?;
    let mut set = question.key_set().map_err(raised)?;
    let padded_keys = match are_integers {
        true => add_integers(keys, &mut set).map(|()| 0),
        false => add_strings(keys, &mut set),
    }?;
    let origin = Origin { name: "the iterable".to_owned(), blank_lines: 0, padded_keys };
    compute(keys.py(), move |caller| Reply::of(question.answer(set, origin, caller)?))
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
