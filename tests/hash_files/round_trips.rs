//! Awkward records go in by every format and come out as they were.

use flate2::Compression;
use serde_json::{Value, json};

use super::*;

const TEXT: [&str; 12] =
    ["\"", "\"\"", ",", ";", " ", "\\", "\\N", "é", "->", "+1,1:", "=", "word"];
const SEPARATORS: [&str; 4] = ["\t", "\n", "\r", "\r\n"];

/// Distinct keys, one of them empty, and values from empty to longer than a page.
fn awkward(parts: &[&[u8]]) -> Pairs {
    let mut state = 6_u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(11);
        (state >> 33) as usize % bound
    };
    let mut bytes =
        |most| (0..below(most)).flat_map(|_| parts[below(parts.len())]).copied().collect();
    let mut pairs: Pairs =
        (0..600).map(|row| (bytes(6), bytes(if row % 50 == 9 { 5000 } else { 8 }))).collect();
    let mut seen = std::collections::HashSet::new();
    pairs.retain(|(key, _)| seen.insert(key.clone()));
    assert!(seen.contains(&[][..]) && pairs.iter().any(|(_, value)| value.is_empty()));
    pairs
}

fn awkward_text() -> Pairs {
    awkward(&TEXT.iter().chain(&SEPARATORS).map(|part| part.as_bytes()).collect::<Vec<_>>())
}

fn awkward_bytes() -> Pairs {
    awkward(&[b"\0", b"\xff\xfe", b"\n", b"\n\n", b"\r\n", b"->", b"+1,1:", b"\xef\xbb\xbf", b"a"])
}

#[track_caller]
fn assert_round_trip(format: &str, input: &[u8], pairs: Pairs) {
    let folder = Folder::new();
    folder.build(&format!("--input-format {format}"), input);
    assert!(folder.stored() == sorted(pairs));
    let built = folder.read("out.lp");

    folder.write(&format!("in.{format}.gz"), common::gzip(input, Compression::fast()));
    let dump = folder.output("file dump out.lp", "").stdout;
    for (flags, stdin) in [(&*format!("in.{format}.gz"), &[][..]), ("", input), ("", &dump)] {
        fs::remove_file(folder.path("out.lp")).unwrap();
        folder.build(flags, stdin);
        assert!(folder.read("out.lp") == built, "{flags}");
    }
}

#[test]
fn cdb_text_keeps_every_byte() {
    assert_round_trip("cdb", &cdb_text(&awkward_bytes()), awkward_bytes());
}

#[test]
fn cdb_text_is_not_mistaken_for_an_archive() {
    let pairs = vec![(b"k".to_vec(), [&[b' '; 247][..], b"ustar\0"].concat())];
    assert!(cdb_text(&pairs)[257..].starts_with(b"ustar\0"));
    assert_round_trip("cdb", &cdb_text(&pairs), pairs);
}

#[test]
fn tsv_keeps_quotes_and_backslashes() {
    let pairs = awkward(&TEXT.map(str::as_bytes));
    let rows = pairs.iter().flat_map(|(key, value)| [key, &b"\t"[..], value, b"\n"].concat());
    let input: Vec<u8> = b"key\tvalue\n".iter().copied().chain(rows).collect();
    assert_round_trip("tsv", &input, pairs);
}

#[test]
fn csv_keeps_what_is_quoted() {
    let mut csv =
        csv::WriterBuilder::new().quote_style(csv::QuoteStyle::Always).from_writer(Vec::new());
    awkward_text().iter().for_each(|(key, value)| csv.write_record([key, value]).unwrap());
    assert_round_trip("csv", &csv.into_inner().unwrap(), awkward_text());
}

#[test]
fn json_lines_go_in_and_json_comes_out() {
    let text = |bytes| str::from_utf8(bytes).unwrap();
    let pairs = awkward_text();
    let objects = pairs.iter().map(|(key, value)| json!({"key": text(key), "value": text(value)}));
    let mut objects: Vec<Value> = objects.collect();
    let input: String = objects.iter().map(|object| format!("{object}\n")).collect();
    assert_round_trip("jsonl", input.as_bytes(), awkward_text());

    let folder = Folder::new();
    folder.build("", input);
    let dump = folder.run("file dump out.lp --format json", "").json(0);
    let mut dumped = dump.as_array().unwrap().clone();
    objects.sort_by_cached_key(Value::to_string);
    dumped.sort_by_cached_key(Value::to_string);
    assert!(dumped == objects);
}

