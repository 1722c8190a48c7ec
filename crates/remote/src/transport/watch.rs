//! A timeout that restarts whenever a transfer makes progress, so that a long transfer can finish
//! and a stalled one cannot hang.

use std::{
    convert::Infallible,
    pin::{Pin, pin},
    sync::{Arc, Mutex, PoisonError},
    task::{Context, Poll},
    time::Duration,
};

use bytes::Bytes;
use http_body_util::BodyExt;
use hyper::body::{Body, Frame, Incoming, SizeHint};
use tokio::time::{Instant, timeout_at};

use super::fault::{Fault, Outlook};
use crate::Error;

/// This many bytes count as progress. Otherwise a reply that trickles in would never time out.
pub(super) const STEP: usize = 16 << 10;

#[derive(Clone)]
pub(super) struct Watch {
    timeout: Duration,
    deadline: Arc<Mutex<Instant>>,
}

impl Watch {
    pub fn new(timeout: Duration) -> Self {
        Self { timeout, deadline: Arc::new(Mutex::new(Instant::now() + timeout)) }
    }

    fn note_progress(&self) {
        *self.deadline.lock().unwrap_or_else(PoisonError::into_inner) =
            Instant::now() + self.timeout;
    }

    fn deadline(&self) -> Instant {
        *self.deadline.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub async fn over<T, E: Into<Fault>>(
        &self,
        work: impl Future<Output = Result<T, E>>,
    ) -> Result<T, Fault> {
        let mut work = pin!(work);
        loop {
            if let Ok(result) = timeout_at(self.deadline(), &mut work).await {
                return result.map_err(Into::into);
            }
            if self.deadline() <= Instant::now() {
                let cause = format!("timed out: the server stalled for {:?}", self.timeout);
                return Err(Fault { error: Error::transfer(cause), outlook: Outlook::Stalled });
            }
        }
    }

    /// Reads a body, stopping once it has more than `most` bytes. Every `step` bytes are progress.
    pub async fn read(&self, body: &mut Incoming, most: u64, step: usize) -> Result<Bytes, Fault> {
        let (mut bytes, mut noted) = (Vec::new(), 0);
        self.note_progress();
        while bytes.len() as u64 <= most
            && let Some(frame) = self.over(async { body.frame().await.transpose() }).await?
        {
            let chunk = frame.into_data().unwrap_or_default();
            if bytes.capacity() - bytes.len() < chunk.len() {
                // A file may claim a record of any length, so memory is reserved as bytes arrive.
                let left = most - bytes.len() as u64;
                let more = left.min(bytes.len().max(4 << 20) as u64) as usize;
                bytes.try_reserve_exact(more.max(chunk.len())).map_err(|cause| {
                    Fault::last(format!("cannot hold a reply of {most} bytes: {cause}"))
                })?;
            }
            bytes.extend_from_slice(&chunk);
            if bytes.len() - noted >= step {
                self.note_progress();
                noted = bytes.len();
            }
        }
        Ok(bytes.into())
    }

    /// Makes a request body that reports progress as it is sent.
    pub fn body(&self, unsent: Bytes) -> WatchedBody {
        WatchedBody { watch: self.clone(), unsent }
    }
}

pub(super) struct WatchedBody {
    watch: Watch,
    unsent: Bytes,
}

impl Body for WatchedBody {
    type Data = Bytes;
    type Error = Infallible;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        _: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, Infallible>>> {
        self.watch.note_progress();
        let length = self.unsent.len().min(STEP);
        Poll::Ready((length > 0).then(|| Ok(Frame::data(self.unsent.split_to(length)))))
    }

    fn is_end_stream(&self) -> bool {
        self.unsent.is_empty()
    }

    fn size_hint(&self) -> SizeHint {
        SizeHint::with_exact(self.unsent.len() as u64)
    }
}
