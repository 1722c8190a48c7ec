//! What other programs write is read back, byte for byte.

fn read_pairs(file: &[u8], flags: &str) -> Vec<[String; 2]> {
    let pairs = crate::common::pairs(file, flags).unwrap().0;
    pairs.into_iter().map(|pair| pair.map(|cell| String::from_utf8(cell).unwrap())).collect()
}

/// Pairs of awkward texts, enough to pass the end of the sample and of many pieces.
fn awkward_pairs() -> Vec<[String; 2]> {
    const PARTS: [&str; 12] =
        ["\"", ",", ";", "\t", "\n", "\r", "\r\n", " ", "\\", "é", "\u{feff}", "a longer stretch"];
    let mut state = 1_u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % bound
    };
    let mut text = |most| (0..below(most)).map(|_| PARTS[below(PARTS.len())]).collect::<String>();
    (0..6000).map(|row| [text(4), text(if row % 100 == 0 { 12_000 } else { 40 }) + "."]).collect()
}

#[test]
fn a_written_table_is_read_back() {
    use csv::{QuoteStyle, Terminator};
    let pairs = awkward_pairs();
    for (delimiter, end, style) in [
        (b',', Terminator::CRLF, QuoteStyle::Necessary),
        (b';', Terminator::Any(b'\r'), QuoteStyle::Always),
        (b'\t', Terminator::Any(b'\n'), QuoteStyle::Necessary),
        (b'|', Terminator::Any(b'\n'), QuoteStyle::Necessary),
    ] {
        let mut writer = csv::WriterBuilder::new()
            .delimiter(delimiter)
            .terminator(end)
            .quote_style(style)
            .from_writer(Vec::new());
        writer.write_record(["value", "key"]).unwrap();
        pairs.iter().for_each(|[key, value]| writer.write_record([value, key]).unwrap());
        let file = writer.into_inner().unwrap();
        assert!(read_pairs(&file, "csv key=key value=1") == pairs);
    }
}

#[test]
fn written_json_lines_are_read_back() {
    let pairs = awkward_pairs();
    let line = |[key, value]: &[String; 2]| {
        format!("{}\n", serde_json::json!({ "a": [value], "key": key, "row": { "value": value } }))
    };
    let file: String = pairs.iter().map(line).collect();
    assert!(read_pairs(file.as_bytes(), "key=key value=row.value") == pairs);
}
