//! Tells a request that has stalled from one that is only long.

use std::{
    pin::{Pin, pin},
    sync::{Arc, Mutex, PoisonError},
    task::{Context, Poll, ready},
    time::Duration,
};

use bytes::Bytes;
use http_body::{Body, Frame, SizeHint};
use object_store::client::{HttpError, HttpRequestBody};
use tokio::time::{Instant, timeout_at};

use super::fault::{Fault, Outlook};
use crate::Error;

/// The bytes that count as progress. A reply that drips would otherwise never time out.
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

    pub fn note_progress(&self) {
        *self.deadline.lock().unwrap_or_else(PoisonError::into_inner) =
            Instant::now() + self.timeout;
    }

    fn deadline(&self) -> Instant {
        *self.deadline.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub async fn over<T>(
        &self,
        work: impl Future<Output = reqwest::Result<T>>,
    ) -> Result<T, Fault> {
        let mut work = pin!(work);
        loop {
            if let Ok(result) = timeout_at(self.deadline(), &mut work).await {
                return Ok(result?);
            }
            if self.deadline() <= Instant::now() {
                let cause = format!("timed out: the server stalled for {:?}", self.timeout);
                return Err(Fault { error: Error::transfer(cause), outlook: Outlook::Stalled });
            }
        }
    }

    /// One whose sending counts as progress.
    pub fn body(&self, rest: HttpRequestBody) -> reqwest::Body {
        reqwest::Body::wrap(Watched { watch: self.clone(), next: Bytes::new(), rest })
    }
}

struct Watched {
    watch: Watch,
    next: Bytes,
    rest: HttpRequestBody,
}

impl Body for Watched {
    type Data = Bytes;
    type Error = HttpError;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, HttpError>>> {
        self.watch.note_progress();
        while self.next.is_empty() {
            match ready!(Pin::new(&mut self.rest).poll_frame(context)) {
                Some(Ok(frame)) => self.next = frame.into_data().unwrap_or_default(),
                end => return Poll::Ready(end),
            }
        }
        let length = self.next.len().min(STEP);
        Poll::Ready(Some(Ok(Frame::data(self.next.split_to(length)))))
    }

    fn size_hint(&self) -> SizeHint {
        SizeHint::with_exact(self.next.len() as u64 + self.rest.size_hint().lower())
    }
}
