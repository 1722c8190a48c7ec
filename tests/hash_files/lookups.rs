//! What `get`, `dump`, `verify` and `stats` write.

use std::{
    io::{BufRead, BufReader, Write},
    process::Stdio,
};

use serde_json::json;

use super::*;

fn small_file() -> Folder {
    let pairs: [(&[u8], &[u8]); 7] = [
        (b"a", b"1"),
        (b"a", b"2\n"),
        (b"", b"nameless"),
        (b"empty", b""),
        (b"-x", b"\\N"),
        (b"--all", b"flag"),
        (b"\xff\n", b"\0\t\xfe\xc3\xa9"),
    ];
    let folder = Folder::new();
    folder.build("--duplicates all", cdb_text(&pairs.map(|(k, v)| (k.into(), v.into())).into()));
    folder
}

#[test]
fn one_key_gives_exactly_its_value() {
    let folder = small_file();
    for (words, code, value) in [
        ("a", 0, &b"1"[..]),
        ("a --all", 0, b"1\n2\\n\n"),
        ("empty", 0, b""),
        ("b", 1, b""),
        ("b --all", 1, b""),
        ("-x", 0, b"\\N"),
        ("-- --all", 0, b"flag"),
        ("--hex FF0a", 0, b"\0\t\xfe\xc3\xa9"),
    ] {
        let output = folder.output(&format!("file get out.lp {words}"), "");
        assert_eq!((output.status.code(), &output.stdout[..]), (Some(code), value), "{words}");
        assert!(output.stderr.is_empty(), "{words}");
    }
    assert_eq!(folder.shell("linprobe file get out.lp ''").stdout, "nameless");
    folder.run("file get out.lp --hex 6", "").assert_refused(2, &["'6'", "hex"]);
}

#[test]
fn keys_on_stdin_get_a_line_each() {
    let folder = small_file();
    let run = folder.run("file get out.lp", "\u{feff}a\r\nb\n\nempty\n-x");
    assert_eq!(run.stdout, "a\t1\nb\t\\N\n\tnameless\nempty\t\n-x\t\\\\N\n");
    assert_eq!((run.code, &*run.stderr), (1, "note: absent: 1 of 5 keys\n"));

    let run = folder.run("file get out.lp - --all --hex", "61\nff0a\n");
    assert_eq!((run.code, &*run.stdout), (0, "61\t1\n61\t2\\n\nff0a\t\\x00\\t\\xfeé\n"));

    let run = folder.run("file get out.lp --hex", "61\nzz\n");
    assert_eq!((run.code, &*run.stdout), (2, "61\t1\n"));
    assert!(run.stderr.contains("stdin, line 2"), "{}", run.stderr);
    folder.run("file get out.lp", b"\xff\xfea\0\n\0").assert_refused(2, &["UTF-16"]);
    folder.run("file get out.lp", "a\rb\r").assert_refused(2, &["CR"]);
    folder.run("file get out.lp", "k".repeat((1 << 20) + 1)).assert_refused(2, &["1048576"]);
}

#[test]
fn many_keys_are_answered_in_order() {
    let (folder, records) = (Folder::new(), numbered(20_000));
    folder.build("", &records);
    let keys: String = (0..20_000).map(|number| format!("k{number}\n")).collect();
    assert!(folder.run("file get out.lp", keys).stdout == records);
}

