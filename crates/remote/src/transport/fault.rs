//! Classifies a failed attempt: what went wrong, and whether a retry may succeed.

use std::{
    error::Error as StdError,
    io, iter,
    time::{Duration, SystemTime},
};

use http::{HeaderMap, StatusCode};
use httpdate::parse_http_date;

use super::verifier;
use crate::{Error, location::is_name};

/// S3 error codes that are worth a retry, whatever HTTP status they come with.
const TRANSIENT_CODES: [&str; 10] = [
    "ConditionalRequestConflict",
    "InternalError",
    "OperationAborted",
    "PriorRequestNotComplete",
    "RequestLimitExceeded",
    "RequestTimeout",
    "ServiceUnavailable",
    "SlowDown",
    "Throttling",
    "ThrottlingException",
];

pub(crate) struct Fault {
    pub error: Error,
    pub(super) outlook: Outlook,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outlook {
    Final,
    /// A retry may succeed after at least this long.
    After(Duration),
    Stalled,
}

impl Fault {
    pub(super) fn last(cause: impl ToString) -> Self {
        Error::transfer(cause).into()
    }

    pub fn passing(cause: impl ToString) -> Self {
        Self { error: Error::transfer(cause), outlook: Outlook::After(Duration::ZERO) }
    }

    /// An error reply. Only the code in its `message` is shown, because S3 quotes the request's
    /// signature in the rest.
    pub(super) fn refusal(status: StatusCode, headers: &HeaderMap, message: &[u8]) -> Self {
        let code = code(message);
        let mut cause = format!("the server answers {}", status.as_u16());
        cause.extend(status.canonical_reason().map(|reason| format!(" {reason}")));
        cause.extend(code.map(|code| format!(" ({code})")));
        if let (301 | 400, Some(region)) = (status.as_u16(), bucket_region(headers)) {
            cause += &format!("; the bucket is in {region}, so set AWS_REGION to that");
        }
        let is_transient = matches!(status.as_u16(), 408 | 429 | 500 | 502..)
            || code.is_some_and(|code| TRANSIENT_CODES.contains(&code));
        Self {
            error: Error::Status { status: status.as_u16(), code: code.map(Into::into), cause },
            outlook: match is_transient {
                true => Outlook::After(retry_after(headers).unwrap_or_default()),
                false => Outlook::Final,
            },
        }
    }

    fn of_connection(error: &(dyn StdError + 'static), is_connecting: bool) -> Self {
        let causes = iter::successors(Some(error), |&error| cause(error));
        let innermost = causes.clone().last().unwrap_or(error);
        match causes.clone().find_map(|cause| cause.downcast_ref()) {
            Some(rustls::Error::InvalidCertificate(cause)) => Self::last(verifier::explain(cause)),
            Some(cause) if is_connecting => Self::last(format!("TLS failed: {cause}")),
            _ if is_connecting => Self::passing(format!("cannot connect: {innermost}")),
            _ => Self::passing(format!("the server broke off: {innermost}")),
        }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self { error, outlook: Outlook::Final }
    }
}

impl From<hyper_util::client::legacy::Error> for Fault {
    fn from(error: hyper_util::client::legacy::Error) -> Self {
        Self::of_connection(&error, error.is_connect())
    }
}

impl From<hyper::Error> for Fault {
    fn from(error: hyper::Error) -> Self {
        Self::of_connection(&error, false)
    }
}

/// Like `source`, which for an I/O error would skip the error that it wraps.
fn cause<'a>(error: &'a (dyn StdError + 'static)) -> Option<&'a (dyn StdError + 'static)> {
    match error.downcast_ref::<io::Error>() {
        Some(error) => Some(error.get_ref()?),
        None => error.source(),
    }
}

/// `Retry-After` is a number of seconds or a date. A date is compared with the server's own clock
/// if the reply gives that.
fn retry_after(headers: &HeaderMap) -> Option<Duration> {
    let date = |name| parse_http_date(text(headers, name)?).ok();
    match text(headers, "retry-after")?.parse() {
        Ok(seconds) => Some(Duration::from_secs(seconds)),
        Err(_) => {
            date("retry-after")?.duration_since(date("date").unwrap_or_else(SystemTime::now)).ok()
        }
    }
}

/// The code in an S3 error document.
pub(super) fn code(message: &[u8]) -> Option<&str> {
    element(message, "Code").filter(|code| is_name(code) && code.len() <= 64)
}

/// The text of the first XML element with this name, still escaped.
pub(super) fn element<'a>(xml: &'a [u8], name: &str) -> Option<&'a str> {
    let mut texts = xml.utf8_chunks().map(|chunk| chunk.valid());
    let (_, rest) = texts.find_map(|text| text.split_once(&format!("<{name}>")))?;
    Some(rest.split_once(&format!("</{name}>"))?.0.trim())
}

pub(super) fn bucket_region(headers: &HeaderMap) -> Option<&str> {
    text(headers, "x-amz-bucket-region").filter(|region| is_name(region))
}

pub(super) fn text<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name)?.to_str().ok().map(str::trim)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pause(headers: &[(&'static str, &str)]) -> Option<u64> {
        let headers = headers.iter().map(|(k, v)| (k.parse().unwrap(), v.parse().unwrap()));
        let fault = Fault::refusal(StatusCode::SERVICE_UNAVAILABLE, &headers.collect(), b"");
        if let Outlook::After(pause) = fault.outlook { Some(pause.as_secs()) } else { None }
    }

    #[test]
    fn retry_after_is_a_number_or_a_date_in_any_of_the_three_forms() {
        let now = ("date", "Sun, 06 Nov 1994 08:49:30 GMT");
        for (value, seconds) in [
            ("3", 3),
            ("Sun, 06 Nov 1994 08:49:37 GMT", 7),
            ("Sunday, 06-Nov-94 08:49:37 GMT", 7),
            ("Sun Nov  6 08:49:37 1994", 7),
            ("Sun, 06 Nov 1994 08:49:00 GMT", 0),
            ("soon", 0),
        ] {
            assert_eq!(pause(&[now, ("retry-after", value)]), Some(seconds), "{value}");
        }
        let in_a_day = httpdate::fmt_http_date(SystemTime::now() + Duration::from_secs(86_400));
        assert!(pause(&[("retry-after", &in_a_day)]) > Some(80_000));
    }
}
