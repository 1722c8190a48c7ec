//! `file merge`

use super::*;

fn with_parts() -> Folder {
    let folder = Folder::new();
    for (flags, records) in
        [("a.lp --compress zstd:5", "a\t1\nb\t1\n"), ("b.lp --seed 9", "b\t2\nc\t2\n")]
    {
        assert_eq!(folder.run(&format!("file build {flags}"), records).code, 0);
    }
    folder
}

/// Merges into `out.lp`, and returns its records as `key=value`, and the notes.
#[track_caller]
fn merged(folder: &Folder, words: &str, stdin: &str) -> (String, String) {
    let run = folder.run(&format!("file merge out.lp {words}"), stdin);
    assert_eq!(run.code, 0, "{}", run.stderr);
    let records = folder.stored().into_iter().map(|(key, value)| [key, value].join(&b'='));
    (String::from_utf8(Vec::from_iter(records).join(&b' ')).unwrap(), run.stderr)
}

#[test]
fn repeated_keys_are_kept_as_asked_in_the_order_of_the_inputs() {
    let folder = with_parts();
    folder
        .run("file merge out.lp a.lp b.lp", "")
        .assert_refused(2, &["'b' is repeated", "--duplicates"]);
    for (which, records) in
        [("first", "a=1 b=1 c=2"), ("last", "a=1 b=2 c=2"), ("all", "a=1 b=1 b=2 c=2")]
    {
        let (found, notes) = merged(&folder, &format!("a.lp b.lp --duplicates {which}"), "");
        assert_eq!((&*found, notes.contains("left out 1 record")), (records, which != "all"));
    }
    merged(&folder, "b.lp a.lp --duplicates all", "");
    assert_eq!(folder.run("file get out.lp b --all", "").stdout, "2\n1\n");
}

#[test]
fn removed_keys_are_left_out_even_if_they_are_repeated() {
    let folder = with_parts();
    folder.write("keys", "\u{feff}b\r\nabsent\nb");
    assert_eq!(merged(&folder, "a.lp b.lp --remove keys", "").0, "a=1 c=2");
    let (found, notes) = merged(&folder, "a.lp b.lp --remove - --hex", "62\n63\n");
    assert!(found == "a=1" && notes.contains("left out 3 records"), "{notes}");
    assert_eq!(merged(&folder, "out.lp --remove -", "a\n").0, "");
}

#[test]
fn the_first_input_gives_the_compression_and_the_flags_the_rest() {
    let folder = with_parts();
    let report = |words| {
        folder
            .run(&format!("file merge out.lp {words} --duplicates last --format json"), "")
            .json(0)
    };
    for (words, compression) in
        [("a.lp b.lp", "zstd:5"), ("b.lp a.lp", "none"), ("a.lp --compress none", "none")]
    {
        assert_eq!(report(words)["compression"], compression);
    }
    let shape = report("b.lp --page-size 512 --read-size 2K --seed 4");
    assert!(shape["page_size"] == 512 && shape["read_size"] == 2048 && shape["seed"] == 4);
}

#[test]
fn a_file_of_format_1_moves_to_format_2_in_place() {
    let folder = Folder::new();
    folder.write("out.lp", include_bytes!("../../crates/file/tests/fixtures/format-1.lp"));
    let stats = || folder.run("file stats out.lp --format json", "").json(0);
    let (records, old) = (folder.stored(), stats());
    assert!(old["format_version"] == 1 && old["model"] == "exact" && old["read_size"] == 512);
    assert_eq!(folder.run("file merge out.lp out.lp --duplicates all", "").code, 0);
    assert!(folder.stored() == records && stats()["format_version"] == 2);
}

#[test]
fn a_refused_merge_names_the_file_and_changes_none() {
    let folder = with_parts();
    let (old, mut damaged) = (folder.read("a.lp"), folder.read("b.lp"));
    damaged[5000] ^= 1;
    folder.write("bad.lp", damaged);
    folder.write("text", "zz\n");
    for (words, code, names) in [
        ("a.lp none.lp", 3, &["'none.lp'"][..]),
        ("a.lp bad.lp", 3, &["'bad.lp'", "page 1"]),
        ("text", 3, &["'text'", "not a linprobe hash file"]),
        ("-", 2, &["not a regular file"]),
        ("a.lp --remove none", 3, &["'none'"]),
        ("a.lp --remove text --hex", 2, &["'text'", "line 1"]),
        ("a.lp --hex", 2, &["--remove"]),
        ("", 2, &["IN"]),
    ] {
        folder.run(&format!("file merge a.lp {words}"), "").assert_refused(code, names);
        assert!(folder.read("a.lp") == old);
    }
}
