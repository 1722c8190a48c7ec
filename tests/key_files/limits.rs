//! Each limit holds while reading, under a cap on memory far below the size of the input.
#![cfg(target_os = "linux")]

use flate2::Compression;

use crate::{Folder, Run, gzip};

const MEBIBYTE: usize = 1 << 20;
const KEY_LIMIT: &str = "the key is longer than the limit of 1048576 bytes";
const VALUE_LIMIT: &str = "the value is longer than the limit of 1073741824 bytes";

/// Runs `line` within `cap` MiB of address space, on `mebibytes` of `filler` between two texts.
fn capped(cap: usize, line: &str, [start, filler, end]: [&str; 3], mebibytes: usize) -> Run {
    let member = |text: &str| gzip(text, Compression::best());
    let middle = member(&filler.repeat(MEBIBYTE / filler.len())).repeat(mebibytes);
    let folder = Folder::new();
    folder.write("in.gz", [member(start), middle, member(end)].concat());
    // Each thread would reserve address space of its own.
    let threads = "RAYON_NUM_THREADS=1 MALLOC_ARENA_MAX=1";
    folder.shell(&format!("ulimit -v {}; {threads} linprobe {line}", cap << 10))
}

#[test]
fn a_key_stops_at_its_limit() {
    for (flags, start, filler) in [
        ("--input-format csv", "", "k"),
        ("--input-format csv", "\"", "k\n"),
        ("--input-format tsv --escapes", "", r"\x41"),
        ("--delimiter space", "", "k"),
        ("--input-format jsonl --column key", "{\"key\":\"", r"\u0041xx"),
        ("--input-format jsonl --column key", "{\"key\":", "1"),
        ("--input-format jsonl --column key", "{\"key\":[", "1,"),
    ] {
        for verb in ["audit -b 1 -m 8", "file build --memory 1M out.lp"] {
            let line = format!("{verb} in.gz {flags}");
            capped(128, &line, [start, filler, ""], 4096).assert_refused(2, &[KEY_LIMIT]);
        }
    }
    capped(128, "audit in.gz -b 1 -m 8", ["", "k", ""], 4096).assert_refused(2, &[KEY_LIMIT]);
}

#[test]
fn a_value_stops_at_its_limit() {
    for (flags, start) in [
        ("", "k\t"),
        ("", "{\"key\":1,\"value\":\""),
        ("", "{\"key\":1,\"value\":[\""),
        ("--whole-row", "k,\""),
    ] {
        let line = format!("file build out.lp in.gz --memory 1M {flags}");
        capped(1200, &line, [start, "v", ""], 4096).assert_refused(2, &[VALUE_LIMIT]);
    }
}

#[test]
fn a_value_that_memory_cannot_hold_is_refused_and_does_not_abort() {
    capped(128, "file build out.lp in.gz --memory 1M", ["{\"key\":1,\"value\":\"", "v", ""], 4096)
        .assert_refused(2, &["no memory for the value"]);
}

#[test]
fn what_is_not_wanted_is_not_held() {
    for (flags, parts) in [
        ("", ["{\"other\":\"", "x", "\",\"key\":1,\"value\":2}"]),
        ("", ["{\"", "x", "\":0,\"key\":1,\"value\":2}"]),
        ("--comment '#'", ["#", "x", "\n1,2"]),
        ("--key-column 1 --value-column 2", ["1,2,", "x", ""]),
    ] {
        let line = format!("file build out.lp in.gz --memory 1M --format json {flags}");
        assert_eq!(capped(128, &line, parts, 160).json(0)["records"], 1);
    }
}

#[test]
fn nesting_and_the_header_stop_at_their_limits() {
    capped(128, "audit in.gz -b 1 -m 8 --column key", ["{\"other\":", "[", ""], 4096)
        .assert_refused(2, &["limit of 1048576 levels"]);
    capped(128, "audit in.gz -b 1 -m 8 --column key", ["", "name,", "key\n"], 4096)
        .assert_refused(2, &["'key'", "limit of 1 MiB"]);
}
