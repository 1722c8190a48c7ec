//! The path of every JSON field, and the types that it may have.
//!
//! A `number` is written with a point or an exponent, and an `integer` without. `#` is any item of
//! an array. An object or array is listed only if it may be something else.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::{assert_covers_every_verb, assert_documented, folder, pattern::expand};

struct Promise {
    verb: &'static str,
    /// Arguments that between them show every field and every type.
    runs: &'static [&'static str],
    fields: &'static [(&'static str, &'static str)],
}

/// What the words in capitals stand for.
const WORDS: [(&str, &str); 6] = [
    (
        "ESTIMATED",
        "{displacement-fcfs displacement-lcfs miss miss-keys block block-at-bucket \
      max-displacement-robin-hood max-displacement-fcfs longest-block total-displacement}",
    ),
    (
        "STATISTIC",
        "{displacement-fcfs displacement-robin-hood displacement-lcfs miss miss-keys occupancy \
      profile overflow block block-at-bucket home-rank robin-hood-rank miss-robin-hood home-keys \
      max-displacement-robin-hood max-displacement-fcfs longest-block total-displacement}",
    ),
    ("MOMENT", "{mean variance}"),
    ("QUANTILE", "{p50 p90 p99 p99.9}"),
    ("EXPERIMENT", "/tables/#/sizes/#/experiments/#"),
    ("COMPARISON", "{mean_buckets_read distribution/shares/# distribution/share_beyond}"),
];

const FILE_SHAPE: &str = "/{records keys spilled_keys bytes page_size bucket_size buckets \
    spare_buckets seed format_version read_size}";

