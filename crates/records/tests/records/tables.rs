//! Unix tables, the dumps of databases, whole rows, and line ends.

use crate::common::{assert_pairs, assert_refused, assert_says, keys, notes, pairs};

const UNIX: &str = "delimiter=space comment=# no-header";

#[test]
fn the_first_run_of_blanks_ends_the_key() {
    let file = "# access\n\na.example \t 550 go, \"now\"  \r\n  # indented\nb.example\tOK";
    assert_eq!(assert_pairs(file, UNIX, &["a.example=550 go, \"now\"", "b.example=OK"]), "");
    assert_eq!(keys(file, "delimiter=space comment=#").unwrap().0, ["a.example", "b.example"]);
    assert_refused("a 1\nb \n", UNIX, &["line 2", "absent"]);
    assert_refused("a b c\n", "key=1 value=3 delimiter=space", &["no column 3"]);
}

#[test]
fn an_indented_line_continues_its_row_unless_rows_are_aligned() {
    let notes = assert_pairs("a x,\n# no\n\n\ty\nb\n z\n", UNIX, &["a=x,\ty", "b=z"]);
    assert_says(&notes, &["continues", "line 1"]);
    assert_eq!(assert_pairs("  a x\n b y\n", UNIX, &["a=x", "b=y"]), "");
    assert_eq!(assert_pairs("100 x\n 20 y\n  3 z\n", UNIX, &["100=x", "20=y", "3=z"]), "");
}

#[test]
fn a_table_that_needs_flags_is_told_which() {
    for (file, words) in [
        ("# access\n192.0.2.1 REJECT\n", &["--delimiter space", "--comment '#'"][..]),
        ("a\t\tOK\nlonger\tOK\nb\t\tNO\n", &["--delimiter space"]),
        ("# aliases\nroot a@x,b@y\nwww c@x,d@y\n", &["--delimiter space"]),
        ("root:x:0:The Root\nbin:x:1:\n", &["--delimiter ':'"]),
        ("1\tone\\\ntwo\n", &["--escapes"]),
    ] {
        assert_refused(file, "", words);
    }
    let notes = assert_pairs("a,1\n#b,2\n", "", &["a=1", "#b=2"]);
    assert_says(&notes, &["line 2", "--comment '#'"]);
    assert_eq!(assert_pairs("#fff,1\n#000,2\n", "no-header", &["#fff=1", "#000=2"]), "");
}

#[test]
fn a_comment_is_a_whole_line_outside_quotes() {
    assert_pairs("#,;\n#\na,\"1\n#2\"\n#\"\nb,#3\n#", "comment=#", &["a=1\n#2", "b=#3"]);
    assert_pairs("// x\n{\"key\":1,\"value\":2}\n// y\n", "comment=//", &["1=2"]);
    assert_pairs("# x\n\n# y\n", "comment=#", &[]);
    assert_eq!(keys("#a\nb\n#c\nd#\n#e", "comment=#").unwrap().0, ["b", "d#"]);
}

/// Checks a dump against the server's own hex of the same rows.
fn assert_dump(dump: &[u8], flags: &str, hex: &str) {
    let in_hex = |cell: &Vec<u8>| cell.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
    let (pairs, summary) = pairs(dump, &format!("escapes no-header skip-missing {flags}")).unwrap();
    let read: Vec<_> = pairs.iter().map(|pair| pair.each_ref().map(in_hex).join("\t")).collect();
    let (lacking, whole): (Vec<_>, Vec<_>) =
        hex.lines().partition(|row| row.ends_with("null") || row.starts_with('\t'));
    assert_eq!(read, whole);
    assert_eq!(summary.skipped_rows, lacking.len() as u64);
}

#[test]
fn a_dump_of_postgresql() {
    let dump = include_bytes!("../fixtures/postgres.tsv");
    assert_dump(dump, "", include_str!("../fixtures/postgres.hex"));
    assert_refused(dump, "escapes", &["line 2", "the value is null", "--skip-missing"]);
    assert_says(&notes(&pairs(dump, "").unwrap().1), &["line 2", "--escapes"]);
}

#[test]
fn a_dump_of_mariadb() {
    assert_dump(
        include_bytes!("../fixtures/mariadb.tsv"),
        "raw",
        include_str!("../fixtures/mariadb.hex"),
    );
}

#[test]
fn escapes_that_are_written_by_hand_or_with_other_options() {
    assert_pairs("\\101\\x42\\x4g\\xz\t\\q\\Nb\\7\n", "escapes", &["AB\x04gxz=qNb\x07"]);
    assert_pairs("1|a\\|b\n2|\"c\"\n", "escapes", &["1=a|b", "2=\"c\""]);
    assert_pairs("1,\"a\\\",b\"\n2,\"\\N\"\n", "escapes quoting", &["1=a\",b", "2=N"]);
    assert_pairs("1\ta\r\n2\tb\r\n\\.\r\n\r\n", "escapes", &["1=a", "2=b"]);
    assert_says(&assert_pairs("1\t\\012\n", "escapes", &["1=\x0012"]), &["line 1", "MySQL"]);
    assert_refused("1\ta\n\\.\n2\tb\n", "escapes", &["line 2", "more follows"]);
    assert_refused("1\ta\\", "escapes", &["within an escape"]);
    assert_eq!(assert_pairs("1\tC:\\Users\\ann\n", "", &["1=C:\\Users\\ann"]), "");
}

