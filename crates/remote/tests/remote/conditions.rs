//! A conditional upload never overwrites another writer's update.

use std::io;

use linprobe_file::Layout;
use linprobe_remote::{Error, Upload};

use crate::{
    Pairs, bucket_on, file_of, pairs, refusal,
    s3::{Bucket, S3, URL, commits, large},
    server::{Manner, Reply, Request},
    small_file,
};

const THEIRS: &[u8] = b"another writer's object";

/// Records for a single PUT, and for a multipart upload.
fn both_sizes() -> [Pairs; 2] {
    [pairs(20, |_| 5), large()]
}

fn conditional(s3: &S3) -> Upload {
    s3.upload().if_unchanged(&bucket_on(&s3.server).open(URL).unwrap())
}

#[track_caller]
fn assert_conflict(result: Result<Layout, Error>, words: &str) {
    let error = io::Error::from(refusal(result, words));
    assert!(matches!(Error::from(error), Error::Conflict { .. }));
}

#[test]
fn an_unchanged_object_is_replaced_with_its_current_etag_as_the_condition() {
    for pairs in both_sizes() {
        let s3 = S3::holding(small_file(), Bucket::answer);
        let upload = conditional(&s3);
        s3.bucket.lock().unwrap().store(Some(small_file()));
        let (result, notes) = s3.finish(upload, &pairs);
        assert!(result.is_ok() && notes.is_empty() && s3.object() == Some(file_of(&pairs)));
        let last = s3.server.log().requests.pop().unwrap();
        assert!(commits(&last) && last.header("if-match") == Some("\"1\""));
    }
}

#[test]
fn a_change_before_the_upload_stops_it_before_any_write() {
    for pairs in both_sizes() {
        for (theirs, words) in [(Some(THEIRS.to_vec()), "was replaced"), (None, "was deleted")] {
            let s3 = S3::holding(small_file(), Bucket::answer_unconditionally);
            let upload = conditional(&s3);
            s3.bucket.lock().unwrap().store(theirs.clone());
            assert_conflict(s3.finish(upload, &pairs).0, words);
            assert!(s3.server.log().requests.iter().all(|request| request.method == "GET"));
        }
    }
}

#[test]
fn a_change_at_the_last_moment_is_caught_by_the_server() {
    for pairs in both_sizes() {
        for (theirs, words) in [(Some(THEIRS), "was replaced"), (None, "was deleted")] {
            let s3 = S3::holding(small_file(), move |bucket, request| {
                if commits(request) {
                    bucket.store(theirs.map(Vec::from));
                }
                bucket.answer(request)
            });
            assert_conflict(s3.finish(conditional(&s3), &pairs).0, words);
            assert_eq!(s3.object().as_deref(), theirs);
        }
    }
}

#[test]
fn a_change_during_the_parts_is_caught_even_if_the_server_ignores_the_condition() {
    let s3 = S3::holding(small_file(), |bucket, request| {
        if request.target.contains("partNumber") {
            bucket.store(Some(THEIRS.into()));
        }
        bucket.answer_unconditionally(request)
    });
    assert_conflict(s3.finish(conditional(&s3), &large()).0, "was replaced");
    assert_eq!(s3.object().unwrap(), THEIRS);
}

#[test]
fn our_own_write_is_not_a_conflict() {
    let answers: [fn(&mut Bucket, &Request) -> Reply; 2] = [
        |bucket, request| bucket.answer(request).sent(Manner::Reset),
        // A proxy repeats the request, and passes on only the second reply.
        |bucket, request| {
            bucket.answer(request);
            bucket.answer(request)
        },
    ];
    for (pairs, answer) in both_sizes().iter().flat_map(|pairs| answers.map(|it| (pairs, it))) {
        let s3 = S3::holding(small_file(), move |bucket, request| {
            if commits(request) { answer(bucket, request) } else { bucket.answer(request) }
        });
        s3.finish(conditional(&s3), pairs).0.unwrap();
        assert!(s3.object() == Some(file_of(pairs)));
    }
}

#[test]
fn a_retry_does_not_overwrite_an_update_that_followed_our_lost_reply() {
    let s3 = S3::holding(small_file(), |bucket, request| {
        let reply = bucket.answer_unconditionally(request);
        if commits(request) && bucket.version == 1 {
            bucket.store(Some(THEIRS.into()));
            return reply.sent(Manner::Reset);
        }
        reply
    });
    assert_conflict(s3.finish(conditional(&s3), &pairs(20, |_| 5)).0, "may have been stored");
    assert_eq!(s3.object().unwrap(), THEIRS);
}

#[test]
fn a_condition_that_cannot_be_sent_is_checked_and_noted() {
    type Case = (fn(&mut Bucket, &Request) -> Reply, &'static str);
    let cases: [Case; 2] = [
        (|bucket, request| bucket.answer(request).with("ETag", "W/\"0\""), "no strong ETag"),
        (
            |bucket, request| match commits(request) && request.header("if-match").is_some() {
                true => Reply::new(501, "<Error><Code>NotImplemented</Code></Error>"),
                false => bucket.answer(request),
            },
            "does not implement If-Match",
        ),
    ];
    let pairs = pairs(20, |_| 5);
    for (answer, words) in cases {
        let s3 = S3::holding(small_file(), answer);
        let [first, second] = [(); 2].map(|()| conditional(&s3));
        let (result, notes) = s3.finish(first, &pairs);
        assert!(result.is_ok() && notes.contains(words), "{result:?}, {notes}");
        assert_conflict(s3.finish(second, &large()).0, "was replaced");
        assert!(s3.object() == Some(file_of(&pairs)));
    }
}

#[test]
fn an_upload_knows_which_open_file_it_replaces() {
    let [s3, other] = [(); 2].map(|()| S3::holding(small_file(), Bucket::answer));
    for (server, url, expected) in [
        (&s3.server, URL, true),
        (&s3.server, &s3.server.url("bucket/%61.lp?Signature=1"), true),
        (&s3.server, "s3://bucket/b.lp", false),
        (&other.server, URL, false),
    ] {
        assert_eq!(s3.upload().replaces(&bucket_on(server).open(url).unwrap()), expected, "{url}");
    }
}