const PROMISES: &[Promise] = &[
    Promise {
        verb: "analyze",
        runs: &[
            "-b 4 --load 0.5",
            "-b 4 -m 5 -n 12 --policy lcfs",
            "-b 4 -m 5 -n 20",
            "-b 4 -m 5 -n 30 --no-wrap",
            "-b 1 -m 1e5 -n 99990",
            "-b 4 --load 2 --probe-limit 2",
            "-b 4 --load 0.5 --copies 2",
        ],
        fields: &[
            ("/probing", "string"),
            ("/probe_limit", "integer null"),
            ("/copies", "string null"),
            ("/{dropped resulting_load}", "object null"),
            ("/{dropped resulting_load}/{fcfs robin-hood}", "number"),
            ("/estimates/ESTIMATED", "object absent"),
            ("/estimates/ESTIMATED/MOMENT", "number"),
            ("/estimates/ESTIMATED/{p50 p90 p99 p99.9 largest_seen}", "integer null"),
            ("/estimates/ESTIMATED/method", "string"),
            ("/model", "string"),
            ("/bucket_size", "integer"),
            ("/{buckets keys}", "integer null"),
            ("/load", "number"),
            ("/wrap", "boolean"),
            ("/buckets_read/hit-{fcfs robin-hood lcfs}", "object absent"),
            ("/buckets_read/miss-robin-hood", "object absent"),
            ("/buckets_read/miss-robin-hood/MOMENT", "number null"),
            ("/buckets_read/miss-robin-hood/QUANTILE", "integer null"),
            ("/buckets_read/{hit-fcfs hit-robin-hood hit-lcfs miss}/MOMENT", "number null"),
            ("/buckets_read/{hit-fcfs hit-robin-hood hit-lcfs miss}/QUANTILE", "integer null"),
            ("/statistics/STATISTIC/MOMENT", "number null"),
            ("/statistics/STATISTIC/QUANTILE", "integer null"),
        ],
    },
    Promise {
        verb: "plan",
        runs: &[
            "-n 1M -b 8 --record-size 16 --hit p99<=2 --max-reads 99 --no-wrap",
            "-m 1M -b 8 --hit mean<=2 --policy lcfs",
            "-n 1M -b 8 --no-wrap --policy fcfs",
            "-n 1M -b 8 --probe-limit 2 --dropped 1%",
            "-n 1M -b 8 --copies 2 --hit mean<=2",
        ],
        fields: &[
            ("/probing", "string"),
            ("/probe_limit", "integer null"),
            ("/copies", "string null"),
            ("{/ /plans/#/}dropped", "number null"),
            ("/model", "string"),
            ("/risk", "number null"),
            ("/stop_early", "boolean"),
            ("{/ /plans/#/}risk_basis", "string null"),
            ("/robin_hood_saves", "object null"),
            ("/robin_hood_saves/{fewer_buckets more_keys}", "integer"),
            ("/robin_hood_saves/share", "number"),
            ("{/ /plans/#/}{policy binding budgets/#/budget}", "string"),
            ("{/ /plans/#/}{bucket_size buckets keys}", "integer"),
            ("{/ /plans/#/}{load budgets/#/predicted}", "number"),
            ("{/ /plans/#/}{spare_buckets bytes}", "integer null"),
            ("{/ /plans/#/}bytes_per_key", "number null"),
            ("{/ /plans/#/}buckets_read/{hit miss miss-robin-hood}/MOMENT", "number null"),
            ("{/ /plans/#/}buckets_read/{hit miss miss-robin-hood}/QUANTILE", "integer null"),
        ],
    },
    Promise {
        verb: "compare",
        runs: &[
            "-b 4 --load 0.5 -m 8 --churn 0",
            "-b 4 --load 0.5 -m 8 --rebuild-at 0.6 --probe-limit 2",
        ],
        fields: &[
            ("/{model designs/#/probing designs/#/policy}", "string"),
            ("/{bucket_size buckets keys trials seed}", "integer"),
            ("/{load churn}", "number"),
            ("/probe_limit", "integer null"),
            ("/{rebuild_at designs/#/rebuilds}", "number null"),
            ("/designs/#/deletion", "string null"),
            ("/designs/#/after_churn", "object null"),
            ("/designs/#/{fresh after_churn}/{churn dropped tombstones endless_misses}", "number"),
            (
                "/designs/#/{fresh after_churn}/buckets_read/{hit miss miss-robin-hood}/MOMENT",
                "number null",
            ),
            (
                "/designs/#/{fresh after_churn}/buckets_read/{hit miss miss-robin-hood}/QUANTILE",
                "integer null",
            ),
        ],
    },
    Promise {
        verb: "audit",
        runs: &[
            "keys.txt -b 4 -m 1024",
            "keys.txt -b 4 -m 1024 --hash java --reduce mask",
            "keys.txt -b 4 -m 750 --hash xxh3",
            "keys.txt -b 3000 -m 1 --hash xxh3 --distinct",
            "orders.csv --column item -b 4 -m 1024 --hash xxh3",
        ],
        fields: &[
            ("/copies", "string null"),
            ("/{model tail_model max_model longest_block_model policy key_type}", "string"),
            ("/collisions", "integer null"),
            ("/verdict_is_conditional", "boolean"),
            ("/{bucket_size buckets keys duplicates blank_lines}", "integer"),
            ("/load", "number"),
            ("/suggestion", "object null"),
            ("/ranking", "array null"),
            ("{/ /suggestion/ /ranking/#/}{hash reduce verdict}", "string"),
            ("{/ /suggestion/ /ranking/#/}{p_value observed/mean_displacement}", "number"),
            ("{/ /suggestion/ /ranking/#/}observed/{p99 p99.9 max}_displacement", "integer"),
            ("{/ /suggestion/ /ranking/#/}observed/mean_miss", "number null"),
            ("{/ /suggestion/ /ranking/#/}observed/longest_block", "integer null"),
            ("/expected/{mean max}_displacement", "number"),
            ("/expected/{p99 p99.9}_displacement", "integer"),
            ("/expected/{mean_miss longest_block}", "number null"),
        ],
    },
    Promise {
        verb: "file build",
        runs: &["a.lp orders.csv --column 1 --value-column 2", "b.lp"],
        fields: &[
            (FILE_SHAPE, "integer"),
            ("/load", "number"),
            ("/{model compression}", "string"),
            ("/{pages reads}_per_{hit miss}/predicted", "number null"),
            ("/{pages reads}_per_{hit miss}/measured", "null"),
        ],
    },
    Promise {
        verb: "file merge",
        runs: &["a.lp shop.lp", "b.lp empty.lp"],
        fields: &[
            (FILE_SHAPE, "integer"),
            ("/load", "number"),
            ("/{model compression}", "string"),
            ("/{pages reads}_per_{hit miss}/predicted", "number null"),
            ("/{pages reads}_per_{hit miss}/measured", "null"),
        ],
    },
    Promise {
        verb: "file get",
        runs: &[
            "shop.lp eu-0001",
            "shop.lp none",
            "shop.lp eu-0001 --all",
            "bytes.lp --hex ff",
            "bytes.lp --hex ff --all",
            "bytes.lp --hex",
            "bytes.lp --hex --all",
        ],
        fields: &[
            ("{/ /#/}found", "boolean"),
            ("{/ /#/}{key key_hex value_hex}", "string absent"),
            ("{/ /#/}value", "string null absent"),
            ("{/ /#/}{values values_hex}", "array absent"),
            ("/{values values_hex #/values_hex}/#", "string"),
        ],
    },
    Promise {
        verb: "file dump",
        runs: &["shop.lp", "bytes.lp"],
        fields: &[("/#/{key key_hex value value_hex}", "string absent")],
    },
    Promise {
        verb: "file verify",
        runs: &["shop.lp", "empty.lp"],
        fields: &[(FILE_SHAPE, "integer"), ("/load", "number"), ("/compression", "string")],
    },
    Promise {
        verb: "file stats",
        runs: &["shop.lp", "empty.lp"],
        fields: &[
            (FILE_SHAPE, "integer"),
            ("/load", "number"),
            ("/{model compression}", "string"),
            ("/{pages reads}_per_{hit miss}/{predicted measured}", "number null"),
        ],
    },
    Promise {
        verb: "dataset build",
        runs: &["a orders.csv --column 1 --value-column 2"],
        fields: &[
            ("/{version shards deltas base_keys delta_keys bytes set removed}", "integer"),
            ("/{time operation}", "string"),
            ("/restored", "null"),
        ],
    },
    Promise {
        verb: "dataset get",
        runs: &["shop eu-0001", "shop none", "shop --hex ff"],
        fields: &[
            ("/found", "boolean"),
            ("/{key key_hex value_hex}", "string absent"),
            ("/value", "string null absent"),
        ],
    },
    Promise {
        verb: "dataset dump",
        runs: &["shop"],
        fields: &[("/#/{key key_hex value value_hex}", "string absent")],
    },
    Promise {
        verb: "dataset log",
        runs: &["shop"],
        fields: &[
            ("/versions/#/{version shards deltas base_keys delta_keys bytes}", "integer"),
            ("/versions/#/{time operation}", "string"),
            ("/versions/#/restored", "integer null"),
        ],
    },
    Promise {
        verb: "dataset verify",
        runs: &["shop", "typed"],
        fields: &[
            ("/{version shards deltas base_keys delta_keys bytes}", "integer"),
            ("/{time operation}", "string"),
            ("/restored", "integer null"),
        ],
    },
    Promise {
        verb: "dataset stats",
        runs: &["shop", "typed"],
        fields: &[
            ("/{version shards deltas base_keys delta_keys bytes keys filter_bytes}", "integer"),
            ("/{time operation}", "string"),
            ("/restored", "integer null"),
            ("/layers/#/{shards keys bytes}", "integer"),
            ("/columns/#/{name type}", "string"),
            ("/columns/#/is_key", "boolean"),
        ],
    },
    Promise {
        verb: "dataset update",
        runs: &["shop --remove keys.txt"],
        fields: &[
            ("/{version shards deltas base_keys delta_keys bytes set removed}", "integer"),
            ("/{time operation}", "string"),
            ("/restored", "null"),
        ],
    },
    Promise {
        verb: "dataset rollback",
        runs: &["shop 1"],
        fields: &[
            ("/{version shards deltas base_keys delta_keys bytes set removed}", "integer"),
            ("/{time operation}", "string"),
            ("/restored", "integer"),
        ],
    },
    Promise {
        verb: "dataset compact",
        runs: &["shop --shards 2"],
        fields: &[
            ("/{version shards deltas base_keys delta_keys bytes set removed}", "integer"),
            ("/{time operation}", "string"),
            ("/restored", "null"),
        ],
    },
    Promise {
        verb: "dataset vacuum",
        runs: &["shop --older-than 0"],
        fields: &[
            ("/{versions oldest_kept bytes}", "integer"),
            ("/dry_run", "boolean"),
            ("/files/#", "string"),
        ],
    },
    Promise {
        verb: "dist",
        runs: &[
            "miss -b 4 --load 2 --probe-limit 2",
            "overflow -b 4 --load 0.5 --copies 2",
            "miss -b 4 --load 0.5",
            "miss -b 2 -m 3 -n 4",
            "miss -b 2 -m 3 -n 4 --rational",
            "max-displacement-fcfs -b 1 -m 1M --load 0.9 --at 0",
        ],
        fields: &[
            ("/probing", "string"),
            ("/probe_limit", "integer null"),
            ("/copies", "string null"),
            ("/{statistic model}", "string"),
            ("/{bucket_size k/#}", "integer"),
            ("/{buckets keys}", "integer null"),
            ("/load", "number"),
            ("/{pmf/# sf/#}", "number string"),
            ("/MOMENT", "number string null"),
        ],
    },
    Promise {
        verb: "simulate",
        runs: &[
            "-b 2 -m 5 -n 7 --trials 3",
            "-b 2 -m 5 -n 10 --trials 3 --policy lcfs",
            "-b 2 -m 5 -n 12 --trials 1 --no-wrap",
            "-b 2 -m 5 -n 7 --trials 3 --copies 2",
            "-b 2 -m 5 -n 12 --trials 3 --probe-limit 2",
            "-b 2 -m 5 -n 12 --trials 1 --probing two-choice",
            "-b 2 -m 5 -n 7 --trials 3 --churn 1",
            "-b 2 -m 8 -n 8 --trials 3 --churn 9 --probing swiss --rebuild-at 0.6",
            "-b 2 -m 8 -n 8 --trials 3 --churn 0 --probing swiss --rebuild-at 0.6",
        ],
        fields: &[
            ("/probing", "string"),
            ("/probe_limit", "integer null"),
            ("/copies", "string null"),
            ("/{dropped rebuilds rebuilds/before}", "object null"),
            ("/dropped/{fcfs robin-hood}", "object absent"),
            ("/dropped/{fcfs robin-hood}/{observed confidence_interval/#}", "number"),
            ("/dropped/{fcfs robin-hood}/expected", "number null"),
            ("/dropped/{fcfs robin-hood}/confidence_interval", "array null"),
            ("/{churn rebuild_at rebuilds/every}", "number null"),
            ("/deletion", "string null"),
            ("/rebuilds/per_table", "number"),
            ("/timeline/#/policy", "string"),
            ("/{timeline/# rebuilds/before}/{churn dropped tombstones endless_misses}", "number"),
            (
                "/{timeline/# rebuilds/before}/buckets_read/{hit miss miss-robin-hood}/MOMENT",
                "number null",
            ),
            (
                "/{timeline/# rebuilds/before}/buckets_read/{hit miss miss-robin-hood}/QUANTILE",
                "integer null",
            ),
            ("/model", "string"),
            ("/{bucket_size buckets keys trials seed}", "integer"),
            ("/load", "number"),
            ("/wrap", "boolean"),
            ("/statistics/STATISTIC", "object absent"),
            ("/statistics/STATISTIC/observed/MOMENT", "number"),
            ("/statistics/STATISTIC/observed/{p50 p90 p99 p99.9 max}", "integer"),
            ("/statistics/STATISTIC/expected/MOMENT", "number null"),
            ("/statistics/STATISTIC/expected/QUANTILE", "integer null"),
            ("/statistics/STATISTIC/confidence_interval", "array null"),
            ("/statistics/STATISTIC/confidence_interval/#", "number"),
        ],
    },
    Promise {
        verb: "trace",
        runs: &["-b 1 -m 2 --no-wrap 0 2 4"],
        fields: &[
            ("/{bucket_size buckets}", "integer"),
            ("/policy", "string"),
            ("/{wrap steps/#/already_present}", "boolean"),
            ("/steps/#/{key home moves/#/key moves/#/from table/#/#}", "integer"),
            ("/steps/#/lost", "integer null"),
        ],
    },
    Promise {
        verb: "series",
        runs: &["U -b 2 -m 2", "T -n 3"],
        fields: &[
            ("/{name description variables/# terms/#/counts/#}", "string"),
            ("/{bucket_size buckets}", "integer null"),
            ("/{keys terms/#/buckets terms/#/keys}", "integer"),
        ],
    },
    Promise {
        verb: "series",
        runs: &[""],
        fields: &[("/functions/#/{name description variables/#}", "string")],
    },
    Promise {
        verb: "peterson",
        runs: &["--table 3 --trials 1", "--table 4 --trials 2"],
        fields: &[
            ("/{source tables/#/table}", "string"),
            ("/{trials seed}", "integer"),
            ("/tables/#/sizes/#/{bucket_size buckets stated_slots runs}", "integer"),
            ("EXPERIMENT/{keys distribution/shares/#/reads}", "integer"),
            ("EXPERIMENT/distribution/shares/#/observed_keys", "integer"),
            ("EXPERIMENT/{load stated_load observed_runs/#}", "number"),
            ("EXPERIMENT/observed_runs", "array null"),
            ("EXPERIMENT/distribution", "object null"),
            ("EXPERIMENT/COMPARISON/{observed exact simulated}", "number"),
            ("EXPERIMENT/COMPARISON/limit", "number null"),
            ("EXPERIMENT/COMPARISON/confidence_interval", "array null"),
            ("EXPERIMENT/mean_buckets_read/confidence_interval/#", "number"),
        ],
    },
];

