//! Renders results as text, JSON, CSV, SVG and HTML.

pub mod checkpoint;
mod document;
pub mod fields;
pub mod figure;
mod formulas;
pub mod grid;
mod html;
pub mod number;
pub mod plots;
pub mod search;
pub mod summary;
mod terminal;
pub mod text;

use std::io::{self, Write};

use serde::Serialize;

pub use self::document::Document;
use self::formulas::FormulaGuard;
use crate::Spelling;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    /// Text for people to read.
    Table,
    Json,
    Csv,
}

impl Format {
    pub const ALL: &[Self] = &[Self::Table, Self::Json, Self::Csv];

    pub fn name(self) -> &'static str {
        match self {
            Self::Table => "table",
            Self::Json => "json",
            Self::Csv => "csv",
        }
    }
}

pub type Csv<'a> = csv::Writer<&'a mut dyn Write>;

/// A verb's results. Their JSON form is their serialisation.
pub trait Report: Serialize {
    /// The results in sentences and tables.
    fn document(&self) -> Document;

    /// Writes them for a terminal.
    fn write_text(&self, spelling: Spelling, out: &mut dyn Write) -> io::Result<()> {
        self.document().write_text(spelling, out)
    }

    /// Writes a header and then the rows.
    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()>;
}

pub fn write(
    report: &impl Report,
    format: Format,
    spelling: Spelling,
    out: &mut dyn Write,
) -> io::Result<()> {
    match format {
        Format::Table => report.write_text(spelling, out),
        Format::Json => {
            serde_json::to_writer_pretty(&mut *out, report)?;
            writeln!(out)
        }
        Format::Csv => {
            let out: &mut dyn Write = &mut FormulaGuard::new(out);
            let mut csv = csv::WriterBuilder::new().has_headers(false).from_writer(out);
            // The csv crate's own conversion would hide the kind and the code of an I/O error.
            report.write_csv(&mut csv).map_err(|error| match error.kind() {
                csv::ErrorKind::Io(cause) => match cause.raw_os_error() {
                    Some(code) => io::Error::from_raw_os_error(code),
                    None => io::Error::new(cause.kind(), cause.to_string()),
                },
                _ => error.into(),
            })?;
            csv.flush()
        }
    }
}
