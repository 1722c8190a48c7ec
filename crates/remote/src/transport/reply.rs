//! Reads a response and decides whether the request succeeded.

use bytes::Bytes;
use http::{HeaderMap, Method, Response};
use hyper::body::Incoming;

use super::{
    fault::{self, Fault},
    range::{self, Span},
    request::Request,
    watch::{STEP, Watch},
};

/// The most that is read of a body that is not part of the file.
const LONGEST_MESSAGE: u64 = 1 << 16;

/// A successful response.
pub(crate) struct Reply {
    pub headers: HeaderMap,
    /// For a range request, this starts where the range does. It may end early, but is not empty.
    pub body: Bytes,
    /// For a range request, the size of the whole object if the server states it.
    pub size: Option<u64>,
}

impl Reply {
    /// The text of the first XML element with this name in the body.
    pub fn element(&self, name: &str) -> Option<String> {
        element(&self.body, name)
    }
}

pub(crate) fn element(xml: &[u8], name: &str) -> Option<String> {
    quick_xml::escape::unescape(fault::element(xml, name)?).ok().map(Into::into)
}

pub(super) async fn read(
    request: &Request,
    mut response: Response<Incoming>,
    watch: &Watch,
) -> Result<Reply, Fault> {
    let status = response.status();
    if !status.is_success() {
        let message = message(&mut response, watch).await;
        return Err(Fault::refusal(status, response.headers(), &message));
    }
    let (body, size) = match (&request.range, request.longest) {
        (Some(asked), _) => {
            range::check_encoding(response.headers())?;
            let Some(span) = Span::of(&response, asked)? else {
                let message = message(&mut response, watch).await;
                return Err(range::why_missing(&response, &message));
            };
            let body = watch.read(response.body_mut(), span.len(), STEP).await?;
            (span.cut(body, asked)?, span.size)
        }
        (None, Some(longest)) => {
            range::check_encoding(response.headers())?;
            let body = watch.read(response.body_mut(), longest, STEP).await?;
            if body.len() as u64 > longest {
                return Err(Fault::last(format!("the server sends more than {longest} bytes")));
            }
            (body, None)
        }
        // While S3 joins the parts of an upload, it sends only an occasional space.
        (None, None) => (watch.read(response.body_mut(), LONGEST_MESSAGE, 1).await?, None),
    };
    // By then it has already sent the status 200, so it reports a failure in the body.
    if request.method != Method::GET && fault::code(&body).is_some() {
        return Err(Fault::refusal(status, response.headers(), &body));
    }
    Ok(Reply { headers: response.into_parts().0.headers, body, size })
}

/// The start of a body that explains an error or a redirect. It is empty if it cannot be read.
pub(super) async fn message(response: &mut Response<Incoming>, watch: &Watch) -> Bytes {
    watch.read(response.body_mut(), LONGEST_MESSAGE, STEP).await.unwrap_or_default()
}