/// Keys for `file get`, in hex: one that is stored, and one that is not.
const STDIN: &str = "ff\n61\n";

fn paths(pattern: &str) -> Vec<String> {
    expand(&WORDS.iter().fold(pattern.to_owned(), |it, (word, names)| it.replace(word, names)))
}

/// Every value that was seen at each path.
fn gather<'a>(path: String, value: &'a Value, seen: &mut BTreeMap<String, Vec<&'a Value>>) {
    for (name, field) in value.as_object().into_iter().flatten() {
        gather(format!("{path}/{name}"), field, seen);
    }
    for item in value.as_array().into_iter().flatten() {
        gather(format!("{path}/#"), item, seen);
    }
    seen.entry(path).or_default().push(value);
}

fn type_of(value: &Value) -> &'static str {
    match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(number) if number.is_f64() => "number",
        Value::Number(_) => "integer",
        Value::String(_) => "string",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
    }
}

/// The types at each path but the root. A field is `absent` if an object in its place lacks it.
fn types(outputs: &[Value]) -> BTreeMap<String, BTreeSet<&'static str>> {
    let mut seen = BTreeMap::new();
    outputs.iter().for_each(|output| gather(String::new(), output, &mut seen));
    let types_at = |(path, values): (&String, &Vec<&Value>)| {
        let (parent, name) = path.rsplit_once('/')?;
        let lacks = |it: &&Value| name != "#" && it.is_object() && it.get(name).is_none();
        let absent = seen[parent].iter().any(lacks).then_some("absent");
        Some((path.clone(), values.iter().copied().map(type_of).chain(absent).collect()))
    };
    seen.iter().filter_map(types_at).collect()
}

