//! Runs the lookups of a batch concurrently, in bounded memory, and returns them in order.
//!
//! A lookup that runs ahead of the caller holds its record in the stored form, so a compressed value
//! takes no more memory than it took to fetch. It reserves that memory from the batch's budget first.
//! The lookup that the caller is waiting for needs no reservation, so the batch always makes progress.

use std::{
    collections::VecDeque,
    iter,
    pin::pin,
    sync::{Arc, Mutex, PoisonError},
};

use futures_util::{
    FutureExt,
    future::{self, Either},
};
use linprobe_file::{ValueList, Wanted};
use tokio::sync::{OwnedSemaphorePermit, Semaphore, watch};

use super::Lookups;
use crate::{
    Error,
    runtime::{Runtime, Task},
};

/// Lookups that are started for each allowed request, so that one slow reply idles no connection.
const STARTED_PER_REQUEST: usize = 3;

/// The bytes of long records that a batch may hold ahead of its caller.
const BUDGET: u32 = 32 << 20;

/// A record of up to this many bytes may come from the table or the cache without a reservation.
const SHORT_RECORD: usize = 1 << 16;

/// A lookup's claim on its batch's memory, which ends when the ticket is dropped.
pub(crate) struct Ticket {
    budget: Arc<Semaphore>,
    reserved: Mutex<Option<OwnedSemaphorePermit>>,
    /// Its sender is dropped when the caller starts to wait for this lookup.
    turn: watch::Receiver<()>,
}

impl Ticket {
    /// Waits until `bytes` are reserved, or until the caller is waiting for this lookup.
    pub(super) async fn reserve(&self, bytes: u64) {
        let mut turn = self.turn.clone();
        let room = async {
            match u32::try_from(bytes) {
                Ok(bytes @ ..=BUDGET) => self.budget.clone().acquire_many_owned(bytes).await.ok(),
                _ => future::pending().await,
            }
        };
        if let Either::Right((permit, _)) = future::select(pin!(turn.changed()), pin!(room)).await {
            *self.reserved.lock().unwrap_or_else(PoisonError::into_inner) = permit;
        }
    }

    fn has_room(&self) -> bool {
        self.turn.has_changed().is_err()
            || self.reserved.lock().unwrap_or_else(PoisonError::into_inner).is_some()
    }
}

/// Yields a task for each of `keys`, which come with the file to search. Each has been started some time before it is yielded.
pub(crate) fn in_order<'a>(
    runtime: &'a Runtime,
    keys: impl IntoIterator<Item = (&'a Arc<Lookups>, impl AsRef<[u8]>)>,
    wanted: Wanted,
    requests: usize,
) -> impl Iterator<Item = Task<Option<ValueList>>> {
    let budget = Arc::new(Semaphore::new(BUDGET as usize));
    let start = move |lookups: &Arc<Lookups>, key: &[u8]| match lookups.find_in_cache(key, wanted) {
        Some(found) if size(&found) <= SHORT_RECORD => (None, future::ok(found).boxed()),
        _ => {
            let (turn_giver, turn) = watch::channel(());
            let ticket = Ticket { budget: budget.clone(), reserved: Mutex::default(), turn };
            let task = runtime.spawn(find_ahead(lookups.clone(), key.to_vec(), wanted, ticket));
            (Some(turn_giver), task.map(|result| result.map(|(found, _ticket)| found)).boxed())
        }
    };
    let (mut unstarted, mut started) = (keys.into_iter().fuse(), VecDeque::new());
    iter::from_fn(move || {
        for (lookups, key) in
            unstarted.by_ref().take(STARTED_PER_REQUEST * requests - started.len())
        {
            started.push_back(start(lookups, key.as_ref()));
        }
        started.pop_front().map(|(_turn_giver, task)| task)
    })
}

async fn find_ahead(
    lookups: Arc<Lookups>,
    key: Vec<u8>,
    wanted: Wanted,
    ticket: Ticket,
) -> Result<(Option<ValueList>, Ticket), Error> {
    loop {
        let found = lookups.find(&key, wanted, Some(&ticket)).await?;
        let bytes = size(&found);
        if bytes <= SHORT_RECORD || ticket.has_room() {
            return Ok((found, ticket));
        }
        // It came from the cache, which can supply it again once there is room.
        drop(found);
        ticket.reserve(bytes as u64).await;
    }
}

fn size(found: &Option<ValueList>) -> usize {
    found.as_ref().map_or(0, ValueList::size)
}
