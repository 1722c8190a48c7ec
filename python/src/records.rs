//! Going through a hash file. Another thread reads ahead, so a wait needs no GIL and heeds Ctrl-C.

use std::{
    mem, process,
    sync::{
        Mutex, PoisonError,
        mpsc::{self, Receiver, RecvTimeoutError, SyncSender},
    },
    thread,
};

use linprobe_reports::Failure;
use linprobe_store::{Place, Walker};
use pyo3::{exceptions::PyRuntimeError, prelude::*, types::PyBytes};

use crate::{bytes::Strings, errors::raised, work::SIGNAL_INTERVAL};

/// Keys and values by turns.
type Batch = Result<Strings, Failure>;

type Pair<'py> = (Bound<'py, PyBytes>, Bound<'py, PyBytes>);

#[pyclass(frozen, module = "linprobe._native")]
pub struct Records {
    batches: Mutex<Receiver<Batch>>,
    process: u32,
}

impl Records {
    pub fn new(file: Walker, place: Place) -> PyResult<Self> {
        let (sender, batches) = mpsc::sync_channel(1);
        thread::Builder::new().spawn(move || send_all(&file, &place, &sender))?;
        Ok(Self { batches: batches.into(), process: process::id() })
    }
}

/// Each key goes once, with its first value. It ends early once nobody listens.
fn send_all(file: &Walker, place: &Place, sender: &SyncSender<Batch>) -> Option<()> {
    // Whoever wants only the first record should not wait for many.
    let (mut batch, mut most, mut last_key) = (Strings::default(), 64, None);
    for record in file {
        let (key, value) = match record {
            Ok(record) => record,
            Err(error) => {
                sender.send(Ok(batch)).ok()?;
                return sender.send(Err(place.unreadable(&error))).ok();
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
