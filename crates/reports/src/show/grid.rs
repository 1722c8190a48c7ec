//! A table of text, and its layout in a terminal.

use std::{
    fmt,
    io::{self, Write},
};

use serde::Serialize;

use super::text::wrapped;

/// The width that output keeps to where it can.
pub const TERMINAL_WIDTH: usize = 80;

/// Rows of cells. The first column is aligned left and the others right.
#[derive(Serialize)]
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
        let fits = |gap| widths.iter().sum::<usize>() + gap * (widths.len() - 1) <= TERMINAL_WIDTH;
        let gap = if fits(2) { 2 } else { 1 };
        // Where even narrow gaps are too much, the last column goes under the others.
        let abreast = widths.len() - usize::from(!fits(gap));
        for row in &self.0 {
            let mut line = format!("{:<1$}", row[0], widths[0]);
            for (cell, width) in row.iter().zip(&widths).take(abreast).skip(1) {
                line += &format!("{cell:>0$}", width + gap);
            }
            writeln!(f, "{}", line.trim_end())?;
            row.iter().skip(abreast).try_for_each(|cell| writeln!(f, "  {cell}"))?;
        }
        Ok(())
    }
}

/// Writes `text` with its lines broken between words.
pub fn paragraph(out: &mut dyn Write, text: &str) -> io::Result<()> {
    wrapped(text, TERMINAL_WIDTH).iter().try_for_each(|line| writeln!(out, "{line}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_grid_gives_up_its_gaps_and_then_its_last_column_to_fit() {
        let shown = |width| Grid::new(["a", &"b".repeat(width), "c"]).to_string().replace('b', "");
        assert_eq!([74, 76, 77].map(shown), ["a    c\n", "a  c\n", "a \n  c\n"]);
    }
}
