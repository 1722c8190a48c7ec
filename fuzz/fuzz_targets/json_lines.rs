//! Any bytes as JSON Lines, read by our parser and by serde_json.

#![no_main]

use libfuzzer_sys::fuzz_target;
use linprobe_records::{Format, Limits, Options, Source, Value, read_keys, read_pairs};
use serde_json::value::RawValue;

const ROOMY: Limits = Limits { key: 1 << 20, value: 1 << 20 };
const TIGHT: Limits = Limits { key: 4, value: 8 };

fn read(text: &[u8], key: Option<&str>, value: Value, limits: Limits) -> Option<Vec<[Vec<u8>; 2]>> {
    let key_column = key.map(|name| name.parse().unwrap());
    let options = Options { format: Some(Format::Jsonl), key_column, ..Options::default() };
    let mut pairs = Vec::new();
    let summary =
        read_pairs(&mut Source::new(text).ok()?, &options, &value, limits, |key, value| {
            assert!(key.len() <= limits.key && value.len() <= limits.value);
            pairs.push([key.to_vec(), value.to_vec()]);
            Ok(())
        });
    summary.ok().map(|_| pairs)
}

/// With `field` as a value, the line is read if and only if it is JSON, and gives the same text.
fn check_against_serde(field: &str) {
    let is_ours_alone = ["NaN", "Infinity", "\x0c", "\r", "\n"].iter().any(|it| field.contains(it));
    let line = format!(r#"{{"key":1,"other":{field}}}"#);
    let whole = read(line.as_bytes(), None, Value::WholeRow, ROOMY);
    let Ok(json) = serde_json::from_str::<&RawValue>(field) else {
        let is_json = serde_json::from_str::<&RawValue>(&line).is_ok();
        return assert!(whole.is_none() || is_json || is_ours_alone);
    };
    if is_ours_alone {
        return;
    }
    assert_eq!(whole.unwrap(), [[b"1".to_vec(), line.clone().into_bytes()]]);
    let expected = match json.get() {
        "null" => None,
        string if string.starts_with('"') => serde_json::from_str::<String>(string).ok(),
        other => Some(other.to_owned()),
    };
    let value = read(line.as_bytes(), None, Value::Column("other".parse().unwrap()), ROOMY);
    assert_eq!(value.map(|pairs| pairs[0][1].clone()), expected.map(String::into_bytes));
}

fuzz_target!(|text: &[u8]| {
    if let Ok(field) = str::from_utf8(text) {
        check_against_serde(field);
    }
    read(text, None, Value::Inferred, TIGHT);
    read(text, Some("a.b"), Value::Column("a".parse().unwrap()), ROOMY);
    if let Ok(mut source) = Source::new(text) {
        let options = Options { format: Some(Format::Jsonl), ..Options::default() };
        let _refusal = read_keys(&mut source, &options, TIGHT.key, |key| {
            assert!(key.len() <= TIGHT.key);
            Ok(())
        });
    }
});
