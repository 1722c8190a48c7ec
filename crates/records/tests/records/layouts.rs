//! What the inference chooses, and how sure it is.

use crate::common::{assert_pairs, assert_refused, assert_says, keys, notes, pairs};
use linprobe_records::Certainty;

#[test]
fn where_two_delimiters_cut_evenly_the_signs_decide() {
    const FIRST_TWO: &str = "key=1 value=2";
    for (row, flags, record) in [
        ("a,\"x;y\"", "", "a=x;y"),
        ("\"a|b\",x", "", "a|b=x"),
        ("a, \"x;y\"", "", "a=x;y"),
        ("a, \"x\ty\"", "", "a=x\ty"),
        ("1001|Smith, \"Ann\"", "", "1001=Smith, \"Ann\""),
        ("1001|Smith, Ann", "", "1001=Smith, Ann"),
        ("1001;Smith, Ann;NY", FIRST_TWO, "1001=Smith, Ann"),
        ("Smith, Ann|1001", "", "Smith, Ann=1001"),
        ("en,Home | Shop", "", "en=Home | Shop"),
        ("a\tb\tc,d", FIRST_TWO, "a=b"),
        ("apple,red|green", "", "apple=red|green"),
        ("a,b,x|y", FIRST_TWO, "a=b"),
        ("us|ca,12", "", "us|ca=12"),
        ("user|12,Ann", "", "user|12=Ann"),
        ("user|12;2024-01-28", "", "user|12=2024-01-28"),
        ("user|12,0.5", "", "user|12=0.5"),
        ("7;Smith, Ann;1,50", FIRST_TWO, "7=Smith, Ann"),
        ("1001|Smith,Ann", "", "1001=Smith,Ann"),
        ("a,x;y;z", "", "a=x;y;z"),
        ("a;x,y,z", "", "a=x,y,z"),
        ("1,10|20|30", "", "1=10|20|30"),
        ("1,10;20;30", "", "1=10;20;30"),
        ("A1;bolt;1,50", FIRST_TWO, "A1=bolt"),
        ("A1;bolt;1,50 €", FIRST_TWO, "A1=bolt"),
        ("A1;bolt;1,50", "key=1 value=3", "A1=1,50"),
        ("1,5;2,5", "", "1,5=2,5"),
    ] {
        let notes =
            assert_pairs(format!("{row}\n").repeat(3), &format!("csv {flags}"), &[record; 3]);
        assert_says(&notes, &["cells are split at", "the key is column 1"]);
    }
}

#[test]
fn a_tie_is_refused_with_both_delimiters() {
    for (file, other) in [
        ("a;1,5\nb;2,5\n", "';'"),
        ("bolt|1,50\n", "'|'"),
        ("alice|admin,dev\n", "'|'"),
        ("1,50;bolt;A1\n", "';'"),
        ("A1;bolt;EUR 1,50\n", "';'"),
        ("Customers, 2024\n1|Smith, Ann\n2|Jones, Bob\n", "'|'"),
        ("1|Smith, Ann\n2|Jones, Bob|x\n3|Lee, Cy\n", "'|'"),
    ] {
        assert_refused(file, "", &["--delimiter ','", &format!("--delimiter {other}")]);
    }
}

#[test]
fn the_most_regular_reading_wins_and_a_name_or_a_flag_wins_over_that() {
    assert_pairs("id,name\nu|1,5\nu|2,7\n", "", &["u|1=5", "u|2=7"]);
    assert_pairs("us|ca,West\nus|ny,East\n", "", &["us|ca=West", "us|ny=East"]);
    assert_pairs("a;1\nb;2,5\n", "", &["a=1", "b=2,5"]);
    assert_pairs("n;a,b\n1;2,3\n", "key=n", &["1=2,3"]);
    assert_pairs("1001|Smith, Ann\n", "delimiter=,", &["1001|Smith= Ann"]);
    assert_pairs("a,x|y\nb,z|w,extra\n", "allow-ragged", &["a=x|y", "b=z|w"]);
}

