//! Arguments and flags, with their other names, their choices and their defaults.

use std::collections::BTreeSet;

use crate::{assert_covers_every_verb, assert_documented, common::help};

const TABLE: &[&str] = &["-b --bucket-size VALUE", "-m --buckets VALUE"];
const KEYS: &[&str] = &["-n --keys VALUE"];
const LOAD: &[&str] = &["--load VALUE"];
const POLICY: &[&str] = &["--policy VALUE of fcfs robin-hood lcfs"];
const FCFS_POLICY: &[&str] = &["--policy VALUE of fcfs robin-hood lcfs = fcfs"];
const FORMAT: &[&str] = &["--format VALUE of table json csv = table"];
const RECORD_FORMAT: &[&str] = &["--format VALUE of table json jsonl = table"];
const LIMIT: &[&str] = &["--probe-limit VALUE"];
const VARIANT: &[&str] = &[
    "--probing VALUE of linear triangular double swiss two-choice = linear",
    "--probe-limit VALUE",
    "--copies VALUE",
];
const REPORT: &[&str] = &["--report VALUE"];
const INPUT: &[&str] = &[
    "--delimiter VALUE",
    "--header = detected",
    "--no-header",
    "--skip-lines VALUE",
    "--comment VALUE",
    "--quoting",
    "--no-quoting",
    "--escapes",
    "--keep-cr",
    "--allow-ragged",
    "--skip-missing",
    "--encoding VALUE",
    "--raw",
];

const AUDIT: &[&str] = &[
    "<FILE>",
    "--hash VALUE of xxh3 siphash13 murmur3 crc32 fnv1a djb2 java identity fx foldhash wyhash xxh64 \
     splitmix64",
    "--key-type VALUE of text u64",
    "--distinct",
    "--reduce VALUE of mod mask multiply-shift fibonacci = mod",
    "--column --key-column VALUE",
    "--input-format VALUE of lines csv tsv jsonl",
];
const BUILD: &[&str] = &[
    "<OUT> [IN]",
    "--key-column --column VALUE",
    "--value-column VALUE",
    "--input-format VALUE of cdb tsv csv jsonl",
    "--whole-row",
    "--allow-empty",
];
const OUT_FILE: &[&str] =
    &["--duplicates VALUE of error first last all = error", "--min-records VALUE", "--force"];
const FILES: &[&str] = &[
    "--memory VALUE = 256MiB",
    "--compress VALUE",
    "--read-size VALUE",
    "--page-size VALUE = 4096",
    "--hit VALUE = 'mean<=1.03'",
    "--seed VALUE = 0",
];
const VERSION: &[&str] = &["--version VALUE"];
const COMMIT: &[&str] = &["--expect-version VALUE", "--single-writer"];
const IMPORT: &[&str] = &[
    "<DATASET> [IN]",
    "--key-column --column VALUE",
    "--value-column VALUE",
    "--input-format VALUE of cdb tsv csv jsonl",
    "--whole-row",
    "--duplicates VALUE of error first last = error",
    "--min-records VALUE",
];
const URLS: &[&str] = &[
    "--endpoint VALUE",
    "--instance-credentials",
    "--header-file VALUE",
    "--requests VALUE = 32",
    "--timeout VALUE = 10",
];
const DIST: &[&str] = &["<STATISTIC>", "--upto VALUE", "--at VALUE", "--rational", "--plot VALUE"];
const PETERSON: &[&str] =
    &["--table VALUE of 3 4 5A 5B", "--trials VALUE = 1000", "--seed VALUE = 0"];
const PLAN: &[&str] = &[
    "--page-size VALUE",
    "--record-size VALUE",
    "--header-size VALUE = 0",
    "--hit VALUE",
    "--miss VALUE",
    "--stop-early",
    "--max-reads VALUE",
    "--no-wrap",
    "--risk VALUE = 1e-9",
    "--dropped VALUE",
    "--copies VALUE",
];
const SIMULATE: &[&str] = &["--no-wrap", "--trials VALUE", "--seed VALUE = 0", "--threads VALUE"];

const CHURN: &[&str] =
    &["--churn VALUE", "--deletion VALUE of shift tombstone counter", "--rebuild-at VALUE"];
const COMPARE: &[&str] =
    &["--churn VALUE = 1", "--rebuild-at VALUE", "--trials VALUE = 8", "--seed VALUE = 0"];

