//! Plain lines, and their encodings.

use crate::{assert_keys, audit, common::run_with_input, utf16};

const AUDIT: &str = "audit - -b 1 -m 8 --format json";
const CLEAN: &str = "zoë\nZoë\n zoë\na b\nété\n";

#[test]
fn the_way_a_file_was_saved_does_not_matter() {
    let clean = run_with_input(AUDIT, CLEAN).json(0);
    assert_eq!(clean["keys"], 5);
    assert!(run_with_input(AUDIT, CLEAN).stderr.contains("spaces at the start or end of 1 line"));
    let marked = format!("\u{feff}{CLEAN}");
    for (flags, bytes) in [
        ("", marked.clone().into_bytes()),
        ("", CLEAN.replace('\n', "\r\n").into_bytes()),
        ("", CLEAN.replace('\n', "\r").into_bytes()),
        ("", CLEAN.trim_end().into()),
        ("", utf16(&marked, u16::to_le_bytes)),
        ("", utf16(&marked, u16::to_be_bytes)),
        ("--encoding utf-16be", utf16(CLEAN, u16::to_be_bytes)),
        ("--encoding latin1", CLEAN.chars().map(|c| c as u8).collect()),
        ("--raw", CLEAN.into()),
    ] {
        assert_eq!(
            run_with_input(&format!("{AUDIT} {flags}"), bytes.clone()).json(0),
            clean,
            "{bytes:?}"
        );
    }
}

#[test]
fn repeats_and_blank_lines_are_counted_and_change_nothing_else() {
    let mut expected = run_with_input(AUDIT, CLEAN).json(0);
    (expected["duplicates"], expected["blank_lines"]) = (5.into(), 3.into());
    expected["copies"] = "2".into();
    assert_eq!(run_with_input(AUDIT, format!("\n{CLEAN} \t\r\n{CLEAN}\n")).json(0), expected);
}

#[test]
fn a_bad_line_is_named() {
    let latin1 = b"one\r\ntwo\r\nzo\xeb\r\n";
    run_with_input(AUDIT, latin1).assert_refused(2, &["line 3", "UTF-8", "--encoding", "--raw"]);
    assert_eq!(run_with_input(&format!("{AUDIT} --raw"), latin1).json(0)["keys"], 3);
    run_with_input(AUDIT, b"one\ncut \xc3").assert_refused(2, &["line 2", "UTF-8"]);
    run_with_input(AUDIT, utf16("one\n", u16::to_le_bytes))
        .assert_refused(2, &["line 1", "UTF-16"]);

    let identity = format!("{AUDIT} --hash identity");
    run_with_input(&identity, "1\n\n0x2\nthree")
        .assert_refused(2, &["line 4", "'three'", "integer"]);
    run_with_input(&identity, "\x1b[2J\n").assert_refused(2, &["'\\u{1b}[2J'"]);

    let longest = "k".repeat(1 << 20);
    assert_eq!(run_with_input(AUDIT, longest.clone()).json(0)["keys"], 1);
    run_with_input(AUDIT, format!("a\n{longest}k")).assert_refused(2, &["line 2", "1048576 bytes"]);
}

#[test]
fn lines_that_look_like_records_are_whole_keys_with_a_note() {
    for (text, look) in [("a,1\nb,2\n", "a table"), ("{\"a\":1}\n{\"a\":2}\n", "JSON Lines")] {
        let keys: Vec<_> = text.lines().collect();
        let note = assert_keys("keys.txt", text, "", &keys);
        assert!(note.contains(look) && note.contains("--column"), "{note}");
        assert_eq!(assert_keys("keys.csv", text, "--input-format lines", &keys), "");
    }
    assert_eq!(assert_keys("-", "{0A-1}\n{0A-2}\n", "", &["{0A-1}", "{0A-2}"]), "");
}

#[test]
fn lines_are_counted_across_pieces_of_the_stream() {
    // Five bytes a line put every byte of a CRLF at the end of some piece.
    let file = "123\r\n".repeat(300_000);
    let findings = audit("-", &file, "--hash identity").json(0);
    assert_eq!((&findings["duplicates"], &findings["blank_lines"]), (&299_999.into(), &0.into()));
    audit("-", file + "x", "--hash identity").assert_refused(2, &["line 300001:"]);
}

#[test]
fn a_title_can_be_skipped() {
    assert_keys("keys.txt", "Keys\r\n----\r\na\r\nb", "--skip-lines 2", &["a", "b"]);
}

#[test]
fn flags_that_would_be_ignored_are_refused() {
    audit("-", "a\n", "--input-format lines --column 1").assert_refused(2, &["--column", "csv"]);
    audit("k.jsonl", "1\n", "--no-header").assert_refused(2, &["--no-header", "CSV"]);
    audit("k.jsonl", "1\n", "--raw").assert_refused(2, &["--raw", "--encoding"]);
}
