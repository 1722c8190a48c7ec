//! Cutting lines into cells, strictly.
//!
//! `csv_core` accepts any input: it reads `"a"b` as `ab`, and an open quote runs to the end of the
//! file. So each quoted cell is checked against the bytes that it was read from.

use csv_core::{ReadFieldResult, ReaderBuilder, Terminator};

use crate::input::records::{
    fault::Fault,
    lines::{Fragment, Lines},
};

/// What is known of a row without keeping its cells.
#[derive(Default)]
pub struct Row {
    /// Where it starts.
    pub line: u64,
    pub cells: usize,
    /// Cells that hold more than spaces.
    pub filled: usize,
    /// Cells up to the last filled one.
    pub extent: usize,
    pub has_quoted_cell: bool,
    /// The first cell whose quotes are wrong: its number from 1, and how.
    pub flaw: Option<(usize, &'static str)>,
}

/// The cell being read.
#[derive(Default)]
struct Cell {
    first_byte: Option<u8>,
    last_byte: Option<u8>,
    bytes_read: usize,
    /// The length of its value, with every quote doubled.
    escaped_length: usize,
    is_filled: bool,
}

impl Cell {
    fn extend(&mut self, read: &[u8], value: &[u8]) {
        self.first_byte = self.first_byte.or(read.first().copied());
        self.last_byte = read.last().copied().or(self.last_byte);
        self.bytes_read += read.len();
        self.is_filled |= !value.trim_ascii().is_empty();
        if self.first_byte == Some(b'"') {
            self.escaped_length += value.len() + memchr::memchr_iter(b'"', value).count();
        }
    }

    fn is_well_quoted(&self) -> bool {
        self.last_byte == Some(b'"') && self.bytes_read == self.escaped_length + 2
    }
}

pub struct Rows {
    parser: csv_core::Reader,
    has_quoting: bool,
    value: Vec<u8>,
}

impl Rows {
    pub fn new(delimiter: u8, has_quoting: bool) -> Self {
        let mut parser = ReaderBuilder::new()
            .delimiter(delimiter)
            .quoting(has_quoting)
            .terminator(Terminator::Any(b'\n'))
            .build();
        let mut value = vec![0; 1 << 12];
        // The parser drops a byte-order mark from its first input, which would upset the count.
        parser.read_field(b"\n", &mut value);
        Self { parser, has_quoting, value }
    }

    /// Reads a row, and hands `keep` its cells in parts, each with the cell's index. The row is
    /// given up at once if `keep` refuses a part.
    pub fn next(
        &mut self,
        lines: &mut Lines,
        mut keep: impl FnMut(usize, &[u8]) -> Result<(), String>,
    ) -> Result<Option<Row>, Fault> {
        let line = lines.current();
        let (mut row, mut cell) = (Row { line, ..Row::default() }, Cell::default());
        let mut keep = |index, part: &[u8]| keep(index, part).map_err(|why| Fault::at(line, why));
        loop {
            let fragment = lines.next_fragment()?;
            let is_file_end = fragment.is_none();
            let Fragment { mut text, end } = fragment.unwrap_or(Fragment { text: &[], end: &[] });
            if text.is_empty() && row.cells == 0 && cell.bytes_read == 0 {
                return Ok((!is_file_end).then_some(row));
            }
            while !text.is_empty() {
                let (result, read, written) = self.parser.read_field(text, &mut self.value);
                let is_cell_end = matches!(result, ReadFieldResult::Field { .. });
                cell.extend(&text[..read - usize::from(is_cell_end)], &self.value[..written]);
                keep(row.cells, &self.value[..written])?;
                if is_cell_end {
                    self.finish(std::mem::take(&mut cell), &mut row);
                }
                text = &text[read..];
            }
            if end.is_empty() && !is_file_end {
                continue;
            }
            // Every kind of line end is shown to the parser as LF; within quotes it is kept as is.
            let (result, ..) = self.parser.read_field(b"\n", &mut self.value);
            let is_in_quotes = result == ReadFieldResult::InputEmpty;
            if is_in_quotes && !is_file_end {
                cell.extend(end, end);
                keep(row.cells, end)?;
                continue;
            }
            if is_in_quotes {
                row.flaw.get_or_insert((row.cells + 1, "opens a quote that is never closed"));
            }
            self.finish(cell, &mut row);
            return Ok(Some(row));
        }
    }

    fn finish(&self, cell: Cell, row: &mut Row) {
        row.cells += 1;
        if cell.is_filled {
            (row.filled, row.extent) = (row.filled + 1, row.cells);
        }
        if self.has_quoting && cell.first_byte == Some(b'"') {
            row.has_quoted_cell = true;
            if !cell.is_well_quoted() {
                row.flaw.get_or_insert((row.cells, "opens a quote that does not close at its end"));
            }
        }
    }
}
