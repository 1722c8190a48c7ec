//! A thread that runs one file's requests, so that callers may use any async runtime, or none.

use std::{future, process, thread};

use futures_util::{FutureExt, future::BoxFuture};
use tokio::{runtime::Handle, sync::oneshot};

use crate::Error;

/// Work that has been started. Dropping it cancels the work.
pub(crate) type Task<T> = BoxFuture<'static, Result<T, Error>>;

pub(crate) use pollster::block_on as wait;

pub(crate) struct Runtime {
    handle: Handle,
    /// The thread ends when this is dropped.
    stop: Option<oneshot::Sender<()>>,
    process: u32,
}

impl Runtime {
    pub fn start() -> Result<Self, Error> {
        let (stop, stopped) = oneshot::channel();
        let (started, handle) = std::sync::mpsc::channel();
        // The runtime lives on its own thread, since dropping it inside the caller's runtime would panic.
        let run = move || match tokio::runtime::Builder::new_current_thread().enable_all().build() {
            Ok(runtime) => {
                drop(started.send(Ok(runtime.handle().clone())));
                drop(runtime.block_on(stopped));
            }
            Err(error) => drop(started.send(Err(error))),
        };
        thread::Builder::new().name("linprobe-remote".into()).spawn(run)?;
        let handle = handle.recv().map_err(Error::transfer)??;
        Ok(Self { handle, stop: Some(stop), process: process::id() })
    }

    /// Keeps `shared` alive until the thread ends, so that a forked child never closes the parent's
    /// connections.
    pub fn keep(&self, shared: impl Send + 'static) {
        self.handle.spawn(async move {
            let _kept = shared;
            future::pending::<()>().await;
        });
    }

    pub fn spawn<T: Send + 'static>(
        &self,
        work: impl Future<Output = Result<T, Error>> + Send + 'static,
    ) -> Task<T> {
        if self.is_forked() {
            let cause = "the file was opened before this process was forked; open it again";
            return future::ready(Err(Error::invalid(cause))).boxed();
        }
        let (work, result) = work.remote_handle();
        self.handle.spawn(work);
        result.boxed()
    }

    /// A child has no copy of the thread.
    fn is_forked(&self) -> bool {
        self.process != process::id()
    }
}

impl Drop for Runtime {
    fn drop(&mut self) {
        if self.is_forked() {
            // Waking the thread takes a lock, which it may have held at the fork.
            std::mem::forget(self.stop.take());
        }
    }
}
