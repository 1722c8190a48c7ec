//! The requests of an S3 multipart upload.

use bytes::Bytes;
use http::{Method, header};
use percent_encoding::utf8_percent_encode;
use quick_xml::escape::partial_escape;

use super::{bucket::IN_QUERY, object::Object};
use crate::{Error, transport::Request};

#[derive(Clone)]
pub(crate) struct Multipart {
    object: Object,
    /// The query parameter that identifies the upload.
    id: String,
}

impl Multipart {
    pub async fn start(object: Object) -> Result<Self, Error> {
        let request =
            Request::new(Method::POST, object.address.with_query("uploads=")?, Bytes::new());
        let id = object.transport.send(&request).await?.element("UploadId");
        let id = id.ok_or_else(|| Error::transfer("the server's reply has no upload ID"))?;
        Ok(Self { object, id: format!("uploadId={}", utf8_percent_encode(&id, IN_QUERY)) })
    }

    /// Returns the part's ETag. Parts are numbered from 1.
    pub async fn send_part(self, number: u64, bytes: Bytes) -> Result<String, Error> {
        let address =
            self.object.address.with_query(&format!("partNumber={number}&{}", self.id))?;
        let reply = self.object.transport.send(&Request::new(Method::PUT, address, bytes)).await?;
        let tag = reply.headers.get(header::ETAG).and_then(|tag| tag.to_str().ok()).map(Into::into);
        tag.ok_or_else(|| Error::transfer(format!("the server gave part {number} no ETag")))
    }

    /// The request that joins the parts with these ETags into the object.
    pub fn completion(&self, tags: &[String]) -> Result<Request, Error> {
        let parts = String::from_iter((1..).zip(tags).map(|(number, tag)| {
            let tag = partial_escape(tag);
            format!("<Part><ETag>{tag}</ETag><PartNumber>{number}</PartNumber></Part>")
        }));
        let body = format!("<CompleteMultipartUpload>{parts}</CompleteMultipartUpload>");
        Ok(Request::new(Method::POST, self.object.address.with_query(&self.id)?, body.into()))
    }

    /// Deletes the parts, if the upload still exists.
    pub async fn abort(self) -> Result<(), Error> {
        let address = self.object.address.with_query(&self.id)?;
        match self.object.transport.send(&Request::new(Method::DELETE, address, Bytes::new())).await
        {
            Err(error) if !error.is_not_found() => Err(error),
            _ => Ok(()),
        }
    }
}
