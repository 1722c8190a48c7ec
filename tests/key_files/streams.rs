//! Gzip, and input that is too long to hold.

use std::{
    io::Write,
    process::{Command, Stdio},
};

use flate2::Compression;

use crate::{assert_keys, audit, gzip};

const MEBIBYTE: usize = 1 << 20;

#[test]
fn gzip_is_known_by_its_content() {
    let members = ["key\nab", "c\nd\n"].map(|part| gzip(part, Compression::fast())).concat();
    assert_keys("K.CSV.GZ", &members, "", &["abc", "d"]);
    assert_keys("k.csv", &members, "", &["abc", "d"]);
    assert_keys("-", &members, "--raw", &["key", "abc", "d"]);
    assert_keys("unpacked.gz", "abc\nd\n", "", &["abc", "d"]);
}

#[test]
fn so_is_zstd() {
    // `printf 'key\na\nb\n' | zstd --no-check`
    let packed = b"\x28\xb5\x2f\xfd\x00\x58\x41\0\0key\na\nb\n";
    assert_keys("k.csv.zst", packed, "", &["a", "b"]);
    audit("k.zst", &packed[..12], "").assert_refused(3, &["zstd", "cut short"]);
}

#[test]
fn damaged_gzip_exits_3() {
    let whole = gzip("a\nb\n", Compression::fast());
    for length in 2..whole.len() {
        audit("k.gz", &whole[..length], "").assert_refused(3, &["'k.gz'", "gzip", "cut short"]);
    }
    audit("-", [&whole[..], b"and some more text"].concat(), "").assert_refused(3, &["damaged"]);

    // The byte is no UTF-8, and is read long before the checksum is.
    let mut stored = gzip("a\n".repeat(MEBIBYTE), Compression::none());
    stored[100] = 0xff;
    audit("k.gz", stored, "").assert_refused(3, &["damaged"]);
    audit("k.gz", gzip(b"a\n\xff\n", Compression::fast()), "").assert_refused(2, &["line 2"]);
}

#[test]
fn other_containers_are_not_taken_for_raw_keys() {
    audit("k.xlsx", b"PK\x03\x04\x14\0", "--raw").assert_refused(2, &["workbook", "CSV"]);
    audit("k.xz", b"\xfd7zXZ\0\0", "--raw").assert_refused(2, &["xzcat"]);
    let tar = gzip([&[0; 257][..], b"ustar\0"].concat(), Compression::fast());
    audit("k.tar.gz", tar, "--raw").assert_refused(2, &["tar archive"]);
}

#[test]
fn the_limit_is_on_the_key_and_not_on_its_record() {
    let (longest, other) = ("k".repeat(MEBIBYTE), "x".repeat(3 * MEBIBYTE));
    let csv = |key: &str| format!("other,key\n{other},\"{key}\"\n");
    let jsonl = |key: &str| format!("\n{{\"other\":\"{other}\",\"key\":\"{key}\"}}\n");
    for (name, file) in [("k.csv", &csv as &dyn Fn(&str) -> String), ("k.jsonl", &jsonl)] {
        assert_keys(name, file(&longest), "--column key", &[&longest]);
        audit(name, file(&format!("{longest}k")), "--column key")
            .assert_refused(2, &["line 2", "1048576 bytes"]);
    }
}

#[test]
fn an_endless_key_is_refused_without_being_read() {
    for (start, flags) in [
        ("", "--input-format lines"),
        ("", "--input-format csv"),
        ("n,key\n1,", "--column key"),
        ("n\tkey\n1\t\"", "--column key"),
        ("{\"key\":\"", "--column key"),
        ("\"", "--input-format jsonl"),
    ] {
        let mut child = Command::new(crate::common::linprobe())
            .args(format!("audit - -b 1 -m 8 {flags}").split(' '))
            .stdin(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut stdin, more) = (child.stdin.take().unwrap(), vec![b'k'; MEBIBYTE]);
        stdin.write_all(start.as_bytes()).unwrap();
        let accepted = (0..16).take_while(|_| stdin.write_all(&more).is_ok()).count();
        drop(stdin);
        let output = child.wait_with_output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(
            accepted < 8 && message.contains("1048576 bytes"),
            "{flags}: {accepted}, {message}"
        );
        assert_eq!(output.status.code(), Some(2));
    }
}
