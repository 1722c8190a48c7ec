//! Exports record batches through Arrow's C stream interface, without a copy.

use std::{iter, sync::mpsc, thread};

use arrow_array::{RecordBatch, RecordBatchIterator, ffi_stream::FFI_ArrowArrayStream};
use arrow_schema::{ArrowError, SchemaRef};
use linprobe_reports::{Cancelled, Failure, Spelling};
use linprobe_store::dataset::View;
use pyo3::{prelude::*, types::PyCapsule};

use crate::errors::raised;

/// The result of a lookup.
#[pyclass(frozen, module = "linprobe._native")]
pub struct Batches {
    pub schema: SchemaRef,
    pub batches: Vec<RecordBatch>,
}

#[pymethods]
impl Batches {
    #[pyo3(signature = (requested_schema = None))]
    fn __arrow_c_stream__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<Py<PyAny>>,
    ) -> PyResult<Bound<'py, PyCapsule>> {
        // The interface lets a producer ignore the request.
        drop(requested_schema);
        export(py, self.schema.clone(), self.batches.clone().into_iter().map(Ok))
    }
}

fn export(
    py: Python<'_>,
    schema: SchemaRef,
    batches: impl Iterator<Item = Result<RecordBatch, ArrowError>> + Send + 'static,
) -> PyResult<Bound<'_, PyCapsule>> {
    let stream = FFI_ArrowArrayStream::new(Box::new(RecordBatchIterator::new(batches, schema)));
    PyCapsule::new_with_value(py, stream, c"arrow_array_stream")
}

/// A stream of every row. Nothing is read until a batch is asked for, since some consumers open a
/// stream only for its schema.
pub fn scan(py: Python<'_>, view: View) -> PyResult<Bound<'_, PyCapsule>> {
    let schema = view.arrow_schema().map_err(raised)?;
    let start = move || {
        let (sender, batches) = mpsc::sync_channel(1);
        let reader = thread::spawn(move || {
            let send = |batch| sender.send(batch).map_err(|_| Failure::from(Cancelled));
            view.for_each_batch(send).map_err(|failure| failure.spelled(Spelling::Python))
        });
        let failure = iter::once_with(|| {
            reader.join().unwrap_or_else(|_| Err("the scan failed".to_owned())).err()
        });
        batches
            .into_iter()
            .map(Ok)
            .chain(failure.flatten().map(|it| Err(ArrowError::ExternalError(it.into()))))
    };
    export(py, schema, iter::once_with(start).flatten())
}
