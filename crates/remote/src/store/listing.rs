//! Lists the objects under an S3 prefix, with ListObjectsV2.

use bytes::Bytes;
use http::Method;
use percent_encoding::utf8_percent_encode;
use url::Position;

use super::{
    bucket::{IN_PATH, IN_QUERY},
    object::Object,
};
use crate::{
    Error,
    address::Address,
    transport::{Request, element},
};

/// A page has at most 1,000 objects.
const LONGEST_PAGE: u64 = 16 << 20;

impl Object {
    /// The names and sizes of the objects directly in the folder `key`, which this object stands for.
    pub async fn list(&self, key: &str) -> Result<Vec<(String, u64)>, Error> {
        let url = &self.address.url[..Position::AfterPath];
        let bucket = url.strip_suffix(&utf8_percent_encode(key, IN_PATH).to_string());
        let bucket = bucket.ok_or_else(|| Error::invalid("this prefix cannot be listed"))?;
        let (bucket, prefix) = (Address::parse(bucket, "the URL")?, format!("{key}/"));
        let malformed = || Error::transfer("the server's list of objects is malformed");

        let (mut objects, mut continuation) = (Vec::new(), String::new());
        loop {
            let encoded = utf8_percent_encode(&prefix, IN_QUERY);
            let query = format!("{continuation}delimiter=%2F&list-type=2&prefix={encoded}");
            let request = Request::new(Method::GET, bucket.with_query(&query)?, Bytes::new());
            let page = self.transport.send(&request.for_whole(LONGEST_PAGE)).await?;
            for entry in String::from_utf8_lossy(&page.body).split("<Contents>").skip(1) {
                let [key, size] = ["Key", "Size"].map(|name| element(entry.as_bytes(), name));
                let name = key.as_ref().and_then(|key| key.rsplit('/').next());
                let size = size.and_then(|size| size.parse().ok());
                objects.push(name.map(String::from).zip(size).ok_or_else(malformed)?);
            }
            if page.element("IsTruncated").ok_or_else(malformed)? != "true" {
                return Ok(objects);
            }
            let token = page.element("NextContinuationToken").ok_or_else(malformed)?;
            continuation = format!("continuation-token={}&", utf8_percent_encode(&token, IN_QUERY));
        }
    }
}
