//! The columns of every CSV, in their order. New ones go at the end.

use serde_json::Value;

use crate::{assert_covers_every_verb, assert_documented, folder, pattern::expand};

const VERSION: &str = "{version time operation restored shards deltas base_keys delta_keys bytes}";
const COMMITTED: &[&str] = &[VERSION, "{set removed}"];
const FILE_SHAPE: &str = "{records keys spilled_keys bytes page_size bucket_size buckets \
    spare_buckets load seed format_version}";
const FILE_STORAGE: &str = "{read_size compression}";
const FILE_PROFILE: &[&str] = &[
    FILE_SHAPE,
    "pages_per_{hit miss}_{predicted measured}",
    "model",
    FILE_STORAGE,
    "reads_per_{hit miss}_{predicted measured}",
];

/// The verb, the arguments of its runs, and its columns.
const COLUMNS: &[(&str, &[&str], &[&str])] = &[
    (
        "analyze",
        &[
            "-b 4 --load 0.5 --policy lcfs",
            "-b 4 -m 5 -n 20",
            "-b 4 -m 5 -n 30 --no-wrap",
            "-b 4 --load 2 --probe-limit 2",
        ],
        &["{statistic mean variance p50 p90 p99 p99.9 model}"],
    ),
    (
        "plan",
        &[
            "-n 1M -b 8 --hit p99<=2 --policy fcfs",
            "-m 1k -b 4 --record-size 9 --max-reads 30 --no-wrap --policy fcfs",
            "-n 1M -b 8 --probe-limit 2 --dropped 1% --policy fcfs",
        ],
        &[
            "{policy bucket_size buckets keys load spare_buckets bytes bytes_per_key binding}",
            "buckets_read_{hit miss}_{mean variance p50 p90 p99 p99.9}",
            "{risk model}",
            "buckets_read_miss-robin-hood_{mean variance p50 p90 p99 p99.9}",
            "{stop_early risk_basis dropped probe_limit copies}",
        ],
    ),
    (
        "audit",
        &["keys.txt -b 4 -m 1024", "keys.txt -b 4 -m 1024 --hash java --policy lcfs"],
        &[
            "{hash reduce verdict p_value}",
            "{observed expected}_{mean_displacement p99_displacement p99.9_displacement \
             max_displacement mean_miss longest_block}",
            "{bucket_size buckets keys load duplicates blank_lines policy}",
            "{suggestion_hash suggestion_reduce model tail_model}",
            "{key_type collisions verdict_is_conditional}",
            "{max_model longest_block_model copies}",
        ],
    ),
    ("file build", &["a.lp orders.csv --column 1 --value-column 2"], FILE_PROFILE),
    ("file merge", &["a.lp shop.lp"], FILE_PROFILE),
    ("dataset build", &["a orders.csv --column 1 --value-column 2"], COMMITTED),
    ("dataset update", &["shop --remove keys.txt"], COMMITTED),
    ("dataset rollback", &["shop 1"], COMMITTED),
    ("dataset compact", &["shop"], COMMITTED),
    ("dataset log", &["shop"], &[VERSION]),
    ("dataset verify", &["shop"], &[VERSION]),
    ("dataset stats", &["shop", "typed"], &[VERSION, "{keys filter_bytes}"]),
    ("dataset vacuum", &["shop"], &["{dry_run versions oldest_kept bytes}"]),
    ("file verify", &["shop.lp"], &[FILE_SHAPE, FILE_STORAGE]),
    ("file stats", &["shop.lp", "empty.lp"], FILE_PROFILE),
    ("dist", &["miss -b 4 --load 0.5", "miss -b 2 -m 3 -n 4 --rational"], &["{k pmf sf model}"]),
    (
        "simulate",
        &[
            "-b 2 -m 5 -n 7 --trials 3",
            "-b 2 -m 5 -n 12 --trials 1 --no-wrap",
            "-b 2 -m 5 -n 12 --trials 3 --probe-limit 2",
        ],
        &[
            "statistic",
            "observed_{mean variance p50 p90 p99 p99.9 max}",
            "expected_{mean variance p50 p90 p99 p99.9}",
            "{confidence_interval_low confidence_interval_high model}",
        ],
    ),
    (
        "compare",
        &["-b 4 --load 0.5 -m 8 --rebuild-at 0.6"],
        &[
            "{probing policy deletion churn hit_mean hit_p99 miss_mean miss_p99}",
            "{dropped tombstones endless_misses rebuilds bucket_size buckets keys load model}",
        ],
    ),
    ("trace", &["-b 1 -m 2 0 2"], &["{step inserted bucket slot key}"]),
    ("series", &["U -b 2 -m 2", "T -n 3"], &["{buckets keys k count}"]),
    ("series", &[""], &["{name variables description}"]),
    (
        "peterson",
        &["--table 3 --trials 1", "--table 4 --trials 2"],
        &[
            "{table bucket_size buckets keys load stated_load quantity run reads}",
            "{observed limit exact simulated confidence_interval_low confidence_interval_high}",
        ],
    ),
];

