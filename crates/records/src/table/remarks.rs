//! Collects notes about things in a table's rows that the user may not expect.

use super::{layout::Inference, rows::Row};
use crate::{
    delimiter::Delimiter,
    message::{Message, message},
    parameter::{NO_QUOTING, QUOTING, SKIP_MISSING},
    request::Request,
    suspects::Suspects,
};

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
    padded_quotes: Option<u64>,
    quoted_key: Option<u64>,
    unmatched_quote: Option<u64>,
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
        let has_quotes = || cells.iter().any(|cell| may_be_quoted(cell.trim_ascii()));
        see(&mut self.header_again, name.is_some_and(|name| name.as_bytes() == key));
        see(
            &mut self.line_break,
            row.has_quoted_cell && memchr::memchr2(b'\n', b'\r', key).is_some(),
        );
        see(&mut self.kept_quotes, !sample.has_quoting && has_quotes());
        see(&mut self.dropped_quotes, row.has_quoted_cell && sample.delimiter == Delimiter::TAB);
        see(&mut self.padded_quotes, row.has_padded_quotes);
        if sample.delimiter == Delimiter::Blanks {
            see(&mut self.quoted_key, row.has_quoted_blank);
            let is_unmatched = memchr::memchr_iter(b'"', key).count() % 2 == 1;
            see(&mut self.unmatched_quote, is_unmatched && !row.has_quoted_blank);
        }
        see(&mut self.empty_row, row.filled == 0 && !row.has_quoted_cell);
        see(&mut self.empty_key, key.is_empty() && row.filled > 0);
        see(&mut self.doubtful_escape, row.has_doubtful_escape);
        see(&mut self.continuation, row.is_continued);
        let is_total = |total: &&str| total.as_bytes().eq_ignore_ascii_case(key.trim_ascii());
        self.total = TOTALS.iter().any(is_total).then_some(row.line);
        self.suspects.examine_start(row.first_byte, row.line);
        cells.iter().for_each(|cell| self.suspects.examine_cell(cell, row.line));
    }

    pub fn notes(&self, table: &Inference, request: &Request) -> Vec<Message> {
        let (options, delimiter) = (request.options, table.sample.delimiter);
        let is_quoting_open = options.quoting.is_none() && delimiter != Delimiter::Blanks;
        // No dump with tabs has quotes of its own.
        let is_told = is_quoting_open && !(options.escapes && delimiter == Delimiter::TAB);
        let notes = [
            self.header_again.map(|line| message!(
                "the key on line {} is its column's name; a repeated header is read as data", line)),
            self.line_break.map(|line| message!(
                "the key on line {} has a line break within its quotes, which is kept", line)),
            self.total.map(|line| message!("the last row, on line {}, looks like a total but is read as data", line)),
            self.kept_quotes.filter(|_| is_told).map(|line| message!(
                "the quotes around a cell on line {} are kept, as are all others; if a \
                     spreadsheet or a database added them, give {}", line, QUOTING)),
            self.dropped_quotes.filter(|_| is_quoting_open).map(|line| message!(
                "quotes around cells are dropped, first on line {}; {} keeps them", line, NO_QUOTING)),
            self.padded_quotes.map(|line| message!(
                "a quoted cell on line {} has spaces outside its quotes; such spaces are dropped \
                     with the quotes, while unquoted cells keep theirs; {} keeps both", line, NO_QUOTING)),
            self.quoted_key.map(|line| message!(
                "the key on line {} has white space within quotes; as in Postfix, both are part \
                     of the key; {} ends it at the white space", line, NO_QUOTING)),
            self.unmatched_quote.filter(|_| options.quoting.is_none()).map(|line| message!(
                "the key on line {} has an unmatched quote, and ends at the first white space", line)),
            self.empty_row.filter(|_| request.is_storing()).map(|line| message!(
                "line {} has only blank cells, and is stored like any other row", line)),
            self.empty_key.filter(|_| !options.skip_missing).map(|line| message!(
                "the key on line {} is empty, and is stored; {} leaves such rows out", line, SKIP_MISSING)),
            self.doubtful_escape.map(|line| message!(
                "\\0 before a digit, first on line {}, is read as MySQL writes it: as a NUL and \
                     that digit, not as an octal number", line)),
            self.continuation.map(|line| message!(
                "an indented line continues the row above it, as in Postfix; the first such row \
                     is on line {}", line)),
        ];
        notes.into_iter().flatten().chain(self.suspects.notes(options)).collect()
    }
}

/// Whether `cell` has quotes around it, or opens one that a line break or a tab may lie within.
fn may_be_quoted(cell: &[u8]) -> bool {
    cell.starts_with(b"\"")
        && (cell.ends_with(b"\"") || memchr::memchr_iter(b'"', cell).count() % 2 == 1)
}
