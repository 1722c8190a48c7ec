//! Reading bytes as the command would.

use linprobe_records::{
    Error, Format, Limits, Options, Source, Summary, Value, read_keys, read_pairs,
};

pub type Pairs = Vec<[Vec<u8>; 2]>;

pub const LIMITS: Limits = Limits { key: 1 << 20, value: 1 << 30 };

/// The options that `flags` stand for, which are the command's without their dashes.
pub fn options(flags: &str) -> (Options, Value) {
    let (mut options, mut value) = (Options::default(), Value::Inferred);
    for flag in flags.split_whitespace() {
        match flag.split_once('=').unwrap_or((flag, "")) {
            ("csv", _) => options.format = Some(Format::Csv),
            ("tsv", _) => options.format = Some(Format::Tsv),
            ("jsonl", _) => options.format = Some(Format::Jsonl),
            ("key", column) => options.key_column = Some(column.parse().unwrap()),
            ("value", column) => value = Value::Column(column.parse().unwrap()),
            ("whole-row", _) => value = Value::WholeRow,
            ("delimiter", name) => options.delimiter = Some(name.parse().unwrap()),
            ("encoding", name) => options.encoding = Some(name.parse().unwrap()),
            ("comment", mark) => options.comment = Some(mark.to_owned()),
            ("skip-lines", count) => options.skip_lines = Some(count.parse().unwrap()),
            ("header" | "no-header", _) => options.header = Some(flag == "header"),
            ("quoting" | "no-quoting", _) => options.quoting = Some(flag == "quoting"),
            ("escapes", _) => options.escapes = true,
            ("keep-cr", _) => options.keep_cr = true,
            ("allow-ragged", _) => options.allow_ragged = true,
            ("skip-missing", _) => options.skip_missing = true,
            ("raw", _) => options.raw = true,
            _ => panic!("there is no flag {flag}"),
        }
    }
    (options, value)
}

pub fn pairs(file: impl AsRef<[u8]>, flags: &str) -> Result<(Pairs, Summary), Error> {
    let ((options, value), mut pairs) = (options(flags), Vec::new());
    let summary =
        read_pairs(&mut Source::new(file.as_ref())?, &options, &value, LIMITS, |key, value| {
            pairs.push([key.to_vec(), value.to_vec()]);
            Ok(())
        })?;
    Ok((pairs, summary))
}

pub fn keys(file: &str, flags: &str) -> Result<(Vec<String>, Summary), Error> {
    let mut keys = Vec::new();
    let summary =
        read_keys(&mut Source::new(file.as_bytes())?, &options(flags).0, LIMITS.key, |key| {
            keys.push(String::from_utf8(key.to_vec()).unwrap());
            Ok(())
        })?;
    Ok((keys, summary))
}

/// Checks the records, given as `key=value`, and returns the notes.
#[track_caller]
pub fn assert_pairs(file: impl AsRef<[u8]>, flags: &str, expected: &[&str]) -> String {
    let (pairs, summary) = pairs(file, flags).unwrap();
    let shown = pairs.iter().map(|pair| String::from_utf8(pair.join(&b'=')).unwrap());
    assert_eq!(shown.collect::<Vec<_>>(), expected);
    notes(&summary)
}

pub fn notes(summary: &Summary) -> String {
    Vec::from_iter(summary.notes.iter().map(ToString::to_string)).join("\n")
}

#[track_caller]
pub fn assert_says(text: &str, words: &[&str]) {
    words.iter().for_each(|word| assert!(text.contains(word), "no {word:?} in {text:?}"));
}

#[track_caller]
pub fn assert_refused(file: impl AsRef<[u8]>, flags: &str, words: &[&str]) {
    assert_says(&pairs(file, flags).unwrap_err().to_string(), words);
}
