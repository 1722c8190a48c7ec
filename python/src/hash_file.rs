//! The native base class of `linprobe.HashFile`.

use std::{
    borrow::Cow,
    ffi::OsString,
    mem, path,
    sync::{Arc, Mutex, PoisonError},
};

use linprobe_file::Error;
use linprobe_store::{HashFile, Headers, PathOrUrl, ReadSettings};
use pyo3::{
    exceptions::{PyKeyError, PyValueError},
    prelude::*,
    types::{PyBytes, PyDict, PyList},
};

use crate::{
    bytes::{self, Strings},
    errors::raised,
    keys::Keys,
    keywords,
    open_file::OpenFile,
    records::Records,
    work,
};

/// How many keys of a mapped file are looked up together.
const KEYS_AT_ONCE: usize = 1024;

#[pyclass(frozen, subclass, mapping, module = "linprobe._native")]
pub struct File {
    /// It is locked only under the GIL, so it is never locked at a fork.
    open: Mutex<Option<Arc<OpenFile>>>,
    /// With `mmap=True`. It is absolute, since the working directory may change before `reopen`.
    mapped_path: Option<PathOrUrl>,
}

impl File {
    fn replace(&self, open: Option<Arc<OpenFile>>) {
        let old =
            mem::replace(&mut *self.open.lock().unwrap_or_else(PoisonError::into_inner), open);
        // Dropping it could wait for a lock that a thread of the parent held at the fork.
        mem::forget(old.filter(|old| old.is_stranded()));
    }

    #[inline]
    fn current(&self) -> PyResult<Arc<OpenFile>> {
        let open = self.open.lock().unwrap_or_else(PoisonError::into_inner).clone();
        open.ok_or_else(|| PyValueError::new_err("the hash file is closed"))
    }

    #[inline]
    fn open(&self, py: Python<'_>) -> PyResult<Arc<OpenFile>> {
        let open = self.current()?;
        if open.is_stranded() { self.reconnect(py, &open) } else { Ok(open) }
    }

    fn newest(&self, py: Python<'_>, old: &OpenFile) -> PyResult<Arc<OpenFile>> {
        let file = old.file.clone();
        OpenFile::new(py, move || file.reopen(), self.mapped_path.clone()).map(Arc::new)
    }

    /// Opens the same version again in a forked process.
    #[cold]
    fn reconnect(&self, py: Python<'_>, old: &OpenFile) -> PyResult<Arc<OpenFile>> {
        let new = self.newest(py, old)?;
        if new.file.layout() != old.file.layout() {
            return Err(old.raised(&Error::Io(linprobe_remote::Error::Replaced.into())));
        }
        self.replace(Some(new.clone()));
        Ok(new)
    }

    #[inline]
    fn find<'py>(&self, key: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyBytes>>> {
        let (py, key) = (key.py(), bytes::of(key, || "a key".to_owned())?);
        self.open(py)?.get(py, &key)
    }
}

impl Drop for File {
    fn drop(&mut self) {
        self.replace(None);
    }
}

#[pymethods]
impl File {
    #[new]
    fn new(
        location: OsString,
        keywords: &Bound<'_, PyDict>,
        headers: Vec<(String, String)>,
        is_mapped: bool,
    ) -> PyResult<Self> {
        let mut settings: ReadSettings = keywords::request(keywords)?;
        settings.network.headers = Headers(headers);
        let location = PathOrUrl::from(location);
        let absolute = location.path().and_then(|it| path::absolute(it).ok()).map(PathOrUrl::Path);
        let mapped_path = is_mapped.then(|| absolute.unwrap_or_else(|| location.clone()));
        let open = move || HashFile::open(&location, &settings);
        let open = OpenFile::new(keywords.py(), open, mapped_path.clone())?;
        Ok(Self { open: Mutex::new(Some(open.into())), mapped_path })
    }

    fn __len__(&self, py: Python<'_>) -> PyResult<usize> {
        Ok(self.open(py)?.file.layout().keys().try_into()?)
    }

