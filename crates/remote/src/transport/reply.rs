//! What a reply means. No more of it is read than was asked for.

use std::{ops::RangeInclusive, time::Duration};

use http::{HeaderMap, HeaderValue, Method, StatusCode, header};
use object_store::client::{HttpRequest, HttpResponse};
use reqwest::Response;
use url::Url;

use super::{
    fault::{Fault, Outlook},
    watch::{STEP, Watch},
};
use crate::{Error, location::is_name};

/// The most that is read of a reply that is no range of the file.
const LONGEST_MESSAGE: u64 = 1 << 16;

/// Where a reply from `url` says to go instead.
pub(super) fn redirect(response: &Response, url: &Url) -> Result<Option<Url>, Fault> {
    let is_redirect = matches!(response.status().as_u16(), 301..=303 | 307 | 308);
    let location = response.headers().get(header::LOCATION).filter(|_| is_redirect);
    let Some(location) = location else { return Ok(None) };
    match url.join(&String::from_utf8_lossy(location.as_bytes())) {
        Ok(next) if ["https", url.scheme()].contains(&next.scheme()) => Ok(Some(next)),
        Ok(next) => Err(Fault::last(format!(
            "the server redirects from {} to {}, which is not followed",
            url.scheme(),
            next.scheme()
        ))),
        Err(cause) => Err(Fault::last(format!("the server redirects to no valid URL: {cause}"))),
    }
}

/// A reply to a request that has succeeded, with all of its body.
pub(super) async fn read(
    request: &HttpRequest,
    mut response: Response,
    watch: &Watch,
) -> Result<HttpResponse, Fault> {
    let (mut status, mut headers) = (response.status(), response.headers().clone());
    if !status.is_success() {
        let message = body(&mut response, LONGEST_MESSAGE, STEP, watch).await;
        return Err(refusal(status, &headers, &message.unwrap_or_default()));
    }
    let bytes =
        match text(request.headers(), "range").and_then(|it| span(it.strip_prefix("bytes=")?)) {
            Some(asked) => {
                status = StatusCode::PARTIAL_CONTENT;
                range(asked, &mut response, watch).await?
            }
            // While S3 joins the parts of an upload, it sends a space now and then.
            None => body(&mut response, LONGEST_MESSAGE, 1, watch).await?,
        };
    // By then it has also sent its status, so only the body can tell of a failure.
    if request.method() == Method::POST && code(&bytes).is_some() {
        return Err(refusal(status, &headers, &bytes));
    }
    // `object_store` insists on a length, and would fail on a date that nothing here needs.
    headers.insert(header::CONTENT_LENGTH, HeaderValue::from(bytes.len()));
    headers.remove(header::LAST_MODIFIED);
    let mut reply = HttpResponse::new(bytes.into());
    (*reply.status_mut(), *reply.headers_mut()) = (status, headers);
    Ok(reply)
}

async fn range(
    asked: RangeInclusive<u64>,
    response: &mut Response,
    watch: &Watch,
) -> Result<Vec<u8>, Fault> {
    let headers = response.headers();
    // Some of S3's relatives keep the encoding in which an object was uploaded.
    let is_plain = |name: &&str| ["", "identity", "aws-chunked"].contains(name);
    if let Some(name) = text(headers, "content-encoding").filter(|name| !is_plain(name)) {
        return Err(Fault::last(format!(
            "the server compresses its reply (Content-Encoding: {name}), so it cannot give a range \
             of the file; serve the file as it is"
        )));
    }
    // Some S3 servers give a true range with the status 200.
    if response.status() != StatusCode::PARTIAL_CONTENT && !headers.contains_key("content-range") {
        return Err(match response.content_length() {
            Some(0) => refusal(StatusCode::RANGE_NOT_SATISFIABLE, headers, b""),
            _ => Fault::last(
                "the server ignores Range, and would send the whole file each time; use one that \
                 serves ranges, such as nginx, or download the file",
            ),
        });
    }
    let given = text(headers, "content-range").unwrap_or_default();
    let expected = given.strip_prefix("bytes ").and_then(|rest| {
        let (bytes, size) = rest.split_once('/')?;
        let last = size.parse::<u64>().ok()?.checked_sub(1)?.min(*asked.end());
        span(bytes).filter(|bytes| *bytes == (*asked.start()..=last))
    });
    let length = expected.map(|bytes| bytes.end() - bytes.start() + 1).ok_or_else(|| {
        Fault::last(format!(
            "the server does not keep to Range: asked for bytes {}-{}, it gives Content-Range {given:?}",
            asked.start(),
            asked.end()
        ))
    })?;
    match body(response, length, STEP, watch).await? {
        bytes if bytes.len() as u64 == length => Ok(bytes),
        bytes if bytes.len() as u64 > length => {
            Err(Fault::last("the server does not keep to Range: it sends more than it says"))
        }
        bytes => Err(Fault::passing(format!(
            "the server broke off after {} of {length} bytes",
            bytes.len()
        ))),
    }
}

/// It stops as soon as it has more than `most` bytes. Each `step` of bytes is progress.
async fn body(
    response: &mut Response,
    most: u64,
    step: usize,
    watch: &Watch,
) -> Result<Vec<u8>, Fault> {
    let (mut bytes, mut noted) = (Vec::new(), 0);
    // A file may claim a record of any length, so growing is safer than reserving it all.
    bytes.reserve_exact(most.min(1 << 22) as usize);
    watch.note_progress();
    while bytes.len() as u64 <= most
        && let Some(chunk) = watch.over(response.chunk()).await?
    {
        bytes.extend_from_slice(&chunk);
        if bytes.len() - noted >= step {
            watch.note_progress();
            noted = bytes.len();
        }
    }
    Ok(bytes)
}

/// Of the `message` only the code is shown, since S3 quotes the signature in the rest.
fn refusal(status: StatusCode, headers: &HeaderMap, message: &[u8]) -> Fault {
    let code = code(message);
    let mut cause = format!("the server answers {}", status.as_u16());
    cause.extend(status.canonical_reason().map(|reason| format!(" {reason}")));
    cause.extend(code.map(|code| format!(" ({code})")));
    if let Some(region) = text(headers, "x-amz-bucket-region").filter(|region| is_name(region))
        && matches!(status.as_u16(), 301 | 400)
    {
        cause += &format!("; the bucket is in {region}, so set AWS_REGION to that");
    }
    let may_pass = matches!(status.as_u16(), 408 | 429 | 500..)
        || matches!(code, Some("InternalError" | "RequestTimeout" | "SlowDown"));
    let seconds = text(headers, "retry-after").and_then(|it| it.parse().ok()).unwrap_or(0);
    Fault {
        error: Error::Status { status: status.as_u16(), code: code.map(Into::into), cause },
        outlook: if may_pass {
            Outlook::After(Duration::from_secs(seconds))
        } else {
            Outlook::Final
        },
    }
}

/// That of one of S3's errors.
fn code(message: &[u8]) -> Option<&str> {
    let (_, rest) = message.utf8_chunks().next()?.valid().split_once("<Code>")?;
    rest.split_once("</Code>").map(|(code, _)| code).filter(|it| is_name(it) && it.len() <= 64)
}

fn text<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name)?.to_str().ok().map(str::trim)
}

/// From `FIRST-LAST`.
fn span(text: &str) -> Option<RangeInclusive<u64>> {
    let (first, last) = text.split_once('-')?;
    Some(first.parse().ok()?..=last.parse().ok()?).filter(|span| !span.is_empty())
}
