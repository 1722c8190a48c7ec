//! Converts Python's keyword arguments into a typed request.

use linprobe_reports::request::{self, Fields};
use pyo3::{
    exceptions::PyTypeError,
    prelude::*,
    types::{PyBool, PyByteArray, PyBytes, PyDict, PyString},
};
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::errors::{raised, wrong_type};

/// A value of the wrong type raises `TypeError`, and any other bad value `ValueError`.
pub fn request<Request: DeserializeOwned>(keywords: &Bound<'_, PyDict>) -> PyResult<Request> {
    let mut fields = Fields::new();
    for (name, given) in keywords {
        let name: String = name.extract()?;
        let value = if request::is_switch::<Request>(&name) {
            Value::Bool(switch(&name, &given)?)
        } else {
            let mut texts = Vec::new();
            add_texts(&name, &given, &mut texts)?;
            if texts.len() == 1 { texts.remove(0).into() } else { texts.into() }
        };
        fields.insert(name, value);
    }
    request::read(fields).map_err(raised)
}

/// Accepts whatever equals `True` or `False`, such as NumPy's booleans.
fn switch(name: &str, given: &Bound<'_, PyAny>) -> PyResult<bool> {
    match (given.eq(true)?, given.eq(false)?) {
        (false, false) => {
            Err(PyTypeError::new_err(format!("{name} must be True or False, not {given:?}")))
        }
        (is_on, _) => Ok(is_on),
    }
}

/// Numbers go as text, so that a `Fraction`, a `Decimal` or a huge integer loses nothing.
fn add_texts(name: &str, given: &Bound<'_, PyAny>, texts: &mut Vec<String>) -> PyResult<()> {
    let is_a = |module, class| given.is_instance(&given.py().import(module)?.getattr(class)?);
    if given.is_none() {
        return Ok(());
    }
    let is_number = || Ok::<_, PyErr>(is_a("numbers", "Real")? || is_a("decimal", "Decimal")?);
    if given.is_instance_of::<PyString>() || !given.is_instance_of::<PyBool>() && is_number()? {
        texts.push(given.call_method1("__format__", ("",))?.extract()?);
        return Ok(());
    }
    let is_no_list = given.is_instance_of::<PyBytes>()
        || given.is_instance_of::<PyByteArray>()
        || given.is_instance_of::<PyDict>();
    if is_no_list || !is_a("collections.abc", "Iterable")? {
        return Err(wrong_type(name, "a number or a str", given));
    }
    given.try_iter()?.try_for_each(|each| add_texts(name, &each?, texts))
}
