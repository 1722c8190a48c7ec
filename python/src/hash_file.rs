//! Lookups in a hash file.

use std::{
    borrow::Cow,
    ffi::OsString,
    mem, process,
    sync::{Arc, Mutex, PoisonError},
};

use linprobe_file::{Error, Reader};
use linprobe_reports::{Failure, flags};
use linprobe_store::{HashFile, Network, Place};
use pyo3::{
    exceptions::{PyKeyError, PyValueError},
    prelude::*,
    types::{PyBytes, PyList},
};

use crate::{
    bytes::{self, Strings},
    errors::raised,
    records::Records,
    work::{self, Stop},
};

/// The keys of a mapped file that are looked up together.
const KEYS_AT_ONCE: usize = 1024;

struct Open {
    file: HashFile,
    mapped: Option<Reader>,
    network: Network,
    /// The one that opened it.
    process: u32,
}

/// What `linprobe.HashFile` extends. The lock is taken only under the GIL, so no fork finds it held.
#[pyclass(frozen, subclass, mapping, module = "linprobe._native")]
pub struct File(Mutex<Option<Arc<Open>>>);

impl Open {
    fn new(py: Python<'_>, place: Place, network: Network, is_mapped: bool) -> PyResult<Self> {
        work::ask(py, move |_| {
            loop {
                let file = HashFile::open(&place, &network)?;
                let mapped = is_mapped.then(|| map(&place)).transpose()?;
                // The file may have been replaced in between.
                if mapped.as_ref().is_none_or(|it| it.layout() == file.layout()) {
                    return Ok(Self { file, mapped, network, process: process::id() });
                }
            }
        })
    }

    /// A child has none of the threads on which its parent's requests run.
    fn is_stranded(&self) -> bool {
        self.file.place.path().is_none() && self.process != process::id()
    }

    fn raised(&self, error: &Error) -> PyErr {
        raised(self.file.place.unreadable(error))
    }

    /// The values of all `keys`, and how many each has.
    fn look_up(
        self: Arc<Self>,
        py: Python<'_>,
        keys: Strings,
        wants_all: bool,
    ) -> PyResult<(Strings, Vec<usize>)> {
        let is_brief = self.file.place.path().is_some() && keys.len() == 1;
        let run = move |stop: Option<&Stop>| {
            let (mut found, mut counts) = (Strings::default(), Vec::with_capacity(keys.len()));
            let looked_up = self.file.look_up(keys.iter(), wants_all, |_, values| {
                stop.map_or(Ok(()), Stop::check).map_err(|_| std::io::Error::other("cancelled"))?;
                values.iter().for_each(|value| found.push(value));
                counts.push(values.len());
                Ok(())
            });
            looked_up.map(|()| (found, counts)).map_err(|error| self.file.place.unreadable(&error))
        };
        match is_brief {
            true => py.detach(|| run(None)).map_err(raised),
            false => work::ask(py, move |caller| run(Some(&caller.stop))),
        }
    }
}

#[allow(unsafe_code)]
fn map(place: &Place) -> Result<Reader, Failure> {
    let path = place.path().ok_or_else(|| place.refusal("is a URL, which cannot be mapped"))?;
    // SAFETY: whoever gives `mmap=True` takes on this contract, which `HashFile` documents.
    unsafe { Reader::map(path) }.map_err(|error| place.unreadable(&error))
}

impl File {
    fn replace(&self, open: Option<Arc<Open>>) {
        let old = mem::replace(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner), open);
        // Dropping it could wait for a lock that a thread of the parent held at the fork.
        mem::forget(old.filter(|old| old.is_stranded()));
    }

    #[inline]
    fn open(&self, py: Python<'_>) -> PyResult<Arc<Open>> {
        let open = self.0.lock().unwrap_or_else(PoisonError::into_inner).clone();
        let open = open.ok_or_else(|| PyValueError::new_err("the hash file is closed"))?;
        if open.is_stranded() { self.reconnect(py, &open) } else { Ok(open) }
    }

    #[cold]
    fn reconnect(&self, py: Python<'_>, old: &Open) -> PyResult<Arc<Open>> {
        let new = Arc::new(Open::new(py, old.file.place.clone(), old.network.clone(), false)?);
        if new.file.layout() != old.file.layout() {
            return Err(old.raised(&Error::Io(linprobe_remote::Error::Replaced.into())));
        }
        self.replace(Some(new.clone()));
        Ok(new)
    }

    #[inline]
    fn find<'py>(&self, key: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyBytes>>> {
        let (py, key) = (key.py(), bytes::of(key, || "a key".to_owned())?);
        let open = self.open(py)?;
        if let Some(reader) = &open.mapped {
            let value = reader.get(&key).map_err(|error| open.raised(&error))?;
            return Ok(value.map(|value| PyBytes::new(py, &value)));
        }
        let (values, _) = open.look_up(py, Strings::of(&key), false)?;
        Ok(values.iter().next().map(|value| PyBytes::new(py, value)))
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
    fn new(py: Python<'_>, place: OsString, flags: Vec<String>, is_mapped: bool) -> PyResult<Self> {
        let network = flags::parse(flags).map_err(raised)?;
        Ok(Self(Mutex::new(Some(Open::new(py, place.into(), network, is_mapped)?.into()))))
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

    /// The value of `key`, or its first if it has several, or else `default`.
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
        let mut keys = bytes::each(keys, "keys", "an iterable of keys")?.enumerate().peekable();
        let (mut found, mut batch) = (Vec::new(), Strings::default());
        let most = if open.mapped.is_some() { KEYS_AT_ONCE } else { 16 * KEYS_AT_ONCE };
        while keys.peek().is_some() {
            for (index, key) in keys.by_ref().take(most) {
                bytes::copy_key(index, &key?, &mut batch)?;
            }
            if let Some(reader) = &open.mapped {
                for value in reader.get_batch(batch.iter()) {
                    let value: Option<Cow<[u8]>> = value.map_err(|error| open.raised(&error))?;
                    found.push(value.map(|value| PyBytes::new(py, &value)));
                }
                batch.clear();
            } else {
                let (values, counts) = open.clone().look_up(py, mem::take(&mut batch), false)?;
                let mut values = values.iter().map(|value| PyBytes::new(py, value));
                found.extend(counts.iter().map(|&count| values.by_ref().take(count).next()));
            }
            if keys.peek().is_some() {
                work::let_others_run(py)?;
            }
        }
        PyList::new(py, found)
    }

    fn _records(&self, py: Python<'_>) -> PyResult<Records> {
        let open = self.open(py)?;
        Records::new(open.file.walker().map_err(raised)?, open.file.place.clone())
    }

    fn _name(&self, py: Python<'_>) -> PyResult<String> {
        Ok(self.open(py)?.file.place.to_string())
    }

    fn _close(&self) {
        self.replace(None);
    }
}
