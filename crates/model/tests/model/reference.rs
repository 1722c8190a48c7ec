//! Both models against values computed independently; see `reference/README.md`.

use std::collections::HashMap;

use crate::common::{LARGE_TABLE_ERROR, assert_within, error_within, exact, model};
use linprobe_model::{Model, Statistic};
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    statistic: String,
    b: u64,
    load: Option<String>,
    m: Option<u64>,
    n: Option<u64>,
    mean: Option<f64>,
    variance: Option<f64>,
    /// The raw moments from the second on.
    #[serde(default)]
    moments: Vec<f64>,
    /// k, P(X = k) and P(X > k).
    points: Vec<(u64, Option<f64>, Option<f64>)>,
}

impl Case {
    fn model(&self) -> Box<dyn Model> {
        match &self.load {
            Some(load) => Box::new(model(self.b, load)),
            None => Box::new(exact(self.b, self.m.unwrap(), self.n.unwrap())),
        }
    }
}

/// Checks every value of every case, and returns the number of cases. An error of up to
/// `absolute` is allowed, whatever the value.
fn check(lines: &str, absolute: f64) -> usize {
    let mut models = HashMap::new();
    let (mut values, mut worst) = (0, 0.0_f64);
    for line in lines.lines() {
        let case: Case = serde_json::from_str(line).unwrap();
        let table = (case.b, case.load.clone(), case.m, case.n);
        let model = models.entry(table.clone()).or_insert_with(|| case.model());
        let statistic: Statistic = case.statistic.parse().unwrap();
        let law = model.distribution(statistic).unwrap();
        let mut compare = |actual, expected: Option<f64>, what: &str| {
            if let Some(expected) = expected {
                assert_within(actual, expected, absolute, (statistic, &table, what));
                worst = worst.max(error_within(actual, expected, absolute));
                values += 1;
            }
        };
        if !statistic.is_of_whole_table() {
            assert_within(
                model.mean(statistic).unwrap(),
                law.mean(),
                absolute,
                (statistic, &table),
            );
            compare(law.mean(), case.mean, "mean");
            compare(law.variance(), case.variance, "variance");
        }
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
    assert_eq!(check(include_str!("../reference/limit.jsonl"), 0.0), 88);
}

#[test]
fn far_tails() {
    assert_eq!(check(include_str!("../reference/far.jsonl"), 0.0), 7);
}

#[test]
fn the_edges_of_reach() {
    assert_eq!(check(include_str!("../reference/wide.jsonl"), 0.0), 110);
}

#[test]
fn real_tables() {
    assert_eq!(check(include_str!("../reference/exact.jsonl"), 0.0), 52);
}

#[test]
fn large_tables() {
    assert_eq!(check(include_str!("../reference/large.jsonl"), LARGE_TABLE_ERROR), 12);
}

#[test]
fn nearly_full_tables() {
    assert_eq!(check(include_str!("../reference/full.jsonl"), LARGE_TABLE_ERROR), 5);
}

#[test]
fn the_worst_of_a_table() {
    assert_eq!(check(include_str!("../reference/maxima.jsonl"), 0.0), 17);
}

#[test]
fn last_come_first_served() {
    assert_eq!(check(include_str!("../reference/lcfs.jsonl"), 1e-9), 3);
}

#[test]
fn large_tables_with_few_free_slots() {
    assert_eq!(check(include_str!("../reference/edge.jsonl"), LARGE_TABLE_ERROR), 9);
}
