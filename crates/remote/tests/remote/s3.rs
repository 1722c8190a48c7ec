//! A mock S3 bucket with one object.

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex},
};

use linprobe_file::{BuildOptions, Layout};
use linprobe_remote::{Error, Upload};

use crate::{
    Pairs, bucket_on, filled, pairs,
    server::{Reply, Request, Server},
};

pub const URL: &str = "s3://bucket/a.lp";

pub struct Bucket {
    object: Option<Vec<u8>>,
    /// How many times the object has been written. Its ETag is this number.
    pub version: usize,
    /// The parts of the upload that is open.
    parts: Option<BTreeMap<usize, Vec<u8>>>,
}

impl Bucket {
    pub fn store(&mut self, object: Option<Vec<u8>>) {
        (self.object, self.version) = (object, self.version + 1);
    }

    pub fn answer(&mut self, request: &Request) -> Reply {
        match request.header("if-match") {
            Some(_) if self.object.is_none() => Reply::new(404, ""),
            Some(tag) if tag != self.tag() => Reply::new(412, ""),
            _ => self.answer_unconditionally(request),
        }
    }

    pub fn answer_unconditionally(&mut self, request: &Request) -> Reply {
        let part = request.target.split("partNumber=").nth(1);
        let part = part.map(|rest| rest.split('&').next().unwrap().parse().unwrap());
        let done = |xml: &str| Reply::new(200, xml).with("ETag", "\"tag\"");
        match (&*request.method, part, &mut self.parts) {
            ("GET", ..) => {
                let Some(object) = &self.object else { return Reply::new(404, "") };
                return request.range_of(object).with("ETag", self.tag());
            }
            ("PUT", None, _) => self.store(Some(request.body.clone())),
            ("PUT", Some(part), Some(parts)) => drop(parts.insert(part, request.body.clone())),
            ("POST", ..) if request.target.contains("?uploads") => {
                self.parts = Some(BTreeMap::new());
                return done("<Result><UploadId>1</UploadId></Result>");
            }
            ("POST", _, Some(_)) => {
                let parts = Vec::from_iter(self.parts.take().unwrap().into_values());
                self.store(Some(parts.concat()));
                return done("<Result><ETag>\"tag\"</ETag></Result>");
            }
            ("DELETE", _, Some(_)) => self.parts = None,
            _ => return Reply::new(404, "<Error><Code>NoSuchUpload</Code></Error>"),
        }
        done("")
    }

    fn tag(&self) -> String {
        format!("\"{}\"", self.version)
    }
}

pub struct S3 {
    pub server: Server,
    pub bucket: Arc<Mutex<Bucket>>,
}

impl S3 {
    pub fn holding(
        object: Vec<u8>,
        answer: impl Fn(&mut Bucket, &Request) -> Reply + Send + Sync + 'static,
    ) -> Self {
        let bucket = Arc::new(Mutex::new(Bucket { object: Some(object), version: 0, parts: None }));
        let served = bucket.clone();
        Self { server: Server::start(move |it| answer(&mut served.lock().unwrap(), it)), bucket }
    }

    pub fn upload(&self) -> Upload {
        bucket_on(&self.server).retries(2).create(URL).unwrap()
    }

    /// Returns the result and the notes, and checks that no part is left behind.
    pub fn finish(&self, upload: Upload, pairs: &Pairs) -> (Result<Layout, Error>, String) {
        let builder = filled(upload.builder(BuildOptions::new()).unwrap(), pairs);
        let mut notes = String::new();
        let result = upload.finish_with_notes(builder, drop, |note| notes += note);
        assert!(self.bucket.lock().unwrap().parts.is_none());
        (result, notes)
    }

    pub fn object(&self) -> Option<Vec<u8>> {
        self.bucket.lock().unwrap().object.clone()
    }
}

/// Enough for an upload in two parts.
pub fn large() -> Pairs {
    pairs(9, |_| 1_000_000)
}

/// Whether the request replaces the object.
pub fn commits(request: &Request) -> bool {
    let has_id = request.target.contains("uploadId");
    request.method == if has_id { "POST" } else { "PUT" }
}
