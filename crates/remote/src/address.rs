//! An `http://` or `https://` URL whose query is sent exactly as it was written.
//!
//! The `url` crate percent-encodes `'` in a query, which invalidates some pre-signed URLs. So the
//! request's URI takes its query from the original text.

use base64::{Engine, engine::general_purpose::STANDARD};
use http::{HeaderValue, Uri};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, percent_encode};
use url::{Position, Url};

use crate::Error;

/// The bytes that a request line cannot carry, besides those outside ASCII.
const UNSENDABLE: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>');

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Address {
    pub url: Url,
    /// What is sent. It has no user, password or fragment.
    pub uri: Uri,
}

impl Address {
    /// `name` is what an error message calls the URL.
    pub fn parse(text: &str, name: &str) -> Result<Self, Error> {
        let parsed = match Url::parse(text) {
            Ok(url) if is_web(&url) => Self::new(url, text.as_bytes()),
            Err(cause) if text.contains("://") => Err(cause.to_string()),
            _ => Err("it must start with http:// or https://".into()),
        };
        parsed.map_err(|cause| Error::invalid(format!("{name} is not valid: {cause}")))
    }

    /// Resolves the `Location` header of a redirect from this address.
    pub fn redirected_to(&self, location: &[u8]) -> Result<Self, String> {
        let invalid = |cause: String| format!("the server redirects to an invalid URL: {cause}");
        let text = percent_encode(location, UNSENDABLE).to_string();
        let url = self.url.join(&text).map_err(|cause| invalid(cause.to_string()))?;
        let (from, to) = (self.url.scheme(), url.scheme());
        if !["https", from].contains(&to) {
            return Err(format!("the server redirects from {from} to {to}, which is not followed"));
        }
        Self::new(url, location).map_err(invalid)
    }

    /// `text` is what `url` was parsed from.
    fn new(url: Url, text: &[u8]) -> Result<Self, String> {
        let mut sent =
            format!("{}://{}", url.scheme(), &url[Position::BeforeHost..Position::AfterPath]);
        let text = text.trim_ascii().split(|&byte| byte == b'#').next().unwrap_or_default();
        if let Some(mark) = text.iter().position(|&byte| byte == b'?') {
            sent.extend(percent_encode(&text[mark..], UNSENDABLE));
        }
        Ok(Self { uri: Uri::try_from(sent).map_err(|cause| cause.to_string())?, url })
    }

    /// The same address with another query, which must already be percent-encoded.
    pub fn with_query(&self, query: &str) -> Result<Self, Error> {
        Self::parse(&format!("{}?{query}", &self.url[..Position::AfterPath]), "the URL")
    }

    /// The same address with `name`, which needs no percent-encoding, added to its path.
    pub fn child(&self, name: &str) -> Result<Self, Error> {
        let folder = self.url[..Position::AfterPath].trim_end_matches('/');
        let query = self.uri.query().map(|query| format!("?{query}")).unwrap_or_default();
        Self::parse(&format!("{folder}/{name}{query}"), "the URL")
    }

    pub fn has_same_origin(&self, other: &Self) -> bool {
        self.url.origin() == other.url.origin()
    }

    /// The URL's user and password, as a value for the `Authorization` header.
    pub fn login(&self) -> Option<HeaderValue> {
        let login = format!("{}:{}", self.url.username(), self.url.password().unwrap_or_default());
        let encoded =
            (login != ":").then(|| STANDARD.encode(Vec::from_iter(percent_decode_str(&login))))?;
        let mut value = HeaderValue::try_from(format!("Basic {encoded}")).ok()?;
        value.set_sensitive(true);
        Some(value)
    }
}

fn is_web(url: &Url) -> bool {
    ["http", "https"].contains(&url.scheme())
}
