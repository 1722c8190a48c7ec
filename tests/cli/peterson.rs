//! `linprobe peterson`, in each format.

use crate::common::{json, rounded, run};
use serde_json::{Value, json};

fn items(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// Each experiment, with the size of table that it was made on.
fn experiments(results: &Value) -> impl Iterator<Item = (&Value, &Value)> {
    let sizes = items(&results["tables"]).iter().flat_map(|table| items(&table["sizes"]));
    sizes.flat_map(|size| items(&size["experiments"]).iter().map(move |it| (size, it)))
}

#[test]
fn the_tables_fit_a_terminal_and_stay_as_they_are() {
    let line = "peterson --trials 20";
    let tables = run(line).stdout;
    assert!(tables.lines().all(|line| line.chars().count() <= 80), "{tables}");
    insta::assert_snapshot!("tables", tables, line);
}

#[test]
fn simulation_bears_out_the_exact_model_in_every_experiment() {
    let results = json("peterson --trials 40 --seed 1957");
    assert_eq!(experiments(&results).count(), 1 + 10 + 60 + 18);
    for (size, experiment) in experiments(&results) {
        let reads = &experiment["mean_buckets_read"];
        let [exact, simulated] = ["exact", "simulated"].map(|name| number(&reads[name]));
        let margin = number(&reads["confidence_interval"][1]) - simulated;
        // Where so few keys move that 40 tables may have none, the margin can be 0.
        let unseen = 5.0 / (40.0 * number(&experiment["keys"]));
        assert!((simulated - exact).abs() <= 2.0 * margin + unseen, "{size}");
        match reads["limit"].as_f64() {
            Some(limit) => assert!(exact <= limit, "{size}"),
            None => assert_eq!(experiment["load"], 1.0),
        }
    }
}

#[test]
fn table_3_is_a_whole_distribution_in_each_column() {
    let results = json("peterson --table 3 --trials 10");
    let (_, experiment) = experiments(&results).next().unwrap();
    let shares = items(&experiment["distribution"]["shares"]);
    for column in ["observed", "limit", "exact", "simulated"] {
        let listed: f64 = shares.iter().map(|share| number(&share[column])).sum();
        assert!(
            (listed + number(&experiment["distribution"]["share_beyond"][column]) - 1.0).abs()
                < 1e-9
        );
    }
    // The totals that the paper prints under Peterson's counts.
    let weighted = |it: &Value| number(&it["reads"]) * number(&it["observed_keys"]);
    assert_eq!(shares.iter().map(|share| number(&share["observed_keys"])).sum::<f64>(), 9000.0);
    assert_eq!(shares.iter().map(weighted).sum::<f64>(), 10_134.0);
    let means =
        ["observed", "limit", "exact"].map(|it| rounded(&experiment["mean_buckets_read"][it], 3));
    assert_eq!(means, ["1.126", "1.144", "1.142"]);
}

#[test]
fn a_row_is_what_simulate_gives() {
    let results = json("peterson --table 5b --trials 30 --seed 9");
    let (size, last) = experiments(&results).last().unwrap();
    assert_eq!([&size["bucket_size"], &size["buckets"], &last["keys"]], [2, 500, 1000]);
    let alone = json("simulate -b 2 -m 500 -n 1000 --trials 30 --seed 9");
    let displacement = &alone["statistics"]["displacement-fcfs"]["observed"]["mean"];
    assert_eq!(last["mean_buckets_read"]["simulated"], number(displacement) + 1.0);
    assert_ne!(results["tables"], json("peterson --table 5b --trials 30 --seed 8")["tables"]);
}

#[test]
fn table_5a_says_which_buckets_it_took() {
    let results = json("peterson --table 5A --trials 1");
    let size = &results["tables"][0]["sizes"][3];
    assert_eq!([&size["bucket_size"], &size["stated_slots"], &size["buckets"]], [30, 10_000, 333]);
    assert_eq!(size["experiments"][9]["keys"], 9990);
    let at_85 = &size["experiments"][4];
    assert_eq!([&at_85["stated_load"], &at_85["load"]], [0.85, 8491.0 / 9990.0]);
    assert_eq!(size["experiments"][9]["mean_buckets_read"]["confidence_interval"], json!(null));
}

#[test]
fn table_5a_repeats_table_4_for_buckets_of_20() {
    let results = json("peterson --trials 1");
    let [of_4, of_5a] =
        [(1, 0), (2, 2)].map(|(table, size)| &results["tables"][table]["sizes"][size]);
    assert_eq!([&of_4["buckets"], &of_5a["buckets"]], [500, 250]);
    for (one, other) in items(&of_4["experiments"]).iter().zip(items(&of_5a["experiments"])) {
        let [one, other] = [one, other].map(|it| number(&it["mean_buckets_read"]["observed"]));
        assert!((one - other).abs() < 0.005, "{one} {other}");
    }
    let gap = |size: &Value| {
        let full = &size["experiments"][9]["mean_buckets_read"];
        (number(&of_5a["experiments"][9]["mean_buckets_read"]["observed"]) - number(&full["exact"]))
            .abs()
    };
    assert!(gap(of_4) < 0.05 && gap(of_5a) > 0.9);
}

#[test]
fn csv_has_a_row_for_every_figure() {
    let csv = run("peterson --trials 2 --format csv").stdout;
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
    let of = |quantity| rows.iter().filter(move |row| &row[6] == quantity);
    let counts = ["share", "share-beyond", "run", "mean"].map(|quantity| of(quantity).count());
    assert_eq!(counts, [14, 1, 40, 89]);

    let results = json("peterson --trials 2");
    for (row, (_, experiment)) in of("mean").zip(experiments(&results)) {
        for (column, name) in (9..).zip(["observed", "limit", "exact", "simulated"]) {
            assert_eq!(row[column].parse().ok(), experiment["mean_buckets_read"][name].as_f64());
        }
    }
}

#[test]
fn bad_flags_are_refused() {
    run("peterson --table 5").assert_refused(2, &["'5'", "3, 4, 5A, 5B"]);
    run("peterson --trials 0").assert_refused(2, &["0 trials"]);
    run("peterson --seed -1").assert_refused(2, &["'-1'", "negative"]);
}
