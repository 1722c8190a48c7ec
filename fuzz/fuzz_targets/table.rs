//! Any bytes as a table, under any options, which the first two bytes choose.

#![no_main]

use libfuzzer_sys::fuzz_target;
use linprobe_records::{
    Delimiter, Format, Limits, Options, Source, Summary, Value, read_keys, read_pairs,
};

const LIMITS: Limits = Limits { key: 24, value: 48 };

/// The size of the pieces in which the reader takes its input.
const PIECE: usize = 1 << 16;

type Pairs = Vec<[Vec<u8>; 2]>;

fn read(text: &[u8], options: &Options, value: &Value) -> Option<(Pairs, Summary)> {
    let mut pairs = Vec::new();
    let summary = read_pairs(&mut Source::new(text).ok()?, options, value, LIMITS, |key, value| {
        assert!(key.len() <= LIMITS.key && value.len() <= LIMITS.value);
        pairs.push([key.to_vec(), value.to_vec()]);
        Ok(())
    });
    Some((pairs, summary.ok()?))
}

fn options(mut bits: u16) -> (Options, Value) {
    let mut pick = |choices: u16| {
        let choice = bits % choices;
        bits /= choices;
        usize::from(choice)
    };
    let options = Options {
        format: [None, Some(Format::Csv), Some(Format::Tsv)][pick(3)],
        delimiter: [None, Some(Delimiter::Byte(b',')), Some(Delimiter::Blanks)][pick(3)],
        key_column: [None, Some("2"), Some("key")][pick(3)].map(|name| name.parse().unwrap()),
        header: [None, Some(true), Some(false)][pick(3)],
        quoting: [None, Some(true), Some(false)][pick(3)],
        comment: [None, Some("#".into())][pick(2)].clone(),
        escapes: pick(2) == 1,
        allow_ragged: pick(2) == 1,
        skip_missing: pick(2) == 1,
        raw: pick(2) == 1,
        ..Options::default()
    };
    (
        options,
        [Value::Inferred, Value::WholeRow, Value::Column("3".parse().unwrap())][pick(3)].clone(),
    )
}

/// What is read as plain CSV is what the csv crate reads, but for rows of empty cells.
fn check_against_csv(text: &[u8]) {
    let options = Options {
        format: Some(Format::Csv),
        delimiter: Some(Delimiter::Byte(b',')),
        header: Some(false),
        raw: true,
        ..Options::default()
    };
    // Unlike the csv crate, we allow spaces outside the quotes of a cell.
    if text.windows(2).any(|it| matches!(it, [b' ' | b'\t', b'"'] | [b'"', b' ' | b'\t'])) {
        return;
    }
    // The first row keeps the text from passing for compressed, or for a `sep=` line.
    let text = [b"k,v\n", text].concat();
    let Some((mut pairs, _)) = read(&text, &options, &Value::Inferred) else { return };
    let is_filled = |pair: &[Vec<u8>; 2]| pair.iter().any(|cell| !cell.trim_ascii().is_empty());
    pairs.retain(is_filled);
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(&*text);
    let rows = reader.byte_records().map(Result::unwrap);
    let rows = rows.map(|row| [0, 1].map(|cell| row.get(cell).unwrap_or_default().to_vec()));
    assert_eq!(pairs, rows.filter(is_filled).collect::<Pairs>());
}

fuzz_target!(|data: &[u8]| {
    let Some((bits, text)) = data.split_first_chunk() else { return };
    let (options, value) = options(u16::from_le_bytes(*bits));
    check_against_csv(text);
    if let Ok(mut source) = Source::new(text) {
        let _refusal = read_keys(&mut source, &options, LIMITS.key, |key| {
            assert!(key.len() <= LIMITS.key);
            Ok(())
        });
    }

    // It does not matter where a piece of the stream ends.
    let options = Options { skip_lines: Some(1), ..options };
    let below = |length: usize| {
        let text = [&vec![b'x'; length][..], b"\n", text].concat();
        read(&text, &options, &value).map(|(pairs, summary)| (pairs, summary.layout, summary.notes))
    };
    if text.len() % 8 == 0 {
        assert_eq!(below(600), below(PIECE - 1 - text.len() / 2 % PIECE));
    }
});
