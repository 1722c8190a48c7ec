//! Unusual but valid replies, which must not make a good file unreadable.

use linprobe_file::Reader;
use linprobe_remote::{Error, Options, RemoteFile};

use crate::{
    assert_opens, bucket_on, file_of, pairs, refusal,
    server::{Reply, Server},
    small_file,
};

const FORMAT_1: &[u8] = include_bytes!("../../../file/tests/fixtures/format-1.lp");

#[test]
fn headers_that_do_not_change_the_bytes_are_ignored() {
    let metadata = String::from_iter((0..300).map(|number| format!("1\r\nx-amz-meta-{number}: ")));
    for (name, value) in [
        ("Content-Disposition", "attachment; filename=\"données.lp\""),
        ("x-amz-meta-author", "Åsa"),
        ("x-amz-meta-first", &metadata),
        ("Content-Type", "données/λ"),
        ("Cache-Control", "é"),
        ("ETag", "\"é\""),
        ("Last-Modified", "yesterday"),
        ("X-Folded", "one\r\n two"),
        ("X Malformed", "1"),
        ("Content-Encoding", "UTF-8"),
        ("Content-Encoding", "none"),
        ("Content-Encoding", "Identity"),
        ("Content-Encoding", "aws-chunked, identity"),
    ] {
        let (file, value) = (small_file(), value.to_owned());
        let server = Server::start(move |request| request.range_of(&file).with(name, &value));
        assert_opens(&Options::new(), &server.url("a.lp"));
        assert_opens(&bucket_on(&server), "s3://bucket/a.lp");
    }
}

/// Which bytes a server sends, given the first and the last that were asked for.
type Choice = fn(usize, usize) -> (usize, usize);

const CHOICES: [Choice; 3] = [
    |first, last| (first, last),
    |first, last| (first, last.min(first + (last - first).max(300) / 2)),
    |first, last| (first & !0xfff, last | 0xfff),
];

fn serve(file: Vec<u8>, choice: Choice, states_size: bool) -> Server {
    Server::start(move |request| {
        let (first, last) = request.range().unwrap();
        if first >= file.len() {
            return Reply::new(416, "");
        }
        let (first, last) = choice(first, last);
        let last = last.min(file.len() - 1);
        let size = if states_size { file.len().to_string() } else { "*".into() };
        let range = format!("bytes {first}-{last}/{size}");
        Reply::new(206, &file[first..=last]).with("Content-Range", range)
    })
}

#[test]
fn a_range_may_be_shorter_or_longer_than_asked_and_omit_the_size() {
    let spilling = file_of(&pairs(40, |random| if random.bool() { 100_000 } else { 10 }));
    for bytes in [spilling, FORMAT_1.to_vec()] {
        let local = Reader::new(&bytes[..]).unwrap();
        for (choice, states_size) in CHOICES.into_iter().flat_map(|it| [(it, true), (it, false)]) {
            let server = serve(bytes.clone(), choice, states_size);
            let file = RemoteFile::open(&server.url("a.lp")).unwrap();
            for (key, _) in local.iter().map(Result::unwrap).take(20) {
                assert_eq!(file.get(&key).unwrap().as_deref(), local.get(&key).unwrap().as_deref());
            }
            Reader::new(file.stream()).unwrap().verify().unwrap();
            assert!(!file.is_stale().unwrap());
        }
    }
}

#[test]
fn a_truncated_file_of_unstated_size_is_an_error() {
    let open = |length| {
        let server = serve(small_file()[..length].into(), CHOICES[0], false);
        RemoteFile::open(&server.url("a.lp"))
    };
    refusal(open(600).unwrap().get(b"key-1"), "cut short");
    assert!(matches!(refusal(open(300), "ends after 300 bytes"), Error::File(_)));
}

#[test]
fn a_retry_waits_for_a_date_and_is_signed_afresh() {
    let file = small_file();
    let server = Server::start(move |request| match request.number {
        0 => Reply::new(503, "")
            .with("Date", "Sun, 06 Nov 1994 08:49:30 GMT")
            .with("Retry-After", "Sun, 06 Nov 1994 08:49:31 GMT"),
        _ => request.range_of(&file),
    });
    assert_opens(&bucket_on(&server), "s3://bucket/a.lp");
    let log = server.log();
    for name in ["x-amz-date", "authorization"] {
        assert_ne!(log.requests[0].header(name), log.requests[1].header(name));
    }
}
