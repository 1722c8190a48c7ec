//! `docs/theory/paper.md` cannot go stale: each of its rows names a test, and each such test exists.

use std::{fs, path::Path};

const PAGE: &str = include_str!("../../docs/theory/paper.md");

/// The paper's theorems, corollaries and lemmas. Remarks take the numbers in between.
const RESULTS: &str = "3.1 4.1 4.2 6.2 7.2 7.3 7.4 7.5 8.1 8.2 8.3 8.4 8.5 8.6 8.7 9.1 9.2 9.3 9.4 \
    10.1 10.2 10.4 10.7 10.8 10.9 10.10 10.11 10.12 11.1 11.2 11.4 11.6 11.7 \
    12.1 12.2 12.3 12.4 12.5 12.7 12.8";

/// The first and last cells of each row of the tables of results and errata, but the headers.
fn rows() -> impl Iterator<Item = (&'static str, &'static str)> {
    let (results, _) = PAGE.split_once("## Peterson's experiments").unwrap();
    let rows = results.lines().filter_map(|line| line.strip_prefix("| ")?.strip_suffix(" |"));
    let ends =
        rows.map(|row| (row.split_once(" | ").unwrap().0, row.rsplit_once(" | ").unwrap().1));
    ends.filter(|&(_, last)| last != "Test")
}

/// Whether `CRATE/FILE::NAME`, or `FILE::NAME` for the command, is a test.
fn is_a_test(reference: &str) -> bool {
    let Some((place, name)) = reference.split_once("::") else { return false };
    let path = match place.split_once('/') {
        Some((member, file)) => format!("crates/{member}/tests/{member}/{file}.rs"),
        None => format!("tests/cli/{place}.rs"),
    };
    let source = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path));
    let definition = format!("fn {name}(");
    source.is_ok_and(|source| {
        source.split("#[test]").skip(1).any(|after| after.trim_start().starts_with(&definition))
    })
}

#[test]
fn every_row_names_tests_that_exist() {
    for (result, tests) in rows() {
        let references: Vec<&str> = tests.split('`').skip(1).step_by(2).collect();
        assert!(!references.is_empty(), "{result} names no test");
        for reference in references {
            assert!(is_a_test(reference), "{result} names {reference}, which is no test");
        }
    }
}

#[test]
fn every_result_has_a_row() {
    let (results, _errata) = PAGE.split_once("## Errata").unwrap();
    for number in RESULTS.split(' ') {
        let has_row = |kind| results.contains(&format!("\n| {kind} {number} "));
        assert!(["Theorem", "Corollary", "Lemma"].into_iter().any(has_row), "{number} has no row");
    }
}

#[test]
fn only_tests_count_as_tests() {
    assert!(is_a_test("paper::every_result_has_a_row"));
    for reference in ["paper::rows", "paper::every_result", "model/nowhere::rows", "paper"] {
        assert!(!is_a_test(reference), "{reference}");
    }
}
