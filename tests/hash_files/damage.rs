//! Files that are not as they were written.

use super::*;

const PAGE: usize = 512;
const READERS: [&str; 4] = ["get bad.lp k1", "dump bad.lp", "verify bad.lp", "stats bad.lp"];

/// A folder with a small file that has a heap, that file's bytes, and its records as TSV.
fn with_file() -> (Folder, Vec<u8>, String) {
    let (folder, records) = (Folder::new(), numbered(30) + &format!("long\t{:0700}\n", 0));
    folder.build("--page-size 512", &records);
    let bytes = folder.read("out.lp");
    (folder, bytes, records)
}

#[track_caller]
fn assert_all_refuse(folder: &Folder, bytes: &[u8], cause: &str) {
    folder.write("bad.lp", bytes);
    for verb in READERS {
        folder.run(&format!("file {verb}"), "").assert_refused(3, &["'bad.lp'", cause]);
    }
}

#[test]
fn a_flipped_bit_is_found_and_never_gives_a_wrong_answer() {
    let (folder, whole, records) = with_file();
    let keys: String =
        records.lines().flat_map(|it| [it.split('\t').next().unwrap(), "\n"]).collect();
    let dump = folder.run("file dump out.lp", "").stdout;
    for offset in (0..whole.len()).step_by(97) {
        let mut bytes = whole.clone();
        bytes[offset] ^= 1 << (offset % 8);
        folder.write("bad.lp", bytes);
        // The heap's one record starts in page 1 and ends in page 2.
        let page =
            if offset < 3 * PAGE { "page ".into() } else { format!("page {} ", offset / PAGE) };
        folder.run("file verify bad.lp", "").assert_refused(3, &["'bad.lp'", &page]);

        for (verb, right) in [("get", &records), ("dump", &dump)] {
            let run = folder.run(&format!("file {verb} bad.lp"), &keys);
            assert!(right.starts_with(&run.stdout), "{verb} at {offset}");
            assert_eq!(run.code, if run.stdout == *right { 0 } else { 3 }, "{verb} at {offset}");
            assert!(run.code == 0 || run.stderr.contains(&page), "{}", run.stderr);
        }
    }
}

#[test]
fn a_file_of_the_wrong_length_is_refused() {
    let (folder, whole, _) = with_file();
    for length in [0, 5, 127, PAGE, 3 * PAGE + 1, whole.len() - 1] {
        assert_all_refuse(&folder, &whole[..length], &format!("page {} ", length / PAGE));
    }
    assert_all_refuse(&folder, &[&whole[..], b"\n"].concat(), "should end");
}

#[test]
fn a_newer_version_is_refused_by_name() {
    let (folder, mut bytes, _) = with_file();
    bytes[8] = 3;
    assert_all_refuse(&folder, &bytes, "format version 3");
    let checksum = xxhash_rust::xxh3::xxh3_64(&bytes[..120]);
    bytes[120..128].copy_from_slice(&checksum.to_le_bytes());
    assert_all_refuse(&folder, &bytes, "has format version 3");
}

#[test]
fn what_is_no_hash_file_is_refused() {
    let folder = Folder::new();
    folder.run("file get missing.lp k", "").assert_refused(3, &["'missing.lp'"]);
    folder.run("file dump .", "").assert_refused(3, &["'.'"]);
    folder.run("file verify -", "").assert_refused(2, &["not a regular file"]);
    assert_all_refuse(&folder, numbered(9).as_bytes(), "not a linprobe hash file");
}

#[test]
fn a_file_that_changes_under_a_running_get_ends_it_with_code_3() {
    use std::{
        io::{BufRead, BufReader, Write},
        process::Stdio,
    };

    let (folder, whole, records) = with_file();
    folder.build("--page-size 512", records.replace("01\n", "02\n"));
    for bytes in [folder.read("out.lp"), whole[..PAGE].to_vec()] {
        folder.write("live.lp", &whole);
        let mut command = folder.linprobe("file get live.lp");
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
        writeln!(child.stdin.as_mut().unwrap(), "k1").unwrap();
        assert!(answers.next().unwrap().unwrap().ends_with("01"));
        folder.write("live.lp", bytes);
        // The cache still has the page of the first key, but not those of all the others.
        let keys = String::from_iter((0..100).map(|number| format!("k{number}\n")));
        write!(child.stdin.take().unwrap(), "k1\n{keys}").unwrap();
        assert!(answers.next().unwrap().unwrap().ends_with("01"));
        let is_old = |line: &String| records.lines().any(|record| record == line);
        assert!(
            answers.all(|line| is_old(&line.unwrap())) && child.wait().unwrap().code() == Some(3)
        );
    }
}
