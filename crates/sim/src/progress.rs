//! Cancelling long work from a callback.

use std::ops::ControlFlow;

use crate::Error;

/// The number of keys handled between two calls of a progress callback.
pub(crate) const PROGRESS_KEYS: u64 = 1 << 16;

/// Turns a callback's request to stop into an error.
pub(crate) fn proceed(flow: ControlFlow<()>) -> Result<(), Error> {
    flow.continue_value().ok_or(Error::Model(linprobe_model::Error::Cancelled))
}
