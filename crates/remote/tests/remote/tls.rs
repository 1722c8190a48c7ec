//! Self-signed certificates and proxies. The host `files.test` is only ever named to a proxy on
//! loopback, which answers for it.

use std::{
    io::{self, BufReader, Read, Write},
    sync::Arc,
};

use linprobe_remote::Options;
use rustls::{
    ServerConfig, ServerConnection, StreamOwned,
    pki_types::{CertificateDer, PrivateKeyDer, pem::PemObject},
    sign::{CertifiedKey, SingleCertAndKey},
};

use crate::{
    assert_opens, refusal,
    server::{Request, Server},
    small_file,
};

fn path(name: &str) -> String {
    format!("{}/tests/certificates/{name}.pem", env!("CARGO_MANIFEST_DIR"))
}

fn secured<C: Read + Write>(
    connection: C,
    certificate: &str,
) -> io::Result<StreamOwned<ServerConnection, C>> {
    #[allow(deprecated, reason = "the crate builds no other provider")]
    let provider = rustls::crypto::ring::default_provider();
    let key = PrivateKeyDer::from_pem_file(path("key")).unwrap();
    let chain = vec![CertificateDer::from_pem_file(path(certificate)).unwrap()];
    let key = CertifiedKey::new(chain, provider.key_provider.load_private_key(key).unwrap());
    let config = ServerConfig::builder_with_provider(provider.into())
        .with_safe_default_protocol_versions()
        .unwrap()
        .with_no_client_auth()
        .with_cert_resolver(Arc::new(SingleCertAndKey::from(key)));
    Ok(StreamOwned::new(
        ServerConnection::new(config.into()).map_err(io::Error::other)?,
        connection,
    ))
}

fn serving<C: Read + Write>(
    wrap: impl Fn(std::net::TcpStream) -> io::Result<C> + Send + Sync + 'static,
) -> Server {
    let file = small_file();
    Server::behind(wrap, move |request| request.range_of(&file))
}

fn secure_url(certificate: &'static str) -> String {
    serving(move |it| secured(it, certificate)).url("a.lp").replace("http:", "https:")
}

fn trusting(certificate: &str) -> Options {
    Options::new().environment(&[("SSL_CERT_FILE", &path(certificate))])
}

#[test]
fn a_self_signed_certificate_in_ssl_cert_file_is_accepted() {
    for certificate in ["alt-names", "common-name", "leaf"] {
        assert_opens(&trusting(certificate), &secure_url(certificate));
    }
}

#[test]
fn any_other_is_refused_with_the_reason() {
    for (served, trusted, words) in [
        ("common-name", "alt-names", "set SSL_CERT_FILE to a copy of it"),
        ("leaf", "alt-names", "set SSL_CERT_FILE to a file with the certificate of its issuer"),
        ("other-common-name", "other-common-name", "only valid for CN=other.test"),
        ("other-alt-name", "other-alt-name", "not valid for name"),
        ("expired", "expired", "expired"),
        ("version-1", "alt-names", "version 1; this command makes one that works: openssl req"),
    ] {
        refusal(trusting(trusted).open(&secure_url(served)), words);
    }
}

/// Accepts a CONNECT request, and then plays the server at the other end of the tunnel.
fn tunnel<C: Read + Write>(mut connection: C) -> io::Result<impl Read + Write> {
    let request = Request::read(&mut BufReader::new(&mut connection))?.unwrap();
    assert_eq!((&*request.method, &*request.target), ("CONNECT", "files.test:443"));
    assert_eq!(request.header("proxy-authorization"), Some("Basic bWU6aHVzaA=="));
    connection.write_all(b"HTTP/1.1 200 OK\r\n\r\n")?;
    secured(connection, "alt-names")
}

#[test]
fn a_proxy_with_or_without_tls_serves_both_schemes() {
    for (proxy_scheme, scheme, proxy) in [
        ("http", "http", serving(Ok)),
        ("https", "http", serving(|it| secured(it, "alt-names"))),
        ("http", "https", serving(tunnel)),
        ("https", "https", serving(|it| tunnel(secured(it, "alt-names")?))),
    ] {
        let address = proxy.url("").replace("http://", &format!("{proxy_scheme}://me:hush@"));
        let variables = [("ALL_PROXY", &*address), ("SSL_CERT_FILE", &path("alt-names"))];
        assert_opens(&Options::new().environment(&variables), &format!("{scheme}://files.test/a"));
        let request = &proxy.log().requests[1];
        let expected = if scheme == "http" { ("http://files.test/a", true) } else { ("/a", false) };
        assert_eq!((&*request.target, request.header("proxy-authorization").is_some()), expected);
    }
}
