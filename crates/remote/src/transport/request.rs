//! A request, in a form that can be sent any number of times.

use std::ops::Range;

use bytes::Bytes;
use http::{HeaderMap, HeaderValue, Method, header};

use crate::address::Address;

#[derive(Clone)]
pub(crate) struct Request {
    pub method: Method,
    pub address: Address,
    pub headers: HeaderMap,
    pub body: Bytes,
    pub(super) range: Option<Range<u64>>,
    /// For a request that reads a whole object, the most bytes to accept.
    pub(super) longest: Option<u64>,
    is_fresh: bool,
}

impl Request {
    pub fn new(method: Method, address: Address, body: Bytes) -> Self {
        let mut headers = HeaderMap::new();
        if method == Method::PUT || method == Method::POST {
            headers.insert(header::CONTENT_LENGTH, body.len().into());
        }
        Self { method, address, headers, body, range: None, longest: None, is_fresh: false }
    }

    /// Asks for `range` only, which must not be empty.
    pub fn for_range(mut self, range: Range<u64>) -> Self {
        let value = HeaderValue::try_from(format!("bytes={}-{}", range.start, range.end - 1));
        self.headers.extend(value.ok().map(|value| (header::RANGE, value)));
        Self { range: Some(range), ..self }
    }

    /// Asks for a whole object, and refuses one of more than `longest` bytes.
    pub fn for_whole(self, longest: u64) -> Self {
        Self { longest: Some(longest), ..self }
    }

    pub fn if_absent(mut self) -> Self {
        self.headers.insert(header::IF_NONE_MATCH, HeaderValue::from_static("*"));
        self
    }

    pub fn if_match(mut self, tag: Option<&HeaderValue>) -> Self {
        self.headers.extend(tag.map(|tag| (header::IF_MATCH, tag.clone())));
        self
    }

    /// Asks for the current object, bypassing HTTP caches and any remembered redirect.
    pub fn fresh(mut self) -> Self {
        self.headers.insert(header::CACHE_CONTROL, HeaderValue::from_static("no-cache"));
        Self { is_fresh: true, ..self }
    }

    pub(super) fn may_take_shortcut(&self) -> bool {
        self.range.is_some() && !self.is_fresh
    }
}
