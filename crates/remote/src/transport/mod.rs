//! Sends a request until it has a whole reply or a final error.

mod clients;
mod fault;
mod reply;
mod watch;

use std::{
    fmt,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use futures_util::{FutureExt, future::BoxFuture};
use http::{HeaderMap, HeaderValue, Method, header};
use object_store::{
    ClientOptions,
    client::{
        HttpClient, HttpConnector, HttpError, HttpErrorKind, HttpRequest, HttpResponse, HttpService,
    },
};
use url::Url;

use self::{
    clients::Clients,
    fault::{Fault, Outlook},
    watch::Watch,
};
use crate::{Error, Options, location::web_url};

/// It doubles with each retry, up to the longest. A server may ask for any up to that.
const FIRST_PAUSE: Duration = Duration::from_millis(50);
const LONGEST_PAUSE: Duration = Duration::from_secs(10);

const MOST_STALLS: u32 = 3;
const MOST_REDIRECTS: usize = 10;

/// A server may think for a while before it answers a write.
const TIMEOUTS_PER_WRITE: u32 = 3;

#[derive(Clone)]
pub(crate) struct Transport {
    retries: u32,
    timeout: Duration,
    login: Option<HeaderValue>,
    lacks_credentials: bool,
    clients: Arc<Clients>,
    /// A URL, and where its redirects last ended. Going there at once saves a request a lookup.
    shortcut: Arc<Mutex<Option<(Url, Url)>>>,
}

impl Transport {
    pub fn to_web(options: &Options, login: Option<HeaderValue>) -> Self {
        let (retries, timeout) = (options.retries, options.timeout);
        let (clients, shortcut) = Default::default();
        Self { retries, timeout, login, lacks_credentials: false, clients, shortcut }
    }

    pub fn to_bucket(options: &Options, is_signed: bool) -> Self {
        Self { lacks_credentials: !is_signed, ..Self::to_web(options, None) }
    }

    async fn send(&self, request: &HttpRequest) -> Result<HttpResponse, Error> {
        let url = web_url(&request.uri().to_string(), "the URL")?;
        let (mut tries, mut stalls, mut pause) = (0, 0, FIRST_PAUSE);
        loop {
            let Fault { error, outlook } = match self.try_once(request, &url).await {
                Ok(reply) => return Ok(reply),
                Err(fault) => fault,
            };
            tries += 1;
            stalls += u32::from(outlook == Outlook::Stalled);
            if outlook == Outlook::Final {
                return Err(self.with_advice(error));
            }
            if tries > self.retries || stalls == MOST_STALLS {
                let tried = if tries > 1 { format!(" (tried {tries} times)") } else { "".into() };
                return Err(error.reworded(|cause| format!("{cause}{tried}")));
            }
            // Lookups that failed together should not all come back together.
            let own = pause.mul_f64(0.5 + fastrand::f64() / 2.0);
            let asked = if let Outlook::After(asked) = outlook { asked } else { Duration::ZERO };
            tokio::time::sleep(own.max(asked).min(LONGEST_PAUSE)).await;
            pause = (2 * pause).min(LONGEST_PAUSE);
        }
    }

    fn with_advice(&self, error: Error) -> Error {
        match error {
            Error::Status { status: 401 | 403, .. } if self.lacks_credentials => {
                error.reworded(|it| {
                    format!("{it}; the request was unsigned, since AWS_ACCESS_KEY_ID is not set")
                })
            }
            _ => error,
        }
    }

    async fn try_once(&self, request: &HttpRequest, url: &Url) -> Result<HttpResponse, Fault> {
        let shortcut = self.shortcut().clone().filter(|(from, _)| from == url);
        if let Some((_, target)) = shortcut.filter(|_| request.method() == Method::GET) {
            match self.follow(request, url, target).await {
                // The signature in a target expires, and a mirror can go away.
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
        self.follow(request, url, url.clone()).await
    }

    /// Makes the request for `url` at `target`, and wherever that redirects it.
    async fn follow(
        &self,
        request: &HttpRequest,
        url: &Url,
        mut target: Url,
    ) -> Result<HttpResponse, Fault> {
        let is_read = request.method() == Method::GET;
        for _ in 0..=MOST_REDIRECTS {
            let watch = Watch::new(self.timeout * if is_read { 1 } else { TIMEOUTS_PER_WRITE });
            let mut sent = reqwest::Request::new(request.method().clone(), target.clone());
            *sent.headers_mut() = self.headers(request, target.origin() == url.origin());
            *sent.body_mut() = (!is_read).then(|| watch.body(request.body().clone()));
            let response = watch.over(self.clients.get(&target)?.execute(sent)).await?;
            match reply::redirect(&response, &target)?.filter(|_| is_read) {
                Some(next) => target = next,
                None => {
                    let reply = reply::read(request, response, &watch).await?;
                    if target != *url {
                        *self.shortcut() = Some((url.clone(), target));
                    }
                    return Ok(reply);
                }
            }
        }
        Err(Fault::last(format!("the server redirects more than {MOST_REDIRECTS} times")))
    }

    fn headers(&self, request: &HttpRequest, is_trusted: bool) -> HeaderMap {
        let mut headers = request.headers().clone();
        headers.insert(header::ACCEPT_ENCODING, HeaderValue::from_static("identity"));
        headers.extend(self.login.clone().map(|login| (header::AUTHORIZATION, login)));
        if !is_trusted {
            headers.remove(header::AUTHORIZATION);
            headers.remove("x-amz-security-token");
        }
        headers
    }

    fn shortcut(&self) -> MutexGuard<'_, Option<(Url, Url)>> {
        self.shortcut.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl HttpService for Transport {
    fn call<'a: 'b, 'b>(
        &'a self,
        request: HttpRequest,
    ) -> BoxFuture<'b, Result<HttpResponse, HttpError>> {
        let wrap = |error| HttpError::new(HttpErrorKind::Unknown, error);
        async move { self.send(&request).await.map_err(wrap) }.boxed()
    }
}

impl HttpConnector for Transport {
    fn connect(&self, _: &ClientOptions) -> object_store::Result<HttpClient> {
        Ok(HttpClient::new(self.clone()))
    }
}

impl fmt::Debug for Transport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transport").finish_non_exhaustive()
    }
}
