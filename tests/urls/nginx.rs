//! A real web server, with and without TLS.

use std::process::Command;

use crate::{
    common::folder::Folder,
    daemon::{Daemon, is_installed},
};

/// For 127.0.0.1 alone, and signed by itself.
const MAKE_CERTIFICATE: &str = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 \
    -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1 \
    -addext basicConstraints=critical,CA:FALSE";

fn configuration([plain, secure]: [u16; 2]) -> String {
    let folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
    let folders = String::from_iter(folders.map(|name| format!("{name}_temp_path {name};")));
    format!(
        "daemon off; master_process off; pid nginx.pid; events {{}}
        http {{
            access_log off; {folders}
            server {{
                listen 127.0.0.1:{plain}; listen 127.0.0.1:{secure} ssl;
                ssl_certificate own.pem; ssl_certificate_key own.key;
                root .;
                location /gzip/ {{ alias ./; gzip on; gzip_types *; }}
                location /no-etag/ {{ alias ./; etag off; }}
                location /no-ranges/ {{ alias ./; max_ranges 0; }}
                location /up {{ return 302 https://127.0.0.1:{secure}/a.lp; }}
                location /down {{ return 302 http://127.0.0.1:{plain}/a.lp; }}
            }}
        }}"
    )
}

#[test]
fn nginx_serves_every_verb_and_its_certificate_is_checked() {
    if !is_installed("nginx", &["-v"]) || !is_installed("openssl", &["version"]) {
        return;
    }
    let folder = Folder::with_numbers(20_000, 200);
    for name in ["own", "other"] {
        folder
            .shell(&format!("{MAKE_CERTIFICATE} -keyout {name}.key -out {name}.pem"))
            .assert_done();
    }
    let (_nginx, [plain, secure]) = Daemon::start(|ports| {
        folder.write("nginx.conf", configuration(ports));
        let mut nginx = Command::new("nginx");
        nginx.arg("-p").arg(folder.path("")).args(["-c", "nginx.conf", "-e", "stderr"]);
        nginx
    });
    let (plain, secure) =
        (format!("http://127.0.0.1:{plain}"), format!("https://127.0.0.1:{secure}"));
    let [own, other, absent, not_pem] =
        ["own.pem", "other.pem", "absent.pem", "nginx.conf"].map(|file| [("SSL_CERT_FILE", file)]);

    for path in ["a.lp", "gzip/a.lp", "no-etag/a.lp", "up"] {
        folder.assert_serves(&format!("{plain}/{path}"), &own);
    }
    folder.assert_serves(&format!("{secure}/a.lp"), &own);

    for (url, trusted, words) in [
        (format!("{secure}/a.lp"), &other, "certificate is not trusted"),
        (format!("{secure}/a.lp").replace("127.0.0.1", "localhost"), &own, "not valid for name"),
        (format!("{secure}/a.lp"), &absent, "certificates cannot be checked"),
        (format!("{secure}/a.lp"), &not_pem, "certificates cannot be checked"),
        (format!("{secure}/down"), &own, "from https to http"),
        (format!("{plain}/no-ranges/a.lp"), &own, "ignores Range"),
        (format!("{plain}/absent.lp"), &own, "404 Not Found"),
    ] {
        folder.ask(&format!("file get {url} k1"), trusted, "").assert_refused(3, &[&url, words]);
    }
}
