//! What each verb answers, in each format.

use crate::common::{json, rounded, run};
use linprobe_model::Statistic;
use serde_json::{Value, json};

const EXAMPLES: [(&str, &str); 19] = [
    ("plan", "plan -n 1M --page-size 4096 --record-size 100 --hit p99.9<=2 --miss mean<=5"),
    ("plan_keys", "plan -m 2^20 -b 1,4 --max-reads 64 --no-wrap"),
    ("analyze_exact", "analyze -b 20 -m 500 -n 9000"),
    ("analyze_full", "analyze -b 5 -m 100 -n 500"),
    ("analyze_means", "analyze -b 8 -m 2^40 --load 0.9999999"),
    ("analyze_no_wrap", "analyze -b 1 -m 2 -n 6 --no-wrap"),
    ("dist_rational", "dist displacement-lcfs -b 2 -m 4 -n 6 --rational"),
    ("analyze", "analyze -b 20 --load 0.9"),
    ("analyze_lcfs", "analyze -b 1 --load 0.9999 --policy lcfs"),
    ("analyze_probe_limit", "analyze -b 8 --load 0.9 --probe-limit 2"),
    ("analyze_copies", "analyze -b 16 --load 0.75 --copies 1:0.5,2:0.3,8:0.2"),
    ("plan_probe_limit", "plan -n 1M -b 8 --probe-limit 2 --dropped 0.01"),
    ("simulate_churn", "simulate -b 8 -m 64 --load 0.9 --probe-limit 3 --churn 1 --trials 20"),
    ("compare", "compare -b 8 --load 0.9 -m 64 --churn 5"),
    ("dist", "dist occupancy -b 4 --load 3/4"),
    ("simulate", "simulate -b 20 -m 500 -n 9000 --trials 50"),
    ("audit", "audit samples/keys.txt --hash java --reduce mask -b 4 -m 1024"),
    ("audit_ranking", "audit samples/keys.txt -b 4 -m 1024"),
    ("trace", "trace -b 2 -m 4 --policy robin-hood --no-wrap 7 3 6 10 2 3"),
];

#[test]
fn tables_fit_a_terminal_and_stay_as_they_are() {
    for (name, line) in EXAMPLES {
        let table = run(line).stdout;
        assert!(table.lines().all(|line| line.chars().count() <= 80), "{table}");
        insta::assert_snapshot!(name, table, line);
    }
}

#[test]
fn analyze_gives_every_statistic_in_its_own_units() {
    let analysis = json("analyze --bucket-size 20 --load 90%");
    assert_eq!(analysis["model"], "limit");
    assert_eq!(rounded(&analysis["buckets_read"]["hit-fcfs"]["mean"], 3), "1.144");
    assert_eq!(rounded(&analysis["statistics"]["displacement-fcfs"]["mean"], 3), "0.144");
    for &statistic in Statistic::ALL {
        let summary = &analysis["statistics"][statistic.name()];
        let has_tail = statistic != Statistic::DisplacementLcfs && !statistic.is_of_whole_table();
        assert_eq!(summary["mean"].is_f64(), !statistic.is_of_whole_table());
        assert_eq!(summary["variance"].is_f64(), has_tail);
        for quantile in ["p50", "p90", "p99", "p99.9"] {
            assert_eq!(summary.get(quantile).map(Value::is_u64), Some(has_tail));
        }
    }
}

