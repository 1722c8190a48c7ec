//! A refusal names the setting that reads the file.

use linprobe_records::{Options, Source, read_keys};

use crate::common::{assert_pairs, assert_refused, assert_says, keys, pairs};

const SPARK: &str = "key,value\np1,\"a 12\\\" pipe\"\np2,\"plain, with a comma\"\n";

fn refusal(file: impl AsRef<[u8]>, flags: &str) -> String {
    pairs(file, flags).map(drop).unwrap_err().to_string()
}

/// The settings that the message says were tried with success.
fn advice(message: &str) -> &str {
    message.split_once("can be read with ").map_or("", |(_, advice)| advice)
}

#[test]
fn the_setting_that_reads_a_file_is_named() {
    for (file, given, setting, expected) in [
        (SPARK, "csv", "--escapes --quoting", &["p1=a 12\" pipe", "p2=plain, with a comma"][..]),
        ("1,\"C:\\\\\"\n2,\"\\\"a\\\"\"\n", "csv", "--escapes --quoting", &["1=C:\\", "2=\"a\""]),
        ("1,a\n2,b\\,c\n", "", "--escapes", &["1=a", "2=b,c"]),
        ("1,a\n2,\"b\n3,c\n", "", "--no-quoting", &["1=a", "2=\"b", "3=c"]),
        ("1\ta\n2\t\"b\tc\"\n", "", "--quoting", &["1=a", "2=b\tc"]),
        ("1,a\n2,b\rc\n3,d\n", "", "--keep-cr", &["1=a", "2=b\rc", "3=d"]),
        ("1^a\n2^b\n", "", "--delimiter '^'", &["1=a", "2=b"]),
        ("1=a\n2=b\n", "", "--delimiter '='", &["1=a", "2=b"]),
        ("1\ta\n2\tb\n", "delimiter=,", "--delimiter tab", &["1=a", "2=b"]),
        ("1,a\n// no\n2,b\n", "", "--comment '//'", &["1=a", "2=b"]),
        ("1,a\n-- no\n2,b\n", "", "--comment=--", &["1=a", "2=b"]),
        ("{\"key\":1,\"value\":2}\n# no\n", "", "--comment '#'", &["1=2"]),
        ("Parts\nfrom, to, and why\n1,a\n2,b\n3,c\n", "", "--skip-lines 2", &["1=a", "2=b", "3=c"]),
        ("Log\n{\"key\":1,\"value\":2}\n", "jsonl", "--skip-lines 1", &["1=2"]),
        ("{\"key\":1,\"value\":2}\n", "csv", "--input-format jsonl", &["1=2"]),
        ("1,a\n2,b\n", "jsonl", "--input-format csv", &["1=a", "2=b"]),
        ("1,a\n2,b,c\n3,d\n", "", "--allow-ragged", &["1=a", "2=b", "3=d"]),
        ("1\ta\n2\t\\N\n", "escapes", "--skip-missing", &["1=a"]),
        ("{\"key\":1,\"n\":2}\n", "", "--whole-row", &["1={\"key\":1,\"n\":2}"]),
    ] {
        assert_refused(file, given, &[setting]);
        let flags = format!(" {setting}").replace(" --", "\n").replace(' ', "=").replace('\'', "");
        assert_pairs(file, &format!("{given} {}", flags.replace("input-format=", "")), expected);
    }
}

#[test]
fn the_likeliest_setting_comes_first() {
    assert!(advice(&refusal(SPARK, "csv")).starts_with("--escapes --quoting"));
    assert!(advice(&refusal("1,a\n% b, c, d\n2,b\n", "")).starts_with("--comment '%'"));
}

#[test]
fn a_setting_that_only_hides_the_fault_is_not_suggested() {
    for file in ["a,x y\nb,z w,1\nc,u v\n", "a,1:2\nb,3:4,5\nc,6:7\n"] {
        let message = refusal(file, "");
        assert!(message.contains("--allow-ragged") && advice(&message).is_empty(), "{message}");
    }
}

#[test]
fn a_refusal_far_into_a_file_is_tried_too() {
    let rows = |count| String::from_iter((0..count).map(|it| format!("k{it},\"two\nlines\"\n")));
    for (before, after, part) in [
        (10, 100_000, "this part of the file"),
        (70_000, 0, "; the file"),
        (150_000, 0, "this part of the file"),
        (150_000, 50_000, "this part of the file"),
    ] {
        let file = format!("{}p,\"12\\\", pipe\"\n{}", rows(before), rows(after));
        let words = format!("{part} can be read with --escapes --quoting");
        assert_refused(file, "csv", &[&format!("line {}:", 2 * before + 1), &words]);
    }
}

#[test]
fn a_setting_is_tried_on_compressed_and_utf_16_text() {
    let utf_16 = format!("\u{feff}{SPARK}");
    let utf_16 = Vec::from_iter(utf_16.encode_utf16().flat_map(u16::to_le_bytes));
    for file in [zstd::encode_all(SPARK.as_bytes(), 0).unwrap(), utf_16] {
        assert_says(advice(&refusal(file, "csv")), &["--escapes --quoting"]);
    }
}

#[test]
fn files_of_keys_get_advice_but_the_callers_own_refusal_does_not() {
    let message = keys(SPARK, "csv key=value").unwrap_err().to_string();
    assert_says(&message, &["--escapes --quoting"]);
    let message = keys("a,1\n% b, c, d\nb,2\n", "csv key=1 no-header").unwrap_err().to_string();
    assert_says(advice(&message), &["--comment '%'"]);

    let mut source = Source::new(&b"a,1\nb,2\n"[..]).unwrap();
    let error = read_keys(&mut source, &Options::default(), 9, |_| Err("no".into())).unwrap_err();
    assert_eq!(error.to_string(), "the input, line 1: no");
}
