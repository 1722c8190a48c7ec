//! What `plan` answers.

use crate::common::{json, run};
use serde_json::json;

#[test]
fn analyze_confirms_the_plan_and_that_one_bucket_fewer_fails() {
    let plan = json("plan -n 1e12 -b 16 --hit mean<=1.05 --hit p99.9<=2 --policy fcfs");
    assert_eq!((&plan["model"], &plan["binding"]), (&json!("exact"), &json!("hit p99.9<=2")));
    let buckets = plan["buckets"].as_u64().unwrap();
    let hit =
        |m| json(&format!("analyze -b 16 -m {m} -n 1e12"))["buckets_read"]["hit-fcfs"].clone();
    assert_eq!(hit(buckets), plan["buckets_read"]["hit"]);
    assert_eq!((&hit(buckets)["p99.9"], &hit(buckets - 1)["p99.9"]), (&json!(2), &json!(3)));
}

#[test]
fn the_two_directions_agree() {
    let budgets = "-b 8 --miss p99<=4 --policy robin-hood";
    let keys = json(&format!("plan -m 50000 {budgets}"))["keys"].as_u64().unwrap();
    assert_eq!(json(&format!("plan -n {keys} {budgets}"))["buckets"], 50_000);
    assert_eq!(json(&format!("plan -n {} {budgets}", keys + 1))["buckets"], 50_001);
}

#[test]
fn robin_hood_at_the_best_bucket_size_leads() {
    let plan = json("plan -n 1M -b 8,32,16 --hit p99.9<=2");
    assert_eq!((&plan["policy"], &plan["bucket_size"]), (&json!("robin-hood"), &json!(32)));
    let plans = plan["plans"].as_array().unwrap();
    assert_eq!((plans.len(), &plans[3]["buckets"]), (6, &plan["buckets"]));
    let [fcfs, robin_hood] = [2, 3].map(|index| plans[index]["buckets"].as_u64().unwrap());
    assert_eq!(plan["robin_hood_saves"]["fewer_buckets"], fcfs - robin_hood);
}

#[test]
fn pages_give_the_bucket_size_and_the_bytes_spare_buckets_included() {
    let sizes = "--page-size 4KiB --record-size 100 --header-size 97";
    let plan = json(&format!("plan -n 1M {sizes} --hit mean<=1.5 --no-wrap"));
    let [buckets, spare] = ["buckets", "spare_buckets"].map(|name| plan[name].as_u64().unwrap());
    assert!(plan["bucket_size"] == 39 && spare > 0);
    assert_eq!(plan["bytes"], (buckets + spare) * 4096);
    assert_eq!(plan["bytes_per_key"], ((buckets + spare) * 4096) as f64 / 1e6);

    for page in ["4096", "4K", "4kb"] {
        let plan = json(&format!("plan -m 10 --page-size {page} --record-size 16 --hit mean<=2"));
        assert_eq!([&plan["bucket_size"], &plan["bytes"]], [256, 40_960], "{page}");
    }

    let plan = json("plan -m 10 -b 4 --record-size 16 --header-size 8 --hit mean<=2");
    assert_eq!(plan["bytes"], 720);
}

#[test]
fn a_budget_that_cannot_be_met_exits_1() {
    run("plan -n 1M -b 8 --hit mean<=1").assert_refused(1, &["hit mean<=1", "above 1"]);
    run("plan -m 1 -b 1 --miss mean<=9").assert_refused(1, &["miss mean<=9", "even one key"]);

    let partly = run("plan -n 1e12 -b 1,8 --max-reads 1 --policy fcfs --format json");
    assert!(partly.stderr.contains("with b = 1 under FCFS, max-reads 1 cannot be met"));
    assert_eq!(partly.json(0)["bucket_size"], 8);
}

#[test]
fn stop_early_holds_robin_hood_to_its_own_miss() {
    let line = "plan -n 1M -b 40 --hit p99.9<=2 --miss p99<=4";
    let [plain, early] = ["", " --stop-early"].map(|flag| json(&format!("{line}{flag}")));
    assert_eq!([&plain["buckets"], &early["buckets"]], [29_796, 26_595]);
    assert_eq!(plain["plans"][0], early["plans"][0]);
    assert_eq!(
        early["budgets"][1]["predicted"],
        early["buckets_read"]["miss-robin-hood"]["p99"].as_f64().unwrap()
    );
    run(&format!("{line} --stop-early --policy fcfs")).assert_refused(2, &["--stop-early", "fcfs"]);
}

#[test]
fn a_risk_that_is_a_bound_says_so() {
    let plan = |flags: &str| run(&format!("plan -b 1 --risk 0.1 --format json {flags}"));
    for (flags, basis, words) in [
        ("-m 4096 --max-reads 16", "exact", ""),
        ("-m 4096 --max-reads 16 --policy lcfs", "key-bound", "somewhat fuller"),
        ("-m 2^20 --max-reads 5000 --policy lcfs", "run-bound", "far from tight"),
    ] {
        let plan = plan(flags);
        assert!(plan.stderr.contains(words) && plan.stderr.is_empty() == words.is_empty());
        assert_eq!(plan.json(0)["risk_basis"], basis);
    }
}

#[test]
fn a_plan_at_the_edge_of_reach_says_so() {
    let line = "plan -n 1e8 -b 8192 --hit p50<=1 --policy fcfs";
    assert!(run(line).stdout.contains("best within the model's supported range"));
    let plan = run(&format!("{line} --format json"));
    assert!(plan.stderr.contains("supported range") && plan.json(0)["binding"] == "reach");
}
