//! JSON Lines.

use crate::common::{assert_pairs, assert_refused, keys, pairs};

#[test]
fn pythons_numbers_may_stand_in_fields_that_are_not_used() {
    let line = r#"{"a":NaN,"key":"k","b":[Infinity,{"c":-Infinity}],"value":1}"#;
    assert_pairs(line, "", &["k=1"]);
    assert_pairs(line, "whole-row", &[&format!("k={line}")]);
    assert_refused(line, "value=a", &["the value is NaN", "--skip-missing"]);
    assert_pairs(line, "value=a skip-missing", &[]);
    assert!(keys(line, "jsonl").unwrap_err().to_string().contains("several fields"));
}

#[test]
fn a_whole_line_keeps_its_spaces_and_escapes() {
    let line = r#" { "id" : "\u00e9", "x": 1.50 } "#;
    assert_pairs(format!("{line}\r\n\n"), "key=id whole-row", &[&format!("é={line}")]);
}

#[test]
fn a_key_may_lie_within_its_value() {
    assert_pairs(r#"{"row": {"id": 1.50}}"#, "key=row.id value=row", &[r#"1.50={"id": 1.50}"#]);
}

#[test]
fn hex_stands_in_for_a_plain_field_that_is_absent() {
    let read = pairs(r#"{"key_hex":"fF00","value_hex":"zz","value":"v"}"#, "").unwrap().0;
    assert_eq!(read, [[vec![0xff, 0], b"v".to_vec()]]);
    for digits in [r#""abc""#, r#""zz""#, "12"] {
        assert_refused(
            format!(r#"{{"key":1,"value_hex":{digits}}}"#),
            "",
            &["value_hex", "digits"],
        );
    }
    assert_pairs(r#"{"key_hex":"61","value":1}"#, "key=key_hex", &["61=1"]);
}

#[test]
fn a_field_is_well_formed_where_serde_json_says_so() {
    const PARTS: [&str; 20] = [
        "{", "}", "[", "]", ",", ":", "\"", "\"a\"", "\"a\":", "\\", "\\u00e9", "\t", "0", "1",
        "-", ".", "e", "+", "true", "null",
    ];
    let mut valid = 0;
    for code in (0..PARTS.len().pow(5)).step_by(151).chain(0..PARTS.len().pow(3)) {
        let digits = std::iter::successors(Some(code), |code| Some(code / 20).filter(|&it| it > 0));
        let field: String = digits.map(|code| PARTS[code % 20]).collect();
        let line = format!(r#"{{"key":1,"value":2,"other":{field}}}"#);
        let is_valid = serde_json::from_str::<serde_json::Value>(&line).is_ok();
        assert_eq!(pairs(&line, "").is_ok(), is_valid, "{line}");
        valid += u32::from(is_valid);
    }
    assert!(valid > 100, "{valid}");
}
