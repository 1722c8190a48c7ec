//! Verifies a server's certificate, accepting a self-signed one as curl does.
//!
//! `openssl req -x509` marks its certificate as a certificate authority, and by default gives the
//! host only as the common name (CN). The standard verifier rejects both. This one accepts both,
//! but only if `SSL_CERT_FILE` contains that exact certificate. The validity period, the host name
//! and the server's possession of the key are still checked.

use std::sync::Arc;

use rustls::{
    CertificateError, DigitallySignedStruct, Error, SignatureScheme,
    client::{
        danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier},
        verify_server_name,
    },
    pki_types::{CertificateDer, ServerName, UnixTime},
    server::ParsedCertificate,
};

const HOW_TO_MAKE_ONE: &str = "this command makes one that works: openssl req -x509 -newkey \
    rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=HOST -addext subjectAltName=DNS:HOST \
    (or IP:ADDRESS)";

#[derive(Debug)]
pub(super) struct Verifier {
    pub standard: Arc<dyn ServerCertVerifier>,
    /// The certificates in `SSL_CERT_FILE`.
    pub pinned: Vec<CertificateDer<'static>>,
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer<'_>,
        chain: &[CertificateDer<'_>],
        host: &ServerName<'_>,
        ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        match self.standard.verify_server_cert(certificate, chain, host, ocsp, now) {
            // Both causes are reported only after the validity period has passed its check.
            Err(Error::InvalidCertificate(cause))
                if (is_authority(&cause) || has_no_names(&cause))
                    && self.pinned.contains(certificate) =>
            {
                check_host(certificate, host).map(|()| ServerCertVerified::assertion())
            }
            verdict => verdict,
        }
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.standard.verify_tls12_signature(message, certificate, signature)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.standard.verify_tls13_signature(message, certificate, signature)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.standard.supported_verify_schemes()
    }
}

/// The common name counts only if the certificate has no subject alternative name.
fn check_host(certificate: &CertificateDer<'_>, host: &ServerName<'_>) -> Result<(), Error> {
    match verify_server_name(&ParsedCertificate::try_from(certificate)?, host) {
        Err(Error::InvalidCertificate(cause)) if has_no_names(&cause) => {
            let name = common_name(certificate).ok_or(cause)?;
            let host_name = host.to_str();
            let wildcard = host_name.split_once('.').map(|(_, domain)| format!("*.{domain}"));
            let wildcard = wildcard.filter(|_| matches!(host, ServerName::DnsName(_)));
            if name.eq_ignore_ascii_case(&host_name)
                || wildcard.is_some_and(|it| name.eq_ignore_ascii_case(&it))
            {
                return Ok(());
            }
            let presented = vec![format!("CN={}", name.escape_debug())];
            Err(CertificateError::NotValidForNameContext { expected: host.to_owned(), presented }
                .into())
        }
        verdict => verdict,
    }
}

fn common_name(certificate: &CertificateDer<'_>) -> Option<String> {
    /// The DER encoding of the attribute type 2.5.4.3. A string's tag and length follow it.
    const COMMON_NAME: [u8; 5] = [6, 3, 0x55, 4, 3];
    let certificate = webpki::EndEntityCert::try_from(certificate).ok()?;
    let subject = certificate.subject();
    let start = subject.windows(COMMON_NAME.len()).rposition(|bytes| bytes == COMMON_NAME)?;
    let [_, length @ ..128, rest @ ..] = &subject[start + COMMON_NAME.len()..] else { return None };
    String::from_utf8(rest.get(..usize::from(*length))?.to_vec()).ok()
}

fn webpki_cause(cause: &CertificateError) -> Option<&webpki::Error> {
    if let CertificateError::Other(other) = cause { other.0.downcast_ref() } else { None }
}

fn is_authority(cause: &CertificateError) -> bool {
    webpki_cause(cause) == Some(&webpki::Error::CaUsedAsEndEntity)
}

fn has_no_names(cause: &CertificateError) -> bool {
    matches!(cause, CertificateError::NotValidForNameContext { presented, .. } if presented.is_empty())
}

/// Says why a certificate was rejected, and what to do about it.
pub(super) fn explain(cause: &CertificateError) -> String {
    let reason = match cause {
        _ if is_authority(cause) => "it is self-signed or marked as a certificate authority; to \
             trust it, set SSL_CERT_FILE to a copy of it"
            .into(),
        _ if has_no_names(cause) => {
            format!("it has no subject alternative name; {HOW_TO_MAKE_ONE}")
        }
        _ if webpki_cause(cause) == Some(&webpki::Error::UnsupportedCertVersion) => {
            format!("it has the obsolete X.509 version 1; {HOW_TO_MAKE_ONE}")
        }
        CertificateError::NotValidForNameContext { .. } => format!("{cause}; {HOW_TO_MAKE_ONE}"),
        CertificateError::ExpiredContext { .. } | CertificateError::NotValidYetContext { .. } => {
            cause.to_string()
        }
        _ => format!(
            "{cause}; set SSL_CERT_FILE to a file with the certificate of its issuer, or with the \
             certificate itself if it is self-signed"
        ),
    };
    format!("the server's certificate is not trusted: {reason}")
}
