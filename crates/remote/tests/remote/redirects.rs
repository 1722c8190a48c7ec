//! Redirects, signed URLs and passwords.

use std::sync::{
    Arc,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

use linprobe_remote::{Error, Options, RemoteFile};

use crate::{
    assert_opens, bucket_on, file_of, pairs, refusal,
    server::{Reply, Server},
    small_file,
};

fn store() -> Server {
    Server::of(small_file())
}

fn redirecting(status: u16, location: String) -> Server {
    Server::start(move |_| Reply::new(status, "").with("Location", &location))
}

#[test]
fn a_redirect_is_followed_once_and_not_for_each_lookup() {
    for status in [301, 302, 303, 307, 308] {
        let store = store();
        let front = redirecting(status, store.url("b.lp"));
        let file = Options::new().cache_size(0).open(&front.url("a.lp")).unwrap();
        assert!(file.get(b"key-1").unwrap().is_some());
        assert_eq!((front.requests(), store.requests()), (1, 2));
    }
}

#[test]
fn a_target_whose_signature_has_expired_is_asked_for_again() {
    let (file, epoch) = (small_file(), Arc::new(AtomicUsize::new(0)));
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
    let server = store();
    let target =
        "a%20b/c%2Bd+e'.lp?X-Amz-Credential=me%2F1&name=UTF-8''a%27(b)*|{c}&Signature=a%3D";
    assert_opens(&Options::new(), &server.url(target));
    assert_opens(&Options::new(), &redirecting(302, server.url(target)).url("a.lp"));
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
        let options = options.header("X-Key", "hush");
        for url in [&web, "s3://bucket/a.lp"] {
            let error = options.open(url).unwrap_err();
            assert!(!format!("{error} {error:?}").contains("hush"), "{error:?}");
        }
    }
}

#[test]
fn an_s3_redirect_is_signed_for_its_target() {
    let store = store();
    let location = store.url("bucket/a.lp");
    let front = Server::start(move |_| {
        Reply::new(307, "<Error><Code>TemporaryRedirect</Code></Error>")
            .with("Location", &location)
            .with("x-amz-bucket-region", "far-2")
    });
    assert_opens(&bucket_on(&front).header("X-Private", "hush"), "s3://bucket/a.lp");
    assert_eq!((front.requests(), store.requests()), (1, 2));
    for request in &store.log().requests {
        assert!(request.header("authorization").unwrap().contains("/far-2/s3/"));
        assert_eq!(request.header("x-private"), None);
    }
}

#[test]
fn a_redirect_within_one_s3_server_is_signed_again_unless_it_is_presigned() {
    for (location, is_signed) in [("/moved", true), ("/moved?X-Amz-Signature=1", false)] {
        let file = small_file();
        let server = Server::start(move |request| match request.target == location {
            true => request.range_of(&file),
            false => Reply::new(307, "").with("Location", location),
        });
        assert_opens(&bucket_on(&server), "s3://bucket/a.lp");
        let log = server.log();
        let [first, second] = [0, 1].map(|number| log.requests[number].header("authorization"));
        assert!(first != second && second.is_some() == is_signed);
    }
}

#[test]
fn headers_go_to_their_own_origin_alone() {
    let store = store();
    let location = store.url("c.lp");
    let front = Server::start(move |request| {
        Reply::new(302, "").with("Location", if request.number == 0 { "/b.lp" } else { &location })
    });
    let options = Options::new().header("Authorization", " Bearer hush").header("X-Key", "é");
    assert_opens(&options, &front.url("a.lp"));
    for (server, expected) in [(front, [Some("Bearer hush"), Some("é")]), (store, [None; 2])] {
        assert_eq!(server.requests(), 2);
        for request in &server.log().requests {
            assert_eq!(["authorization", "x-key"].map(|name| request.header(name)), expected);
        }
    }
}

#[test]
fn a_header_that_s3_requires_to_be_signed_is_signed() {
    let server = store();
    let options = bucket_on(&server).header("X-Amz-Request-Payer", "requester");
    assert_opens(&options, "s3://bucket/a.lp");
    let request = &server.log().requests[0];
    assert_eq!(request.header("x-amz-request-payer"), Some("requester"));
    assert!(request.header("authorization").unwrap().contains(";x-amz-request-payer"));
}

#[test]
fn a_bad_header_is_refused_without_being_shown() {
    let server = store();
    for (name, value, words) in [
        ("Bearer hush", "", "header 2 has an invalid name"),
        ("X-Key", "hush\r\nX-Other: 1", "header 2 has a line break"),
        ("Range", "hush", "header 2 is 'range'"),
    ] {
        let options = Options::new().header("X-First", "hush").header(name, value);
        let error = refusal(options.open(&server.url("a.lp")), words);
        assert!(matches!(error, Error::Invalid { .. }));
        assert!(!format!("{error:?} {options:?}").contains("hush"));
    }
    assert_eq!(server.requests(), 0);
}

#[test]
fn a_redirect_that_now_leads_elsewhere_makes_the_file_stale() {
    let (old, new) = (store(), Server::of(file_of(&pairs(20, |_| 5))));
    let locations = [old.url("1.lp"), new.url("2.lp")];
    let front = Server::start(move |it| {
        Reply::new(302, "").with("Location", &locations[it.number / 2 % 2])
    });
    let file = RemoteFile::open(&front.url("latest.lp")).unwrap();
    assert_eq!([(); 2].map(|()| file.is_stale().unwrap()), [false, true]);
    assert_eq!(file.get(b"key-15").unwrap(), None);
    assert!(file.reopen().unwrap().get(b"key-15").unwrap().is_some());
}
