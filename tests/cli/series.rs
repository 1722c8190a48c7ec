//! `linprobe series`: its names, its formats and its refusals.

use crate::common::{json, run};
use serde_json::{Value, json};

fn names() -> Vec<String> {
    let name = |entry: &Value| entry["name"].as_str().unwrap().to_owned();
    json("series")["functions"].as_array().unwrap().iter().map(name).collect()
}

fn counts(report: &Value, buckets: u64, keys: u64) -> Vec<u128> {
    let terms = report["terms"].as_array().unwrap();
    let term = terms.iter().find(|term| term["buckets"] == buckets && term["keys"] == keys);
    let counts = term.unwrap()["counts"].as_array().unwrap();
    counts.iter().map(|count| count.as_str().unwrap().parse().unwrap()).collect()
}

#[test]
fn the_text_formats_stay_as_they_are() {
    let examples = [
        ("names", "series"),
        ("names_latex", "series --format latex"),
        ("matrix", "series Omega -b 2 -m 3"),
        ("list", "series FC_0 -b 18 -m 3"),
        ("without_q", "series Lambda_1 -b 2 -m 3"),
        ("without_w", "series T -n 5"),
        ("latex", "series U -b 2 -m 3 --format latex"),
        ("latex_in_lines", "series FC_0 -b 11 -m 3 --format latex"),
        ("csv", "series B -b 1 -m 2 --format csv"),
    ];
    for (name, line) in examples {
        insta::assert_snapshot!(name, run(line).stdout, line);
    }
}

#[test]
fn every_listed_name_reaches_eight_buckets_of_four_within_80_columns() {
    assert_eq!(names().join(" "), "T F_d N_d Lambda_d O_d Omega C RH B U FCFS FC FC_0");
    for name in names() {
        let line = format!("series {name} -b 4 -m 8 -n 32");
        assert!(json(&line)["terms"].as_array().unwrap().len() >= 8, "{line}");
        let table = run(&line).stdout;
        assert!(table.lines().all(|line| line.chars().count() <= 80), "{table}");
    }
}

#[test]
fn counts_are_numbers_of_tables() {
    let total = |name: &str, keys: u64| -> u128 {
        counts(&json(&format!("series {name} -b 4 -m 8 -n 32")), 8, keys).iter().sum()
    };
    assert_eq!(total("Omega", 32), 8_u128.pow(32));
    assert_eq!(total("U", 31), 8_u128.pow(31));
    for name in ["C", "RH", "FCFS", "FC_0"] {
        assert_eq!(total(name, 32), 32 * 8_u128.pow(31), "{name}");
    }
    // The parking functions.
    assert_eq!(counts(&json("series F -b 1 -n 9"), 0, 9), [10_u128.pow(8)]);
}

#[test]
fn the_index_is_in_the_name() {
    let expected = json("series Lambda_2 -b 4 -m 3");
    assert_eq!((&expected["name"], &expected["keys"]), (&json!("Lambda_2"), &json!(12)));
    for name in ["lambda2", "LAMBDA_2", "Λ_2"] {
        assert_eq!(json(&format!("series {name} -b 4 -m 3")), expected, "{name}");
    }
}

#[test]
fn an_order_with_no_term_says_so() {
    let line = "series FC_0 -b 4 -m 3 -n 2";
    assert_eq!(json(line)["terms"], json!([]));
    assert!(run(line).stdout.contains("is zero"));
    assert!(run(&format!("{line} --format latex")).stdout.contains("= 0"));
}

#[test]
fn bad_input_exits_2() {
    let cases: &[(&str, &[&str])] = &[
        ("series Theta -b 2 -m 3", &["'Theta'", "Omega"]),
        ("series U -m 3", &["U needs", "--bucket-size"]),
        ("series U -b 2 -n 3", &["U needs", "--buckets"]),
        ("series T", &["T needs", "--keys"]),
        ("series U -b 0 -m 3", &["bucket size is 0"]),
        ("series U -b 2 -m -3", &["-3", "negative"]),
        ("series N_2 -b 2 -m 3", &["d is 2", "bucket size, 2"]),
        ("series -b 2 -m 3", &["<NAME>", "series Omega"]),
        ("series RH -b 4 -m 100 -n 400", &["m = 100 and n = 400", "limit", "nearest"]),
        ("series U -b 2^60 -m 2^60", &["1152921504606846976", "1000 buckets", "nearest"]),
        ("series T -n 1e6", &["1000000", "n = 1000"]),
    ];
    for (line, words) in cases {
        run(line).assert_refused(2, words);
    }
}

#[test]
fn other_verbs_refuse_latex_before_they_start() {
    for line in ["analyze -b 4 --load 0.5", "audit no-such-file -b 4 -m 16"] {
        run(&format!("{line} --format latex")).assert_refused(2, &["'latex'", "table, json, csv]"]);
    }
}
