//! Checks the response to a range request (RFC 9110, sections 14.4 and 15.3.7).

use std::ops::Range;

use bytes::Bytes;
use http::{HeaderMap, Response, StatusCode, header};

use super::fault::{self, Fault};

/// The content codings that change the bytes. Servers also put other words in `Content-Encoding`,
/// such as `UTF-8`, `none` and `aws-chunked`, on bytes that they send as they are.
const COMPRESSIONS: [&str; 9] =
    ["br", "compress", "dcb", "dcz", "deflate", "gzip", "x-compress", "x-gzip", "zstd"];

/// A cache may round a range out to its own blocks. At most this many extra bytes are accepted.
const MOST_EXTRA: u64 = 2 << 20;

/// What `Content-Range` says.
pub(super) struct Span {
    bytes: Range<u64>,
    /// The size of the whole object, unless the server gives `*`.
    pub size: Option<u64>,
}

impl Span {
    /// `None` if the response is not a range. Some S3 servers send a range with the status 200.
    pub fn of<B>(response: &Response<B>, asked: &Range<u64>) -> Result<Option<Self>, Fault> {
        let given = fault::text(response.headers(), "content-range");
        if given.is_none() && response.status() != StatusCode::PARTIAL_CONTENT {
            return Ok(None);
        }
        let span = given.and_then(Self::parse);
        let is_usable = |span: &&Self| {
            span.bytes.contains(&asked.start) && span.len() <= asked.end - asked.start + MOST_EXTRA
        };
        if span.as_ref().filter(is_usable).is_some() {
            return Ok(span);
        }
        let given = span.map_or("no valid Content-Range".into(), |Self { bytes, .. }| {
            format!("bytes {}-{}", bytes.start, bytes.end - 1)
        });
        Err(Fault::last(format!(
            "the server does not keep to Range: it was asked for bytes {}-{}, and sent {given}",
            asked.start,
            asked.end - 1
        )))
    }

    fn parse(text: &str) -> Option<Self> {
        let (unit, rest) = text.split_once([' ', '='])?;
        let ((first, last), size) = rest
            .split_once('/')
            .and_then(|(bytes, size)| Some((bytes.split_once('-')?, size.trim())))?;
        let number = |text: &str| text.trim().parse::<u64>().ok();
        let size = if size == "*" { None } else { Some(number(size)?) };
        let bytes = number(first)?..number(last)?.checked_add(1)?;
        let is_valid = !bytes.is_empty() && size.is_none_or(|size| bytes.end <= size);
        (is_valid && unit.eq_ignore_ascii_case("bytes")).then_some(Self { bytes, size })
    }

    pub fn len(&self) -> u64 {
        self.bytes.end - self.bytes.start
    }

    /// The part of `body` that lies within `asked`.
    pub fn cut(&self, body: Bytes, asked: &Range<u64>) -> Result<Bytes, Fault> {
        let (length, stated) = (body.len() as u64, self.len());
        if length > stated {
            return Err(Fault::last(
                "the server does not keep to Range: it sends more than it says",
            ));
        }
        if length < stated {
            return Err(Fault::passing(format!(
                "the server broke off after {length} of {stated} bytes"
            )));
        }
        let within = |offset: u64| (offset - self.bytes.start).min(length) as usize;
        Ok(match length > asked.end - asked.start {
            // A slice would keep the extra bytes in memory.
            true => Bytes::copy_from_slice(&body[within(asked.start)..within(asked.end)]),
            false => body.slice(within(asked.start)..),
        })
    }
}

pub(super) fn check_encoding(headers: &HeaderMap) -> Result<(), Fault> {
    let values = headers.get_all(header::CONTENT_ENCODING).iter();
    let mut codings = values.flat_map(|value| value.as_bytes().split(|&byte| byte == b','));
    let compression = codings.find_map(|coding| {
        COMPRESSIONS.iter().find(|name| name.as_bytes().eq_ignore_ascii_case(coding.trim_ascii()))
    });
    compression.map_or(Ok(()), |name| {
        Err(Fault::last(format!(
            "the server compresses its reply (Content-Encoding: {name}), so it cannot send a range \
             of the file; serve the file uncompressed"
        )))
    })
}

/// Explains a successful response that is not a range. `message` is the start of its body.
pub(super) fn why_missing<B>(response: &Response<B>, message: &[u8]) -> Fault {
    let headers = response.headers();
    if fault::text(headers, "content-length") == Some("0") {
        return Fault::refusal(StatusCode::RANGE_NOT_SATISFIABLE, headers, b"");
    }
    if message.trim_ascii_start().starts_with(b"<") && fault::code(message).is_some() {
        return Fault::refusal(response.status(), headers, message);
    }
    Fault::last(
        "the server ignores Range, and would send the whole file for each lookup; use a server \
         that supports range requests, such as nginx, or download the file",
    )
}
