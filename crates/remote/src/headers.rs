//! Validates the caller's request headers.
//!
//! A header may be a secret, and so may a malformed name. Errors therefore identify a header by
//! its position.

use http::{HeaderMap, HeaderName, HeaderValue};

use crate::Error;

/// The headers that determine which bytes a request reads or writes.
const RESERVED: [&str; 11] = [
    "accept-encoding",
    "connection",
    "content-length",
    "host",
    "if-match",
    "if-modified-since",
    "if-none-match",
    "if-range",
    "if-unmodified-since",
    "range",
    "transfer-encoding",
];

pub(crate) fn parse(given: &[(String, String)]) -> Result<HeaderMap, Error> {
    let mut headers = HeaderMap::new();
    for (number, (name, value)) in (1..).zip(given) {
        let invalid = |cause: &str| Error::invalid(format!("request header {number} {cause}"));
        let name = HeaderName::try_from(name.trim()).map_err(|_| {
            invalid("has an invalid name; a name is one word, such as Authorization or X-Api-Key")
        })?;
        if RESERVED.contains(&name.as_str()) {
            return Err(invalid(&format!("is '{name}', which linprobe must control; remove it")));
        }
        let mut value = HeaderValue::from_bytes(value.trim().as_bytes())
            .map_err(|_| invalid("has a line break or another control character in its value"))?;
        value.set_sensitive(true);
        headers.try_append(name, value).map_err(|_| invalid("is one too many"))?;
    }
    Ok(headers)
}
