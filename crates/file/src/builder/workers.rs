//! Runs jobs on other threads and returns their results in the order of the jobs.

use std::{
    io::{self, ErrorKind},
    sync::mpsc::{self, Receiver, Sender},
    thread::{self, Scope},
};

/// A thread usually fails to start because there is no memory for its stack.
pub(super) fn spawn_failure(cause: io::Error) -> io::Error {
    io::Error::new(ErrorKind::OutOfMemory, format!("a thread could not be started: {cause}"))
}

/// A job is a set of buffers that a worker fills and sends back, so that they can be used again.
pub(super) struct Workers<Job> {
    /// Jobs go to the threads in turn, which keeps the results in order.
    threads: Vec<(Sender<Job>, Receiver<io::Result<Job>>)>,
    sent: usize,
    received: usize,
}

impl<Job: Send> Workers<Job> {
    /// Starts one thread for each of `works`. The threads end when this is dropped.
    pub fn start<'scope>(
        scope: &'scope Scope<'scope, '_>,
        works: impl IntoIterator<Item: FnMut(&mut Job) -> io::Result<()> + Send + 'scope>,
    ) -> io::Result<Self>
    where
        Job: 'scope,
    {
        let mut threads = Vec::new();
        for mut work in works {
            let ((job_sender, jobs), (result_sender, results)) = (mpsc::channel(), mpsc::channel());
            let serve = move || {
                jobs.into_iter()
                    .all(|mut job| result_sender.send(work(&mut job).map(|()| job)).is_ok())
            };
            thread::Builder::new().spawn_scoped(scope, serve).map_err(spawn_failure)?;
            threads.push((job_sender, results));
        }
        Ok(Self { threads, sent: 0, received: 0 })
    }

    pub fn in_flight(&self) -> usize {
        self.sent - self.received
    }

    /// If the thread has died, [`receive`](Self::receive) reports it.
    pub fn send(&mut self, job: Job) {
        drop(self.threads[self.sent % self.threads.len()].0.send(job));
        self.sent += 1;
    }

    /// Waits for the oldest job. Returns `None` if there is none.
    pub fn receive(&mut self) -> io::Result<Option<Job>> {
        if self.in_flight() == 0 {
            return Ok(None);
        }
        let result = self.threads[self.received % self.threads.len()].1.recv();
        self.received += 1;
        result.map_err(io::Error::other)?.map(Some)
    }
}
