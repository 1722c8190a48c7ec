//! The flags that a table which could not be read probably needs.

use super::sample::{MOST_ROWS, Sample};
use crate::{delimiter::Delimiter, request::Request, suspects::looks_escaped};

/// Those that are suggested where no usual delimiter is found.
const OTHER_DELIMITERS: &[u8] = b"\t,;|:=";

/// Clauses to add to an error. `text` is the start of the table, and `sample` how it was cut.
pub fn hints(text: &[u8], sample: &Sample, request: &Request) -> Vec<String> {
    let options = request.options;
    let lines = text.split(|byte| b"\r\n".contains(byte)).filter(|it| !it.trim_ascii().is_empty());
    let mark = options.comment().unwrap_or(b"#");
    let is_comment = |line: &&[u8]| line.trim_ascii_start().starts_with(mark);
    let rows: Vec<_> = lines.clone().filter(|line| !is_comment(line)).take(MOST_ROWS).collect();
    let mut hints = Vec::new();

    if options.comment.is_none() && !rows.is_empty() && lines.clone().any(|it| is_comment(&it)) {
        hints.push("if lines that start with '#' are comments, give --comment '#'".to_owned());
    }
    if let Some(other) = other_delimiter(&rows, sample.delimiter) {
        hints.push(format!("if cells are split at {other}, give {}", other.flag()));
    }
    let mut cells = rows.iter().flat_map(|row| row.split(|&byte| sample.delimiter.is(byte.into())));
    if !sample.has_quoting
        && options.quoting.is_none()
        && cells.clone().any(|it| it.starts_with(b"\""))
    {
        hints.push("if its cells are quoted, give --quoting".to_owned());
    }
    if !options.escapes && cells.any(|cell| looks_escaped(cell) || cell.ends_with(b"\\")) {
        hints.push("if it is a database's dump, with backslash escapes, give --escapes".to_owned());
    }
    if options.header == Some(true)
        && sample.rows.first().is_some_and(|it| it.shape.cells < sample.width)
    {
        hints.push("--header takes the first row, so skip any title with --skip-lines".to_owned());
    }
    hints
}

/// One that nearly every row has, unless the `chosen` one cuts them evenly.
fn other_delimiter(rows: &[&[u8]], chosen: Delimiter) -> Option<Delimiter> {
    let in_most = |test: &dyn Fn(&[u8]) -> bool| {
        4 * rows.iter().filter(|it| test(it)).count() > 3 * rows.len()
    };
    let has_blanks = in_most(&|row| row.trim_ascii().iter().any(|byte| b" \t".contains(byte)));
    let Delimiter::Byte(byte) = chosen else { return None };
    if in_most(&|row| row.contains(&byte)) {
        // Columns that are lined up with runs of tabs.
        let is_aligned = rows.iter().any(|row| row.windows(2).any(|pair| pair == b"\t\t"));
        return (chosen == Delimiter::TAB && is_aligned).then_some(Delimiter::Blanks);
    }
    let in_first_word = |other: u8| {
        in_most(&|row| row.iter().take_while(|&&byte| byte != b' ').any(|&byte| byte == other))
    };
    let other = OTHER_DELIMITERS.iter().find(|&&other| in_first_word(other));
    match other.map(|&other| Delimiter::Byte(other)) {
        None | Some(Delimiter::TAB) if has_blanks => Some(Delimiter::Blanks),
        other => other,
    }
}