#[test]
fn a_whole_row_is_kept_as_it_is_written() {
    let csv = "n,id,note\r\n1,a,\"x\r\n\"\"y\"\r\n2,b, z\r\n";
    assert_pairs(csv, "key=id whole-row", &["a=1,a,\"x\r\n\"\"y\"", "b=2,b, z"]);
    let notes = assert_pairs("1\ta\tb\n", "whole-row", &["1=1\ta\tb"]);
    assert_says(&notes, &["the key is column 1", "the whole row"]);
    assert_pairs("a\\tb\t\\N\n", "escapes whole-row", &["a\tb=a\\tb\t\\N"]);
    assert_pairs("a  b \n", "delimiter=space whole-row", &["a=a  b "]);
}

#[test]
fn an_empty_key_or_an_open_quote_is_stored_with_a_note() {
    assert_says(&assert_pairs("a,1\n,kg\n", "", &["a=1", "=kg"]), &["line 2 is empty"]);
    assert_says(
        &assert_pairs("a\t\"1\n2\"\t3\n", "", &["a=\"1", "2\"=3"]),
        &["line 1", "--quoting"],
    );
}

#[test]
fn lines_that_end_in_two_ways_are_noted() {
    let said = assert_pairs("a\t1\nb\t2\rc\t3\nd\t4\n", "", &["a=1", "b=2", "c=3", "d=4"]);
    assert_says(&said, &["line 2 ends in a lone CR"]);
    assert_says(&notes(&keys("a\rb\rc\nd\r", "").unwrap().1), &["line 3 ends in LF"]);
    assert_refused("a\t1\nb\t2\rc\nd\t4\n", "", &["line 2 ends in a lone CR"]);
    for (file, last) in
        [("a,1\r\r\nb,2\r\r\n", "b=2"), ("a,1\rb,2\r", "b=2"), ("a,1\nb,\"2\r3\"\n", "b=2\r3")]
    {
        assert_eq!(assert_pairs(file, "no-header", &["a=1", last]), "");
    }
}

#[test]
fn spaces_may_stand_outside_quotes() {
    let file =
        "key, value\nb1, \"bolt, short\"\n \"n2\" ,\t\"a \"\"nut\"\"\nor two\" \nw3, washer\n";
    let notes = assert_pairs(file, "", &["b1=bolt, short", "n2=a \"nut\"\nor two", "w3= washer"]);
    assert_says(&notes, &["line 2", "spaces outside its quotes", "--no-quoting"]);
    assert_pairs("1; \"a;b\"\n2; \"\"\n", "", &["1=a;b", "2="]);
    assert_pairs("1, \"a\\\", b\"\n", "escapes quoting", &["1=a\", b"]);
    assert_pairs("1, \"a\"\n", "no-quoting", &["1= \"a\""]);
    assert_pairs("1, \"Hi\" she said\n", "", &["1= \"Hi\" she said"]);
    assert_refused("1,\"a\" \"b\"\n", "", &["does not close at its end"]);
    assert_says(&assert_pairs("1\t \"a\"\n", "", &["1= \"a\""]), &["are kept", "--quoting"]);
}

#[test]
fn spaces_before_a_quote_are_seen_wherever_a_piece_of_the_stream_ends() {
    for shift in 0..40 {
        let filler = "x".repeat((17 << 16) - shift);
        let file = format!("0,{filler}\n1,  \"a,b\" \n2, \"c\" d\n");
        assert_pairs(file, "no-header", &[&format!("0={filler}"), "1=a,b", "2= \"c\" d"]);
    }
}

#[test]
fn a_dump_whose_rows_all_end_in_cr_gets_a_note() {
    let file = "1\tfirst\r\n2\tsecond\r\n";
    let notes = assert_pairs(file, "escapes no-header", &["1=first", "2=second"]);
    assert_says(&notes, &["each CR is dropped", "MySQL", "--keep-cr"]);
    assert_eq!(assert_pairs(file, "escapes no-header keep-cr", &["1=first\r", "2=second\r"]), "");
    assert_eq!(assert_pairs(file, "no-header", &["1=first", "2=second"]), "");
    assert_eq!(assert_pairs("1\ta\r\n2\tb\n", "escapes no-header", &["1=a\r", "2=b"]), "");
}

#[test]
fn a_postfix_key_may_have_white_space_within_quotes() {
    let file = "a@x 1\n\"front \\\" desk\"@x \t 2 \"3\"\n";
    let notes = assert_pairs(file, UNIX, &["a@x=1", "\"front \\\" desk\"@x=2 \"3\""]);
    assert_says(&notes, &["line 2", "Postfix", "--no-quoting"]);
    assert_eq!(assert_pairs("\"a b\" c\n", &format!("{UNIX} no-quoting"), &["\"a=b\" c"]), "");
    assert_eq!(assert_pairs("\"a\" \"b c\"\n", UNIX, &["\"a\"=\"b c\""]), "");
    for (file, record) in [("\"a b\n", "\"a=b"), ("a+\"b c\"@x d\n", "a+\"b=c\"@x d")] {
        assert_says(&assert_pairs(file, UNIX, &[record]), &["line 1", "unmatched quote"]);
    }
}
