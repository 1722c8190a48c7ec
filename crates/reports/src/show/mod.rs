//! Results as tables, JSON, CSV, figures and pages.

pub mod fields;
pub mod figure;
mod formulas;
pub mod grid;
pub mod number;
pub mod page;
pub mod plots;
pub mod search;
pub mod summary;
pub mod text;

use std::io::{self, Write};

use serde::Serialize;

use self::formulas::FormulaGuard;

#[derive(Debug, Clone, Copy, Default, clap::ValueEnum)]
pub enum Format {
    #[default]
    Table,
    Json,
    Csv,
}

pub type Csv<'a> = csv::Writer<&'a mut dyn Write>;

/// A verb's results. Their JSON form is their serialisation.
pub trait Report: Serialize {
    fn write_table(&self, out: &mut dyn Write) -> io::Result<()>;

    /// Writes a header and then the rows.
    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()>;
}

pub fn write(report: &impl Report, format: Format, out: &mut dyn Write) -> io::Result<()> {
    match format {
        Format::Table => report.write_table(out),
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
