//! The native base class of `linprobe.Dataset`.

use std::{
    borrow::Cow,
    ffi::OsString,
    mem, process,
    sync::{Arc, Mutex, PoisonError},
};

use linprobe_columns::arrow::Output;
use linprobe_dataset::Options;
use linprobe_reports::{Failure, Stage};
use linprobe_store::{
    Headers, PathOrUrl,
    dataset::{OpenSettings, Reader, View},
};
use pyo3::{
    exceptions::{PyKeyError, PyValueError},
    prelude::*,
    types::{PyBytes, PyCapsule, PyDict, PyList},
};

use super::batches::{self, Batches};
use crate::{
    bytes::{self, Strings},
    errors::raised,
    keys::{self, Keys},
    keywords, open_file,
    records::Records,
    rows::Rows,
    work,
};

/// How many rows are converted to Python objects before other threads get a turn.
const ROWS_AT_ONCE: usize = 4096;

#[pyclass(frozen, subclass, mapping, module = "linprobe._native")]
pub struct Data {
    /// It is locked only under the GIL, so it is never locked at a fork.
    open: Mutex<Option<Arc<Open>>>,
    options: Options,
    /// Whether it has a thread, for requests or for refreshing, that a forked child would lack.
    needs_threads: bool,
}

/// One version, in one process.
struct Open {
    reader: Arc<Reader>,
    view: View,
    rows: Option<Arc<Rows>>,
    process: u32,
}

impl Open {
    fn new(py: Python<'_>, reader: Arc<Reader>) -> PyResult<Arc<Self>> {
        let view = reader.view().map_err(raised)?;
        let rows =
            view.schema.clone().map(|schema| Rows::new(py, schema).map(Arc::new)).transpose()?;
        Ok(Arc::new(Self { reader, view, rows, process: process::id() }))
    }

    fn connect(py: Python<'_>, location: PathOrUrl, options: Options) -> PyResult<Arc<Self>> {
        Self::new(py, work::ask(py, move |_| Reader::open(&location, &options))?.into())
    }

    #[inline]
    fn value<'py>(&self, py: Python<'py>, stored: &[u8]) -> PyResult<Bound<'py, PyAny>> {
        match &self.rows {
            Some(rows) => rows.row(py, stored),
            None => Ok(PyBytes::new(py, stored).into_any()),
        }
    }

    #[inline]
    fn find(&self, key: &Bound<'_, PyAny>) -> PyResult<Option<Cow<'_, [u8]>>> {
        let (py, what, mut typed) = (key.py(), || "a key".to_owned(), Vec::new());
        let key = match &self.view.schema {
            Some(schema) if keys::encode(schema, key, &what, &mut typed)? => typed.into(),
            Some(_) => return Ok(None),
            None => bytes::of(key, what)?,
        };
        // Releasing the GIL would take longer than a lookup in memory.
        if let Some(value) = self.view.snapshot.get_if_cached(&key) {
            return Ok(value);
        }
        if self.view.location.path().is_some() {
            return py
                .detach(|| self.view.snapshot.get_borrowed(&key))
                .map_err(|it| raised(self.view.unreadable(it)));
        }
        let (view, key) = (self.view.clone(), key.into_owned());
        Ok(work::ask(py, move |_| view.snapshot.get(&key).map_err(|it| view.unreadable(it)))?
            .map(Cow::Owned))
    }
}

impl Data {
    fn replace(&self, open: Option<Arc<Open>>) {
        let old =
            mem::replace(&mut *self.open.lock().unwrap_or_else(PoisonError::into_inner), open);
        // Dropping it could wait for a lock that a thread of the parent held at the fork.
        mem::forget(old.filter(|old| self.is_stranded(old)));
    }

    #[inline]
    fn is_stranded(&self, open: &Open) -> bool {
        self.needs_threads && open.process != process::id()
    }

    #[inline]
    fn stored(&self) -> PyResult<Arc<Open>> {
        let open = self.open.lock().unwrap_or_else(PoisonError::into_inner).clone();
        open.ok_or_else(|| PyValueError::new_err("the data set is closed"))
    }

    /// The version that lookups see now.
    #[inline]
    fn current(&self, py: Python<'_>) -> PyResult<Arc<Open>> {
        let old = self.stored()?;
        let new = if self.is_stranded(&old) {
            let options = self.options.clone().version(old.view.snapshot.version().number());
            Open::connect(py, old.view.location.clone(), options)?
        } else if old.reader.dataset.is_at(&old.view.snapshot) {
            return Ok(old);
        } else {
            Open::new(py, old.reader.clone())?
        };
        // Another thread may have closed it meanwhile.
        self.stored().map(|_| self.replace(Some(new.clone()))).map(|()| new)
    }

    fn find<'py>(&self, key: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let open = self.current(key.py())?;
        open.find(key)?.map(|stored| open.value(key.py(), &stored)).transpose()
    }
}

impl Drop for Data {
    fn drop(&mut self) {
        self.replace(None);
    }
}

