//! The `dataset` verbs on a disk.

use std::{fs, process::Stdio};

use serde_json::json;

use crate::common::folder::Folder;

fn with_fixture() -> Folder {
    let folder = Folder::new();
    let fixture = fs::canonicalize("crates/dataset/tests/fixtures/typed-1").unwrap();
    for part in ["", "data", "versions"] {
        fs::create_dir(folder.path("typed").join(part)).unwrap();
        for entry in fs::read_dir(fixture.join(part))
            .unwrap()
            .map(Result::unwrap)
            .filter(|it| it.path().is_file())
        {
            fs::copy(entry.path(), folder.path("typed").join(part).join(entry.file_name()))
                .unwrap();
        }
    }
    folder
}

fn sorted(lines: &str) -> Vec<&str> {
    let mut lines = Vec::from_iter(lines.lines());
    lines.sort_unstable();
    lines
}

#[test]
fn a_data_set_prints_what_a_file_of_the_same_records_does() {
    let (folder, records) = (Folder::new(), b"+1,2:a->\xff\n\n+0,0:->\n+2,1:b\t->2\n\n");
    for kind in ["file", "dataset"] {
        assert_eq!(folder.run(&format!("{kind} build {kind}"), records).code, 0);
    }
    for verb in [
        "get @ a",
        "get @ none --format json",
        "get @",
        "get @ --format json",
        "dump @",
        "dump @ --format tsv",
        "dump @ --format json",
    ] {
        let [file, dataset] = ["file", "dataset"]
            .map(|kind| folder.output(&format!("{kind} {}", verb.replace('@', kind)), "a\n\nzz\n"));
        assert_eq!(file, dataset, "{verb}");
    }
}

#[test]
fn input_that_is_refused_or_left_out_is_named() {
    let folder = Folder::new();
    folder.write("gone.txt", "a\n");
    folder.run("dataset build d --no-header", "a\t1\nb\t2\n").assert_done();
    folder.run("dataset build d", "").assert_refused(2, &["--allow-empty"]);
    folder
        .run("dataset update d --no-header", "c\t1\nd\t1\nc\t2\n")
        .assert_refused(2, &["'c'", "index 0", "index 2", "--duplicates"]);
    folder.run("dataset update d - --remove -", "").assert_refused(2, &["stdin"]);
    assert!(folder.run("dataset update d", "").stderr.contains("no version was committed"));

    let both = folder
        .run("dataset update d - --no-header --remove gone.txt --format json", "a\t9\nc\t3\n");
    assert!(both.stderr.contains("left out 1 record whose key is also removed"));
    assert_eq!([&both.json(0)["version"], &both.json(0)["set"]], [2, 1]);
    assert_eq!(sorted(&folder.run("dataset dump d --format tsv", "").stdout), ["b\t2", "c\t3"]);
    let padded = folder.run("dataset update d --remove -", "b \n");
    assert!(padded.stderr.contains("'b ' has spaces around it"), "{}", padded.stderr);
}

#[test]
fn processes_that_update_at_once_all_land() {
    let folder = Folder::new();
    folder.run("dataset build d --no-header", "a\t1\n").assert_done();
    let writers = [1, 2, 3, 4, 5, 6].map(|number| {
        folder.write(&format!("{number}.tsv"), format!("k{number}\tv\n"));
        folder
            .linprobe(&format!("dataset update d {number}.tsv --no-header"))
            .stdout(Stdio::null())
            .spawn()
            .unwrap()
    });
    assert!(writers.map(|mut writer| writer.wait().unwrap().success()) == [true; 6]);
    assert_eq!(folder.run("dataset stats d --format json", "").json(0)["keys"], 7);
}

/// Every release must read this fixture. Its second version adds the column `note`.
#[test]
fn typed_rows_are_printed_as_json() {
    let folder = with_fixture();
    let row = json!({
        "price": "-12.50", "at": "2026-12-31T23:59:59.000001Z", "tags": ["a", null], "vector": [0.5, "NaN"],
        "extra": {"big": u64::MAX, "raw": "00ff"}, "counts": [{"key": "x", "value": 1}], "note": null,
    });
    assert_eq!(folder.run(r#"dataset get typed [-7,"2026-01-02"]"#, "").json(0), row);
    let found =
        folder.run("dataset get typed --format json", "-7\t2026-01-02\n8\t2026-01-02\n").json(1);
    assert_eq!(found[0], json!({"key": [-7, "2026-01-02"], "found": true, "value": row}));
    assert_eq!(found[1]["found"], false);
    folder.run("dataset get typed -7", "").assert_refused(2, &["id, day"]);
    folder.run("dataset verify typed", "").assert_done();

    folder.run("dataset update typed --remove -", "-7\t2026-01-02\n").assert_done();
    assert_eq!(
        folder.run("dataset dump typed --format json", "").json(0).as_array().unwrap().len(),
        39
    );
}

#[test]
fn parquet_goes_out_and_comes_back_unless_the_build_lacks_it() {
    let folder = with_fixture();
    let dump = folder.output("dataset dump typed --format parquet", "");
    if !cfg!(feature = "parquet") {
        return crate::common::Run::from(dump).assert_refused(2, &["--features parquet"]);
    }
    folder.write("rows", &dump.stdout);
    folder.run("dataset build copy rows", "").assert_refused(2, &["--key-column", "'price'"]);
    folder.run("dataset build copy rows --key-column id,day", "").assert_done();
    let [copy, original] =
        ["copy", "typed"].map(|it| folder.run(&format!("dataset dump {it}"), "").stdout);
    assert_eq!(sorted(&copy), sorted(&original));

    folder.write("cut.parquet", &dump.stdout[..dump.stdout.len() / 2]);
    folder.run("dataset update copy cut.parquet", "").assert_refused(2, &["cut.parquet"]);
    folder
        .run("dataset update copy rows --value-column at", "")
        .assert_refused(2, &["--value-column"]);
}
