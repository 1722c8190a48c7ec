//! Reads, writes and deletes small objects whole.

use bytes::Bytes;
use http::{HeaderValue, Method, header};

use super::object::Object;
use crate::{Error, address::Address, transport::Request};

impl Object {
    /// Returns the bytes and any strong ETag, or `None` if there is no such object.
    pub async fn read_whole(
        &self,
        longest: u64,
        is_fresh: bool,
    ) -> Result<Option<(Bytes, Option<String>)>, Error> {
        let _permit = self.reads.acquire().await;
        let request = if is_fresh { self.get().fresh() } else { self.get() };
        let reply = match self.transport.send(&request.for_whole(longest)).await {
            Err(error) if is_absence(&error) => return Ok(None),
            reply => reply?,
        };
        let tag = reply.headers.get(header::ETAG).and_then(|tag| tag.to_str().ok());
        let tag = tag.filter(|tag| !tag.starts_with("W/") && !tag.trim_matches('"').is_empty());
        Ok(Some((reply.body, tag.map(Into::into))))
    }

    pub async fn write(&self, bytes: Bytes) -> Result<(), Error> {
        self.transport.send(&self.request(Method::PUT, bytes)).await.map(drop)
    }

    /// Writes only if the object has this ETag, or with `None` if it does not exist.
    ///
    /// Returns false if the server refuses the condition. That also happens if a retry follows an
    /// attempt that succeeded, so the caller must then look at what is stored.
    pub async fn write_if(&self, bytes: Bytes, tag: Option<&str>) -> Result<bool, Error> {
        let request = self.request(Method::PUT, bytes);
        let request = match tag.map(HeaderValue::try_from) {
            Some(tag) => request.if_match(Some(&tag.map_err(Error::invalid)?)),
            None => request.if_absent(),
        };
        match self.transport.send(&request).await {
            Err(Error::Status { status: 409 | 412, .. }) => Ok(false),
            Err(error) if is_absence(&error) => Ok(false),
            reply => reply.map(|_| true),
        }
    }

    pub async fn delete(&self) -> Result<(), Error> {
        let _permit = self.reads.acquire().await;
        match self.transport.send(&self.request(Method::DELETE, Bytes::new())).await {
            Err(error) if !is_absence(&error) => Err(error),
            _ => Ok(()),
        }
    }

    fn request(&self, method: Method, body: Bytes) -> Request {
        Request::new(method, Address::clone(&self.address), body)
    }
}

/// A missing bucket is a mistake to report, and not just a missing object.
fn is_absence(error: &Error) -> bool {
    error.is_not_found()
        && !matches!(error, Error::Status { code: Some(code), .. } if code == "NoSuchBucket")
}
