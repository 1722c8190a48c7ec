//! Results go to stdout, in the format asked for; notes and progress go to stderr.

pub mod destination;
pub mod fields;
pub mod figure;
mod formulas;
pub mod grid;
mod messages;
pub mod number;
pub mod page;
pub mod plots;
pub mod progress;
pub mod search;
pub mod summary;
pub mod text;

use std::io::{self, BufWriter, ErrorKind, Write};

use serde::Serialize;

use self::formulas::FormulaGuard;
pub use self::messages::{error, note};
use crate::failure::Failure;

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

pub fn print(report: &impl Report, format: Format) -> Result<(), Failure> {
    print_with(|out| write(report, format, out))
}

/// For results in a form of their own.
pub fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    finish(write(&mut out).and_then(|()| out.flush()))
}

fn write(report: &impl Report, format: Format, out: &mut dyn Write) -> io::Result<()> {
    match format {
        Format::Table => report.write_table(out),
        Format::Json => {
            serde_json::to_writer_pretty(&mut *out, report)?;
            writeln!(out)
        }
        Format::Csv => {
            let out: &mut dyn Write = &mut FormulaGuard::new(out);
            let mut csv = csv::WriterBuilder::new().has_headers(false).from_writer(out);
            // The csv crate's own conversion would hide the kind of an I/O error.
            report.write_csv(&mut csv).map_err(|error| match error.kind() {
                csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), cause.to_string()),
                _ => error.into(),
            })?;
            csv.flush()
        }
    }
}

/// A closed pipe is no failure: the reader has what it wanted.
pub fn finish(written: io::Result<()>) -> Result<(), Failure> {
    match written {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::io(format!("cannot write the results: {error}")))
        }
        _ => Ok(()),
    }
}
