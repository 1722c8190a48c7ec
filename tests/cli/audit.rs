//! `audit`'s verdicts and figures. How it reads files is in `key_files`.

use std::path::Path;

use crate::common::{json, rounded, run, run_with_input};

#[test]
fn a_worse_hash_exits_1_and_its_suggestion_holds() {
    let line = "audit samples/keys.txt -b 4 -m 1024";
    let worse = run(&format!("{line} --hash djb2 --reduce mask --format json")).json(1);
    assert_eq!((&worse["verdict"], &worse["keys"]), (&"worse".into(), &3000.into()));
    assert!(worse["p_value"].as_f64().unwrap() < 0.001);

    let [hash, reduce] =
        ["hash", "reduce"].map(|field| worse["suggestion"][field].as_str().unwrap());
    let mended = json(&format!("{line} --hash {hash} --reduce {reduce}"));
    assert_eq!(mended["observed"], worse["suggestion"]["observed"]);
    assert!(mended["suggestion"].is_null());
}

#[test]
fn a_ranking_agrees_with_single_audits() {
    let line = "audit samples/keys.txt -b 4 --load 0.8 --reduce multiply-shift --format json";
    let findings = run(line).json(0);
    let ranking = findings["ranking"].as_array().unwrap();
    assert_eq!((ranking.len(), &ranking[0]["hash"]), (11, &findings["hash"]));
    assert!(ranking.is_sorted_by_key(|audit| audit["observed"]["mean_displacement"].as_f64()));
    for audit in ranking {
        let code = i32::from(audit["verdict"] == "worse");
        let single = run(&format!("{line} --hash {}", audit["hash"].as_str().unwrap())).json(code);
        assert_eq!(
            (&single["observed"], &single["p_value"]),
            (&audit["observed"], &audit["p_value"])
        );
    }
}

#[test]
fn a_load_gives_the_fewest_buckets_that_keep_to_it() {
    let line = "audit samples/keys.txt --hash xxh3 -b 4 --load 0.75";
    assert_eq!(json(line)["buckets"], 1000);
    assert_eq!(json(&format!("{line} --reduce mask"))["buckets"], 1024);
}

#[test]
fn a_full_table_has_no_misses_to_compare() {
    let findings = json("audit samples/keys.txt --hash xxh3 -b 4 -m 750");
    assert_eq!((&findings["model"], &findings["tail_model"]), (&"exact".into(), &"exact".into()));
    assert!(findings["observed"]["mean_miss"].is_null());
    assert!(findings["expected"]["mean_miss"].is_null());
}

#[test]
fn a_nearly_full_table_is_compared_with_its_own_size() {
    // Knuth's mean for this table is 33.2, where the limit model has 1500.
    let findings = json("audit samples/keys.txt --hash xxh3 -b 1 -m 3001");
    assert_eq!(rounded(&findings["expected"]["mean_displacement"], 1), "33.2");
}

#[test]
fn tails_that_the_model_lacks_come_from_random_tables() {
    let findings = json("audit samples/keys.txt --hash xxh3 -b 4 -m 760 --policy lcfs");
    assert_eq!(findings["tail_model"], "simulation");
}

#[test]
fn a_better_verdict_does_not_hide_slow_misses() {
    // The keys fill the first 1,000 buckets, so a miss passes (1 + ... + 1000)/5000 on average.
    let keys: String = (0..1000).map(|key| format!("{key}\n")).collect();
    let words =
        run_with_input("audit - --hash identity -b 1 -m 5000", keys).stdout.replace('\n', " ");
    assert!(words.contains("Verdict: better") && words.contains("a miss reads 101.1 "), "{words}");

    let words = run("audit samples/keys.txt --hash crc32 --reduce mask -b 4 -m 1024").stdout;
    assert!(words.contains("Verdict: better") && !words.contains("That is for hits"), "{words}");
}

#[test]
fn equal_values_are_collisions_if_the_keys_are_distinct_and_else_a_condition() {
    let value = |key: u64| xxhash_rust::xxh3::xxh3_64(&(key % 500).to_le_bytes());
    let values: String = (0..5000).map(|key| format!("{}\n", value(key))).collect();
    let audit = |flags: &str| {
        run_with_input(&format!("audit - --hash identity -b 4 --load 0.8 {flags}"), &*values)
    };
    let distinct = audit("--distinct --format json").json(1);
    assert_eq!(
        [&distinct["keys"], &distinct["collisions"], &distinct["duplicates"]],
        [5000, 4500, 0]
    );
    assert_eq!(distinct["verdict_is_conditional"], false);
    assert!(audit("--distinct").stdout.replace('\n', " ").contains("change the hash that gave"));

    let condition = "holds only if the 4,500 equal values dropped came from repeated keys";
    assert!(audit("").stdout.replace('\n', " ").contains(condition));
    let dropped = audit("--format json");
    assert!(dropped.stderr.contains(condition) && dropped.stderr.contains("--distinct"));
    assert_eq!(dropped.json(0)["verdict_is_conditional"], true);
}

#[test]
fn integer_keys_are_hashed_as_their_bytes() {
    let lines = |map: fn(u64) -> u64| -> String {
        (0..900).map(|key| format!("{}\n", map(key << 12))).collect()
    };
    let audit = |flags: &str, keys: String| {
        run_with_input(&format!("audit - -b 4 -m 256 --format json {flags}"), keys)
    };
    let hashes = lines(|key| xxhash_rust::xxh3::xxh3_64(&key.to_le_bytes()));
    let of_keys = audit("--key-type u64 --hash xxh3", lines(|key| key)).json(0);
    assert_eq!(of_keys["observed"], audit("--hash identity", hashes).json(0)["observed"]);

    let findings = audit("--key-type u64", lines(|key| key)).json(0);
    let ranking = findings["ranking"].as_array().unwrap();
    assert_eq!(ranking.len(), 13);
    assert!(ranking.iter().any(|it| it["hash"] == "identity" && it["verdict"] == "worse"));
    assert_eq!(audit("--hash splitmix64", lines(|key| key)).json(0)["key_type"], "u64");
    audit("--hash splitmix64 --key-type text", "1".into()).assert_refused(2, &["--key-type u64"]);
    audit("--key-type u64", "1\nx".into()).assert_refused(2, &["line 2", "'x'", "integer"]);
}

/// Needs Debian's wamerican-insane, which `.ci/run` installs where it can.
#[test]
fn the_word_list() {
    const WORDS: &str = "/usr/share/dict/american-english-insane";
    if !Path::new(WORDS).exists() {
        return crate::common::skip::not_installed("Debian's wamerican-insane");
    }
    for (flags, observed, expected, verdict) in [
        ("--hash fnv1a --reduce multiply-shift -b 8 -m 92149", "2.4191", "0.45", "worse"),
        ("--hash fnv1a --reduce mod -b 8 -m 92149", "0.4541", "0.45", "random-like"),
        ("--hash java --reduce mask -b 1 -m 2^20", "2.8958", "0.86", "worse"),
    ] {
        let findings =
            run(&format!("audit {WORDS} {flags} --format json")).json((verdict == "worse").into());
        assert_eq!(rounded(&findings["observed"]["mean_displacement"], 4), observed);
        assert_eq!(rounded(&findings["expected"]["mean_displacement"], 2), expected);
        assert_eq!(findings["verdict"], verdict);
    }
}
