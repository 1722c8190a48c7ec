//! The first rows of a table, split with one candidate delimiter.

use std::cmp::Reverse;

use super::rows::{CUT_ESCAPE, Keep, Row, Rows, UNCLOSED};
use crate::{
    column::are_alike,
    delimiter::Delimiter,
    error::Error,
    format::Format,
    lines::{Lines, SAMPLE_BYTES},
    message::Message,
    options::Options,
    request::Request,
    text::Text,
};

/// Enough for the data to outnumber any title.
pub const MOST_ROWS: usize = 100;

pub struct SampleRow {
    pub shape: Row,
    /// Of a row that is cut, the last may be only the start of its cell.
    pub cells: Vec<String>,
    /// Whether the sample stops before the row is known to.
    pub is_cut: bool,
}

impl SampleRow {
    /// The cell without spaces around it; empty past the row's end.
    pub fn cell(&self, index: usize) -> &str {
        self.cells.get(index).map_or("", |cell| cell.trim())
    }

    pub fn whole_cells(&self) -> &[String] {
        &self.cells[..self.cells.len() - usize::from(self.is_cut)]
    }

    pub fn has(&self, name: &str) -> bool {
        self.whole_cells().iter().any(|cell| are_alike(cell, name))
    }
}

impl Keep for Vec<Vec<u8>> {
    fn cell(&mut self, index: usize, part: &[u8]) -> Result<(), Message> {
        self.resize(index + 1, Vec::new());
        self[index].extend_from_slice(part);
        Ok(())
    }
}

pub struct Sample {
    pub delimiter: Delimiter,
    pub has_quoting: bool,
    /// Blank rows are left out.
    pub rows: Vec<SampleRow>,
    /// The commonest number of cells in a row.
    pub width: usize,
    /// Well-formed rows of that width.
    pub regular_rows: usize,
    /// The first row of several cells that was left out.
    pub blank_row: Option<SampleRow>,
}

impl Sample {
    /// `text` is the sample of some lines, and starts at their `first_line`.
    pub fn new(
        mut text: &[u8],
        first_line: u64,
        delimiter: Delimiter,
        request: &Request,
    ) -> Result<Self, Error> {
        let (options, has_quoting) = (request.options, has_quoting(delimiter, request));
        let (goes_on, is_cr_text) = (text.len() >= SAMPLE_BYTES, is_cr_text(text, options));
        let mut lines = Lines::new(Text::new(&mut text, None)).starting_at(first_line);
        lines.is_cr_text = is_cr_text;
        let (mut reader, mut rows) = (Rows::new(delimiter, has_quoting, options), Vec::new());
        let mut blank_row = None;
        while rows.len() < MOST_ROWS {
            let mut cells = Vec::<Vec<u8>>::new();
            let Some(mut shape) = reader.next(&mut lines, &mut cells)? else { break };
            let is_cut = goes_on && lines.peek(1)?.is_empty();
            shape.flaw.take_if(|(_, flaw)| is_cut && [UNCLOSED, CUT_ESCAPE].contains(flaw));
            cells.resize(shape.cells, Vec::new());
            let cells = cells.iter().map(|cell| String::from_utf8_lossy(cell).into()).collect();
            if shape.filled > 0 {
                rows.push(SampleRow { shape, cells, is_cut });
            } else if shape.cells > 1 {
                blank_row.get_or_insert(SampleRow { shape, cells, is_cut });
            }
        }
        // A row that is cut has no width, but where it is all there is, it must do.
        let known = rows.iter().filter(|row| !row.is_cut || rows.len() == 1);
        let widths = known.filter(|row| row.shape.flaw.is_none()).map(|row| row.shape.cells);
        let (regular_rows, width) = (widths.clone())
            .map(|width| (widths.clone().filter(|&other| other == width).count(), width))
            .min_by_key(|&(count, width)| (Reverse(count), width == 1))
            .unwrap_or((0, 1));
        Ok(Self { delimiter, has_quoting, rows, width, regular_rows, blank_row })
    }

    /// The rows of the commonest width.
    pub fn regular(&self) -> impl Iterator<Item = &SampleRow> + Clone {
        self.rows.iter().filter(|row| row.shape.cells == self.width)
    }

    /// The share of rows that are regular, in millionths. Counts would not compare, since a wrong
    /// delimiter makes several rows of one that has quoted line breaks.
    pub fn regularity(&self) -> usize {
        1_000_000 * self.regular_rows / self.rows.iter().filter(|row| !row.is_cut).count().max(1)
    }

    /// Whether the delimiter sets `name` apart as one cell of several.
    pub fn splits_off(&self, name: &str) -> bool {
        self.rows.iter().any(|row| row.shape.cells > 1 && row.has(name))
    }

    pub fn splits_every_row(&self) -> bool {
        self.rows.iter().all(|row| row.shape.cells > 1 || row.is_cut)
    }

    /// Whether some cell has quotes around it, in a row where all quotes are right.
    pub fn is_quoted(&self) -> bool {
        self.well_formed().any(|row| row.has_quoted_cell && !row.has_padded_quotes)
    }

    /// The same for quotes with spaces outside them, which are also common in prose.
    pub fn has_padded_quotes(&self) -> bool {
        self.well_formed().any(|row| row.has_padded_quotes)
    }

    fn well_formed(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().map(|row| &row.shape).filter(|row| row.flaw.is_none())
    }
}

/// Spreadsheets quote TSV and databases do not, so what is to be stored keeps its quotes.
fn has_quoting(delimiter: Delimiter, request: &Request) -> bool {
    let options = request.options;
    let is_tsv = options.format.map_or(delimiter == Delimiter::TAB, |it| it == Format::Tsv);
    let is_literal = options.escapes || is_tsv && request.is_storing();
    delimiter != Delimiter::Blanks && options.quoting.unwrap_or(!is_literal)
}

/// Whether a CR is data. MySQL does not escape it, so it is data in a dump whose lines end in LF.
pub fn is_cr_text(text: &[u8], options: &Options) -> bool {
    options.keep_cr || options.escapes && has_bare_lf(text)
}

fn has_bare_lf(text: &[u8]) -> bool {
    memchr::memchr_iter(b'\n', text).any(|at| {
        let backslashes = text[..at].iter().rev().take_while(|&&byte| byte == b'\\').count();
        !text[..at].ends_with(b"\r") && backslashes % 2 == 0
    })
}