#[test]
fn without_a_format_tabs_win_unless_they_are_quoted() {
    assert_eq!(assert_pairs("1\ta,\"b\"\n2\tc,\"d\"\n", "", &["1=a,\"b\"", "2=c,\"d\""]), "");
    assert_pairs("1,\"a\tb\"\n2,\"c\td\"\n", "", &["1=a\tb", "2=c\td"]);
    assert_refused("a\tx,y\nb\tz,w\nc\tu\tv,w\n", "", &["line 3", "split at tabs"]);
}

#[test]
fn pipes_within_a_lone_column_of_keys_are_text() {
    for flags in ["csv", "key=key", "key=1"] {
        assert_eq!(keys("key\na|1\nb|2\n", flags).unwrap().0, ["a|1", "b|2"], "{flags}");
    }
    assert_eq!(keys("1|Smith, Ann\n2|Lee, Cy\n", "key=2").unwrap().0, ["Smith, Ann", "Lee, Cy"]);
}

#[test]
fn a_first_row_that_may_be_a_header_is_never_stored_in_silence() {
    for file in [
        "year,co2\n1990,354\n1991,356\n",
        "sku,q1\na,12\nb,13\n",
        "col1,col2\nval1,val2\n",
        "country,2020\nFR,6712\nDE,8316\n",
        "id,7\n1,5\n2,6\n",
        ",0\n0,17\n1,19\n",
        "sku,\na,1\nb,2\n",
        "sku,price\n",
    ] {
        let (pairs, summary) = pairs(file, "csv").unwrap();
        assert_eq!(pairs.len(), file.lines().count(), "{file}");
        assert_eq!(summary.layout.as_ref().unwrap().header.certainty, Certainty::Likely, "{file}");
        assert_says(&notes(&summary), &["line 1", "taken as data", "--header"]);
    }
    let long: String = (1990..2010).map(|year| format!("{year},354\n")).collect();
    assert_eq!(pairs(format!("year,co2\n{long}"), "csv").unwrap().0.len(), 20);
}

#[test]
fn a_clear_layout_needs_no_note() {
    for (file, flags, certainty) in [
        ("1990,354\n1991,356\n", "", Certainty::Clear),
        ("u-1\tAnn, B\nu-2\tCy, D\n", "", Certainty::Clear),
        ("value,key\na,b\n", "header", Certainty::Clear),
        ("a;b\n", "delimiter=; no-header key=1 value=2", Certainty::Given),
    ] {
        let summary = pairs(file, flags).unwrap().1;
        assert_eq!((summary.layout.unwrap().certainty(), summary.notes), (certainty, vec![]));
    }
}

#[test]
fn the_header_flag_takes_the_first_row() {
    for top in ["sku,", ",n", ","] {
        assert_eq!(assert_pairs(format!("{top}\na,1\nb,2\n"), "header", &["a=1", "b=2"]), "");
    }
    assert_eq!(keys("sku,\na,1\nb,2\n", "header key=1").unwrap().0, ["a", "b"]);
    let notes = assert_pairs("Parts,\nsku,n\na,1\n", "header", &["sku=n", "a=1"]);
    assert_says(&notes, &["line 2", "--skip-lines 1"]);
    assert_refused("Parts\nsku,n\na,1\n", "header", &["line 2", "--skip-lines"]);
    assert_refused("Parts\nsku,n\na,1\n", "header key=sku", &["--skip-lines 1"]);
}

#[test]
fn columns_out_of_their_order_are_named() {
    for flags in ["", "header"] {
        let notes = assert_pairs("id,key\n1,a\n", flags, &["a=1"]);
        assert_says(&notes, &["the key is column 2 ('key')", "the value is column 1 ('id')"]);
    }
}

#[test]
fn a_name_past_the_sample_is_not_called_absent() {
    let names: String = (0..200_000).map(|number| format!("name{number},")).collect();
    let file = format!("{names}last\n{}z\n", "a,".repeat(200_000));
    for (title, flags) in [("", "key=last"), ("", "key=name0 value=last"), ("Title\n", "key=last")]
    {
        assert_refused(format!("{title}{file}"), flags, &["'last'", "limit of 1 MiB"]);
    }
    assert_pairs(&file, "header key=200001 value=name3", &["z=a"]);
}
