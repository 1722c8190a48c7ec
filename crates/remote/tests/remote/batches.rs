//! Concurrent lookups: how many requests they make, in what order, and how much they hold.

use std::{
    iter,
    sync::{Arc, Condvar, Mutex},
    thread,
    time::{Duration, Instant},
};

use linprobe_remote::{Options, RemoteFile};

use crate::{Pairs, file_of, pairs, server::Server};

const PATIENCE: Duration = Duration::from_secs(20);

/// Holds back the replies to lookups until they are let through.
#[derive(Clone, Default)]
struct Gate(Arc<(Mutex<usize>, Condvar)>);

impl Gate {
    fn server(&self, file: Vec<u8>) -> Server {
        let gate = self.clone();
        Server::start(move |request| {
            let (passed, signal) = &*gate.0;
            let is_held = |passed: &mut usize| *passed < request.number;
            drop(signal.wait_timeout_while(passed.lock().unwrap(), PATIENCE, is_held));
            request.range_of(&file)
        })
    }

    /// Answers the requests up to this number. Opening the file is request 0.
    fn pass(&self, number: usize) {
        *self.0.0.lock().unwrap() = number;
        self.0.1.notify_all();
    }
}

fn wait_for_requests(server: &Server, count: usize) {
    let start = Instant::now();
    while server.requests() < count {
        assert!(start.elapsed() < PATIENCE, "{} requests of {count}", server.requests());
        thread::sleep(Duration::from_millis(1));
    }
}

fn assert_batch_finds(file: &RemoteFile, pairs: &Pairs) {
    let values = file.get_batch(pairs.iter().map(|(key, _)| key)).map(Result::unwrap);
    assert!(values.eq(pairs.iter().map(|(_, value)| Some(value.clone()))));
}

#[test]
fn a_batch_keeps_its_requests_in_flight_over_reused_connections() {
    for (options, in_flight) in [(Options::new(), 32), (Options::new().requests(5), 5)] {
        let (pairs, gate) = (pairs(2000, |_| 900), Gate::default());
        let server = gate.server(file_of(&pairs));
        let file = options.open(&server.url("a.lp")).unwrap();
        thread::scope(|scope| {
            scope.spawn(|| assert_batch_finds(&file, &pairs));
            wait_for_requests(&server, 1 + in_flight);
            gate.pass(usize::MAX);
        });
        assert_eq!(server.log().most_at_once, in_flight);
        assert!(server.log().connections <= 2 * in_flight);
    }
}

#[test]
fn a_repeated_key_is_fetched_once() {
    for (length, requests) in [(20, 1), (100_000, 2)] {
        let pairs = pairs(50, |_| length);
        let server = Server::of(file_of(&pairs));
        let file = RemoteFile::open(&server.url("a.lp")).unwrap();
        let repeated = Pairs::from_iter(iter::repeat_n(pairs[7].clone(), 1000));
        assert_eq!(server.cost(|| assert_batch_finds(&file, &repeated)).0, requests);
        let (key, value) = &pairs[7];
        assert_eq!(server.cost(|| assert_eq!(file.get(key).unwrap().as_ref(), Some(value))).0, 0);
    }
}

#[test]
fn a_single_lookup_goes_ahead_of_a_batch() {
    let (pairs, gate) = (pairs(2000, |_| 900), Gate::default());
    let (bytes, last) = (file_of(&pairs), pairs.last().unwrap());
    let range_of_last = {
        let server = Server::of(bytes.clone());
        RemoteFile::open(&server.url("a.lp")).unwrap().get(&last.0).unwrap();
        server.log().requests[1].range()
    };
    let server = gate.server(bytes);
    let file = Options::new().requests(4).open(&server.url("a.lp")).unwrap();
    gate.pass(1);
    file.get(&pairs[0].0).unwrap();
    thread::scope(|scope| {
        scope.spawn(|| assert_batch_finds(&file, &pairs[..100].to_vec()));
        wait_for_requests(&server, 6);
        // Polling it once starts it, behind several lookups of the batch.
        let mut single = Box::pin(file.get_async(&last.0));
        assert!(futures_util::FutureExt::now_or_never(&mut single).is_none());
        // This needs no request, and runs after the single lookup has joined the queue.
        file.get_all(&pairs[0].0).unwrap();
        gate.pass(2);
        wait_for_requests(&server, 7);
        let range = server.log().requests[6].range();
        gate.pass(usize::MAX);
        assert_eq!(range, range_of_last);
        assert_eq!(pollster::block_on(single).unwrap().as_ref(), Some(&last.1));
    });
}

#[test]
fn a_batch_holds_few_long_values_ahead_of_its_caller() {
    const LENGTH: usize = 6 << 20;
    let pairs = pairs(12, |_| LENGTH);
    let server = Server::of(file_of(&pairs));
    let file = RemoteFile::open(&server.url("a.lp")).unwrap();
    let values = file.get_batch(pairs.iter().map(|(key, _)| key));
    for (taken, (value, (_, expected))) in values.zip(&pairs).enumerate() {
        assert!(value.unwrap().as_ref() == Some(expected));
        // 32 MiB have room for five.
        assert!(server.log().bytes / LENGTH <= taken + 1 + 5, "{taken}: {}", server.log().bytes);
    }
}
