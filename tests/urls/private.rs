//! Private hosting: request headers from a file, and AWS profiles.

use crate::{
    common::folder::Folder,
    server::{Reply, Server},
};

#[test]
fn a_header_file_opens_a_private_server_and_is_never_shown() {
    let folder = Folder::with_numbers(2000, 10);
    let file = folder.read("a.lp");
    let server = Server::start(move |request| match request.header("authorization") {
        Some("Bearer hush") => request.range_of(&file),
        _ => Reply::new(401, ""),
    });
    let url = server.url("a.lp");
    folder.write("good", "Authorization: Bearer hush\r\n");
    folder.assert_serves(&format!("{url} --header-file good"), &[]);

    for (text, code, words) in [
        ("Authorization: Bearer hush!\n", 3, "401"),
        ("Bearer hush\n", 2, "line 1"),
        ("Range: hush\n", 2, "ange"),
        ("Authorization: Bearer \u{1}hush\n", 2, "header"),
    ] {
        folder.write("bad", text);
        let run = folder.ask(&format!("file get {url} k1 --header-file bad"), &[], "");
        run.assert_refused(code, &[words]);
        assert!(!run.stderr.contains("hush"), "{}", run.stderr);
    }
    folder
        .ask(&format!("file get {url} k1 --header-file none"), &[], "")
        .assert_refused(3, &["'none'"]);
}

#[test]
fn a_profile_gives_the_key_and_the_region() {
    let folder = Folder::with_numbers(10, 1);
    let server = Server::of(folder.read("a.lp"));
    folder
        .write("credentials", "[work]\naws_access_key_id = WORKER\naws_secret_access_key = hush\n");
    folder.write("config", "[profile work]\nregion = nowhere-7\n");
    let variables = [
        ("AWS_PROFILE", "work"),
        ("AWS_SHARED_CREDENTIALS_FILE", "credentials"),
        ("AWS_CONFIG_FILE", "config"),
    ];
    let line = format!("file get s3://bucket/a.lp k3 --endpoint {}", server.url(""));
    assert_eq!(folder.ask(&line, &variables, "").stdout, "3");
    let log = server.log();
    let signature = log.requests[0].header("authorization").unwrap();
    assert!(signature.contains("=WORKER/") && signature.contains("/nowhere-7/s3/"), "{signature}");
}
