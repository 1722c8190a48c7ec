//! A real S3 server, which checks signatures.

use std::{
    fs,
    io::Write,
    process::{Command, Stdio},
};

use crate::{
    common::{Run, folder::Folder},
    daemon::{Daemon, is_installed},
};

#[test]
fn an_s3_server_takes_builds_and_merges_and_serves_every_verb() {
    if !is_installed("rclone", &["help", "serve", "s3"]) {
        return;
    }
    // Three parts.
    let folder = Folder::with_numbers(18_000, 1000);
    fs::create_dir_all(folder.path("root/bucket")).unwrap();
    let (_rclone, [port]) = Daemon::start(|[port]| {
        let mut rclone = Command::new("rclone");
        rclone.current_dir(folder.path("")).args([
            "serve",
            "s3",
            "root",
            "--auth-key=tester,hush-hush",
        ]);
        rclone.args(["--config=rclone.conf", "--cache-dir=cache", "--etag-hash="]);
        rclone.arg(format!("--addr=127.0.0.1:{port}"));
        rclone
    });
    let endpoint = format!("http://127.0.0.1:{port}");
    let with_secret = |secret| {
        [
            ("AWS_ENDPOINT_URL", &*endpoint),
            ("AWS_ACCESS_KEY_ID", "tester"),
            ("AWS_SECRET_ACCESS_KEY", secret),
        ]
    };
    let ask = |line: &str, stdin| folder.ask(line, &with_secret("hush-hush"), stdin);

    let url = "s3://bucket/some/a+é=%41.lp";
    let stored = || folder.read("root/bucket/some/a+é=%41.lp");
    ask(&format!("file build {url} a.tsv --no-header"), "").assert_done();
    assert!(stored() == folder.read("a.lp"));
    folder.assert_serves(url, &with_secret("hush-hush"));

    // A build that fails, or has nothing to write, leaves the object.
    for (records, words) in [("k\t1\nk\t2\n", "repeated"), ("", "--allow-empty")] {
        ask(&format!("file build {url} --no-header"), records).assert_refused(2, &[words]);
    }
    let wrong =
        folder.ask(&format!("file build {url} a.tsv --no-header"), &with_secret("guess"), "");
    wrong.assert_refused(3, &[url, "403", "SignatureDoesNotMatch"]);
    assert!(stored() == folder.read("a.lp"));

    ask("file build s3://bucket/news.lp --no-header", "k1\tnew\n").assert_done();
    ask(&format!("file merge {url} {url} s3://bucket/news.lp --duplicates last"), "").assert_done();
    assert_eq!(ask(&format!("file get {url} k1"), "").stdout, "new");

    // This merge waits for keys to remove, and another overtakes it. More is written than a pipe holds.
    let line = format!("file merge {url} {url} --remove -");
    let mut slow = folder.isolated(&line, &with_secret("hush-hush"));
    let mut slow =
        slow.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    slow.stdin.as_mut().unwrap().write_all(&b"some-absent-key\n".repeat(100_000)).unwrap();
    ask(&line, "k2\n").assert_done();
    let winner = stored();
    Run::from(slow.wait_with_output().unwrap()).assert_refused(3, &["run this merge again"]);
    assert!(stored() == winner);

    // This server accepts every conditional write.
    let build = "dataset build s3://bucket/set --no-header";
    ask(build, "k\tv\n").assert_refused(2, &["ignores the conditions", "--single-writer"]);
    ask(&format!("{build} --single-writer"), "k\tv\n").assert_done();
    assert_eq!(ask("dataset get s3://bucket/set k", "").stdout, "v");

    ask("file get s3://bucket/absent.lp k1", "").assert_refused(3, &["absent.lp", "404"]);
    ask("file build s3://absent/a.lp a.tsv --no-header", "").assert_refused(3, &["NoSuchBucket"]);
}