    fn __getitem__<'py>(&self, key: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
        self.find(key)?.ok_or_else(|| PyKeyError::new_err(key.clone().unbind()))
    }

    fn __contains__(&self, key: &Bound<'_, PyAny>) -> PyResult<bool> {
        Ok(self.find(key)?.is_some())
    }

    /// Returns the value of `key` (the first, if it has several), or `default` if it is absent.
    ///
    /// >>> digits.get("one"), digits.get("none"), digits.get("none", b"?")
    /// (b'1', None, b'?')
    #[pyo3(signature = (key, /, default = None))]
    fn get<'py>(
        &self,
        key: &Bound<'py, PyAny>,
        default: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        Ok(self.find(key)?.map(Bound::into_any).or(default))
    }

    fn _get_all<'py>(&self, key: &Bound<'py, PyAny>) -> PyResult<Vec<Bound<'py, PyBytes>>> {
        let (py, key) = (key.py(), bytes::of(key, || "a key".to_owned())?);
        let (values, _) = self.open(py)?.look_up(py, Strings::of(&key), true)?;
        Ok(values.iter().map(|value| PyBytes::new(py, value)).collect())
    }

    fn _get_many<'py>(&self, keys: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        let (py, open) = (keys.py(), self.open(keys.py())?);
        let (keys, mut found) = (Keys::read(keys, None)?, Vec::new());
        let most = if open.mapped.is_some() { KEYS_AT_ONCE } else { 16 * KEYS_AT_ONCE };
        for keys in keys.slices().chunks(most) {
            let mut batch = Strings::default();
            keys.iter().for_each(|key| batch.push(key.unwrap_or_default()));
            let start = found.len();
            if let Some(reader) = &open.mapped {
                for value in reader.get_batch(batch.iter()) {
                    let value: Option<Cow<[u8]>> = value.map_err(|error| open.raised(&error))?;
                    found.push(value.map(|value| PyBytes::new(py, &value)));
                }
            } else {
                let (values, counts) = open.clone().look_up(py, batch, false)?;
                let mut values = values.iter().map(|value| PyBytes::new(py, value));
                found.extend(counts.iter().map(|&count| values.by_ref().take(count).next()));
            }
            // A null in an Arrow array matches nothing, not even the empty key.
            found[start..]
                .iter_mut()
                .zip(keys)
                .filter(|(_, key)| key.is_none())
                .for_each(|(value, _)| *value = None);
            if keys.len() == most {
                work::let_others_run(py)?;
            }
        }
        PyList::new(py, found)
    }

    fn _records(&self, py: Python<'_>) -> PyResult<Records> {
        let open = self.open(py)?;
        let (file, location) = (open.file.walker().map_err(raised)?, open.file.location.clone());
        let mut last_key = None;
        // A key's first value stands for all of them.
        Records::new(None, move |take| {
            file.iter().try_for_each(|record| {
                let (key, value) = record.map_err(|error| location.unreadable(&error))?;
                let is_new = last_key.as_deref() != Some(&*key);
                last_key = Some(key.to_vec());
                if is_new { take(&key, &value) } else { Ok(()) }
            })
        })
    }

    fn _name(&self, py: Python<'_>) -> PyResult<String> {
        Ok(self.open(py)?.file.location.to_string())
    }

    fn _is_stale(&self, py: Python<'_>) -> PyResult<bool> {
        let open = self.current()?;
        if open.is_stranded() {
            return Ok(self.newest(py, &open)?.file.layout() != open.file.layout());
        }
        work::ask(py, move |_| open.file.is_stale())
    }

    fn _reopen(&self, py: Python<'_>) -> PyResult<()> {
        let new = self.newest(py, &*self.current()?)?;
        // Another thread may have closed it meanwhile.
        self.current().map(|_| self.replace(Some(new)))
    }

    fn _close(&self) {
        self.replace(None);
    }
}
