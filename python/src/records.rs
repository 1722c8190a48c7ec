//! Iterates over a hash file or a data set. Another thread reads ahead, so waiting releases the GIL and notices Ctrl-C.

use std::{
    mem, process,
    sync::{
        Arc, Mutex, PoisonError,
        mpsc::{self, Receiver, RecvTimeoutError, SyncSender},
    },
    thread,
};

use linprobe_reports::{Cancelled, Failure};
use pyo3::{exceptions::PyRuntimeError, prelude::*, types::PyBytes};

use crate::{bytes::Strings, errors::raised, rows::Rows, work::SIGNAL_INTERVAL};

/// Keys and values alternate.
type Batch = Result<Strings, Failure>;

type Pair<'py> = (Bound<'py, PyAny>, Bound<'py, PyAny>);

/// Takes a key and a value, and fails once nobody wants any more.
type Take<'a> = &'a mut dyn FnMut(&[u8], &[u8]) -> Result<(), Failure>;

#[pyclass(frozen, module = "linprobe._native")]
pub struct Records {
    batches: Mutex<Receiver<Batch>>,
    /// For typed rows.
    rows: Option<Arc<Rows>>,
    process: u32,
}

impl Records {
    pub fn new(
        rows: Option<Arc<Rows>>,
        read: impl FnOnce(Take) -> Result<(), Failure> + Send + 'static,
    ) -> PyResult<Self> {
        let (sender, batches) = mpsc::sync_channel(1);
        thread::Builder::new().spawn(move || send_all(read, &sender))?;
        Ok(Self { batches: batches.into(), rows, process: process::id() })
    }
}

fn send_all(
    read: impl FnOnce(Take) -> Result<(), Failure>,
    sender: &SyncSender<Batch>,
) -> Option<()> {
    // The first batches are small, so that a caller who wants one record does not wait for many.
    let (mut batch, mut most) = (Strings::default(), 64);
    let result = read(&mut |key, value| {
        batch.push(key);
        batch.push(value);
        if batch.len() >= most || batch.is_full() {
            sender.send(Ok(mem::take(&mut batch))).map_err(|_| Cancelled)?;
            most = (2 * most).min(1 << 13);
        }
        Ok(())
    });
    sender.send(Ok(batch)).ok()?;
    sender.send(Err(result.err()?)).ok()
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
        let pair = |(key, value)| match &self.rows {
            Some(rows) => Ok((rows.key(py, key)?, rows.row(py, value)?)),
            None => Ok((PyBytes::new(py, key).into_any(), PyBytes::new(py, value).into_any())),
        };
        batch.pairs().map(pair).collect::<PyResult<_>>().map(Some)
    }
}
