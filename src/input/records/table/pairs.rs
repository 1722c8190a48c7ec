//! What differs for a table of keys and values that are to be stored.
//!
//! A header that is taken for data adds one stray record, but data that is taken for a header is
//! lost. So every doubt is settled in favour of data.

use super::{
    header::{columns, is_number, resembles_data},
    layout::Layout,
    rows::Row,
    sample::{Sample, SampleRow},
};
use crate::input::records::{
    Column, InputFormat, Options,
    column::are_alike,
    fault::{Fault, listed},
};

/// Any one of these may be a key or a value, but two side by side are a header.
const USUAL_NAMES: [&str; 10] =
    ["key", "value", "id", "name", "word", "count", "line", "number", "code", "description"];

/// Words that stand among numbers for one that is missing.
const NOT_NAMES: [&str; 8] = ["na", "n/a", "nan", "nil", "none", "null", "unknown", "inf"];

/// With fewer, a word above numbers is as likely a list of settings: `host,db1 / port,80`.
const FEWEST_NUMBERS_UNDER_A_NAME: usize = 10;

/// TSV or CSV, for a table whose format is not given.
pub fn format_of(text: &[u8], options: &Options) -> Result<InputFormat, Fault> {
    let has_tabs = match options.delimiter {
        Some(delimiter) => delimiter == b'\t',
        None => Sample::new(text, 1, b'\t', false)?.width > 1,
    };
    Ok(if has_tabs { InputFormat::Tsv } else { InputFormat::Csv })
}

/// Whether a cell of TSV starts with a quote.
pub fn has_opening_quote(text: &[u8]) -> bool {
    text.split(|byte| b"\t\r\n".contains(byte)).any(|cell| cell.starts_with(b"\""))
}

/// Of `samples` of one text, keeps those whose quotes surround whole cells, and those that show two
/// columns, as far as there are any such.
pub fn keep_likeliest(samples: &mut Vec<Sample>) {
    let has_two = |sample: &Sample| {
        2 * sample.rows.iter().filter(|row| row.shape.cells == 2).count() > sample.rows.len()
    };
    let has_quotes = |sample: &Sample| {
        let is_well_quoted = |shape: &Row| shape.has_quoted_cell && shape.flaw.is_none();
        sample.rows.iter().any(|row| is_well_quoted(&row.shape))
    };
    // A delimiter that only some rows have cannot outvote one that splits them all alike.
    let most_regular = samples.iter().filter(|it| it.width > 1).map(|it| it.regular_rows).max();
    let is_regular =
        |sample: &Sample| sample.width > 1 && Some(sample.regular_rows) == most_regular;
    // The sample may stop within the quotes of a first row that is very long.
    let is_open = |sample: &Sample| matches!(&sample.rows[..], [row] if row.shape.flaw.is_some());
    let is_pair = |it: &Sample| has_two(it) && (is_regular(it) || is_open(it));
    let quoted_pair = |it: &Sample| is_pair(it) && (has_quotes(it) || is_open(it));
    let quoted_table = |it: &Sample| is_regular(it) && has_quotes(it);
    let tests: [&dyn Fn(&Sample) -> bool; 3] = [&quoted_pair, &quoted_table, &is_pair];
    if let Some(test) = tests.into_iter().find(|test| samples.iter().any(test)) {
        samples.retain(test);
    }
}

pub fn is_plainly_a_header(top: &SampleRow, below: &[SampleRow]) -> bool {
    let count_among = |names: &[&str]| names.iter().filter(|name| top.has(name)).count();
    let heads_numbers = columns(top, below).any(|(cell, values)| {
        cell.starts_with(char::is_alphabetic)
            && values.len() >= FEWEST_NUMBERS_UNDER_A_NAME
            && values.into_iter().all(is_number)
    });
    let has_data = resembles_data(top, below) || top.cells.iter().any(|it| is_number(it.trim()));
    !has_data && (count_among(&USUAL_NAMES) >= 2 || heads_numbers && count_among(&NOT_NAMES) == 0)
}

