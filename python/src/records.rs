//! Iterates over a hash file. Another thread reads ahead, so waiting releases the GIL and notices Ctrl-C.

use std::{
    mem, process,
    sync::{
        Mutex, PoisonError,
        mpsc::{self, Receiver, RecvTimeoutError, SyncSender},
    },
    thread,
};

use linprobe_reports::Failure;
use linprobe_store::{PathOrUrl, Walker};
use pyo3::{exceptions::PyRuntimeError, prelude::*, types::PyBytes};

use crate::{bytes::Strings, errors::raised, work::SIGNAL_INTERVAL};

/// Keys and values alternate.
type Batch = Result<Strings, Failure>;

type Pair<'py> = (Bound<'py, PyBytes>, Bound<'py, PyBytes>);

#[pyclass(frozen, module = "linprobe._native")]
pub struct Records {
    batches: Mutex<Receiver<Batch>>,
    process: u32,
}

impl Records {
    pub fn new(file: Walker, location: PathOrUrl) -> PyResult<Self> {
        let (sender, batches) = mpsc::sync_channel(1);
        thread::Builder::new().spawn(move || send_all(&file, &location, &sender))?;
        Ok(Self { batches: batches.into(), process: process::id() })
    }
}

/// Sends each key once, with its first value. It stops early if the receiver is dropped.
fn send_all(file: &Walker, location: &PathOrUrl, sender: &SyncSender<Batch>) -> Option<()> {
    // The first batches are small, so that a caller who wants one record does not wait for many.
    let (mut batch, mut most, mut last_key) = (Strings::default(), 64, None);
    for record in file {
        let (key, value) = match record {
            Ok(record) => record,
            Err(error) => {
                sender.send(Ok(batch)).ok()?;
                return sender.send(Err(location.unreadable(&error))).ok();
            }
        };
        if last_key.as_ref() != Some(&key) {
            batch.push(&key);
            batch.push(&value);
            last_key = Some(key);
        }
        if batch.len() >= most || batch.is_full() {
            sender.send(Ok(mem::take(&mut batch))).ok()?;
            most = (2 * most).min(1 << 13);
        }
    }
    sender.send(Ok(batch)).ok()
}

#[pymethods]
impl Records {
    /// Some more pairs, or `None` at the end.
    fn next_batch<'py>(&self, py: Python<'py>) -> PyResult<Option<Vec<Pair<'py>>>> {
        if self.process != process::id() {
            return Err(PyRuntimeError::new_err("an iteration cannot go on in a forked process"));
        }
        let batches = || self.batches.lock().unwrap_or_else(PoisonError::into_inner);
        let batch = loop {
            match py.detach(|| batches().recv_timeout(SIGNAL_INTERVAL)) {
                Ok(batch) => break batch.map_err(raised)?,
                Err(RecvTimeoutError::Timeout) => py.check_signals()?,
                Err(RecvTimeoutError::Disconnected) => return Ok(None),
            }
        };
        let pairs =
            batch.pairs().map(|(key, value)| (PyBytes::new(py, key), PyBytes::new(py, value)));
        Ok(Some(pairs.collect()))
    }
}