#[test]
fn every_verb_has_the_fields_it_promised() {
    assert_covers_every_verb(
        PROMISES.iter().map(|it| it.verb),
        &["", "file", "dataset", "completions"],
    );
    let folder = folder();
    for Promise { verb, runs, fields } in PROMISES {
        let output = |arguments: &&str| {
            let stdin = if *verb == "file get" { STDIN } else { "" };
            let run = folder.run(&format!("{verb} {arguments} --format json"), stdin);
            run.json(run.code.min(1))
        };
        let mut found = types(&runs.iter().map(output).collect::<Vec<_>>());
        for (pattern, promised) in *fields {
            let mut seen = BTreeSet::new();
            for path in paths(pattern) {
                seen.extend(found.remove(&path).unwrap_or_else(|| panic!("{verb} lacks {path}")));
            }
            assert_eq!(seen, promised.split(' ').collect(), "{verb}: {pattern}");
        }
        found.retain(|_, types| *types != ["object"].into() && *types != ["array"].into());
        assert!(found.is_empty(), "{verb} has fields that are not promised: {found:?}");
    }
}

#[test]
fn every_field_is_in_the_reference() {
    for Promise { verb, fields, .. } in PROMISES {
        let paths: Vec<String> = fields.iter().flat_map(|(pattern, _)| paths(pattern)).collect();
        let names = paths.iter().flat_map(|path| path.split('/'));
        assert_documented(verb, names.filter(|name| !["", "#"].contains(name)));
    }
}

