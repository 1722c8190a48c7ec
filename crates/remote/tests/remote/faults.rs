//! Whatever the network does, the outcome is an error or the right answer.

use std::time::Duration;

use linprobe_file::Reader;
use linprobe_remote::{Error, Options, RemoteFile};

use crate::{
    bucket_on, file_of, pairs, refusal,
    server::{Manner, Reply, Server},
};

/// What is done to a reply, and what the error then says.
type Case = (fn(Reply) -> Reply, &'static str);

const PASSING: [Case; 9] = [
    (|_| Reply::new(429, "").with("Retry-After", 0), "429"),
    (|_| Reply::new(500, ""), "500"),
    (|_| Reply::new(502, "<html>"), "502"),
    (|_| Reply::new(503, "<Error><Code>SlowDown</Code></Error>"), "SlowDown"),
    (|_| Reply::new(400, "<Error><Code>RequestTimeout</Code></Error>"), "RequestTimeout"),
    (|_| Reply::new(200, "<Error><Code>ServiceUnavailable</Code></Error>"), "ServiceUnavailable"),
    (|_| Reply::new(409, "<Error><Code>OperationAborted</Code></Error>"), "OperationAborted"),
    (|reply| reply.sent(Manner::Reset), "broke off"),
    (|reply| reply.sent(Manner::CutShort), "broke off"),
];

/// One that does `fault` to each reply whose number `is_faulty`.
fn faulty(
    is_faulty: fn(usize) -> bool,
    fault: impl Fn(Reply) -> Reply + Send + Sync + 'static,
) -> Server {
    let file = file_of(&pairs(100, |_| 50));
    Server::start(move |request| {
        let reply = request.range_of(&file);
        if is_faulty(request.number) { fault(reply) } else { reply }
    })
}

#[test]
fn a_fault_that_passes_is_retried() {
    let (key, value) = pairs(1, |_| 50).remove(0);
    for (fault, name) in PASSING {
        for is_s3 in [false, true] {
            let server = faulty(|number| number % 3 != 2, fault);
            let url = if is_s3 { "s3://bucket/a.lp".into() } else { server.url("a.lp") };
            let file = bucket_on(&server).open(&url).unwrap();
            assert_eq!(file.get(&key).unwrap().as_ref(), Some(&value), "{name}");
            assert_eq!(server.requests(), 6, "{name}");
        }
    }
}

#[test]
fn retries_are_bounded() {
    for (fault, words) in PASSING {
        let server = faulty(|_| true, fault);
        let error = refusal(Options::new().retries(2).open(&server.url("a.lp")), words);
        assert!(error.to_string().ends_with("(tried 3 times)") && server.requests() == 3);
    }
}

#[test]
fn a_server_that_stalls_times_out() {
    for manner in [Manner::Silent, Manner::Drip] {
        let server = faulty(|_| true, move |reply| reply.sent(manner));
        let options = Options::new().timeout(Duration::from_millis(200));
        refusal(options.open(&server.url("a.lp")), "stalled for 200ms (tried 3 times)");
    }
}

#[test]
fn a_refusal_is_not_retried() {
    for status in [401, 403, 404] {
        let server = faulty(|number| number > 0, move |_| Reply::new(status, "no"));
        let file = Options::new().cache_size(0).open(&server.url("a.lp")).unwrap();
        let error = refusal(file.get(b"key-1"), &status.to_string());
        assert!(matches!(error, Error::Status { status: found, .. } if found == status));
        assert_eq!(server.requests(), 2);
    }
}

#[test]
fn a_server_that_gives_no_true_range_is_refused_before_the_whole_file_comes() {
    const SIZE: usize = 64 << 20;
    let cases: [Case; 5] = [
        (|_| Reply::new(200, vec![0; SIZE]), "ignores Range"),
        (|_| Reply::new(200, vec![0; SIZE]).with("Content-Encoding", "gzip"), "compresses"),
        (|reply| reply.with("Content-Encoding", "br"), "compresses"),
        (|reply| reply.with("Content-Range", "bytes 1-512/8192"), "does not keep to Range"),
        (
            |_| Reply::new(206, vec![0; SIZE]).with("Content-Range", "bytes 0-511/8192"),
            "more than it says",
        ),
    ];
    for (fault, words) in cases {
        let server = faulty(|_| true, fault);
        refusal(RemoteFile::open(&server.url("a.lp")), words);
        assert!(server.requests() == 1 && server.log().bytes < SIZE / 2);
    }
}

#[test]
fn a_reply_that_was_altered_is_damage() {
    let server = faulty(
        |number| number == 1,
        |mut reply| {
            reply.body[100] ^= 1;
            reply
        },
    );
    let file = Options::new().cache_size(0).open(&server.url("a.lp")).unwrap();
    assert!(matches!(file.get(b"key-1"), Err(Error::File(linprobe_file::Error::Damaged { .. }))));
}

#[test]
fn what_is_no_hash_file_is_named_so() {
    for body in ["", "x", &"<html>".repeat(1000)] {
        let local = Reader::new(body.as_bytes()).unwrap_err().to_string();
        refusal(RemoteFile::open(&Server::of(body.into()).url("a.lp")), &local);
    }
}

#[test]
fn a_walk_gives_the_networks_own_error() {
    let server = faulty(|number| number > 0, |_| Reply::new(403, ""));
    let reader = Reader::new(RemoteFile::open(&server.url("a.lp")).unwrap().stream()).unwrap();
    assert!(matches!(Error::from(reader.verify().unwrap_err()), Error::Status { status: 403, .. }));
}

#[test]
fn what_cannot_be_used_is_refused_before_any_request() {
    let server = faulty(|_| false, |reply| reply);
    let (options, url) = (bucket_on(&server), server.url("a.lp"));
    for (options, url, words) in [
        (options.clone(), "ftp://127.0.0.1/a.lp", "must start with"),
        (options.clone(), "s3://bucket", "s3://BUCKET/KEY"),
        (options.clone(), "s3://bucket/a//b", "s3://BUCKET/KEY"),
        (options.clone(), "s3://me:hush@bucket/a.lp", "holds no credentials"),
        (options.clone().endpoint("127.0.0.1:1"), "s3://bucket/a.lp", "the endpoint"),
        (options.clone().requests(0), &url, "requests is 0"),
        (options.clone().timeout(Duration::ZERO), &url, "timeout"),
    ] {
        assert!(matches!(refusal(options.open(url), words), Error::Invalid { .. }));
    }
    assert_eq!(server.requests(), 0);
}
