//! Stops a spreadsheet from running a CSV cell as a formula.

use std::io::{self, Write};

/// Passes CSV on, with an apostrophe before each cell of text that starts as a formula does.
/// It sits under the CSV writer so that no verb can forget it.
pub struct FormulaGuard<W> {
    out: W,
    /// The cell so far, as it was written: quotes included.
    cell: Vec<u8>,
    is_in_quotes: bool,
}

impl<W: Write> FormulaGuard<W> {
    pub fn new(out: W) -> Self {
        Self { out, cell: Vec::new(), is_in_quotes: false }
    }

    fn end_cell(&mut self, separator: u8) -> io::Result<()> {
        let start = usize::from(self.cell.starts_with(b"\""));
        if is_formula(&self.cell[start..]) {
            self.cell.insert(start, b'\'');
        }
        self.cell.push(separator);
        let written = self.out.write_all(&self.cell);
        self.cell.clear();
        written
    }
}

fn is_formula(cell: &[u8]) -> bool {
    let is_number = || String::from_utf8_lossy(cell).parse().is_ok_and(f64::is_finite);
    matches!(cell.first(), Some(b'=' | b'+' | b'-' | b'@' | b'\t' | b'\r')) && !is_number()
}

impl<W: Write> Write for FormulaGuard<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for &byte in bytes {
            self.is_in_quotes ^= byte == b'"';
            match byte {
                b',' | b'\n' if !self.is_in_quotes => self.end_cell(byte)?,
                _ => self.cell.push(byte),
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

#[cfg(test)]
mod tests {
    use serde::Serialize;

    use crate::{
        Spelling,
        show::{Csv, Document, Format, Report, write},
    };

    #[derive(Serialize)]
    struct Row(Vec<&'static str>);

    impl Report for Row {
        fn document(&self) -> Document {
            Document::headed(self.0.join(" "))
        }

        fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
            csv.serialize(&self.0)
        }
    }

    fn read_back(cells: &[&'static str]) -> Vec<String> {
        let mut written = Vec::new();
        write(&Row(cells.to_vec()), Format::Csv, Spelling::Command, &mut written).unwrap();
        let mut reader = csv::Reader::from_reader(written.as_slice());
        reader.headers().unwrap().iter().map(str::to_owned).collect()
    }

    #[test]
    fn formulas_become_text() {
        let cells = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "=IF(1,\"a\",2)", "\t=1", "\r=1", "-inf"];
        assert_eq!(read_back(&cells), cells.map(|cell| format!("'{cell}")));
    }

    #[test]
    fn numbers_and_other_text_stay_as_they_are() {
        let cells = ["-1.5e-9", "+3", "", "mean<=2", "a,=b", "a\n=b", "\"=b", "63/64"];
        assert_eq!(read_back(&cells), cells);
    }
}
