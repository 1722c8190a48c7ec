//! What the verbs ask of a server.

use std::{
    fs,
    io::{BufRead, BufReader, Write},
    process::Stdio,
};

use crate::{common::folder::Folder, server::Server};

#[test]
fn every_verb_takes_a_url_in_either_format() {
    let folder = Folder::with_numbers(5000, 30);
    for file in [folder.read("a.lp"), fs::read("crates/file/tests/fixtures/format-1.lp").unwrap()] {
        folder.write("a.lp", &file);
        let server = Server::of(file);
        folder.assert_serves(&server.url("a.lp"), &[]);
    }
}

#[test]
fn no_walk_makes_a_request_for_each_key() {
    let folder = Folder::with_numbers(50_000, 100);
    let server = Server::of(folder.read("a.lp"));
    for verb in ["dump", "verify", "stats", "merge b.lp"] {
        let line = format!("file {verb} {}", server.url("a.lp"));
        let (requests, _) = server.cost(|| folder.ask(&line, &[], "").assert_done());
        assert!(requests <= 8, "{verb} makes {requests}");
    }
}

#[test]
fn a_program_that_writes_one_key_and_waits_gets_its_answer() {
    let folder = Folder::with_numbers(100, 1);
    let server = Server::of(folder.read("a.lp"));
    let mut command = folder.isolated(&format!("file get {}", server.url("a.lp")), &[]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut keys = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for number in [3, 14, 15] {
        writeln!(keys, "k{number}").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), format!("k{number}\t{number}"));
    }
    drop(keys);
    assert!(child.wait().unwrap().success() && server.log().connections == 1);
}

#[test]
fn requests_are_signed_with_the_variables_and_unsigned_without() {
    let folder = Folder::with_numbers(10, 1);
    let server = Server::of(folder.read("a.lp"));
    let line = format!("file get s3://bucket/a.lp k1 --endpoint {}", server.url(""));
    let signature = || server.log().requests[0].header("authorization").map(str::to_owned);
    let variables =
        [("AWS_ACCESS_KEY_ID", "me"), ("AWS_SECRET_ACCESS_KEY", "hush"), ("AWS_REGION", "far-1")];

    folder.ask(&line, &variables, "").assert_done();
    assert!(signature().is_some_and(|it| it.contains("=me/") && it.contains("/far-1/s3/")));
    server.log().requests.clear();
    folder.ask(&line, &[], "").assert_done();
    assert_eq!(signature(), None);
    folder.ask(&line, &variables[..1], "").assert_refused(2, &["AWS_SECRET_ACCESS_KEY is not"]);
}
