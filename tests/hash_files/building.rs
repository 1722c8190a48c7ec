//! The options of `file build`, and the old file when a build does not finish.

use std::{io::Write, process::Stdio};

use super::*;

/// A folder with an `out.lp`, and that file's bytes.
fn with_old_file() -> (Folder, Vec<u8>) {
    let folder = Folder::new();
    folder.build("", "old\t1\n");
    let old = folder.read("out.lp");
    (folder, old)
}

#[track_caller]
fn assert_only_file(folder: &Folder, old: &[u8]) {
    assert!(folder.read("out.lp") == old);
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[test]
fn the_memory_changes_no_byte_and_the_seed_does() {
    let (folder, records) = (Folder::new(), numbered(30_000));
    let built = |flags| {
        folder.build(flags, &records);
        folder.read("out.lp")
    };
    let roomy = built("");
    for flags in ["--memory 1M", "--memory 2MB", "--memory 3MiB", "--memory 1500000"] {
        assert!(built(flags) == roomy, "{flags}");
    }
    assert!(built("--seed 7") != roomy);
}

#[test]
fn repeated_keys_are_kept_as_asked() {
    let folder = Folder::new();
    for (which, values) in [("first", "2\n"), ("last", "1\n"), ("all", "2\n3\n1\n")] {
        let notes = folder.build(&format!("--duplicates {which}"), "a\t2\nb\t0\na\t3\na\t1\n");
        assert_eq!(folder.run("file get out.lp a --all", "").stdout, values);
        assert_eq!(notes.contains("left out 2 records"), which != "all", "{notes}");
    }
}

#[test]
fn many_spills_suggest_a_larger_read_or_page() {
    let folder = Folder::new();
    let records: String = (0..50).map(|key| format!("{key}\t{}\n", "v".repeat(5000))).collect();
    assert!(folder.build("", &records).contains("--page-size"));
    assert!(!folder.build("--page-size 64K", &records).contains("spilled"));
    assert_eq!(folder.build("--read-size 128K", &records), "");
}

#[test]
fn a_wasteful_file_gets_a_note_whose_flag_mends_it() {
    let folder = Folder::new();
    let records: String = (0..3000).map(|key| format!("{key}\t{key:0600}\n")).collect();
    let is_small = || folder.read("out.lp").len() < records.len() * 3 / 2;
    assert!(folder.build("", &records).is_empty() && is_small());
    for flags in ["--page-size 4096", "--hit mean<=1.01", "--page-size 2K"] {
        let note = folder.build(flags, &records);
        assert!(!is_small(), "{flags}");
        let advice = note.split_once("with ").unwrap().1.split_once(" it would").unwrap().0;
        assert!(folder.build(&format!("{flags} {advice}"), &records).is_empty() && is_small());
    }
    // Records of a few bytes take more than that under any flag.
    let tiny: String = (0..99_999).map(|key| format!("{key}\t\n")).collect();
    assert_eq!(folder.build("--no-header", tiny), "");
}

#[test]
fn compressed_values_come_back_as_they_were() {
    let (folder, records) = (Folder::new(), numbered(5000));
    folder.build("", &records);
    let (plain, stored) = (folder.read("out.lp"), folder.stored());
    for (flag, name) in [("zstd", "zstd:3"), ("zstd:9", "zstd:9")] {
        folder.build(&format!("--compress {flag}"), &records);
        assert!(folder.stored() == stored && 2 * folder.read("out.lp").len() < plain.len());
        assert_eq!(folder.run("file verify out.lp --format json", "").json(0)["compression"], name);
    }
}

#[test]
fn a_refused_build_leaves_the_old_file() {
    let (folder, old) = with_old_file();
    for (flags, input, code, words) in [
        ("", "a\t1\nb\t2\nc\n", 2, &["stdin, line 3"][..]),
        ("", "a\t1\na\t2\n", 2, &["'a' is repeated", "--duplicates"]),
        ("", "+1,1:a->1\n", 2, &["record 2"]),
        ("--input-format cdb", "", 2, &["empty"]),
        ("--input-format tsv", "", 2, &["no records", "--allow-empty"]),
        ("--input-format jsonl", "\n", 2, &["no records"]),
        ("--page-size 1000", "a\t1", 2, &["1000", "power of two"]),
        ("--read-size 5000", "a\t1", 2, &["5000", "page size (4096 bytes)"]),
        ("--read-size 2M", "a\t1", 2, &["2097152", "1048576"]),
        ("--compress gzip", "a\t1", 2, &["'gzip'", "zstd"]),
        ("--compress zstd:23", "a\t1", 2, &["zstd:23", "1 to 22"]),
        ("--memory 1K", "a\t1", 2, &["1024", "at least"]),
        ("--memory lots", "a\t1", 2, &["'lots'"]),
        ("--hit p101<=2", "a\t1", 2, &["p101"]),
        ("--hit mean<=1", "a\t1\nb\t2", 1, &["cannot be met"]),
        ("missing.tsv", "", 3, &["'missing.tsv'"]),
        ("./out.lp", "", 2, &["also the input"]),
    ] {
        folder.run(&format!("file build out.lp {flags}"), input).assert_refused(code, words);
        assert_only_file(&folder, &old);
    }
    folder.run("file build -", "a\t1").assert_refused(2, &["stdout"]);
    folder.run("file build no/out.lp", "a\t1").assert_refused(3, &["'no/out.lp'"]);
    assert_only_file(&folder, &old);
}

#[test]
fn an_empty_file_is_built_where_that_loses_nothing_or_is_asked_for() {
    let (folder, _) = with_old_file();
    assert_eq!(folder.build("--allow-empty", ""), "");
    assert_eq!(folder.run("file dump out.lp", "").stdout, "\n");
    let stats = folder.run("file stats out.lp --format json", "").json(0);
    assert!(stats["records"] == 0 && stats["pages_per_hit"]["measured"].is_null());
    assert!(Folder::new().build("--input-format cdb", "\n").contains("no records"));
}

#[cfg(unix)]
#[test]
fn the_output_may_not_be_stdin() {
    let (folder, old) = with_old_file();
    folder.shell("linprobe file build out.lp < out.lp").assert_refused(2, &["also the input"]);
    assert_only_file(&folder, &old);
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_the_old_file() {
    let (folder, old) = with_old_file();
    let inputs = Folder::new();
    inputs.write("in.tsv", numbered(20_000));
    // With little memory the sorted runs fill the disk, and with more the new file does.
    for memory in ["1M", "64M"] {
        let script = format!(
            "trap '' XFSZ; ulimit -f 200; linprobe file build out.lp '{}' --memory {memory}",
            inputs.path("in.tsv").display()
        );
        folder.shell(&script).assert_refused(3, &["cannot write 'out.lp'"]);
        assert_only_file(&folder, &old);
    }
}

#[test]
fn a_build_killed_while_it_reads_leaves_only_the_old_file() {
    let (folder, old) = with_old_file();
    let mut command = folder.linprobe("file build out.lp --memory 1M");
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    // Far more than a pipe holds, so the build is well under way when this returns.
    child.stdin.as_mut().unwrap().write_all(numbered(30_000).as_bytes()).unwrap();
    child.kill().unwrap();
    assert!(!child.wait().unwrap().success());
    assert_only_file(&folder, &old);
}

#[cfg(unix)]
#[test]
fn a_build_killed_while_it_writes_leaves_the_old_file() {
    let (folder, old) = with_old_file();
    folder.write("in.tsv", numbered(20_000));
    // The signal for passing the size limit kills the build part of the way through the new file.
    let run =
        folder.shell("ulimit -c 0; ulimit -f 200; linprobe file build out.lp in.tsv; exit $?");
    assert!(run.code > 128, "{}", run.stderr);
    assert!(folder.read("out.lp") == old);
    // Only on Linux can the draft be without a name. Elsewhere it must not pass for whole.
    if cfg!(target_os = "linux") {
        assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
    } else {
        folder.shell("linprobe file verify .linprobe-*.tmp").assert_refused(3, &["page"]);
    }

    folder.build("in.tsv", "");
    assert_eq!(folder.stored().len(), 20_000);
}