#[pymethods]
impl Data {
    #[new]
    fn new(
        location: OsString,
        keywords: &Bound<'_, PyDict>,
        headers: Vec<(String, String)>,
        is_mapped: bool,
    ) -> PyResult<Self> {
        let (mut settings, location) =
            (keywords::request::<OpenSettings>(keywords)?, PathOrUrl::from(location));
        settings.network.headers = Headers(headers);
        let options = match (is_mapped, location.path()) {
            (true, None) => {
                return Err(raised(location.refusal("is a URL, which cannot be mapped")));
            }
            (true, Some(_)) => settings.options().opener(open_file::map_path),
            (false, _) => settings.options(),
        };
        let needs_threads = location.path().is_none() || settings.refresh_every.is_some();
        let open = Open::connect(keywords.py(), location, options.clone())?;
        Ok(Self { open: Some(open).into(), options, needs_threads })
    }

    fn __len__(&self, py: Python<'_>) -> PyResult<usize> {
        let view = self.current(py)?.view.clone();
        Ok(work::ask(py, move |_| view.count_keys())?.try_into()?)
    }

    fn __getitem__<'py>(&self, key: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        // A tuple alone would be taken for the exception's arguments.
        self.find(key)?.ok_or_else(|| PyKeyError::new_err((key.clone().unbind(),)))
    }

    fn __contains__(&self, key: &Bound<'_, PyAny>) -> PyResult<bool> {
        Ok(self.current(key.py())?.find(key)?.is_some())
    }

    /// Returns the value or the row of `key`, or `default` if it is absent.
    ///
    /// >>> users.get(1), users.get(9)
    /// ({'name': 'Ada', 'score': 0.5}, None)
    #[pyo3(signature = (key, /, default = None))]
    fn get<'py>(
        &self,
        key: &Bound<'py, PyAny>,
        default: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        Ok(self.find(key)?.or(default))
    }

    fn _get_many<'py>(&self, keys: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        let (py, open) = (keys.py(), self.current(keys.py())?);
        let (keys, view) = (Keys::read(keys, open.view.schema.as_deref())?, open.view.clone());
        let (values, are_found) = work::ask(py, move |caller| {
            let (keys, mut values) = (keys.slices(), Strings::default());
            let mut are_found = vec![false; keys.len()];
            for (keys, are_found) in keys.chunks(1 << 14).zip(are_found.chunks_mut(1 << 14)) {
                let (indices, given): (Vec<_>, Vec<_>) = keys
                    .iter()
                    .enumerate()
                    .filter_map(|(index, key)| Some((index, (*key)?)))
                    .unzip();
                view.look_up(&given, |index, value| {
                    are_found[indices[index]] = value.inspect(|value| values.push(value)).is_some();
                    caller.stop.check().map_err(Failure::from)
                })?;
            }
            Ok((values, are_found))
        })?;
        let (mut values, mut found) = (values.iter(), Vec::with_capacity(are_found.len()));
        for are_found in are_found.chunks(ROWS_AT_ONCE) {
            work::let_others_run(py)?;
            for &is_found in are_found {
                found.push(
                    is_found
                        .then(|| values.next())
                        .flatten()
                        .map(|it| open.value(py, it))
                        .transpose()?,
                );
            }
        }
        PyList::new(py, found)
    }

    fn _lookup(
        &self,
        keys: &Bound<'_, PyAny>,
        columns: Option<Vec<String>>,
        found: Option<&str>,
    ) -> PyResult<Batches> {
        let (py, view) = (keys.py(), self.current(keys.py())?.view.clone());
        let untyped = || {
            raised(view.location.refusal("holds plain bytes and has no columns, so use get_many"))
        };
        let schema = view.schema.clone().ok_or_else(untyped)?;
        let output = Output::for_lookups(&schema, columns.as_deref(), found)
            .map_err(PyValueError::new_err)?;
        let keys = Keys::read(keys, Some(&schema))?;
        work::ask(py, move |caller| {
            let batches =
                view.look_up_rows(&schema, &keys.slices(), &output, &caller.stop.reporter())?;
            Ok(Batches { schema: output.arrow, batches })
        })
    }

    fn _scan<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyCapsule>> {
        batches::scan(py, self.current(py)?.view.clone())
    }

    fn _records(&self, py: Python<'_>) -> PyResult<Records> {
        let open = self.current(py)?;
        let view = open.view.clone();
        Records::new(open.rows.clone(), move |take| view.for_each(take))
    }

    /// The names of the key's columns. Plain bytes have none.
    fn _key(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        Ok(self.current(py)?.view.schema.as_ref().map(|it| it.key_names()).unwrap_or_default())
    }

    fn _version(&self, py: Python<'_>) -> PyResult<u64> {
        Ok(self.current(py)?.view.snapshot.version().number())
    }

    fn _commit(&self, py: Python<'_>) -> PyResult<String> {
        Ok(self.current(py)?.view.snapshot.manifest().commit.to_string())
    }

    fn _name(&self) -> PyResult<String> {
        Ok(self.stored()?.view.location.to_string())
    }

    fn _refresh(&self, py: Python<'_>) -> PyResult<bool> {
        let old = self.stored()?;
        if self.is_stranded(&old) {
            // The parent's version may have been vacuumed since.
            let new = Open::connect(py, old.view.location.clone(), self.options.clone())?;
            self.replace(Some(new));
        }
        let reader = self.stored()?.reader.clone();
        work::ask(py, move |_| reader.refresh())?;
        Ok(self.current(py)?.view.snapshot.manifest().commit != old.view.snapshot.manifest().commit)
    }

    fn _refresh_error(&self) -> PyResult<Option<String>> {
        Ok(self.stored()?.reader.dataset.refresh_error())
    }

    fn _close(&self) {
        self.replace(None);
    }
}
