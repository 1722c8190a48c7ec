//! The limit model against values computed independently; see `reference/README.md`.

mod common;

use std::collections::HashMap;

use common::{assert_close, error, law, model};
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    statistic: String,
    b: u64,
    load: String,
    mean: Option<f64>,
    variance: Option<f64>,
    /// The raw moments from the second on.
    #[serde(default)]
    moments: Vec<f64>,
    /// k, P(X = k) and P(X > k).
    points: Vec<(u64, Option<f64>, Option<f64>)>,
}

/// Checks every value of every case, and returns the number of cases.
fn check(lines: &str) -> usize {
    let mut models = HashMap::new();
    let (mut values, mut worst) = (0, 0.0_f64);
    for line in lines.lines() {
        let case: Case = serde_json::from_str(line).unwrap();
        let model =
            models.entry((case.b, case.load.clone())).or_insert_with(|| model(case.b, &case.load));
        let law = law(model, case.statistic.parse().unwrap());
        let mut compare = |actual, expected: Option<f64>, what: &str| {
            if let Some(expected) = expected {
                assert_close(actual, expected, (&case.statistic, case.b, &case.load, what));
                worst = worst.max(error(actual, expected));
                values += 1;
            }
        };
        compare(law.mean(), case.mean, "mean");
        compare(law.variance(), case.variance, "variance");
        for (order, &moment) in (2..).zip(&case.moments) {
            compare(law.moment(order).unwrap(), Some(moment), &format!("moment({order})"));
        }
        for &(k, pmf, sf) in &case.points {
            compare(law.pmf(k), pmf, &format!("pmf({k})"));
            compare(law.sf(k), sf, &format!("sf({k})"));
        }
    }
    println!("{values} values, worst relative error {worst:.1e}");
    lines.lines().count()
}

#[test]
fn ordinary_tables() {
    assert_eq!(check(include_str!("reference/limit.jsonl")), 88);
}

#[test]
fn far_tails() {
    assert_eq!(check(include_str!("reference/far.jsonl")), 7);
}

#[test]
fn the_edges_of_reach() {
    assert_eq!(check(include_str!("reference/wide.jsonl")), 110);
}
