//! A merge never loses an update silently, and a pipeline can refuse a truncated input.

use std::{
    io::Write,
    process::{Child, Stdio},
};

use crate::{
    common::{Run, folder::Folder},
    numbered,
};

fn with_updates() -> Folder {
    let folder = Folder::new();
    folder.build("--no-header", numbered(1000));
    for name in ["a", "b"] {
        let run =
            folder.run(&format!("file build {name}.lp --no-header"), format!("{name}\tnew\n"));
        assert_eq!(run.code, 0, "{}", run.stderr);
    }
    folder
}

/// Starts a merge, and returns when it has opened its inputs and waits for keys to remove.
fn paused(folder: &Folder, files: &str) -> Child {
    let mut merge = folder.linprobe(&format!("file merge {files} --remove -"));
    let merge = merge.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = merge.spawn().unwrap();
    // This is more than a pipe holds.
    let keys = format!("{}\n", "x".repeat(1023)).repeat(2000);
    child.stdin.as_mut().unwrap().write_all(keys.as_bytes()).unwrap();
    child
}

fn resumed(child: Child) -> Run {
    child.wait_with_output().unwrap().into()
}

#[test]
fn a_merge_that_was_overtaken_changes_nothing() {
    for files in ["out.lp out.lp a.lp", "out.lp a.lp ./out.lp", "out.lp copy.lp a.lp"] {
        let folder = with_updates();
        folder.write("copy.lp", folder.read("out.lp"));
        let slow = paused(&folder, files);
        assert_eq!(folder.run("file merge out.lp out.lp b.lp", "").code, 0);
        let winner = folder.read("out.lp");
        resumed(slow).assert_refused(3, &["another writer", "'out.lp'", "run this merge again"]);
        assert!(folder.read("out.lp") == winner, "{files}");
    }
}

#[test]
fn of_merges_that_race_each_success_is_kept() {
    let folder = with_updates();
    let base = folder.read("out.lp");
    for _ in 0..10 {
        folder.write("out.lp", &base);
        let merges =
            ["a", "b"].map(|name| (name, paused(&folder, &format!("out.lp out.lp {name}.lp"))));
        let codes = std::thread::scope(|scope| {
            merges
                .map(|(name, it)| scope.spawn(move || (name, resumed(it).code)))
                .map(|it| it.join().unwrap())
        });
        assert_eq!(codes.iter().map(|(_, code)| code).sum::<i32>(), 3, "{codes:?}");
        for (name, code) in codes {
            assert_eq!(folder.run(&format!("file get out.lp {name}"), "").code == 0, code == 0);
        }
    }
}

#[test]
fn records_that_a_merge_discards_are_counted() {
    let folder = with_updates();
    assert_eq!(folder.run("file merge out.lp out.lp a.lp", "").stderr, "");
    assert_eq!(folder.run("file merge new.lp a.lp", "").stderr, "");
    let run = folder.run("file merge out.lp b.lp", "");
    assert!(run.code == 0 && run.stderr.contains("replaced the 1,001 records that 'out.lp' had"));
    assert_eq!(folder.stored(), [(b"b".to_vec(), b"new".to_vec())]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_is_asked_before_records_are_discarded() {
    if !Folder::new().shell("script --version").stdout.contains("util-linux") {
        return crate::common::skip::not_installed("the `script` command of util-linux");
    }
    for (answer, flag, code, records) in
        [("n", "", 1, 1000), ("", "", 1, 1000), ("y", "", 0, 1), ("n", "--force", 0, 1)]
    {
        let folder = with_updates();
        let merge = format!("linprobe file merge out.lp a.lp {flag}");
        let run = folder.shell(&format!("echo {answer} | script -qec '{merge}' /dev/null"));
        assert_eq!(run.stdout.contains("Replace it? [y/N]"), flag.is_empty(), "{}", run.stdout);
        assert_eq!((run.code, folder.stored().len()), (code, records), "{}", run.stdout);
    }
}

#[test]
fn too_few_records_leave_the_old_file() {
    let folder = with_updates();
    let old = folder.read("out.lp");
    let repeated = numbered(999) + "k1\tagain\n";
    for (line, stdin) in [
        ("build out.lp --no-header --duplicates last", repeated.as_str()),
        ("merge out.lp out.lp --remove -", "k7\n"),
    ] {
        let run = folder.run(&format!("file {line} --min-records 1k"), stdin);
        run.assert_refused(2, &["999 records", "--min-records", "1,000", "'out.lp' is left"]);
        assert!(folder.read("out.lp") == old);
    }
    folder.build("--no-header --min-records 1k", numbered(1000));
}
