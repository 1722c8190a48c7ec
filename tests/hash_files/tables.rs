//! Which rows and cells of a table or of JSON Lines become records.

use super::*;

/// Checks the records, given as `key=value`, and returns the notes.
#[track_caller]
fn assert_records(flags: &str, input: impl AsRef<[u8]>, records: &[&str]) -> String {
    let folder = Folder::new();
    let notes = folder.build(&format!("--input-format {flags}"), input);
    let shown = |(key, value)| String::from_utf8([key, b"=".into(), value].concat()).unwrap();
    assert_eq!(folder.stored().into_iter().map(shown).collect::<Vec<_>>(), records);
    notes
}

#[track_caller]
fn assert_refused(flags: &str, input: &str, words: &[&str]) {
    let folder = Folder::new();
    folder
        .run(&format!("file build out.lp --input-format {flags}"), input)
        .assert_refused(2, words);
    assert!(!folder.path("out.lp").exists());
}

#[test]
fn a_first_row_in_doubt_is_data() {
    assert_eq!(assert_records("tsv", "a\t1", &["a=1"]), "");
    assert_eq!(assert_records("tsv", "A\t1\nAA\t2\n", &["A=1", "AA=2"]), "");
    assert_records("tsv", "key\t1\nvalue\t2\n", &["key=1", "value=2"]);
    assert_records("csv", "name,Ada\nage,36\n", &["age=36", "name=Ada"]);
    assert_records("csv", "a,\nb,1\nc,2\n", &["a=", "b=1", "c=2"]);
    let notes = assert_records("tsv", "apple\tred\nlime\tgreen\n", &["apple=red", "lime=green"]);
    assert!(notes.contains("'apple', 'red') is taken as data"), "{notes}");
}

#[test]
fn a_header_is_noted_unless_it_was_declared() {
    for (flags, input) in [
        ("csv", "key,value\na,1\n"),
        ("csv", "Value,Key\n1,a\n"),
        ("csv", "key,note,value\na,x,1\n"),
        ("tsv", "word\tcount\na\t1\n"),
        ("csv --column sku", "price,sku\n1,a\n"),
        ("csv --key-column sku --value-column 3", "Stock\nsku,x,price\na,x,1\n"),
    ] {
        let notes = assert_records(flags, input, &["a=1"]);
        assert!(notes.contains("is taken as the header"), "{input}: {notes}");
    }
    assert_eq!(assert_records("csv --header", "fruit,colour\na,b\n", &["a=b"]), "");
    assert_records("csv --no-header", "key,value\n", &["key=value"]);
}

#[test]
fn a_word_above_many_numbers_is_a_header_unless_it_stands_for_a_missing_one() {
    let folder = Folder::new();
    for (top, records) in [("sku\tprice\n", 10), ("sku\tN/A\n", 11)] {
        folder.build("", top.to_owned() + &numbered(10));
        assert_eq!(folder.stored().len(), records, "{top}");
    }
}

#[test]
fn quotes_in_tsv_are_kept_unless_it_is_quoted() {
    let notes = assert_records("tsv", "\"a\"\t\"1\nb\t2\"\n", &["\"a\"=\"1", "b=2\""]);
    assert!(notes.contains("--quoting"), "{notes}");
    assert_records("tsv --quoting", "\"a\"\t\"1\t\"\"2\"\n", &["a=1\t\"2"]);
    assert_refused("tsv", "a\t\"1\n2\"\n", &["line 2", "--quoting"]);
    let notes = assert_records("csv", "\"a\"\t1\n", &["a=1"]);
    assert!(notes.contains("quotes around cells are dropped"), "{notes}");
}

#[test]
fn blank_cells_are_records_and_blank_lines_are_counted() {
    assert_records("tsv", "\t\n", &["="]);
    let spaced = "a\t1\n\t\n\t\n";
    let run = Folder::new().run("file build out.lp", spaced);
    assert!(run.code == 2 && run.stderr.contains("--skip-missing"), "{}", run.stderr);
    assert!(assert_records("tsv --skip-missing", spaced, &["a=1"]).contains("skipped 2 rows"));
    assert_records("tsv", " \t \na\t\n\tb\n", &["=b", " = ", "a="]);
    let notes = assert_records("csv", "a,1\n\n,\n\"\",\"\"\n", &["=", "a=1"]);
    assert!(notes.contains("skipped 2 blank lines"), "{notes}");
}

