//! The first rows of a table, and the delimiter that makes most sense of them.

use std::cmp::Reverse;

use super::rows::{Row, Rows};
use crate::input::records::{column::are_alike, fault::Fault, lines::Lines, text::Text};

pub const DELIMITERS: [u8; 3] = [b',', b';', b'\t'];

/// Enough for the data to outnumber any title.
const MOST_ROWS: usize = 100;

pub struct SampleRow {
    pub shape: Row,
    pub cells: Vec<String>,
}

impl SampleRow {
    /// The cell without spaces around it; empty past the row's end.
    pub fn cell(&self, index: usize) -> &str {
        self.cells.get(index).map_or("", |cell| cell.trim())
    }

    pub fn has(&self, name: &str) -> bool {
        self.cells.iter().any(|cell| are_alike(cell, name))
    }
}

pub struct Sample {
    pub delimiter: u8,
    /// Blank rows are left out.
    pub rows: Vec<SampleRow>,
    /// The commonest number of cells in a row.
    pub width: usize,
    /// Well-formed rows of that width.
    pub regular_rows: usize,
}

impl Sample {
    pub fn new(
        mut text: &[u8],
        first_line: u64,
        delimiter: u8,
        has_quoting: bool,
    ) -> Result<Self, Fault> {
        let mut lines = Lines::new(Text::new(&mut text, None));
        let (mut reader, mut rows) = (Rows::new(delimiter, has_quoting), Vec::new());
        while rows.len() < MOST_ROWS {
            let mut cells = Vec::<Vec<u8>>::new();
            let keep = |index: usize, part: &[u8]| {
                cells.resize(index + 1, Vec::new());
                cells[index].extend_from_slice(part);
                Ok(())
            };
            let Some(mut shape) = reader.next(&mut lines, keep)? else { break };
            if shape.filled > 0 {
                shape.line += first_line - 1;
                let cells = cells.iter().map(|cell| String::from_utf8_lossy(cell).into()).collect();
                rows.push(SampleRow { shape, cells });
            }
        }
        let widths =
            || rows.iter().filter(|row| row.shape.flaw.is_none()).map(|row| row.shape.cells);
        let (regular_rows, width) = widths()
            .map(|width| (widths().filter(|&other| other == width).count(), width))
            .min_by_key(|&(count, width)| (Reverse(count), width == 1))
            .unwrap_or((0, 1));
        Ok(Self { delimiter, rows, width, regular_rows })
    }

    /// Whether the delimiter sets `name` apart as one cell of several.
    pub fn splits_off(&self, name: Option<&str>) -> bool {
        name.is_some_and(|name| self.rows.iter().any(|row| row.shape.cells > 1 && row.has(name)))
    }

    /// Of `samples` of one text, the one that shows the column `name`, or else has the most rows
    /// of one width. If none has columns, it is the first.
    pub fn best(mut samples: Vec<Self>, name: Option<&str>) -> Result<Self, Fault> {
        let merit = |sample: &Self| {
            (sample.splits_off(name), if sample.width > 1 { sample.regular_rows } else { 0 })
        };
        samples.sort_by_key(|sample| Reverse(merit(sample)));
        match &samples[..] {
            [best, next, ..] if merit(best) == merit(next) && merit(best) > (false, 0) => {
                Err(Fault::of_file(format!(
                    "its cells may be separated by {} or by {}; say which with --delimiter",
                    best.delimiter_name(),
                    next.delimiter_name()
                )))
            }
            _ => Ok(samples.swap_remove(0)),
        }
    }

    pub fn delimiter_name(&self) -> String {
        match self.delimiter {
            b',' => "commas".to_owned(),
            b';' => "semicolons".to_owned(),
            b'\t' => "tabs".to_owned(),
            other => format!("'{}'", char::from(other)),
        }
    }
}
