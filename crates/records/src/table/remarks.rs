//! What is seen in the rows of a table that the user may not expect.

use super::{layout::Inference, rows::Row};
use crate::{delimiter::Delimiter, request::Request, suspects::Suspects};

/// What a spreadsheet calls a last row that sums the others.
const TOTALS: [&str; 4] = ["total", "totals", "grand total", "sum"];

/// The line on which each was first seen, or for a total, last.
#[derive(Default)]
pub struct Remarks {
    suspects: Suspects,
    header_again: Option<u64>,
    line_break: Option<u64>,
    total: Option<u64>,
    kept_quotes: Option<u64>,
    dropped_quotes: Option<u64>,
    empty_row: Option<u64>,
    empty_key: Option<u64>,
    doubtful_escape: Option<u64>,
    continuation: Option<u64>,
}

impl Remarks {
    /// `cells` are the wanted ones, the key first.
    #[inline]
    pub fn examine(&mut self, row: &Row, cells: &[Vec<u8>], table: &Inference) {
        let (key, sample) = (&cells[0][..], &table.sample);
        let see = |first: &mut Option<u64>, is_seen: bool| {
            if is_seen {
                first.get_or_insert(row.line);
            }
        };
        let name = table.header().map(|header| header.cell(table.layout.columns.value[0]));
        let has_quotes = || cells.iter().any(|cell| may_be_quoted(cell));
        see(&mut self.header_again, name.is_some_and(|name| name.as_bytes() == key));
        see(
            &mut self.line_break,
            row.has_quoted_cell && memchr::memchr2(b'\n', b'\r', key).is_some(),
        );
        see(&mut self.kept_quotes, !sample.has_quoting && has_quotes());
        see(&mut self.dropped_quotes, row.has_quoted_cell && sample.delimiter == Delimiter::TAB);
        see(&mut self.empty_row, row.filled == 0 && !row.has_quoted_cell);
        see(&mut self.empty_key, key.is_empty() && row.filled > 0);
        see(&mut self.doubtful_escape, row.has_doubtful_escape);
        see(&mut self.continuation, row.is_continued);
        let is_total = |total: &&str| total.as_bytes().eq_ignore_ascii_case(key.trim_ascii());
        self.total = TOTALS.iter().any(is_total).then_some(row.line);
        self.suspects.examine_start(row.first_byte, row.line);
        cells.iter().for_each(|cell| self.suspects.examine_cell(cell, row.line));
    }

    pub fn notes(&self, table: &Inference, request: &Request) -> Vec<String> {
        let (options, delimiter) = (request.options, table.sample.delimiter);
        let is_quoting_open = options.quoting.is_none() && delimiter != Delimiter::Blanks;
        // No dump with tabs has quotes of its own.
        let is_told = is_quoting_open && !(options.escapes && delimiter == Delimiter::TAB);
        let remarks = [
            (
                self.header_again,
                "the key on line # is its column's name; a repeated header is read as data",
            ),
            (
                self.line_break,
                "the key on line # has a line break within its quotes, which is kept",
            ),
            (self.total, "the last row, on line #, looks like a total but is read as data"),
            (
                self.kept_quotes.filter(|_| is_told),
                "the quotes around a cell on line # are kept, as are all others; if a spreadsheet or \
                 a database added them, give --quoting",
            ),
            (
                self.dropped_quotes.filter(|_| is_quoting_open),
                "quotes around cells are dropped, first on line #; --no-quoting keeps them",
            ),
            (
                self.empty_row.filter(|_| request.is_storing()),
                "line # has only blank cells, and is stored like any other row",
            ),
            (
                self.empty_key.filter(|_| !options.skip_missing),
                "the key on line # is empty, and is stored; --skip-missing leaves such rows out",
            ),
            (
                self.doubtful_escape,
                "\\0 before a digit, first on line #, is read as MySQL writes it: a NUL and that \
                 digit, and no octal number",
            ),
            (
                self.continuation,
                "an indented line continues the row above it, as in Postfix; the first such row is \
                 on line #",
            ),
        ];
        let tell = |(line, text): (Option<u64>, &str)| Some(text.replace('#', &line?.to_string()));
        remarks.into_iter().filter_map(tell).chain(self.suspects.notes(options)).collect()
    }
}

/// Whether `cell` has quotes around it, or opens one that a line break or a tab may lie within.
fn may_be_quoted(cell: &[u8]) -> bool {
    cell.starts_with(b"\"")
        && (cell.ends_with(b"\"") || memchr::memchr_iter(b'"', cell).count() % 2 == 1)
}
