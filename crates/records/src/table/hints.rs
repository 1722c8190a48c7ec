//! Guesses, from the look of a refused table, which settings it needs.
//!
//! These guesses help when a table needs several settings at once. `remedy` finds single ones by trial.

use super::sample::{MOST_ROWS, Sample, SampleRow};
use crate::{
    delimiter::Delimiter,
    message::{Message, message},
    parameter::{COMMENT, ESCAPES, HEADER, QUOTING, SKIP_LINES},
    request::Request,
    suspects::looks_escaped,
};

/// Those that are suggested where no usual delimiter is found.
const OTHER_DELIMITERS: &[u8] = b",;|:=";

/// Clauses to add to an error. `text` is the start of the table, and `sample` how it was cut.
pub fn hints(text: &[u8], sample: &Sample, request: &Request) -> Vec<Message> {
    let options = request.options;
    let lines = text.split(|byte| b"\r\n".contains(byte)).filter(|it| !it.trim_ascii().is_empty());
    let mark = options.comment().unwrap_or(b"#");
    let is_comment = |line: &&[u8]| line.trim_ascii_start().starts_with(mark);
    let rows: Vec<_> = lines.clone().filter(|line| !is_comment(line)).take(MOST_ROWS).collect();
    let mut hints = Vec::new();

    if options.comment.is_none() && !rows.is_empty() && lines.clone().any(|it| is_comment(&it)) {
        hints.push(message!(
            "if lines that start with '#' are comments, give {}",
            COMMENT.with('#')
        ));
    }
    if let Some(other) = other_delimiter(&rows, sample.delimiter) {
        hints.push(message!("if cells are split at {}, give {}", other, other.setting()));
    }
    let mut cells = rows.iter().flat_map(|row| row.split(|&byte| sample.delimiter.is(byte.into())));
    if !sample.has_quoting
        && options.quoting.is_none()
        && cells.clone().any(|it| it.starts_with(b"\""))
    {
        hints.push(message!("if its cells are quoted, give {}", QUOTING));
    }
    if !options.escapes && cells.any(|cell| looks_escaped(cell) || cell.ends_with(b"\\")) {
        hints.push(message!("if it is a database dump with backslash escapes, give {}", ESCAPES));
    }
    if !options.escapes && sample.has_quoting && sample.rows.iter().any(has_escaped_quote) {
        hints.push(message!("if \\\" stands for a quote, give {} {}", ESCAPES, QUOTING));
    }
    if options.header == Some(true)
        && sample.rows.first().is_some_and(|it| it.shape.cells < sample.width)
    {
        hints.push(message!(
            "{} takes the first row, so skip any title with {}",
            HEADER,
            SKIP_LINES
        ));
    }
    hints
}

/// Read without escapes, `"a\"b"` closes its quotes too early, just after a backslash.
fn has_escaped_quote(row: &SampleRow) -> bool {
    row.shape.flaw.is_some_and(|(number, _)| row.cells[number - 1].contains('\\'))
}

/// One that comes before the `chosen` one in most rows, or that those have in its place.
fn other_delimiter(rows: &[&[u8]], chosen: Delimiter) -> Option<Delimiter> {
    let Delimiter::Byte(chosen) = chosen else { return None };
    let count = |test: &dyn Fn(&[u8]) -> bool| rows.iter().filter(|row| test(row)).count();
    let comes_before = |wanted: &[u8], stop: u8| {
        count(&|row| {
            row.trim_ascii()
                .iter()
                .take_while(|&&byte| byte != stop)
                .any(|byte| wanted.contains(byte))
        })
    };
    let is_most = |count: usize| 4 * count > 3 * rows.len();
    let has_chosen = is_most(count(&|row| row.contains(&chosen)));
    let mut others = OTHER_DELIMITERS.iter().filter(|_| !has_chosen);
    if let Some(&other) = others.find(|&&other| is_most(comes_before(&[other], b' '))) {
        return Some(Delimiter::Byte(other));
    }
    // Unix tables line their columns up with runs of tabs, and may have keys without values.
    let is_aligned = count(&|row| row.windows(2).any(|pair| pair == b"\t\t")) > 0;
    let with_blanks = comes_before(b" \t", chosen);
    if !is_aligned && !has_chosen && is_most(count(&|row| row.contains(&b'\t'))) {
        return Some(Delimiter::TAB);
    }
    let is_unix = match has_chosen {
        true => is_most(with_blanks) || chosen == b'\t' && is_aligned,
        false => 4 * with_blanks > rows.len() || is_aligned,
    };
    is_unix.then_some(Delimiter::Blanks)
}