/// Whether the first of `rows` needs no note that it might be a header.
pub fn is_plainly_data(rows: &[SampleRow]) -> bool {
    rows.len() == 1 || resembles_data(&rows[0], &rows[1..])
}

/// The one column that the header calls `key`, or `value`.
pub fn named_by_role(layout: &Layout, column: &Column) -> Option<usize> {
    let header = layout.header()?;
    let mut named = (0..header.cells.len()).filter(|&it| are_alike(header.cell(it), column.role));
    named.next().filter(|_| named.next().is_none())
}

/// Of two columns the key is the first, and where one is known the other is left.
pub fn by_position(
    layout: &Layout,
    key: Option<usize>,
    value: Option<usize>,
) -> Result<[usize; 2], String> {
    let mut regular = layout.table().iter().filter(|row| row.shape.cells == layout.sample.width);
    let is_wide = regular.any(|row| row.shape.extent > 2);
    let flags = match (key, value) {
        (None, None) if !is_wide => return Ok([0, 1]),
        (Some(key @ 0..2), _) if !is_wide => return Ok([key, 1 - key]),
        (_, Some(value @ 0..2)) if !is_wide => return Ok([1 - value, value]),
        (None, None) => "--key-column and --value-column",
        (None, _) => "--key-column",
        (Some(_), _) => "--value-column",
    };
    Err(format!(
        "there are more than two columns ({}); say which to store with {flags}",
        listed(&layout.table()[0].cells)
    ))
}

/// Spreadsheets write an empty row as bare delimiters. CSV can quote an empty key and value to
/// set them apart, but TSV cannot, so there such a row is a record.
pub fn is_blank(row: &Row, cells: &[Vec<u8>], sample: &Sample) -> bool {
    let is_bare = !row.has_quoted_cell && cells.iter().all(Vec::is_empty);
    row.filled == 0 && (row.cells < 2 || is_bare && sample.delimiter != b'\t')
}

/// What was seen in the rows that the user may not expect.
#[derive(Default)]
pub struct Remarks {
    pub first_kept_quotes: Option<u64>,
    first_dropped_quotes: Option<u64>,
    first_empty_row: Option<u64>,
    inferred_delimiter: Option<String>,
}

impl Remarks {
    /// Fails if a cell would be left out that the user has not chosen to leave.
    pub fn examine(
        &mut self,
        row: &Row,
        cells: &[Vec<u8>],
        layout: &Layout,
        options: &Options,
    ) -> Result<(), Fault> {
        if layout.is_plain_pair && row.extent > 2 && !options.allow_ragged {
            let cause = "the row has more than two cells; say which to store with --key-column \
                         and --value-column";
            return Err(Fault::at(row.line, cause));
        }
        if options.no_quoting && cells.iter().any(|cell| matches!(cell[..], [b'"', .., b'"'])) {
            self.first_kept_quotes.get_or_insert(row.line);
        }
        if row.has_quoted_cell && layout.sample.delimiter == b'\t' {
            self.first_dropped_quotes.get_or_insert(row.line);
        }
        if row.filled == 0 && !row.has_quoted_cell {
            self.first_empty_row.get_or_insert(row.line);
        }
        if layout.sample.delimiter == b';' && options.delimiter.is_none() {
            self.inferred_delimiter.get_or_insert_with(|| layout.sample.delimiter_name());
        }
        Ok(())
    }

    pub fn notes(&self) -> impl Iterator<Item = String> {
        let delimiter = self.inferred_delimiter.as_ref().map(|name| {
            format!("cells are split at {name}; for another character, give --delimiter")
        });
        let quotes = self.first_dropped_quotes.map(|line| {
            format!(
                "quotes around cells are dropped, first on line {line}; --no-quoting keeps them"
            )
        });
        let empty = self.first_empty_row.map(|line| {
            format!("line {line} has only blank cells, and is stored like any other row")
        });
        [delimiter, quotes, empty].into_iter().flatten()
    }
}
