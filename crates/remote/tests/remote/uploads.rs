//! An object appears whole or not at all.

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex},
};

use linprobe_file::{BuildOptions, Layout};
use linprobe_remote::Error;

use crate::{
    Pairs, bucket_on, file_of, filled, pairs, refusal,
    server::{Manner, Reply, Request, Server},
};

const OLD: &[u8] = b"the old object";

/// As much of S3 as one upload needs.
struct Bucket {
    object: Vec<u8>,
    /// Those of the upload that is open.
    parts: Option<BTreeMap<usize, Vec<u8>>>,
}

impl Bucket {
    fn answer(&mut self, request: &Request) -> Reply {
        let part = request.target.split("partNumber=").nth(1);
        let part = part.map(|rest| rest.split('&').next().unwrap().parse().unwrap());
        let done = |xml: &str| Reply::new(200, xml).with("ETag", "\"tag\"");
        match (&*request.method, part, &mut self.parts) {
            ("GET", ..) => return request.range_of(&self.object),
            ("PUT", None, _) => self.object = request.body.clone(),
            ("PUT", Some(part), Some(parts)) => drop(parts.insert(part, request.body.clone())),
            ("POST", ..) if request.target.contains("?uploads") => {
                self.parts = Some(BTreeMap::new());
                return done("<Result><UploadId>1</UploadId></Result>");
            }
            ("POST", _, Some(_)) => {
                self.object = self.parts.take().unwrap().into_values().flatten().collect();
                return done("<Result><ETag>\"tag\"</ETag></Result>");
            }
            ("DELETE", _, Some(_)) => self.parts = None,
            _ => return Reply::new(404, "<Error><Code>NoSuchUpload</Code></Error>"),
        }
        done("")
    }
}

/// What an upload of `pairs` gives, and the object afterwards. No part may be left.
fn upload(
    pairs: &Pairs,
    answer: fn(&mut Bucket, &Request) -> Reply,
) -> (Result<Layout, Error>, Vec<u8>, Server) {
    let bucket = Arc::new(Mutex::new(Bucket { object: OLD.into(), parts: None }));
    let served = bucket.clone();
    let server = Server::start(move |request| answer(&mut served.lock().unwrap(), request));
    let upload = bucket_on(&server).retries(2).create("s3://bucket/a.lp").unwrap();
    let builder = filled(upload.builder(BuildOptions::new()).unwrap(), pairs);
    let (result, bucket) = (upload.finish(builder), bucket.lock().unwrap());
    assert!(bucket.parts.is_none());
    (result, bucket.object.clone(), server)
}

fn large() -> Pairs {
    pairs(9000, |_| 1000)
}

fn completes(request: &Request) -> bool {
    request.method == "POST" && request.target.contains("uploadId")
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
    let (result, object, _) = upload(&large(), |bucket, request| match completes(request) {
        true => Reply::new(200, "  <Error><Code>InternalError</Code></Error>"),
        false => bucket.answer(request),
    });
    refusal(result, "InternalError");
    assert_eq!(object, OLD);
}

#[test]
fn an_upload_whose_last_reply_is_lost_has_still_succeeded() {
    let (result, object, _) = upload(&large(), |bucket, request| {
        let reply = bucket.answer(request);
        if completes(request) && reply.status == 200 { reply.sent(Manner::Reset) } else { reply }
    });
    assert!(result.is_ok() && object == file_of(&large()));
}

#[test]
fn a_build_that_fails_sends_nothing() {
    let (result, _, server) = upload(&[large(), pairs(1, |_| 1)].concat(), Bucket::answer);
    assert!(matches!(result, Err(Error::File(linprobe_file::Error::DuplicateKey { .. }))));
    assert_eq!(server.requests(), 0);
}
