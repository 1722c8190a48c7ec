//! How a fault at a URL ends a run.

use crate::{
    common::folder::Folder,
    server::{Manner, Reply, Server},
};

#[test]
fn a_fault_exits_3_and_names_the_url_without_its_secrets() {
    type Make = fn() -> Reply;
    let cases: [(Make, &str, usize); 5] = [
        (|| Reply::new(403, "hush"), "403 Forbidden", 1),
        (|| Reply::new(404, ""), "404 Not Found", 1),
        (|| Reply::new(200, "all of it"), "ignores Range", 1),
        (|| Reply::new(206, "").with("Content-Encoding", "gzip"), "compresses", 1),
        (|| Reply::new(206, "").sent(Manner::Silent), "stalled", 3),
    ];
    for (reply, words, requests) in cases {
        for verb in ["get", "dump", "verify", "stats", "merge b.lp"] {
            let server = Server::start(move |_| reply());
            let url = server.url("a.lp?Signature=hush").replace("//", "//me:hush@");
            let timeout = if requests > 1 { 0.1 } else { 10.0 };
            let run = Folder::new().ask(&format!("file {verb} {url} --timeout {timeout}"), &[], "");
            run.assert_refused(3, &[&server.url("a.lp")["http://".len()..], words]);
            assert!(!run.stderr.contains("hush") && server.requests() <= requests);
        }
    }
}

#[test]
fn a_url_in_the_wrong_place_is_refused_without_its_secrets() {
    let (folder, server) = (Folder::with_numbers(1, 1), Server::of(Vec::new()));
    let url = server.url("a?Signature=hush").replace("//", "//me:hush@");
    for line in ["build @ a.tsv", "build b.lp @", "verify a.lp @", "stats a.lp --timeout=@"] {
        let run = folder.ask(&format!("file {}", line.replace('@', &url)), &[], "");
        assert!(run.code == 2 && !run.stderr.contains("hush"), "{line}: {}", run.stderr);
    }
    assert_eq!(server.requests(), 0);
}

#[test]
fn a_replacement_in_the_middle_of_a_run_is_named() {
    let [old, new] = [1, 2].map(|width| Folder::with_numbers(100, width).read("a.lp"));
    for verb in ["get @ k1", "get @", "dump @", "verify @", "stats @"] {
        let (old, new) = (old.clone(), new.clone());
        let server = Server::start(move |it| it.range_of(if it.number == 0 { &old } else { &new }));
        let line = format!("file {}", verb.replace('@', &server.url("a.lp")));
        Folder::new().ask(&line, &[], "k1\n").assert_refused(3, &["has been replaced"]);
    }
}
