//! An object appears whole or not at all.

use linprobe_file::Layout;
use linprobe_remote::Error;

use crate::{
    Pairs, file_of, pairs, refusal,
    s3::{Bucket, S3, commits, large},
    server::{Manner, Reply, Request, Server},
};

const OLD: &[u8] = b"the old object";

/// Uploads `pairs`, and returns the result, the object afterwards and the server.
fn upload(
    pairs: &Pairs,
    answer: impl Fn(&mut Bucket, &Request) -> Reply + Send + Sync + 'static,
) -> (Result<Layout, Error>, Vec<u8>, Server) {
    let s3 = S3::holding(OLD.into(), answer);
    let (result, _) = s3.finish(s3.upload(), pairs);
    (result, s3.object().unwrap(), s3.server)
}

#[test]
fn the_object_has_the_bytes_of_a_local_build() {
    for (pairs, requests) in [(pairs(10, |_| 5), 1), (large(), 4)] {
        let (result, object, server) = upload(&pairs, Bucket::answer);
        assert_eq!(result.unwrap().file_size(), object.len() as u64);
        assert!(object == file_of(&pairs) && server.requests() == requests);
    }
}

#[test]
fn a_part_that_fails_once_is_sent_again() {
    let (result, object, _) = upload(&large(), |bucket, request| match request.number {
        1 => Reply::new(503, ""),
        2 => Reply::new(200, "").sent(Manner::Reset),
        _ => bucket.answer(request),
    });
    assert!(result.is_ok() && object == file_of(&large()));
}

#[test]
fn a_part_that_always_fails_leaves_the_old_object() {
    let (result, object, _) = upload(&large(), |bucket, request| {
        let fails = request.target.contains("partNumber=2");
        if fails { Reply::new(500, "") } else { bucket.answer(request) }
    });
    refusal(result, "500");
    assert_eq!(object, OLD);
}

#[test]
fn a_failure_that_comes_with_the_status_200_is_one() {
    let (result, object, _) = upload(&large(), |bucket, request| match commits(request) {
        true => Reply::new(200, "  <Error><Code>InternalError</Code></Error>"),
        false => bucket.answer(request),
    });
    refusal(result, "InternalError");
    assert_eq!(object, OLD);
}

#[test]
fn an_upload_whose_last_reply_is_lost_has_still_succeeded() {
    for pairs in [pairs(10, |_| 5), large()] {
        let file = file_of(&pairs);
        // What the retry gets. With `None` a multipart upload gets NoSuchUpload.
        for status in [None, Some(400), Some(403), Some(503)] {
            let (result, object, _) = upload(&pairs, move |bucket, request| {
                match (commits(request), bucket.version, status) {
                    (true, 0, _) => bucket.answer(request).sent(Manner::Reset),
                    (true, _, Some(status)) => Reply::new(status, ""),
                    _ => bucket.answer(request),
                }
            });
            assert!(result.is_ok() && object == file, "{status:?}: {result:?}");
        }
    }
}

#[test]
fn an_outcome_that_cannot_be_checked_is_reported_as_unknown() {
    let (result, ..) = upload(&pairs(10, |_| 5), |bucket, request| match request.number {
        0 => bucket.answer(request).sent(Manner::Reset),
        _ => Reply::new(403, ""),
    });
    refusal(result, "it is not known whether the object is the old file or the new");
}

#[test]
fn a_commit_is_retried_after_a_transient_error_or_an_empty_result() {
    let (pairs, file) = (large(), file_of(&large()));
    for (status, body) in [
        (200, "<Error><Code>ServiceUnavailable</Code></Error>"),
        (409, "<Error><Code>OperationAborted</Code></Error>"),
        (200, "   "),
    ] {
        let (result, object, _) = upload(&pairs, move |bucket, request| match request.number {
            3 => Reply::new(status, body),
            _ => bucket.answer(request),
        });
        assert!(result.is_ok() && object == file, "{body}: {result:?}");
    }
}

#[test]
fn a_write_follows_an_s3_redirect() {
    let pairs = pairs(10, |_| 5);
    let (result, object, server) = upload(&pairs, |bucket, request| match request.number {
        0 => Reply::new(307, "").with("Location", "/moved"),
        _ => bucket.answer(request),
    });
    assert!(result.is_ok() && object == file_of(&pairs));
    assert!(server.log().requests[1].header("authorization").is_some());
}

#[test]
fn a_build_that_fails_sends_nothing() {
    let (result, _, server) = upload(&[large(), pairs(1, |_| 1)].concat(), Bucket::answer);
    assert!(matches!(result, Err(Error::File(linprobe_file::Error::DuplicateKey { .. }))));
    assert_eq!(server.requests(), 0);
}
