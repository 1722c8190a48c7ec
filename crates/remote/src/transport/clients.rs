//! The pools of connections. Each is made when it is first needed, so plain HTTP works on a machine
//! with no certificates.

use std::{
    env,
    error::Error,
    fmt::Display,
    path::Path,
    sync::{Arc, OnceLock},
};

use reqwest::{Client, redirect::Policy};
use rustls::{
    ClientConfig, RootCertStore,
    pki_types::{CertificateDer, pem::PemObject},
};
use rustls_platform_verifier::BuilderVerifierExt;
use url::{Host, Url};

use super::fault::Fault;

const USER_AGENT: &str = concat!("linprobe/", env!("CARGO_PKG_VERSION"));

/// By whether they are secure, and then by whether they stay on this machine.
#[derive(Default)]
pub(super) struct Clients([[OnceLock<Result<Client, String>>; 2]; 2]);

impl Clients {
    pub fn get(&self, url: &Url) -> Result<&Client, Fault> {
        let (is_secure, is_local) = (url.scheme() == "https", is_loopback(url));
        let slot = &self.0[usize::from(is_secure)][usize::from(is_local)];
        slot.get_or_init(|| client(is_secure, is_local)).as_ref().map_err(Fault::last)
    }
}

fn client(is_secure: bool, is_local: bool) -> Result<Client, String> {
    let tls = tls(is_secure).map_err(|cause| format!("certificates cannot be checked: {cause}"))?;
    let builder = Client::builder().user_agent(USER_AGENT).redirect(Policy::none());
    // A proxy would take a local address for its own.
    let builder = if is_local { builder.no_proxy() } else { builder };
    builder.tls_backend_preconfigured(tls).build().map_err(|cause| cause.without_url().to_string())
}

fn tls(is_secure: bool) -> Result<ClientConfig, Box<dyn Error>> {
    #[allow(deprecated, reason = "the post-quantum provider takes minutes to build")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let builder =
        ClientConfig::builder_with_provider(provider).with_safe_default_protocol_versions()?;
    // Elsewhere the system's verifier reads this variable itself.
    let named =
        env::var_os("SSL_CERT_FILE").filter(|_| cfg!(any(windows, target_vendor = "apple")));
    let builder = match named {
        _ if !is_secure => builder.with_root_certificates(RootCertStore::empty()),
        Some(file) => builder.with_root_certificates(authorities_in(file.as_ref())?),
        None => builder.with_platform_verifier()?,
    };
    Ok(builder.with_no_client_auth())
}

fn authorities_in(file: &Path) -> Result<RootCertStore, String> {
    let refusal = |cause: &dyn Display| format!("SSL_CERT_FILE is '{}': {cause}", file.display());
    let read = CertificateDer::pem_file_iter(file).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut authorities = RootCertStore::empty();
    match authorities.add_parsable_certificates(read.map_err(|cause| refusal(&cause))?) {
        (0, _) => Err(refusal(&"it has no certificate in PEM form")),
        _ => Ok(authorities),
    }
}

fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        host => host == Some(Host::Domain("localhost")),
    }
}