#[test]
fn dist_gives_the_values_asked_for() {
    // The Borel law at load 1/2.
    let block = json("dist block -b 1 --load 1/2 --upto 2");
    assert_eq!((&block["statistic"], &block["model"]), (&json!("block"), &json!("limit")));
    assert_eq!(
        (rounded(&block["mean"], 9), rounded(&block["variance"], 9)),
        ("2.000000000".into(), "4.000000000".into())
    );
    assert_eq!(block["k"], json!([0, 1, 2]));
    assert_eq!((&block["pmf"][0], &block["sf"][0]), (&json!(0.0), &json!(1.0)));
    assert_eq!(rounded(&block["pmf"][1], 9), format!("{:.9}", (-0.5_f64).exp()));

    let far = json("dist miss -b 1 --load 0.9999 --at 1e9,18446744073709551615,0");
    assert_eq!(far["k"], json!([1_000_000_000, u64::MAX, 0]));
    assert_eq!(format!("{:.8e}", far["pmf"][0].as_f64().unwrap()), "1.34632352e-12");
    assert_eq!(far["pmf"][1], 0.0);

    let by_policy = json("dist displacement --policy robin-hood -b 2 --load 0.8");
    assert_eq!(by_policy, json("dist displacement-robin-hood -b 2 --load 0.8"));
}

#[test]
fn dist_picks_a_screenful_of_a_long_law() {
    for line in ["dist miss -b 1 --load 0.9999", "dist profile -b 4096 --load 0.5"] {
        let k: Vec<u64> = serde_json::from_value(json(line)["k"].clone()).unwrap();
        assert!(k.len() == 40 && k.is_sorted_by(|a, b| a < b), "{k:?}");
    }
}

#[test]
fn simulate_is_the_same_on_any_number_of_threads() {
    let line = "simulate -b 4 -m 1k -n 3500 --trials 300 --seed 9";
    let results = json(&format!("{line} --threads 1"));
    assert_eq!(results, json(&format!("{line} --threads 5")));

    let miss = &results["statistics"]["miss"];
    assert_eq!(results["model"], "exact");
    assert_eq!(miss["expected"], json("analyze -b 4 -m 1k -n 3500")["statistics"]["miss"]);
    let [low, mean, high] = [
        &miss["confidence_interval"][0],
        &miss["observed"]["mean"],
        &miss["confidence_interval"][1],
    ]
    .map(|value| value.as_f64().unwrap());
    assert!(low < mean && mean < high);
}

#[test]
fn analyze_leaves_a_costly_law_to_dist_and_says_so() {
    let table = "-b 20 -m 500 -n 9000";
    let analysis = run(&format!("analyze {table} --format json"));
    assert!(
        analysis.stderr.contains("linprobe dist")
            && analysis.stderr.contains("max-displacement-fcfs")
    );
    let statistics = &analysis.json(0)["statistics"];
    assert!(statistics["max-displacement-fcfs"]["mean"].is_null());
    let quick = json(&format!("dist max-displacement-robin-hood {table}"));
    assert_eq!(statistics["max-displacement-robin-hood"]["mean"], quick["mean"]);
}

#[test]
fn dist_answers_at_a_value_where_the_mean_would_take_too_long() {
    let line = "dist max-displacement-fcfs -b 1 -m 2^20 --load 0.9";
    let law = json(&format!("{line} --at 2000"));
    assert!(law["mean"].is_null() && law["variance"].is_null() && law["sf"][0].is_f64());
    run(&format!("{line} --upto 5000")).assert_refused(2, &["10 s", "--at"]);
}

#[test]
fn the_old_rust_map_had_twice_the_risk_that_it_stated() {
    let law = json("dist displacement-robin-hood -b 1 --load 0.909 --at 128");
    assert_eq!(format!("{:.2e}", law["sf"][0].as_f64().unwrap()), "3.08e-11");
}

#[test]
fn simulate_goes_where_the_model_does_not() {
    let full = json("simulate -b 1 -m 100 -n 100 --policy lcfs --trials 1");
    let lcfs = &full["statistics"]["displacement-lcfs"];
    assert_eq!(rounded(&lcfs["expected"]["mean"], 4), "5.6050");
    assert!(lcfs["expected"]["p99.9"].is_null());
    assert!(lcfs["observed"]["p99.9"].is_u64() && lcfs["confidence_interval"].is_null());

    let parking = json("simulate -b 1 -m 2 -n 6 --no-wrap");
    assert_eq!(rounded(&parking["statistics"]["overflow"]["observed"]["mean"], 1), "4.0");
    assert_eq!(rounded(&parking["statistics"]["overflow"]["expected"]["mean"], 6), "4.015625");
    assert!(parking["statistics"]["occupancy"]["expected"]["mean"].is_null());
}

