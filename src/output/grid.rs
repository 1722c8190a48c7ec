//! Text in columns.

use std::{
    fmt,
    io::{self, Write},
};

use super::text::wrapped;

/// The width that output keeps to where it can.
pub const TERMINAL_WIDTH: usize = 80;

/// Rows of cells. The first column is aligned left and the others right.
pub struct Grid(Vec<Vec<String>>);

impl Grid {
    pub fn new<T: ToString>(header: impl IntoIterator<Item = T>) -> Self {
        Self(vec![header.into_iter().map(|cell| cell.to_string()).collect()])
    }

    pub fn row(&mut self, label: impl ToString, cells: impl IntoIterator<Item = String>) {
        self.0.push([label.to_string()].into_iter().chain(cells).collect());
    }

    /// The header, and then the rest.
    pub fn rows(&self) -> &[Vec<String>] {
        &self.0
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = |column: usize| {
            self.0.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max()
        };
        let widths: Vec<usize> = (0..).map_while(width).collect();
        let roomy = widths.iter().sum::<usize>() + 2 * (widths.len() - 1) <= TERMINAL_WIDTH;
        let gap = if roomy { 2 } else { 1 };
        for row in &self.0 {
            let mut line = format!("{:<1$}", row[0], widths[0]);
            for (cell, width) in row.iter().zip(&widths).skip(1) {
                line += &format!("{cell:>0$}", width + gap);
            }
            writeln!(f, "{}", line.trim_end())?;
        }
        Ok(())
    }
}

/// Writes `text` with its lines broken between words.
pub fn paragraph(out: &mut dyn Write, text: &str) -> io::Result<()> {
    wrapped(text, TERMINAL_WIDTH).iter().try_for_each(|line| writeln!(out, "{line}"))
}
