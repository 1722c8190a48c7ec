//! Builds the TLS configuration, with root certificates from the system or from `SSL_CERT_FILE`.

use std::{error::Error, fmt::Display, path::Path, sync::Arc};

use rustls::{
    ClientConfig, RootCertStore,
    client::{WebPkiServerVerifier, danger::ServerCertVerifier},
    pki_types::{CertificateDer, pem::PemObject},
};

use super::verifier::Verifier;
use crate::environment::Environment;

/// If TLS `is_needed` by neither the server nor the proxy, no certificate is loaded or trusted.
pub(super) fn config(
    environment: &Environment,
    is_needed: bool,
) -> Result<ClientConfig, Box<dyn Error>> {
    #[allow(deprecated, reason = "the post-quantum provider takes minutes to build")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let builder = ClientConfig::builder_with_provider(provider.clone())
        .with_safe_default_protocol_versions()?;
    if !is_needed {
        return Ok(builder.with_root_certificates(RootCertStore::empty()).with_no_client_auth());
    }
    // Except on Windows and macOS, the system's verifier reads both variables itself.
    let adds_folder =
        environment.path("SSL_CERT_DIR").is_some() && !cfg!(any(windows, target_vendor = "apple"));
    let named = environment.path("SSL_CERT_FILE").map(|file| certificates_in(&file));
    let (standard, pinned): (Arc<dyn ServerCertVerifier>, _) = match named {
        Some(named) if !adds_folder => {
            let (mut roots, named) = (RootCertStore::empty(), named?);
            roots.add_parsable_certificates(named.iter().cloned());
            (WebPkiServerVerifier::builder_with_provider(roots.into(), provider).build()?, named)
        }
        named => {
            let system = rustls_platform_verifier::Verifier::new(provider)?;
            (Arc::new(system), named.and_then(Result::ok).unwrap_or_default())
        }
    };
    let verifier = Arc::new(Verifier { standard, pinned });
    Ok(builder.dangerous().with_custom_certificate_verifier(verifier).with_no_client_auth())
}

fn certificates_in(file: &Path) -> Result<Vec<CertificateDer<'static>>, String> {
    let refusal = |cause: &dyn Display| format!("SSL_CERT_FILE is '{}': {cause}", file.display());
    match CertificateDer::pem_file_iter(file).and_then(Iterator::collect::<Result<Vec<_>, _>>) {
        Ok(found) if found.is_empty() => Err(refusal(&"it contains no certificate in PEM format")),
        read => read.map_err(|cause| refusal(&cause)),
    }
}
