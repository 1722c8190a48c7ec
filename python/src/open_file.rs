//! One open version of a hash file. Lookups that may wait run without the GIL.

use std::{io, process, sync::Arc};

use linprobe_file::{Error, Reader};
use linprobe_reports::Failure;
use linprobe_store::{HashFile, PathOrUrl};
use pyo3::{prelude::*, types::PyBytes};

use crate::{
    bytes::Strings,
    errors::raised,
    work::{self, Stop},
};

pub struct OpenFile {
    pub file: HashFile,
    pub mapped: Option<Reader>,
    /// The process that opened it.
    process: u32,
}

impl OpenFile {
    /// Calls `open`, and also maps the file if `mapped_path` is given.
    pub fn new(
        py: Python<'_>,
        open: impl Fn() -> Result<HashFile, Failure> + Send + 'static,
        mapped_path: Option<PathOrUrl>,
    ) -> PyResult<Self> {
        work::ask(py, move |_| {
            loop {
                let file = open()?;
                let mapped = mapped_path.as_ref().map(map).transpose()?;
                // The file may have been replaced in between.
                if mapped.as_ref().is_none_or(|it| it.layout() == file.layout()) {
                    return Ok(Self { file, mapped, process: process::id() });
                }
            }
        })
    }

    fn is_local(&self) -> bool {
        self.file.location.path().is_some()
    }

    /// Whether this is a forked child, which lacks the thread on which requests run.
    #[inline]
    pub fn is_stranded(&self) -> bool {
        !self.is_local() && self.process != process::id()
    }

    pub fn raised(&self, error: &Error) -> PyErr {
        raised(self.file.location.unreadable(error))
    }

    #[inline]
    pub fn get<'py>(
        self: Arc<Self>,
        py: Python<'py>,
        key: &[u8],
    ) -> PyResult<Option<Bound<'py, PyBytes>>> {
        // Releasing the GIL would take longer than a lookup in memory.
        let value = match &self.mapped {
            Some(reader) => reader.get(key),
            None => match self.file.get_if_cached(key) {
                Some(value) => Ok(value),
                None if self.is_local() => py.detach(|| self.file.get(key)),
                None => return self.clone().get_remotely(py, key.to_vec()),
            },
        };
        Ok(value.map_err(|error| self.raised(&error))?.map(|value| PyBytes::new(py, &value)))
    }

    fn get_remotely(
        self: Arc<Self>,
        py: Python<'_>,
        key: Vec<u8>,
    ) -> PyResult<Option<Bound<'_, PyBytes>>> {
        let value = work::ask(py, move |_| match self.file.get(&key) {
            Ok(value) => Ok(value.map(Vec::from)),
            Err(error) => Err(self.file.location.unreadable(&error)),
        })?;
        Ok(value.map(|value| PyBytes::new(py, &value)))
    }

    /// Returns the values of all `keys`, and how many values each key has.
    pub fn look_up(
        self: Arc<Self>,
        py: Python<'_>,
        keys: Strings,
        wants_all: bool,
    ) -> PyResult<(Strings, Vec<usize>)> {
        let is_brief = self.is_local() && keys.len() == 1;
        let run = move |stop: Option<&Stop>| {
            let (mut values, mut counts) = (Strings::default(), Vec::with_capacity(keys.len()));
            let looked_up = self.file.look_up(keys.iter(), wants_all, |_, mut found| {
                stop.map_or(Ok(()), Stop::check).map_err(|_| io::Error::other("cancelled"))?;
                let before = values.len();
                found.for_each(|value| {
                    values.push(value);
                    Ok(())
                })?;
                counts.push(values.len() - before);
                Ok(())
            });
            looked_up.map(|()| (values, counts)).map_err(|it| self.file.location.unreadable(&it))
        };
        match is_brief {
            true => py.detach(|| run(None)).map_err(raised),
            false => work::ask(py, move |caller| run(Some(&caller.stop))),
        }
    }
}

fn map(location: &PathOrUrl) -> Result<Reader, Failure> {
    let path =
        location.path().ok_or_else(|| location.refusal("is a URL, which cannot be mapped"))?;
    map_path(path).map_err(|error| location.unreadable(&error))
}

/// Only for a caller who has passed `mmap=True`.
#[allow(unsafe_code)]
pub fn map_path(path: &std::path::Path) -> Result<Reader, Error> {
    // SAFETY: that caller accepts this contract, which `HashFile` and `Dataset` document.
    unsafe { Reader::map(path) }
}
