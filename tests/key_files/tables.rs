//! CSV and TSV.

use crate::{assert_keys, audit, utf16};

const KEYS: [&str; 3] = ["été", "a b", "Bolt"];
const CLEAN: &str = "n,Clé\n1,été\n2,a b\n3,Bolt\n";

#[test]
fn the_way_a_table_was_saved_does_not_matter() {
    let tabs = CLEAN.replace(',', "\t");
    let mut files: Vec<Vec<u8>> = [
        CLEAN.to_owned(),
        CLEAN.trim_end().to_owned(),
        format!("\u{feff}{}", CLEAN.replace('\n', "\r\n")),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', "\n\n"),
        CLEAN.replace(',', ";"),
        CLEAN.replace('\n', ",,\n"),
        format!("sep=|\r\n{}", CLEAN.replace(',', "|")),
        format!("\"sep=;\"\n{}", CLEAN.replace(',', ";")),
        format!("\n,\n{CLEAN},\n"),
        format!("Parts\n\n{CLEAN}"),
        format!("Clé,\n,\n{CLEAN}"),
        format!("Parts, all of them\n{tabs}"),
        "n,Clé\n1,été,\n2,a b,\n3,Bolt,\n".to_owned(),
        "n,Clé,,\n1,été,,\n2,a b\n3,Bolt\n".to_owned(),
        "n;Clé\n1,5;été\n2,5;a b\n3,5;Bolt\n".to_owned(),
        "\"n\",\"Clé\"\n\"1\",\"été\"\n\"2\",\"a b\"\n\"3\",\"Bolt\"".to_owned(),
    ]
    .map(Into::into)
    .into();
    files.push(utf16(&format!("\u{feff}{tabs}"), u16::to_le_bytes));
    for file in &files {
        assert_keys("t.csv", file, "--column CLÉ", &KEYS);
        assert_keys("t.csv", file, "--column 2", &KEYS);
    }
    assert_keys("t.csv", format!("\u{feff}{CLEAN}"), "--raw --column clé", &KEYS);
}

#[test]
fn the_flag_of_file_build_names_the_column_too() {
    assert_keys("t.csv", CLEAN, "--key-column clé", &KEYS);
}

#[test]
fn a_column_makes_a_table_of_any_file() {
    for name in ["-", "export.txt", "export", "EXPORT.CSV", "export.tsv"] {
        assert_eq!(assert_keys(name, CLEAN, "--column clé", &KEYS), "");
    }
}

#[test]
fn quotes_protect_delimiters_and_quotes() {
    let file = "note,key\n\"two\nlines\",\"a,b\"\n,\"say \"\"hi\"\"\"\n,12\" rail\n";
    assert_keys("t.csv", file, "--column key", &["a,b", "say \"hi\"", "12\" rail"]);

    let file = "key\tn\n\"a\"\t1\nb,c\t2\n";
    assert!(assert_keys("t.tsv", file, "--column key", &["a", "b,c"]).contains("--no-quoting"));
    assert_keys("t.tsv", file, "--column key --no-quoting", &["\"a\"", "b,c"]);
    assert_keys("t.tsv", "a,1\nb,2\n", "--no-header", &["a,1", "b,2"]);
}

#[test]
fn a_header_is_inferred_from_evidence_and_noted() {
    for (file, flags, keys, note) in [
        ("size,part\n4,a\n5,b\n", "--column 2", ["a", "b"], "give --no-header"),
        ("sha1,part\n4,a\n5,b\n", "--column 2", ["a", "b"], "give --no-header"),
        (",key\n0,a\n1,b\n", "--column 2", ["a", "b"], "give --no-header"),
        ("Key\na\nb\n", "", ["a", "b"], "give --no-header"),
        (",Key,\n,a,\n,b,\n", "", ["a", "b"], "give --no-header"),
        ("9,a\n10,b\n", "--column 2", ["a", "b"], "give --header"),
        ("u-9\nu-10\n", "", ["u-9", "u-10"], "give --header"),
        ("Parts\n\nkey\na\nb\n", "--column key", ["a", "b"], "title 'Parts'"),
        ("From,erp\nkey,n,m\na,1,2\nb,3,4\n", "--column key", ["a", "b"], "title 'From erp'"),
    ] {
        let notes = assert_keys("t.csv", file, flags, &keys);
        assert!(notes.contains(note), "{file:?}: {notes}");
    }
}

