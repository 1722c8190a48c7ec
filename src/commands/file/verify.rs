//! `linprobe file verify`

use std::io::{self, Write};

use serde::Serialize;

use super::{hash_file::HashFile, shape::Shape};
use crate::{
    failure::{Answer, Failure},
    input::outputs::FormatArg,
    output::{self, Csv, Report, progress::Progress},
};

/// Check every byte of a file, and that every key can be found
#[derive(clap::Args)]
#[command(after_help = "\
The exit code is 3 if the file is damaged, and the error names the page.

Examples:
  linprobe file verify shop.lp")]
pub struct Args {
    #[command(flatten)]
    file: HashFile,

    #[command(flatten)]
    output: FormatArg,
}

#[derive(Serialize)]
struct Verified(Shape);

impl Report for Verified {
    fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "ok: {}", self.0.contents())
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        csv.serialize(Shape::FIELDS)?;
        csv.serialize(&self.0)
    }
}

pub fn run(Args { file, output }: &Args) -> Result<Answer, Failure> {
    let reader = file.open()?;
    let progress = Progress::bar("verifying");
    reader.verify_with_progress(progress.reporter()).map_err(|error| file.failure(&error))?;
    drop(progress);
    output::print(&Verified(Shape::of(reader.layout())), output.format)?;
    Ok(Answer::Done)
}
