//! Redirects, signed URLs and passwords.

use std::sync::{
    Arc,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

use linprobe_remote::RemoteFile;

use crate::{
    bucket_on, file_of, pairs, refusal,
    server::{Reply, Server},
};

fn store() -> Server {
    Server::of(file_of(&pairs(10, |_| 5)))
}

fn redirecting(status: u16, location: String) -> Server {
    Server::start(move |_| Reply::new(status, "").with("Location", &location))
}

#[test]
fn a_redirect_is_followed_once_and_not_for_each_lookup() {
    for status in [301, 302, 303, 307, 308] {
        let store = store();
        let front = redirecting(status, store.url("b.lp"));
        let file = RemoteFile::open(&front.url("a.lp")).unwrap();
        assert!(file.get(b"key-1").unwrap().is_some());
        assert_eq!((front.requests(), store.requests()), (1, 2));
    }
}

#[test]
fn a_target_whose_signature_has_expired_is_asked_for_again() {
    let (file, epoch) = (file_of(&pairs(10, |_| 5)), Arc::new(AtomicUsize::new(0)));
    let now = epoch.clone();
    let server = Server::start(move |request| {
        let valid = format!("/signed?epoch={}", now.load(Relaxed));
        match &*request.target {
            "/a.lp" => Reply::new(302, "").with("Location", valid),
            target if target == valid => request.range_of(&file),
            _ => Reply::new(403, ""),
        }
    });
    let file = RemoteFile::open(&server.url("a.lp")).unwrap();
    epoch.store(1, Relaxed);
    assert!(file.get(b"key-1").unwrap().is_some());
}

#[test]
fn a_loop_or_another_scheme_is_refused() {
    for (location, words) in [("/a.lp", "more than 10 times"), ("ftp://127.0.0.1/", "not followed")]
    {
        refusal(RemoteFile::open(&redirecting(302, location.into()).url("a.lp")), words);
    }
}

#[test]
fn a_signed_url_goes_out_as_it_came() {
    let (server, target) =
        (store(), "a%20b/c%2Bd+e.lp?X-Amz-Credential=me%2F1&X-Amz-Signature=a%3D");
    RemoteFile::open(&server.url(target)).unwrap().get(b"key-1").unwrap();
    assert!(server.log().requests.iter().all(|it| it.target == format!("/{target}")));
}

#[test]
fn credentials_go_to_their_own_server_alone() {
    let store = store();
    let front = redirecting(307, store.url("b.lp"));
    RemoteFile::open(&front.url("a.lp").replace("//", "//me:p%40ss@")).unwrap();
    bucket_on(&front).credentials("me", "hush", Some("token")).open("s3://bucket/a.lp").unwrap();

    let [web, s3] = &front.log().requests.clone()[..] else { panic!("not two requests") };
    assert_eq!(web.header("authorization"), Some("Basic bWU6cEBzcw=="));
    assert!(s3.header("authorization").unwrap().starts_with("AWS4-HMAC-SHA256 Credential=me/"));
    assert_eq!((&*s3.target, s3.header("x-amz-security-token")), ("/bucket/a.lp", Some("token")));
    for request in &store.log().requests {
        assert_eq!(
            request.header("authorization").or(request.header("x-amz-security-token")),
            None
        );
    }
}

#[test]
fn no_error_holds_a_secret() {
    let echo = |status| Server::start(move |it| Reply::new(status, format!("{it:?}")));
    for server in [echo(403), echo(500), echo(200), redirecting(302, "?hush".into())] {
        let web = server.url("a.lp?Signature=hush").replace("//", "//me:hush@");
        let options = bucket_on(&server).credentials("me", "hush", Some("hush")).retries(0);
        for url in [&web, "s3://bucket/a.lp"] {
            let error = options.open(url).unwrap_err();
            assert!(!format!("{error} {error:?}").contains("hush"), "{error:?}");
        }
    }
}