#[test]
fn a_dump_in_lines_comes_back_unchanged() {
    // As a file's first bytes, each of these would be taken for something else.
    let firsts =
        ["\u{feff}k", "{\"key\":1}", "+1,1:a->b", "sep=", "key", "\\.", "\\N", "#", " ", ""];
    let alone = firsts.map(|key| vec![(key.into(), Vec::new())]);
    let long = vec![(b"\xff,".repeat(1 << 19), b"v".to_vec())];
    let every_byte = (0..=255).map(|byte| (vec![byte], vec![byte, b'1', b'2'])).collect();
    let folder = Folder::new();
    for pairs in [awkward_text(), awkward_bytes(), every_byte, long].into_iter().chain(alone) {
        folder.build("--input-format cdb", cdb_text(&pairs));
        let built = folder.read("out.lp");
        for (format, flags) in [("tsv", "--escapes --no-header"), ("jsonl", "")] {
            let dump = folder.run(&format!("file dump out.lp --format {format}"), "").stdout;
            assert_eq!(dump.lines().count(), pairs.len());
            folder.build(flags, dump);
            assert!(folder.read("out.lp") == built, "{format}: {:?}", pairs[0]);
        }
    }
}

#[test]
fn the_lines_of_a_batched_get_come_back_unchanged() {
    let mut pairs = awkward_bytes();
    pairs.retain(|(key, _)| !key.is_empty() && !key.contains(&b'\n'));
    let folder = Folder::new();
    folder.build("", cdb_text(&pairs));
    let keys = pairs.iter().flat_map(|(key, _)| [&key[..], b"\n"].concat());
    let lines =
        folder.run("file get out.lp", b"absent\n".iter().copied().chain(keys).collect::<Vec<_>>());
    let notes = folder.build("--escapes --no-header --skip-missing", lines.stdout);
    assert!(notes.contains("skipped 1 row") && folder.stored() == sorted(pairs));
}

#[test]
fn the_dump_of_a_damaged_file_does_not_pass_for_whole() {
    let folder = Folder::new();
    folder.build("--page-size 512", numbered(300));
    let mut bytes = folder.read("out.lp");
    let middle = bytes.len() / 2;
    bytes[middle] ^= 1;
    folder.write("bad.lp", bytes);
    for (format, flags) in [("tsv", "--escapes --no-header"), ("jsonl", "")] {
        let dump = folder.run(&format!("file dump bad.lp --format {format}"), "");
        assert!(dump.code == 3 && dump.stdout.lines().count() > 10);
        assert_eq!(
            folder.run(&format!("file build new.lp {flags} --skip-missing"), dump.stdout).code,
            2
        );
    }
}

#[test]
fn the_longest_key_and_a_long_value_fit_in_every_format() {
    let (key, value) = ("k".repeat(1 << 20), "v; ".repeat(1 << 19));
    let folder = Folder::new();
    for (format, input) in [
        ("tsv", format!("{key}\t{value}")),
        ("csv", format!("{key},\"{value}\"")),
        ("jsonl", json!({"key": key, "value": value}).to_string()),
        ("cdb", format!("+{},{}:{key}->{value}\n\n", key.len(), value.len())),
    ] {
        folder.build(&format!("--input-format {format}"), &input);
        assert!(folder.stored() == [(key.clone().into(), value.clone().into())], "{format}");
        let longer = input.replacen("kk", "kkk", 1).replace("+1048576", "+1048577");
        let run = folder.run(&format!("file build out.lp --input-format {format}"), longer);
        run.assert_refused(2, &["key", "1048576"]);
    }
    folder.build("--input-format csv", format!("k,\"{value}\"\n"));
    assert!(folder.output("file get out.lp k", "").stdout == value.as_bytes());
}

#[test]
fn a_cdb_database_migrates_and_comes_back() {
    let folder = Folder::new();
    if folder.shell("command -v cdb").code != 0 {
        return common::skip::not_installed("the `cdb` command of tinycdb");
    }
    let mut pairs = awkward_bytes();
    pairs.extend(["3", "1", "2"].map(|value| ("again".into(), value.into())));
    folder.write("records", cdb_text(&pairs));
    let run = folder.shell(
        "cdb -c old.cdb records &&
         cdb -d old.cdb | linprobe file build out.lp --input-format cdb --duplicates all >&2 &&
         linprobe file dump out.lp | cdb -c new.cdb &&
         cdb -q new.cdb again && cdb -d new.cdb > back",
    );
    assert_eq!((run.code, &*run.stdout), (0, "312"), "{}", run.stderr);
    assert!(folder.stored() == sorted(pairs));
    let migrated = folder.read("out.lp");
    folder.build("back --duplicates all", "");
    assert!(folder.read("out.lp") == migrated);
    folder.run("file build out.lp old.cdb", "").assert_refused(2, &["'old.cdb'", "cdb -d"]);
}
