//! Probe limits, repeated keys, other schemes, churn and `compare`, through the command.

use serde_json::{Value, json};

use crate::common::{json, rounded, run, run_with_input};

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn analyze_plan_and_simulate_agree_on_a_probe_limit() {
    let analysis = json("analyze -b 8 --load 1.25 --probe-limit 2");
    let simulated = json("simulate -b 8 -m 4000 --load 1.25 --probe-limit 2 --trials 20");
    for (policy, dropped) in [("fcfs", "0.214503"), ("robin-hood", "0.201047")] {
        assert_eq!(rounded(&analysis["dropped"][policy], 6), dropped);
        let kept = 1.25 * (1.0 - number(&analysis["dropped"][policy]));
        assert_eq!(number(&analysis["resulting_load"][policy]), kept);
        let simulated = &simulated["dropped"][policy];
        assert_eq!(rounded(&simulated["expected"], 6), dropped);
        assert!((number(&simulated["observed"]) - number(&simulated["expected"])).abs() < 0.001);
    }
    let plans = json("plan -n 1M -b 8 --probe-limit 2 --dropped 0.01");
    assert_eq!([0, 1].map(|it| rounded(&plans["plans"][it]["load"], 3)), ["0.703", "0.890"]);
    assert_eq!(
        (&plans["model"], rounded(&plans["dropped"], 5)),
        (&json!("limit"), "0.01000".into())
    );
}

#[test]
fn the_copies_that_an_audit_prints_can_be_analyzed() {
    let keys: String =
        (0..3000).map(|key| format!("k{key}\n").repeat([1, 1, 2, 8][key % 4])).collect();
    let audit = |format| {
        run_with_input(&format!("audit - -b 16 -m 256 --hash xxh3 --format {format}"), &*keys)
    };
    assert_eq!(audit("json").json(0)["copies"], "1:0.5,2:0.25,8:0.25");
    assert!(audit("table").stdout.replace('\n', " ").contains("--copies 1:0.5,2:0.25,8:0.25"));

    let analysis = json("analyze -b 8 --load 0.5 --copies 3");
    assert_eq!(rounded(&analysis["statistics"]["miss"]["mean"], 9), "0.301728255");
    assert!(
        analysis["statistics"]["miss"]["p99"].is_null()
            && analysis["estimates"]["miss"]["p99"].is_u64()
    );
    assert_eq!(
        json("dist overflow -b 8 --load 0.5 --copies 3")["mean"],
        analysis["statistics"]["overflow"]["mean"]
    );
}

#[test]
fn churn_is_reported_along_the_way() {
    let line = "simulate -b 1 -m 256 --load 0.5 --deletion tombstone --churn 40 --trials 5";
    let worn = json(line);
    let ends = [0, 10].map(|it| &worn["timeline"][it]);
    assert_eq!(
        ends.map(|it| (number(&it["churn"]), number(&it["endless_misses"]))),
        [(0.0, 0.0), (40.0, 1.0)]
    );
    assert!(worn["statistics"]["miss"].is_null() && run(line).stdout.contains("never ends"));

    let rebuilt = json(&format!("{line} --rebuild-at 0.75"));
    let replaced =
        number(&rebuilt["rebuilds"]["per_table"]) * number(&rebuilt["rebuilds"]["every"]);
    assert!(
        (replaced / (40.0 * 128.0) - 1.0).abs() < 0.15 && rebuilt["statistics"]["miss"].is_object()
    );
}

#[test]
fn compare_gives_what_simulate_does_for_each_design() {
    let comparison = json("compare -b 4 --load 0.75 -m 64 --churn 2 --trials 3 --seed 5");
    for design in comparison["designs"].as_array().unwrap() {
        let flags = ["probing", "policy", "deletion"]
            .map(|name| design[name].as_str().map(|it| format!("--{name} {it}")));
        let flags = Vec::from_iter(flags.into_iter().flatten()).join(" ");
        let alone =
            json(&format!("simulate -b 4 --load 0.75 -m 64 --churn 2 --trials 3 --seed 5 {flags}"));
        for (when, index) in [("fresh", 0), ("after_churn", 10)] {
            assert_eq!(
                design[when]["buckets_read"]["hit"],
                alone["timeline"][index]["buckets_read"]["hit"],
                "{flags}"
            );
        }
    }
}

