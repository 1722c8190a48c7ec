//! Shares one request among the lookups that need the same bytes, and lets single lookups go first.

use std::{
    collections::HashMap,
    ops::Range,
    sync::{Arc, Mutex, Once, PoisonError},
};

use bytes::Bytes;
use futures_util::{
    FutureExt,
    future::{BoxFuture, Shared, WeakShared},
};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::{Error, pinned::Pinned};

/// With a lower limit on requests, keeping one free would slow a batch noticeably.
const FEWEST_TO_SPARE_ONE: usize = 8;

type Fetch = BoxFuture<'static, Result<Bytes, Arc<Error>>>;

/// Lookups share a request if they need the same bytes and wait in the same queue.
type Request = (Range<u64>, Queue);

/// A single lookup never joins a batch's request, which may be far back in its queue.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Queue {
    Single,
    Batch,
}

/// Limits the requests of batches, for one file or for all the files of a folder.
pub(crate) struct Gate {
    /// Batches queue here, so that only single lookups ever queue at the limit on all requests.
    batch_requests: Arc<Semaphore>,
    /// Runs when batches give up one request for good. It is `None` if they cannot spare one.
    sparing: Option<Once>,
}

impl Gate {
    pub fn new(requests: usize) -> Arc<Self> {
        let sparing = (requests >= FEWEST_TO_SPARE_ONE).then(Once::new);
        Self { batch_requests: Semaphore::new(requests).into(), sparing }.into()
    }
}

pub(super) struct Fetches {
    pinned: Arc<Pinned>,
    gate: Arc<Gate>,
    /// The references are weak, so that a request is cancelled when no lookup waits for it.
    in_flight: Mutex<HashMap<Request, WeakShared<Fetch>>>,
}

impl Fetches {
    pub fn new(pinned: Arc<Pinned>, gate: Arc<Gate>) -> Self {
        Self { pinned, gate, in_flight: Mutex::default() }
    }

    pub async fn read(&self, range: Range<u64>, queue: Queue) -> Result<Bytes, Error> {
        if queue == Queue::Single && self.gate.batch_requests.available_permits() == 0 {
            self.keep_one_request_free();
        }
        self.join_or_start(range, queue).await.map_err(|error| error.duplicate())
    }

    /// This lookup takes the next request that ends. Later ones then need not wait at all.
    fn keep_one_request_free(&self) {
        let Some(sparing) = &self.gate.sparing else { return };
        sparing.call_once(|| {
            let permit = self.gate.batch_requests.clone().acquire_owned();
            tokio::spawn(permit.map(|permit| permit.map(OwnedSemaphorePermit::forget)));
        });
    }

    fn join_or_start(&self, range: Range<u64>, queue: Queue) -> Shared<Fetch> {
        let mut in_flight = self.in_flight.lock().unwrap_or_else(PoisonError::into_inner);
        let id = (range.clone(), queue);
        // A request that has failed must not fail a lookup that starts afterwards.
        let has_failed = |fetch: &Shared<Fetch>| matches!(fetch.peek(), Some(Err(_)));
        let running = in_flight.get(&id).and_then(WeakShared::upgrade);
        if let Some(fetch) = running.filter(|fetch| !has_failed(fetch)) {
            return fetch;
        }
        // Finished requests are removed just before the map would grow.
        if in_flight.len() == in_flight.capacity() {
            in_flight.retain(|_, fetch| fetch.upgrade().is_some());
        }
        let pinned = self.pinned.clone();
        let gate = (queue == Queue::Batch).then(|| self.gate.batch_requests.clone());
        let fetch = async move {
            let _permit = match &gate {
                Some(gate) => Some(gate.acquire().await),
                None => None,
            };
            pinned.read(range).await.map_err(Arc::new)
        };
        let fetch = fetch.boxed().shared();
        in_flight.extend(fetch.downgrade().map(|weak| (id, weak)));
        fetch
    }
}