#[test]
fn a_likely_delimiter_is_noted_and_a_tie_is_refused() {
    assert_records("csv", "a,\"x;y\"\n", &["a=x;y"]);
    assert_records("csv", "a,x;y;z\n", &["a=x;y;z"]);
    assert!(assert_records("csv", "a;1\nb;2,5\n", &["a=1", "b=2,5"]).contains("semicolons"));
    assert_refused("csv", "a;1,5\n", &["--delimiter"]);
}

#[test]
fn other_encodings_are_stored_as_utf8_or_as_they_are() {
    assert_records("csv", "\u{feff}é,1\r\n", &["é=1"]);
    assert_records("csv --encoding latin1", b"\xe9,1\n", &["é=1"]);
    assert_records("tsv --raw", "a\0\t1\n", &["a\0=1"]);
}

#[test]
fn no_cell_is_left_out_unasked() {
    assert_refused("csv", "a,1,x\n", &["line 1", "--key-column and --value-column"]);
    assert_refused("csv --column 1", "a,1,x\n", &["with --value-column"]);
    assert_refused("tsv", "a\t1\nb\t2\nc\t3\t4\n", &["line 3", "3 cells"]);
    assert_refused("csv", &("a,1,\n".repeat(200) + "b,2,x\n"), &["line 201", "more than two"]);
    assert_refused("tsv", "a\nb\n", &["line 1", "the value is absent"]);
    assert_refused("tsv", "a\nb\t1\nc\t2\n", &["line 1", "the value is absent"]);
}

#[test]
fn json_values_keep_their_text() {
    let input = "{\"key\":1.50,\"value\":{\"a\": [1]}}\n{\"value\":true,\"key\":\"\\u00e9\"}\n";
    assert_records("jsonl", input, &["1.50={\"a\": [1]}", "é=true"]);
    assert_records("jsonl --column u.id --value-column n", r#"{"u":{"id":7},"n":[]}"#, &["7=[]"]);

    let input = "{\"key\":\"a\",\"value\":1}\n{\"key\":\"b\",\"value\":null}\n";
    assert_refused("jsonl", input, &["line 2", "the value is null"]);
    assert!(assert_records("jsonl --skip-missing", input, &["a=1"]).contains("skipped 1 row"));
    assert_refused("jsonl", r#"{"id":1,"n":2}"#, &["--key-column", "'id', 'n'"]);
    assert_refused("jsonl", r#"{"key":[],"value":2}"#, &["'[]'", "--key-column"]);
}

#[test]
fn each_flag_reaches_the_reader() {
    assert_records("csv --delimiter space --comment #", "# a table\na  b c\n", &["a=b c"]);
    assert_records("tsv --escapes --skip-missing", "1\ta\\nb\n2\t\\N\n", &["1=a\nb"]);
    assert_records("jsonl --column id --whole-row", "{\"id\":1}\n", &["1={\"id\":1}"]);
    assert_records("csv --encoding latin-1", b"\xe9,1\n", &["é=1"]);
    assert_refused("csv --whole-row --value-column 2", "a,1\n", &["--whole-row"]);
    assert_refused("cdb --whole-row", "\n", &["--whole-row"]);
}

#[test]
fn telephone_numbers_are_not_cdb_text() {
    let folder = Folder::new();
    folder.build("", "+4915112345,12:30\n");
    assert_eq!(folder.stored(), [(b"+4915112345".into(), b"12:30".into())]);
}

#[test]
fn cdb_text_takes_no_flags_for_text_and_names_its_faults() {
    assert_refused("cdb --encoding latin1", "\n", &["--encoding"]);
    assert_refused("cdb --column 1", "\n", &["--key-column"]);
    assert_refused("cdb", "+1,1:a->1\n+1,1:b->22\n\n", &["stdin", "record 2"]);
    assert_refused("cdb", "+1,1:a->1\r\n\r\n", &["CRLF"]);
    assert_refused("cdb", "\u{feff}+1,1:a->1\n\n", &["byte-order mark"]);
    common::run("audit - -b 1 -m 4 --input-format cdb").assert_refused(2, &["'cdb'"]);
}