const FLAGS: &[(&str, &[&[&str]])] = &[
    ("", &[&["-V --version"]]),
    ("analyze", &[TABLE, KEYS, LOAD, POLICY, FORMAT, REPORT, VARIANT, &["--no-wrap"]]),
    ("plan", &[TABLE, KEYS, POLICY, FORMAT, REPORT, LIMIT, PLAN]),
    ("compare", &[TABLE, LOAD, FORMAT, REPORT, LIMIT, COMPARE]),
    ("audit", &[TABLE, LOAD, FCFS_POLICY, FORMAT, REPORT, INPUT, AUDIT]),
    ("file", &[]),
    ("file build", &[FORMAT, INPUT, BUILD, OUT_FILE, FILES, URLS]),
    ("file merge", &[FORMAT, OUT_FILE, FILES, URLS, &["<OUT> <IN>...", "--remove VALUE", "--hex"]]),
    (
        "file get",
        &[RECORD_FORMAT, URLS, &["<FILE> [KEY]", "--all", "--hex", "--cache-size VALUE = 64MiB"]],
    ),
    ("file dump", &[URLS, &["<FILE>", "--format VALUE of table json tsv jsonl = table"]]),
    ("file verify", &[FORMAT, URLS, &["<FILE>"]]),
    ("file stats", &[FORMAT, URLS, &["<FILE>"]]),
    ("dataset", &[]),
    (
        "dataset build",
        &[FORMAT, URLS, COMMIT, INPUT, FILES, IMPORT, &["--shards VALUE", "--allow-empty"]],
    ),
    (
        "dataset update",
        &[FORMAT, URLS, COMMIT, INPUT, FILES, IMPORT, &["--remove VALUE", "--hex", "--no-compact"]],
    ),
    (
        "dataset get",
        &[
            RECORD_FORMAT,
            URLS,
            VERSION,
            &["<DATASET> [KEY]", "--hex", "--cache-size VALUE = 64MiB"],
        ],
    ),
    (
        "dataset dump",
        &[URLS, VERSION, &["<DATASET>", "--format VALUE of table json tsv jsonl parquet"]],
    ),
    ("dataset log", &[FORMAT, URLS, VERSION, &["<DATASET>"]]),
    ("dataset rollback", &[FORMAT, URLS, COMMIT, &["<DATASET> <VERSION>"]]),
    ("dataset compact", &[FORMAT, URLS, COMMIT, FILES, &["<DATASET>", "--shards VALUE"]]),
    (
        "dataset vacuum",
        &[FORMAT, URLS, COMMIT, &["<DATASET>", "--older-than VALUE = 7d", "--dry-run"]],
    ),
    ("dataset verify", &[FORMAT, URLS, VERSION, &["<DATASET>"]]),
    ("dataset stats", &[FORMAT, URLS, VERSION, &["<DATASET>"]]),
    ("dist", &[TABLE, KEYS, LOAD, FCFS_POLICY, FORMAT, VARIANT, DIST]),
    ("simulate", &[TABLE, KEYS, LOAD, POLICY, FORMAT, REPORT, VARIANT, SIMULATE, CHURN]),
    ("trace", &[TABLE, FCFS_POLICY, FORMAT, &["<KEY>...", "--no-wrap"]]),
    ("series", &[TABLE, KEYS, &["[NAME]", "--format VALUE of table json csv latex = table"]]),
    ("peterson", &[FORMAT, REPORT, PETERSON]),
    ("completions", &[&["<SHELL> of bash elvish fish powershell zsh"]]),
];

/// Each entry under a heading that ends in `heading`, on one line.
fn entries(help: &str, heading: &str) -> Vec<String> {
    let sections = help.split("\n\n").filter_map(|section| section.split_once(":\n"));
    let mut entries: Vec<String> = Vec::new();
    for line in sections.filter(|(name, _)| name.ends_with(heading)).flat_map(|it| it.1.lines()) {
        // What goes on from the line above is indented further than any flag.
        match entries.last_mut().filter(|_| line.starts_with("       ")) {
            Some(entry) => *entry += &format!(" {}", line.trim()),
            None => entries.push(line.trim().to_owned()),
        }
    }
    entries
}

/// What `entry` has in the brackets that start with `label`.
fn remark(entry: &str, label: &str) -> Option<String> {
    Some(entry.split_once(&format!("[{label}: "))?.1.split_once(']')?.0.replace(',', ""))
}

fn choices(entry: &str) -> Option<String> {
    remark(entry, "possible values").map(|choices| format!("of {choices}"))
}

/// In the notation above. A default of several words is a description, and not a value.
fn flag(entry: &str) -> String {
    let mut words = entry.split(' ').map(|word| word.trim_end_matches(',').to_owned()).peekable();
    let names: Vec<_> = std::iter::from_fn(|| words.next_if(|it| it.starts_with('-'))).collect();
    let value = words.next_if(|word| word.starts_with('<')).map(|_| "VALUE".to_owned());
    let default = remark(entry, "default").filter(|it| !it.contains(' '));
    let rest = [remark(entry, "alias"), value, choices(entry), default.map(|it| format!("= {it}"))];
    names.into_iter().chain(rest.into_iter().flatten()).collect::<Vec<_>>().join(" ")
}

/// All in one, since their order matters.
fn arguments(help: &str) -> Option<String> {
    let argument = |entry: &String| [entry.split(' ').next().map(Into::into), choices(entry)];
    let words: Vec<_> = entries(help, "Arguments").iter().flat_map(argument).flatten().collect();
    (!words.is_empty()).then(|| words.join(" "))
}

#[test]
fn every_verb_has_the_flags_it_promised() {
    assert_covers_every_verb(FLAGS.iter().map(|&(verb, _)| verb), &[]);
    for (verb, groups) in FLAGS {
        let help = help::of(verb);
        let flags = entries(&help, "ptions").into_iter().map(|entry| flag(&entry));
        let found: BTreeSet<String> = flags.chain(arguments(&help)).collect();
        let promised = groups.concat().into_iter().chain(["-h --help"]).map(Into::into);
        assert_eq!(found, promised.collect(), "{verb}");
    }
}

#[test]
fn every_flag_is_in_the_reference() {
    for (verb, groups) in FLAGS {
        let words = groups.concat().into_iter().flat_map(|flag| flag.split(' '));
        assert_documented(verb, words.filter(|word| word.starts_with('-')));
    }
}
