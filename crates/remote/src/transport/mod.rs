//! The HTTP layer: signs and sends a request, follows redirects, and retries transient failures.

mod backoff;
mod connector;
mod fault;
mod pool;
mod proxy;
mod range;
mod reply;
mod request;
mod signer;
mod tls;
mod verifier;
mod watch;

use std::{
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use http::{HeaderMap, HeaderValue, Method, Response, header};
use hyper::body::Incoming;

pub(crate) use self::{
    backoff::Backoff,
    fault::Fault,
    reply::{Reply, element},
    request::Request,
    signer::{Signer, cause_of},
};
use self::{fault::Outlook, pool::Pool, watch::Watch};
use crate::{Error, Options, address::Address};

const USER_AGENT: &str = concat!("linprobe/", env!("CARGO_PKG_VERSION"));

const MOST_REDIRECTS: usize = 10;

/// A write gets this many times the timeout, since a server may take a while to store it.
const TIMEOUTS_PER_WRITE: u32 = 3;

pub(crate) struct Transport {
    retries: u32,
    timeout: Duration,
    /// The caller's headers, which go only to the origin of the request's own address.
    private_headers: HeaderMap,
    signer: Option<Arc<Signer>>,
    /// Appended to the message of a 401 or a 403.
    advice_if_denied: String,
    pool: Arc<Pool>,
    /// An address, and where its redirects last ended. This saves each lookup a request.
    shortcut: Mutex<Option<(Address, Arc<Hop>)>>,
}

/// Where a request is sent, either at first or after a redirect.
struct Hop {
    address: Address,
    /// The region to sign for, or `None` if this server must not receive a signature.
    region: Option<String>,
}

impl Transport {
    pub fn new(options: &Options, private_headers: HeaderMap) -> Self {
        Self {
            retries: options.retries,
            timeout: options.timeout,
            private_headers,
            signer: None,
            advice_if_denied: String::new(),
            pool: Pool::new(&options.environment).into(),
            shortcut: Mutex::default(),
        }
    }

    /// A transport for another object, with the same connections and credentials.
    pub fn sibling(&self) -> Self {
        Self {
            private_headers: self.private_headers.clone(),
            signer: self.signer.clone(),
            advice_if_denied: self.advice_if_denied.clone(),
            pool: self.pool.clone(),
            shortcut: Mutex::default(),
            ..*self
        }
    }

    pub fn signed_by(self, signer: Signer) -> Self {
        Self { signer: Some(signer.into()), ..self }
    }

    pub fn unsigned_because(self, reason: &str) -> Self {
        Self { advice_if_denied: format!("; the request was unsigned, since {reason}"), ..self }
    }

    pub fn backoff(&self) -> Backoff {
        Backoff::new(self.retries)
    }

    pub async fn send(&self, request: &Request) -> Result<Reply, Error> {
        let mut backoff = self.backoff();
        loop {
            match self.try_once(request).await {
                Ok(reply) => return Ok(reply),
                Err(fault) => backoff.wait_after(fault).await?,
            }
        }
    }

    pub async fn try_once(&self, request: &Request) -> Result<Reply, Fault> {
        let shortcut = self.shortcut().clone().filter(|(from, _)| *from == request.address);
        if let Some((_, hop)) = shortcut.filter(|_| request.may_take_shortcut()) {
            match self.follow(request, hop).await {
                // The target's signature may have expired, or the mirror may be gone.
                Err(Fault { error: Error::Status { status: 400..=410, .. }, .. }) => {
                    *self.shortcut() = None;
                }
                Err(fault) if fault.outlook != Outlook::Final => {
                    *self.shortcut() = None;
                    return Err(fault);
                }
                result => return result,
            }
        }
        let region = self.signer.as_ref().map(|signer| signer.region.clone());
        let first = Arc::new(Hop { address: request.address.clone(), region });
        self.follow(request, first).await.map_err(|fault| match fault.error {
            Error::Status { status: 401 | 403, .. } => {
                Fault { error: fault.error.followed_by(&self.advice_if_denied), ..fault }
            }
            _ => fault,
        })
    }

    /// Sends the request to `hop`, and then to wherever it is redirected.
    async fn follow(&self, request: &Request, mut hop: Arc<Hop>) -> Result<Reply, Fault> {
        let timeouts = if request.method == Method::GET { 1 } else { TIMEOUTS_PER_WRITE };
        for _ in 0..=MOST_REDIRECTS {
            let headers = self.headers(request, &hop).await?;
            let watch = Watch::new(self.timeout * timeouts);
            let mut sent = http::Request::new(watch.body(request.body.clone()));
            *sent.method_mut() = request.method.clone();
            *sent.headers_mut() = headers;
            let response = watch.over(self.pool.send(sent, &hop.address)?).await?;
            if let Some(location) = redirect(&request.method, &response) {
                let address = hop.address.redirected_to(location).map_err(Fault::last)?;
                let region = region_after_redirect(&hop, &address, response, &watch).await;
                hop = Arc::new(Hop { address, region });
                continue;
            }
            let reply = reply::read(request, response, &watch).await?;
            // A check for a new version must not send the old version's lookups to it.
            let is_first_read = request.method == Method::GET && self.shortcut().is_none();
            if hop.address != request.address && (request.may_take_shortcut() || is_first_read) {
                *self.shortcut() = Some((request.address.clone(), hop));
            }
            return Ok(reply);
        }
        Err(Fault::last(format!("the server redirects more than {MOST_REDIRECTS} times")))
    }

    /// Called for every attempt, since a signature covers the time and the address.
    async fn headers(&self, request: &Request, hop: &Hop) -> Result<HeaderMap, Fault> {
        let mut headers = request.headers.clone();
        headers.insert(header::USER_AGENT, HeaderValue::from_static(USER_AGENT));
        headers.insert(header::ACCEPT_ENCODING, HeaderValue::from_static("identity"));
        if hop.address.has_same_origin(&request.address) {
            headers.extend(self.private_headers.clone());
        } else {
            // A request to a credential service carries its own.
            headers.remove(header::AUTHORIZATION);
        }
        if let (Some(signer), Some(region)) = (&self.signer, &hop.region) {
            headers.extend(signer.sign(request, &hop.address, region, &headers).await?);
        }
        Ok(headers)
    }

    fn shortcut(&self) -> MutexGuard<'_, Option<(Address, Arc<Hop>)>> {
        self.shortcut.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The `Location` of a redirect that is to be followed. Only 307 and 308 ask to repeat a write.
fn redirect<'a>(method: &Method, response: &'a Response<Incoming>) -> Option<&'a [u8]> {
    let is_followed = match response.status().as_u16() {
        307 | 308 => true,
        301..=303 => method == Method::GET,
        _ => false,
    };
    response.headers().get(header::LOCATION).filter(|_| is_followed).map(HeaderValue::as_bytes)
}

/// Decides whether to sign the request that follows a redirect, and for which region.
///
/// It is signed if it stays on the same server, or if S3 names another of its own servers with the
/// error code `TemporaryRedirect`. Any other target may belong to a third party, which must not
/// see the session token. A pre-signed target would reject a second signature.
async fn region_after_redirect(
    from: &Hop,
    to: &Address,
    mut response: Response<Incoming>,
    watch: &Watch,
) -> Option<String> {
    let region = from.region.as_deref()?;
    let is_presigned =
        to.url.query_pairs().any(|(name, _)| name.to_ascii_lowercase().ends_with("signature"));
    let message = reply::message(&mut response, watch).await;
    let is_trusted =
        to.has_same_origin(&from.address) || fault::code(&message) == Some("TemporaryRedirect");
    let region = fault::bucket_region(response.headers()).unwrap_or(region);
    (is_trusted && !is_presigned).then(|| region.into())
}
