//! JSON Lines.

use crate::{assert_keys, audit, utf16};

#[test]
fn a_field_is_found_wherever_it_stands() {
    let file = r#"{"user": {"id": "a\"b"}, "id": 1}
        {"tags": [{"user": 0}], "User": {"ID": "\u00e9\ud83d\ude00"}}

        {"user.id": "flat"}
        {"user": {"ID": "other", "id": "exact"}}"#;
    let keys = ["a\"b", "é😀", "flat", "exact"];
    for name in ["k.jsonl", "k.NDJSON", "k.json", "k.txt", "-"] {
        assert_eq!(assert_keys(name, file, "--column user.id", &keys), "");
    }
    let windows = utf16(&format!("\u{feff}{}", file.replace('\n', "\r\n")), u16::to_le_bytes);
    assert_keys("k.jsonl", windows, "--column user.id", &keys);
}

#[test]
fn a_line_with_one_value_needs_no_column() {
    assert_keys("k.jsonl", "\"a\"\n12\ntrue\n", "", &["a", "12", "true"]);
    assert_keys("k.jsonl", "{\"k\":\"a\"}\n{\"k\":\"b\"}\n", "", &["a", "b"]);
}

#[test]
fn numbers_keep_their_text() {
    let lines = |numbers: &[&str]| {
        numbers.iter().map(|number| format!("{{\"n\": {number} }}\n")).collect::<String>()
    };
    let spellings = ["1.0", "1.00", "1e999", "-0"];
    assert_keys("k.jsonl", lines(&spellings), "--column n", &spellings);

    // As doubles these would be two keys.
    let wide =
        ["18446744073709551615", "18446744073709551614", "9007199254740993", "9007199254740992"];
    let findings = audit("k.jsonl", lines(&wide), "--column n --hash identity").json(0);
    assert_eq!(findings["keys"], 4);
    assert_eq!(findings, audit("-", wide.join("\n"), "--hash identity").json(0));
}

#[test]
fn a_missing_key_stops_the_run_unless_skipped() {
    for (line, cause) in [
        (r#"{"k":{"id":null}}"#, "null"),
        (r#"{"k":{"id":""}}"#, "empty"),
        (r#"{"k":null}"#, "absent"),
        (r#"{"j":1}"#, "its fields are 'j'"),
    ] {
        let file = format!("{{\"k\":{{\"id\":\"a\"}}}}\n{line}\n");
        audit("k.jsonl", &file, "--column k.id")
            .assert_refused(2, &["line 2", "'k.id'", cause, "--skip-missing"]);
        let note = assert_keys("k.jsonl", file, "--column k.id --skip-missing", &["a"]);
        assert!(note.contains("skipped 1 row"), "{note}");
    }
}

#[test]
fn a_malformed_line_is_named() {
    for (line, cause) in [
        (r#"{"k":"b""#, "not JSON"),
        (r#"{"k":"b"}{"k":"c"}"#, "trailing characters"),
        (r#"{"k":"b","j":nan}"#, "not JSON"),
        (r#"{"k":"b","k":"c"}"#, "two fields"),
        (r#"{"k":{"id":1}}"#, "OUTER.INNER"),
        (r#"{"k":"\ud83d"}"#, "not Unicode"),
    ] {
        // A last line without an end is parsed as a stream, like a long one.
        for end in ["\n", ""] {
            let file = format!("{{\"k\":\"a\"}}\r\n\r\n{line}{end}");
            audit("k.jsonl", file, "--column k --skip-missing")
                .assert_refused(2, &["line 3:", cause]);
        }
    }
}

#[test]
fn other_shapes_of_json_are_explained() {
    audit("k.jsonl", "{\"a\":1,\"b\":2}\n", "").assert_refused(2, &["'a', 'b'", "--column"]);
    audit("k.json", "[{\"a\":1}]\n", "--column a").assert_refused(2, &["array", "jq -c"]);
    audit("k.json", "{\n\"a\":1\n}\n", "--column a").assert_refused(2, &["line 1", "jq -c"]);
}
