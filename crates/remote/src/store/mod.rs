//! An object, by way of `object_store`. That crate signs and words the requests, and leaves their
//! sending and repeating to our [transport](crate::transport).

mod bucket;

use std::{error::Error as _, iter, ops::Range, sync::Arc};

use bytes::Bytes;
use object_store::{GetOptions, ObjectStore, RetryConfig, http::HttpBuilder, path::Path};
use tokio::sync::Semaphore;

use crate::{Error, Options, location::Location, transport::Transport};

/// The longest header of any format. Every hash file is longer.
pub(crate) const HEADER_LEN: u64 = 512;

#[derive(Clone)]
pub(crate) struct Object {
    pub store: Arc<dyn ObjectStore>,
    pub path: Path,
    /// A permit for each read that may be under way.
    reads: Arc<Semaphore>,
}

/// Some bytes of an object, with its size and its ETag at that time.
#[derive(Default)]
pub(crate) struct Piece {
    pub bytes: Bytes,
    pub size: u64,
    pub tag: Option<String>,
}

impl Object {
    /// Makes no request.
    pub fn new(location: &Location, options: &Options) -> Result<Self, Error> {
        options.check()?;
        let once = RetryConfig { max_retries: 0, ..RetryConfig::default() };
        let (store, path): (Arc<dyn ObjectStore>, _) = match location {
            // With an empty path the URL goes out as it came, which a signature in it needs.
            Location::Web { url, login } => {
                let transport = Transport::to_web(options, login.clone());
                let builder = HttpBuilder::new().with_url(url.as_str()).with_retry(once);
                let store = builder.with_http_connector(transport).build();
                (Arc::new(store.map_err(cause_of)?), Path::default())
            }
            Location::S3 { bucket, key } => {
                let store = bucket::builder(bucket, options)?.with_retry(once).build();
                (Arc::new(store.map_err(cause_of)?), key.clone())
            }
        };
        Ok(Self { store, path, reads: Semaphore::new(options.requests).into() })
    }

    /// As much of one as the object has.
    pub async fn header(&self) -> Result<Piece, Error> {
        match self.read(0..HEADER_LEN, None).await {
            // An empty object has no range to give.
            Err(Error::Status { status: 416, .. }) => Ok(Piece::default()),
            result => result,
        }
    }

    /// As much of `range` as the object has, on condition that it has that `tag`.
    pub async fn read(&self, range: Range<u64>, tag: Option<&str>) -> Result<Piece, Error> {
        let _permit = self.reads.acquire().await;
        // No weak tag passes If-Match (RFC 9110, 13.1.1).
        let if_match = tag.filter(|tag| tag.starts_with('"')).map(Into::into);
        let options = GetOptions { range: Some(range.into()), if_match, ..GetOptions::default() };
        let reply = self.store.get_opts(&self.path, options).await.map_err(cause_of)?;
        let (size, tag) = (reply.meta.size, reply.meta.e_tag.clone());
        Ok(Piece { bytes: reply.bytes().await.map_err(cause_of)?, size, tag })
    }
}

/// The innermost cause, since the outer ones quote the URL.
pub(crate) fn cause_of(error: object_store::Error) -> Error {
    let causes = iter::successors(error.source(), |&cause| cause.source());
    match causes.clone().find_map(|cause| cause.downcast_ref::<Error>()) {
        Some(own) => own.duplicate(),
        None => {
            let cause = causes.last().map_or(String::new(), |cause| format!(": {cause}"));
            Error::transfer(format!("the server's reply cannot be used{cause}"))
        }
    }
}