#[test]
fn what_is_ambiguous_names_the_flag_that_settles_it() {
    let cases: &[(&str, &str, &str, &str, &[&str])] = &[
        (CLEAN, "", "'n', 'Clé'", "--column 2", &KEYS),
        ("a,b\nc,d\ne,f\n", "--column 1", "header or data", "--header", &["c", "e"]),
        ("a,b\nc,d\n", "--column 1", "header or data", "--no-header", &["a", "c"]),
        ("Parts,\n1,a\n2,b\n", "--column 2", "title or data", "--skip-lines 1", &["a", "b"]),
        ("a,b\nkey,n\nc,1\nd,2\n", "--column key", "line 2", "--skip-lines 1", &["c", "d"]),
        ("a;1,5\nb;2,5\n", "--column 1", "semicolons", "--delimiter ;", &["a", "b"]),
        ("key,n\na,1\nb\n", "--column key", "line 3", "--allow-ragged", &["a", "b"]),
        ("key,n\na,1\n,2\nb,3\n", "--column key", "line 3", "--skip-missing", &["a", "b"]),
        ("key\n\"a\"b\nc\n", "--column key", "line 2", "--no-quoting", &["\"a\"b", "c"]),
    ];
    for (file, flags, cause, remedy, keys) in cases {
        let flag = remedy.split(' ').next().unwrap();
        audit("t.csv", file, flags).assert_refused(2, &["'t.csv'", cause, flag]);
        assert_keys("t.csv", file, &format!("{flags} {remedy}"), keys);
    }
}

#[test]
fn repeated_and_numeric_names() {
    let file = "id,ID,2024,1,tag,tag\na,c,e,g,i,k\nb,d,f,h,j,l\n";
    for (column, keys) in [
        ("id", ["a", "b"]),
        ("ID", ["c", "d"]),
        ("2024", ["e", "f"]),
        ("name:1", ["g", "h"]),
        ("number:1", ["a", "b"]),
        ("6", ["k", "l"]),
    ] {
        assert_keys("t.csv", file, &format!("--column {column}"), &keys);
    }
    let refusals: [(&str, &[&str]); 7] = [
        ("Id", &["columns 1 and 2"]),
        ("tag", &["columns 5 and 6", "'tag'"]),
        ("1", &["number:1", "name:1"]),
        ("7", &["no column 7", "'2024'"]),
        ("0", &["from 1"]),
        ("sku", &["'sku'", "'id', 'ID'"]),
        ("id --no-header", &["--no-header", "number"]),
    ];
    audit("t.csv", "5,a\n6,b\n", "--column 5").assert_refused(2, &["no column 5"]);
    for (column, words) in refusals {
        audit("t.csv", file, &format!("--column {column}")).assert_refused(2, words);
    }
}

#[test]
fn a_malformed_row_is_named_by_its_first_line() {
    let above = "Parts\r\n\r\nn,key,note\r\n1,a,\"two\r\nlines\"\r\n2,b,\r\n3,c,\r\n";
    for (row, cause) in [
        ("4,d, e,\r\n", "4 cells where line 3 has 3"),
        ("4,d\r\n", "'d' has 2 cells"),
        ("4,\"d,\r\n5,e,\r\n", "cell 2 opens a quote that is never closed"),
        ("4,d,\"open\r\n5,e,\"x\"\r\n", "cell 3 opens a quote that does not close"),
        ("4,\"d\"e\",\r\n", "cell 2 opens a quote"),
        ("4, ,\r\n", "'key' is empty"),
    ] {
        let file = format!("{above}{row}");
        audit("t.csv", file, "--column key").assert_refused(2, &["line 8:", cause]);
    }
    audit("t.csv", b"n,key\n1,a\n2,\xe9\n", "--column key")
        .assert_refused(2, &["line 3", "--encoding", "--raw"]);
    let late_column = format!("key,\n{}b,2\n", "a,\n".repeat(200));
    audit("t.csv", late_column, "").assert_refused(2, &["line 202", "--column"]);
}

#[test]
fn what_may_be_a_mistake_is_noted() {
    let run = audit("t.csv", "key,n\n\"a\nb\",1\n,2\nkey,n\n,\n", "--column key --skip-missing");
    assert_eq!((&run.json(0)["keys"], &run.json(0)["blank_lines"]), (&2.into(), &1.into()));
    for note in ["line 2 has a line break", "line 5 is its column's name", "1 row without a key"] {
        assert!(run.stderr.contains(note), "{}", run.stderr);
    }
}

#[test]
fn a_key_that_a_spreadsheet_made_is_kept_and_noted() {
    for (key, note) in [
        ("Total", "line 3, looks like a total"),
        ("1.23457E+15", "saved as a float"),
        ("12.0", "saved as a float"),
        ("\u{feff}b", "byte-order mark"),
    ] {
        let notes = assert_keys("t.csv", format!("key\na\n{key}\n"), "--column key", &["a", key]);
        assert!(notes.contains(note), "{notes}");
    }
    let keys = ["total", "10.0.0.0"];
    assert_eq!(assert_keys("t.csv", "key\ntotal\n10.0.0.0\n", "--column key", &keys), "");
}

#[test]
fn a_table_without_data_is_empty() {
    for file in ["", "\n,,\n", "n,key\n"] {
        audit("t.csv", file, "--column key").assert_refused(2, &["empty"]);
    }
}