fn names(columns: &[&str]) -> Vec<String> {
    columns.iter().flat_map(|pattern| expand(pattern)).collect()
}

/// The header, and then the rows, which must all be as wide.
fn cells(csv: &str) -> Vec<Vec<String>> {
    let reader = csv::ReaderBuilder::new().has_headers(false).from_reader(csv.as_bytes());
    reader.into_deserialize().map(Result::unwrap).collect()
}

#[test]
fn every_verb_has_the_columns_it_promised() {
    let without_csv = [
        "",
        "file",
        "file get",
        "file dump",
        "dataset",
        "dataset get",
        "dataset dump",
        "completions",
    ];
    assert_covers_every_verb(COLUMNS.iter().map(|it| it.0), &without_csv);
    let folder = folder();
    for (verb, runs, columns) in COLUMNS {
        for line in runs.iter().map(|arguments| format!("{verb} {arguments} --format csv")) {
            let rows = cells(&folder.run(&line, "").stdout);
            assert!(rows.len() > 1, "{line}");
            assert_eq!(rows[0], names(columns), "{line}");
        }
    }
}

#[test]
fn every_column_is_in_the_reference() {
    for (verb, _, columns) in COLUMNS {
        assert_documented(verb, names(columns).iter().map(String::as_str));
    }
}

/// The field whose path, joined by underscores, is `column`.
fn field<'a>(json: &'a Value, column: &str) -> Option<&'a Value> {
    let within = |(cut, _)| match json.get(&column[..cut])? {
        Value::Null => Some(&Value::Null),
        Value::Array(ends) => ends.get(usize::from(&column[cut..] == "_high")),
        inner => field(inner, &column[cut + 1..]),
    };
    json.get(column).or_else(|| column.match_indices('_').find_map(within))
}

#[test]
fn a_column_holds_the_json_field_of_its_name() {
    // Each format has its own folder, because a write to a data set changes the next one's result.
    let folders = [("json", folder()), ("csv", folder())];
    let flat = COLUMNS.iter().filter(|it| {
        !["analyze", "compare", "dist", "trace", "series", "peterson"].contains(&it.0)
    });
    for (verb, runs, _) in flat {
        for line in runs.iter().map(|arguments| format!("{verb} {arguments} --format")) {
            let [json, csv] = folders
                .each_ref()
                .map(|(it, folder)| folder.run(&format!("{line} {it}"), "").stdout);
            let (mut json, rows): (Value, _) = (serde_json::from_str(&json).unwrap(), cells(&csv));
            if *verb == "dataset log" {
                json = json["versions"][0].take();
            }
            if json.get("time").is_some() {
                // The two folders' versions were committed at different times.
                let stats =
                    format!("dataset stats {} --format json", line.split(' ').nth(2).unwrap());
                json["time"] = folders[1].1.run(&stats, "").json(0)["time"].take();
            }
            // A simulation's row is named by its first cell.
            let own = &json["statistics"][&rows[1][0]];
            for (column, cell) in rows[0].iter().zip(&rows[1]).skip(own.is_object().into()) {
                let value = field(own, column).or(field(&json, column)).unwrap().to_string();
                assert_eq!(cell, value.replace("null", "").trim_matches('"'), "{line}: {column}");
            }
        }
    }
}