#[test]
fn the_words_that_scripts_compare_stay_the_same() {
    let folder = folder();
    for (line, path, word) in [
        ("analyze -b 4 --load 0.5", "/model", "limit"),
        ("analyze -b 4 -m 5 -n 9", "/model", "exact"),
        ("audit keys.txt -b 4 -m 1024 --hash xxh3", "/verdict", "random-like"),
        ("audit keys.txt -b 4 -m 1024 --hash java", "/verdict", "worse"),
        ("audit keys.txt -b 4 -m 1024 --hash crc32", "/verdict", "better"),
        ("audit keys.txt -b 4 -m 760 --policy lcfs", "/tail_model", "simulation"),
        ("plan -n 1M -b 8 --hit mean<=1.050", "/binding", "hit mean<=1.05"),
        ("plan -n 1M -b 8 --miss p99.9<=9", "/binding", "miss p99.9<=9"),
        ("plan -n 1M -b 8 --max-reads 9", "/binding", "max-reads 9"),
        ("plan -n 8 -b 4 --hit mean<=9", "/binding", "capacity"),
        ("plan -n 1e8 -b 8192 --hit p50<=1 --policy fcfs", "/binding", "reach"),
    ] {
        let run = folder.run(&format!("{line} --format json"), "");
        assert_eq!(run.json(run.code.min(1)).pointer(path).unwrap(), word, "{line}");
    }
}
