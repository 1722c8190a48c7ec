//! Pools of HTTP/1.1 connections.
//!
//! Each pool is created on first use, so plain HTTP works on a machine with no root certificates.

use std::sync::OnceLock;

use http::{Request, header, uri::Scheme};
use hyper_util::{
    client::{
        legacy::{Client, ResponseFuture},
        proxy::matcher::Intercept,
    },
    rt::{TokioExecutor, TokioTimer},
};

use super::{connector::Connector, fault::Fault, proxy::Proxies, tls, watch::WatchedBody};
use crate::{address::Address, environment::Environment};

/// S3 sends a header for each item of an object's metadata, and hyper's own limit is 100.
const MOST_HEADERS: usize = 1000;

type Slot = OnceLock<Result<Client<Connector, WatchedBody>, String>>;

pub(super) struct Pool {
    environment: Environment,
    proxies: Proxies,
    /// Indexed by whether the URL is `https://`, and then by whether a proxy is used.
    clients: [[Slot; 2]; 2],
}

impl Pool {
    pub fn new(environment: &Environment) -> Self {
        let proxies = Proxies::new(environment);
        Self { environment: environment.clone(), proxies, clients: Default::default() }
    }

    pub fn send(
        &self,
        mut request: Request<WatchedBody>,
        address: &Address,
    ) -> Result<ResponseFuture, Fault> {
        let (is_secure, proxy) = (address.url.scheme() == "https", self.proxies.choose(address));
        *request.uri_mut() = address.uri.clone();
        // For a secure URL, the proxy's password goes in the CONNECT request instead.
        if let Some(login) = proxy.as_ref().and_then(Intercept::basic_auth).filter(|_| !is_secure) {
            request.headers_mut().insert(header::PROXY_AUTHORIZATION, login.clone());
        }
        let slot = &self.clients[usize::from(is_secure)][usize::from(proxy.is_some())];
        let client = slot.get_or_init(|| self.client(is_secure, proxy));
        Ok(client.as_ref().map_err(Fault::last)?.request(request))
    }

    fn client(
        &self,
        is_secure: bool,
        proxy: Option<Intercept>,
    ) -> Result<Client<Connector, WatchedBody>, String> {
        let scheme = proxy.as_ref().and_then(|proxy| proxy.uri().scheme());
        if let Some(scheme) = scheme.filter(|scheme| scheme.as_str().starts_with("socks")) {
            return Err(format!(
                "a {scheme}:// proxy is not supported; use an http:// or https:// proxy, or list \
                 the host in NO_PROXY"
            ));
        }
        let tls = tls::config(&self.environment, is_secure || scheme == Some(&Scheme::HTTPS))
            .map_err(|cause| format!("certificates cannot be checked: {cause}"))?;
        Ok(Client::builder(TokioExecutor::new())
            .pool_timer(TokioTimer::new())
            .http1_max_headers(MOST_HEADERS)
            // A malformed header that we do not need must not make the file unreadable.
            .http1_allow_spaces_after_header_name_in_responses(true)
            .http1_allow_obsolete_multiline_headers_in_responses(true)
            .http1_ignore_invalid_headers_in_responses(true)
            .build(Connector::new(tls, proxy)))
    }
}
