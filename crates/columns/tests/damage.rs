//! A damaged row or schema gives an error, never a panic or a large allocation.

#![cfg(feature = "arrow")]

use linprobe_columns::{
    Column, Schema,
    arrow::{Decoder, Output},
    json,
};

const COLUMNS: &str = r#"[
    {"name":"id","type":"integer","bits":16,"signed":true,"nullable":false},
    {"name":"big","type":"integer","bits":64,"signed":false,"nullable":true},
    {"name":"price","type":"decimal","bits":32,"precision":9,"scale":2,"nullable":true},
    {"name":"at","type":"timestamp","unit":"s","zone":"UTC","nullable":false},
    {"name":"tags","type":"list","nullable":true,"item":{"name":"item","type":"string","nullable":true}},
    {"name":"grids","type":"list","nullable":true,"item":{"name":"item","type":"fixed_list","size":2,
        "nullable":true,"item":{"name":"item","type":"float","bits":32,"nullable":true}}},
    {"name":"pair","type":"struct","nullable":true,"fields":[
        {"name":"a","type":"boolean","nullable":false},{"name":"b","type":"null","nullable":true}]}
]"#;

const ROW: &[u8] = b"\x02\x02\x07\x02\x04\x01\x00\x78\x02\x04\x02\x02x\x00\x00\
    \x02\x04\x02\x04\x00\x00\x80\x3f\x00\x00\x00\x40\x00\x00\x00\x02\x01\x00";

fn schema(columns: &[u8]) -> Option<Schema> {
    let columns: Vec<Column> = serde_json::from_slice(columns).ok()?;
    Schema::new(columns, &["id".to_owned()], 7).ok()
}

/// Whether the row is valid. Every decoder must agree about that.
fn decodes(schema: &Schema, key: &[u8], row: &[u8]) -> bool {
    let output = Output::whole(schema);
    let mut decoder = Decoder::new(schema, &output);
    let as_arrow = decoder.push(key, row).map(|()| decoder.take().unwrap());
    let as_json = json::row(schema, Some(key), row)
        .map(|text| serde_json::from_str::<serde_json::Value>(&text).unwrap());
    let is_valid = schema.check(key, Some(row)).is_ok();
    assert_eq!([as_arrow.is_ok(), as_json.is_ok()], [is_valid; 2], "{row:?}");
    is_valid
}

#[test]
fn a_row_written_from_the_specification_decodes() {
    assert_eq!(
        json::row(&schema(COLUMNS.as_bytes()).unwrap(), Some(&[3]), ROW).unwrap(),
        concat!(
            r#"{"id":-2,"big":7,"price":"2.56","at":"1970-01-01T00:01:00Z","tags":["x",null],"#,
            r#""grids":[[1.0,2.0],null],"pair":{"a":true,"b":null}}"#
        )
    );
}

#[test]
fn damaged_rows_and_schemas_are_refused_or_read() {
    let (mut random, mut valid) = (fastrand::Rng::with_seed(27), 0);
    let intact = schema(COLUMNS.as_bytes()).unwrap();
    assert!((0..ROW.len()).all(|length| !decodes(&intact, &[3], &ROW[..length])));
    for _ in 0..4000 {
        let (mut row, mut columns) = (ROW.to_vec(), Vec::from(COLUMNS));
        let at = random.usize(..row.len());
        row.splice(
            at..at + random.usize(..2),
            Vec::from_iter((0..random.usize(..6)).map(|_| random.u8(..))),
        );
        valid += u32::from(decodes(&intact, &[random.u8(..)], &row));

        let digits = Vec::from_iter((0..columns.len()).filter(|&it| columns[it].is_ascii_digit()));
        let at = digits[random.usize(..digits.len())];
        columns.splice(at..=at, (random.u64(..) >> random.u32(30..64)).to_string().into_bytes());
        if let Some(damaged) = schema(&columns) {
            decodes(&damaged, &[3], ROW);
        }
    }
    assert!((1..2000).contains(&valid), "{valid}");
}

#[test]
fn a_short_row_cannot_claim_much_memory() {
    let wide = schema(COLUMNS.replace(r#""size":2"#, r#""size":1000000"#).as_bytes()).unwrap();
    let output = Output::whole(&wide);
    let many_nulls = [&[0, 0, 0, 0, 2, 0xa0, 0x9c, 0x01][..], &[0; 10_002]].concat();
    assert!(
        Decoder::new(&wide, &output)
            .push(&[0], &many_nulls)
            .unwrap_err()
            .contains("too much memory")
    );
    assert!(!decodes(&wide, &[0], &[0, 0, 0, 2, 0xfe, 0xff, 0xff, 0xff, 0xff, 0x7f]));
    assert!(schema(COLUMNS.replace(r#""size":2"#, r#""size":2000000000"#).as_bytes()).is_none());
}
