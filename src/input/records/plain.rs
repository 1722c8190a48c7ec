//! Plain lines: each is a record with one part.

use super::{
    Column, Field, Options,
    fault::Fault,
    json,
    lines::{Fragment, Lines},
    table,
};

/// Returns the number of blank lines.
pub fn read<const N: usize>(
    lines: &mut Lines,
    options: &Options,
    columns: &[Column; N],
    mut take: impl FnMut([Field; N]) -> Result<(), String>,
) -> Result<u64, Fault> {
    let [column @ Column { selector: None, .. }] = &columns[..] else {
        return Err(Fault::of_file(format!(
            "plain lines have no columns for {}; give --input-format csv, tsv or jsonl",
            columns[0].flag
        )));
    };
    let mut blank_lines = 0;
    let mut take_line = |line: &[u8]| {
        if line.len() > column.longest {
            return Err(column.too_long());
        }
        let is_blank = options.visible(line).is_empty();
        blank_lines += u64::from(is_blank);
        if is_blank { Ok(()) } else { take([Field::Text(line); N]) }
    };
    let mut line = Vec::new();
    loop {
        lines.take_at_hand(&mut take_line)?;
        // The next line straddles two pieces of the stream, or is the last.
        let number = lines.current();
        line.clear();
        while line.len() <= column.longest
            && let Some(Fragment { text, end }) = lines.next_fragment()?
        {
            line.extend_from_slice(text);
            if !end.is_empty() {
                break;
            }
        }
        if line.is_empty() && lines.current() == number {
            return Ok(blank_lines);
        }
        take_line(&line).map_err(|cause| Fault::at(number, cause))?;
    }
}

/// A note for lines that look like records. It is no error, since keys may well hold commas.
pub fn doubt(lines: &mut Lines, column: &Column) -> Result<Option<String>, Fault> {
    const GLANCE_BYTES: usize = 1 << 14;
    let sample = lines.sample()?;
    let sample = &sample[..sample.len().min(GLANCE_BYTES)];
    let look = match json::starts_with_object(sample) {
        true => Some("JSON Lines"),
        false => table::looks_like_one(sample)?.then_some("a table"),
    };
    let Column { role, flag, .. } = column;
    Ok(look.map(|look| {
        format!(
            "this looks like {look}, but each whole line is taken as a {role}; pick a part with \
             {flag}, or confirm with --input-format lines"
        )
    }))
}
