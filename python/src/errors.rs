//! Raises failures as exceptions, and notes as warnings.

use std::io;

use linprobe_reports::{Failure, Fault, Spelling, show::text::visible};
use pyo3::{
    exceptions::{PyKeyboardInterrupt, PyTypeError, PyValueError},
    prelude::*,
};

pyo3::import_exception!(linprobe._errors, DamagedFileError);
pyo3::import_exception!(linprobe._errors, ReplacedError);

pub fn raised(failure: Failure) -> PyErr {
    let message = visible(&failure.spelled(Spelling::Python));
    match failure.fault {
        Fault::Input | Fault::Negative => PyValueError::new_err(message),
        Fault::Damage => DamagedFileError::new_err(message),
        Fault::Replaced => ReplacedError::new_err(message),
        Fault::Cancelled => PyKeyboardInterrupt::new_err(message),
        Fault::Io(kind) => io::Error::new(kind, message).into(),
    }
}

/// For an `object` that stands where only `expected` may, as `what`.
pub fn wrong_type(what: &str, expected: &str, object: &Bound<'_, PyAny>) -> PyErr {
    match object.get_type().name() {
        Ok(name) => PyTypeError::new_err(format!("{what} must be {expected}, not {name}")),
        Err(error) => error,
    }
}

pub fn warn(py: Python<'_>, note: &str) -> PyResult<()> {
    py.import("linprobe._errors")?.call_method1("warn", (visible(note),)).map(drop)
}