#[test]
fn ordinary_tables_have_no_missing_figure() {
    for table in [
        "16 -m 64 --load 0.75",
        "1 -m 1024 --load 0.9",
        "8 -m 2^20 --load 0.95",
        "64 -m 1e9 --load 0.9",
        "4 --load 0.9",
    ] {
        let text = run(&format!("analyze -b {table}")).stdout;
        assert!(!text.split_whitespace().any(|cell| cell == "-") && text.contains('~'), "{text}");
    }
    let analysis = json("analyze -b 4 -m 2^20 --load 0.95");
    let worst = ["statistics", "estimates"]
        .map(|it| analysis[it]["max-displacement-fcfs"]["p99"].is_null());
    assert_eq!(worst, [true, false]);
}

#[test]
fn every_refusal_suggests_a_simulation_that_runs() {
    for (line, statistic) in [
        ("dist displacement-lcfs -b 20 -m 500 -n 9000", "displacement-lcfs"),
        ("dist longest-block -b 1 -m 2^20 --load 0.99", "longest-block"),
        ("dist total-displacement -b 4 -m 100 -n 300", "total-displacement"),
        ("dist total-displacement -b 4 -m 100 -n 300 --rational", "total-displacement"),
        ("dist longest-block -b 4 --load 0.5", "longest-block"),
        ("dist miss -b 4 --load 0.99999", "miss"),
        ("dist miss -b 4 --load 0.5 --copies 2", "miss"),
        ("dist displacement-lcfs -b 4 --load 2 --probe-limit 2", "displacement-lcfs"),
        ("analyze -b 16 --load 7/8 --probing swiss", "miss"),
        ("analyze -b 16 -m 100 --load 7/8 --probing triangular", "miss"),
        ("analyze -b 4 --load 0.5 --copies 2 --probe-limit 2", "miss"),
    ] {
        let refusal = run(line);
        refusal.assert_refused(2, &["`linprobe simulate "]);
        let suggestion =
            refusal.stderr.split('`').find(|it| it.starts_with("linprobe simulate")).unwrap();
        let simulated = json(&format!("{} --trials 1", &suggestion["linprobe ".len()..]));
        assert!(simulated["statistics"][statistic].is_object(), "{line}");
    }
}

#[test]
fn home_keys_take_any_load() {
    assert_eq!(rounded(&json("dist home-keys -b 8 --load 1.5")["variance"], 9), "12.000000000");
    assert_eq!(
        rounded(&json("dist home-keys -b 8 -m 4 --load 150%")["variance"], 9),
        "9.000000000"
    );
}

#[test]
fn designs_that_make_no_sense_are_refused() {
    for (line, words) in [
        ("analyze -b 8 --load 1.25", &["load 1.25"][..]),
        ("analyze -b 8 --load 1.25 --copies 2", &["load 1.25"]),
        ("analyze -b 8 --load 0.5 --probe-limit 0", &["probe limit", "at least 1"]),
        ("analyze -b 8 --load 0.5 --copies 1:0.5,2:0.2", &["sum of the shares", "0.7"]),
        ("analyze -b 8 --load 0.5 --probing double --policy robin-hood", &["needs linear probing"]),
        ("plan -n 1M -b 8 --probe-limit 2", &["--probe-limit needs --dropped"]),
        ("plan -n 1M -b 8 --copies 2 --miss p99<=2", &["--stop-early"]),
        ("simulate -b 8 -m 100 --load 0.5 --probing swiss", &["power of two", "64 or 128"]),
        ("simulate -b 8 -m 64 --load 0.5 --deletion counter", &["--deletion needs --churn"]),
        ("simulate -b 8 -m 64 --load 0.5 --churn -1", &["churn", "-1"]),
        ("simulate -b 8 -m 64 --load 0.5 --churn 1 --rebuild-at 0.9", &["tombstone"]),
        ("compare -b 8 --load 0.9 --rebuild-at 0.8", &["0.8", "no room"]),
        ("compare -b 8 --load 1.1", &["load 1.1"]),
    ] {
        run(line).assert_refused(2, words);
    }
}
