//! Progress reports and cancellation for long computations.

use std::{
    ops::ControlFlow,
    sync::{Mutex, OnceLock, PoisonError},
};

use crate::Error;

/// Receives the fraction of a computation that is done. An error cancels the computation.
pub(crate) type Report<'a> = dyn Fn(f64) -> Result<(), Error> + Send + Sync + 'a;

/// Turns a callback's request to stop into [`Error::Cancelled`].
pub(crate) fn proceed(flow: ControlFlow<()>) -> Result<(), Error> {
    flow.continue_value().ok_or(Error::Cancelled)
}

/// A value that is computed at most once. A failed or cancelled attempt leaves it unset.
#[derive(Debug)]
pub(crate) struct Cached<T> {
    value: OnceLock<T>,
    /// Makes other threads wait for the value instead of computing it too.
    computing: Mutex<()>,
}

impl<T> Cached<T> {
    pub fn get_or_try(&self, compute: impl FnOnce() -> Result<T, Error>) -> Result<&T, Error> {
        let _computing = self.computing.lock().unwrap_or_else(PoisonError::into_inner);
        match self.value.get() {
            Some(value) => Ok(value),
            None => compute().map(|value| self.value.get_or_init(|| value)),
        }
    }
}

impl<T> Default for Cached<T> {
    fn default() -> Self {
        Self { value: OnceLock::new(), computing: Mutex::new(()) }
    }
}

impl<T: Clone> Clone for Cached<T> {
    fn clone(&self) -> Self {
        Self { value: self.value.clone(), computing: Mutex::new(()) }
    }
}
