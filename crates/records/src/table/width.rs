//! Detects a ragged row: one with more or fewer cells than the others.

use super::{rows::Row, sample::Sample};
use crate::{
    delimiter::Delimiter,
    error::excerpt,
    message::{Message, message},
    parameter::{ALLOW_RAGGED, DELIMITER},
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

    #[inline]
    pub fn check(&self, row: &Row, key: &[u8], delimiter: Delimiter) -> Result<(), Message> {
        if (self.fewest..=self.most).contains(&row.cells) && row.extent <= self.cells {
            return Ok(());
        }
        Err(message!(
            "the row{} has {} cell{} where line {} has {}, split at {}; correct it, check {}, \
             or accept it with {}",
            if key.is_empty() { String::new() } else { format!(" of {}", excerpt(key)) },
            row.cells,
            if row.cells == 1 { "" } else { "s" },
            self.line,
            self.cells,
            delimiter,
            DELIMITER,
            ALLOW_RAGGED
        ))
    }
}