#[test]
fn analyze_leaves_out_what_a_table_lacks_and_says_why() {
    let full = run("analyze -b 5 -m 100 -n 500 --format json");
    assert_eq!(full.stderr, "note: The table is full, so a miss never ends.\n");
    let full = full.json(0);
    assert_eq!((&full["model"], &full["buckets"]), (&json!("exact"), &json!(100)));
    assert!(full["statistics"]["miss"]["mean"].is_null());
    assert!(full["statistics"]["displacement-fcfs"]["p99.9"].is_u64());

    let huge = json("analyze -b 1 -m 2^41 -n 2199023255551");
    assert_eq!(rounded(&huge["statistics"]["miss"]["mean"], 1), "1099511627775.5");
    assert!(huge["statistics"]["miss"]["p50"].is_null());
    assert!(json("analyze -b 4 -m 10 -n 0")["statistics"]["home-rank"]["mean"].is_null());
}

#[test]
fn analyze_gives_the_mean_overflow_of_more_keys_than_slots() {
    let small = json("analyze -b 1 -m 2 -n 6 --no-wrap");
    assert_eq!(rounded(&small["statistics"]["overflow"]["mean"], 9), "4.015625000");
    assert_eq!(small["statistics"]["overflow"]["p99"], 5);
    assert!(small["statistics"]["occupancy"]["mean"].is_null());

    // Read backwards, the empty slots are the highest point of a random walk that drifts down. With
    // b = 1 and Poisson(2) keys a bucket, its mean is r/(1 − r), where r = exp(2(r − 1)).
    let root = (0..200).fold(0.0, |root: f64, _| (2.0 * (root - 1.0)).exp());
    let large = json("analyze -b 1 -m 1M -n 2M --no-wrap");
    let empty = large["statistics"]["overflow"]["mean"].as_f64().unwrap() - 1e6;
    assert!((empty - root / (1.0 - root)).abs() < 1e-4, "{empty}");
    assert_eq!(large["statistics"]["overflow"]["p50"], 1_000_000);
}

#[test]
fn dist_gives_fractions_and_the_same_numbers_as_decimals() {
    let fractions = json("dist overflow -b 1 -m 2 -n 6 --rational --upto 7");
    assert_eq!((&fractions["model"], &fractions["mean"]), (&json!("exact"), &json!("257/64")));
    assert_eq!(fractions["pmf"], json!(["0", "0", "0", "0", "63/64", "1/64", "0", "0"]));
    assert_eq!(fractions["sf"], json!(["1", "1", "1", "1", "1/64", "0", "0", "0"]));

    let decimals = json("dist overflow -b 1 -m 2 -n 6 --at 3,4");
    assert_eq!(
        (&decimals["sf"][0], rounded(&decimals["sf"][1], 9)),
        (&json!(1.0), "0.015625000".into())
    );
}

#[test]
fn dist_says_where_a_large_table_loses_its_digits() {
    let far = run("dist miss -b 4 -m 1M -n 3M --at 0,100000");
    assert!(far.stderr.contains("under 1e-14"), "{}", far.stderr);
    assert_eq!(run("dist occupancy -b 4 -m 1M -n 3M").stderr, "");
}

#[test]
fn trace_ends_in_the_papers_figure() {
    let trace = json("trace -b 2 -m 10 --policy robin-hood 36 77 24 69 18 56 97 78 49 79 38 10 58");
    let last = &trace["steps"][12];
    let figure =
        json!([[49, 69], [79, 10], [], [], [24], [], [36, 56], [77, 97], [18, 38], [58, 78]]);
    assert_eq!((&last["key"], &last["home"], &last["table"]), (&json!(58), &json!(8), &figure));
    assert_eq!(last["moves"][1], json!({"key": 49, "from": 9}));
}