#[test]
fn a_key_is_answered_before_the_next_is_asked() {
    let folder = small_file();
    let [a, b] =
        [r#"{"key":"a","found":true,"value":"1"}"#, r#",{"key":"-x","found":true,"value":"\\N"}"#];
    for (format, lines) in [("table", [&["a\t1"][..], &["-x\t\\\\N"]]), ("json", [&["[", a], &[b]])]
    {
        let mut command = folder.linprobe(&format!("file get out.lp --format {format}"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
        for (key, lines) in ["a", "-x"].into_iter().zip(lines) {
            writeln!(child.stdin.as_mut().unwrap(), "{key}").unwrap();
            lines.iter().for_each(|line| assert_eq!(answers.next().unwrap().unwrap(), *line));
        }
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn json_has_text_where_it_can_and_hex_elsewhere() {
    let folder = small_file();
    let get = |words, stdin| folder.run(&format!("file get out.lp {words} --format json"), stdin);
    assert_eq!(get("a", "").json(0), json!({"key": "a", "found": true, "value": "1"}));
    assert_eq!(get("a --all", "").json(0)["values"], json!(["1", "2\n"]));
    assert_eq!(get("", "").json(0), json!([]));
    assert_eq!(
        get("--hex", "ff0a\n62\n").json(1),
        json!([
            {"key_hex": "ff0a", "found": true, "value_hex": "0009fec3a9"},
            {"key": "b", "found": false, "value": null},
        ])
    );
    for verb in ["get", "dump"] {
        folder.run(&format!("file {verb} out.lp --format csv"), "").assert_refused(2, &["csv"]);
    }
}

#[test]
fn reports_agree_in_every_format() {
    let folder = Folder::new();
    folder.write("in.tsv", numbered(5000));
    for verb in ["build out.lp in.tsv", "verify out.lp", "stats out.lp"] {
        let run = |format| folder.run(&format!("file {verb} --format {format}"), "");
        let json = run("json").json(0);
        assert_eq!(json["records"], 5000);
        assert_eq!(json["bytes"], folder.read("out.lp").len());
        let csv = run("csv").stdout;
        let [names, cells] = [0, 1].map(|row| csv.lines().nth(row).unwrap().split(','));
        assert_eq!(names.clone().count(), cells.clone().count());
        for (name, cell) in names.zip(cells) {
            let nested = || name.rsplit_once('_').map(|(cost, part)| &json[cost][part]);
            let value = json.get(name).or_else(nested).unwrap().to_string();
            assert_eq!(cell, value.replace("null", "").trim_matches('"'), "{name}");
        }
        let table = run("table").stdout;
        assert!(table.contains("5,000 records"), "{table}");
        assert!(table.lines().all(|line| line.len() <= 80), "{table}");
    }
}

#[test]
fn stats_measures_what_was_predicted() {
    let folder = Folder::new();
    folder.build("--hit mean<=1.01", numbered(30_000));
    let stats = folder.run("file stats out.lp --format json", "").json(0);
    for cost in ["pages_per_hit", "pages_per_miss", "reads_per_hit", "reads_per_miss"] {
        let [predicted, measured] = ["predicted", "measured"].map(|it| stats[cost][it].as_f64());
        // A miss stops at the page where a record starts, so it costs about half as much more.
        let least = if cost.ends_with("hit") { 1.005 } else { 1.0025 };
        assert!(predicted > Some(least) && predicted <= Some(1.01), "{stats}");
        assert!((predicted.unwrap() - measured.unwrap()).abs() < 0.002, "{stats}");
    }
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    folder.build("", numbered(5000));
    folder.write("keys", "k1\n".repeat(5000));
    for verb in ["dump out.lp", "dump out.lp --format json", "get out.lp < keys"] {
        let run = folder.shell(&format!("(linprobe file {verb}; echo $? >&2) | head -c 1"));
        assert_eq!(run.stderr, "0\n", "{verb}");
    }
}

#[test]
fn json_lines_have_the_objects_of_the_json_array() {
    let folder = small_file();
    for (flags, keys) in [("", "a\nb\n\n"), ("--all --cache-size 0", "a\nb\n"), ("--hex", "ff0a\n")]
    {
        let get = |format| folder.run(&format!("file get out.lp {flags} --format {format}"), keys);
        let (array, lines) = (get("json"), get("jsonl"));
        let objects = lines.stdout.lines().map(|line| serde_json::from_str(line).unwrap());
        assert_eq!(json!(Vec::<serde_json::Value>::from_iter(objects)), array.json(lines.code));
    }
    let run = folder.run("file get out.lp a --format jsonl", "");
    assert_eq!(run.stdout, "{\"key\":\"a\",\"found\":true,\"value\":\"1\"}\n");
    assert_eq!(folder.run("file get out.lp --format jsonl", "").stdout, "");
}
