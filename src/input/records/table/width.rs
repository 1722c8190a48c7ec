//! Telling a ragged row.

use super::{layout::Layout, rows::Row, sample::Sample};
use crate::{
    input::records::fault::{Fault, excerpt},
    output::number::counted,
};

/// How many cells a row may have. A stray delimiter shifts the cells after it, and only the count
/// gives it away.
pub struct Width {
    /// The row that sets the standard.
    line: u64,
    cells: usize,
    fewest: usize,
    most: usize,
}

impl Width {
    /// Unnamed last columns may be left out, and empty ones added if most rows do so.
    pub fn of_header(header: &Row, sample: &Sample) -> Self {
        Self {
            fewest: header.extent,
            most: header.cells.max(sample.width),
            ..Self::of_data(header)
        }
    }

    pub fn of_data(&Row { line, cells, .. }: &Row) -> Self {
        Self { line, cells, fewest: cells, most: cells }
    }

    pub fn check(&self, row: &Row, wanted_cell: &[u8], layout: &Layout) -> Result<(), Fault> {
        if (self.fewest..=self.most).contains(&row.cells) && row.extent <= self.cells {
            return Ok(());
        }
        let cause = format!(
            "the row{} has {} where line {} has {}, split at {}; mend it, check --delimiter, or \
             accept it with --allow-ragged",
            if wanted_cell.is_empty() {
                String::new()
            } else {
                format!(" of {}", excerpt(wanted_cell))
            },
            counted(row.cells as u64, "cell"),
            self.line,
            self.cells,
            layout.sample.delimiter_name(),
        );
        Err(Fault::at(row.line, cause))
    }
}
