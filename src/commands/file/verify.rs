//! `linprobe file verify`

use std::io::{self, Write};

use linprobe_answers::{
    Failure,
    show::{Csv, Report},
};
use serde::Serialize;

use super::{
    hash_file::HashFile,
    shape::{Shape, Storage},
};
use crate::{
    exit::Answer,
    input::outputs::FormatArg,
    output::{self, progress::Progress},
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
struct Verified {
    #[serde(flatten)]
    shape: Shape,
    #[serde(flatten)]
    storage: Storage,
}

impl Report for Verified {
    fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "ok: {}", self.shape.contents())
    }

    fn write_csv(&self, csv: &mut Csv) -> csv::Result<()> {
        csv.serialize((Shape::FIELDS, Storage::FIELDS))?;
        csv.serialize((&self.shape, &self.storage))
    }
}

pub fn run(Args { file, output }: &Args) -> Result<Answer, Failure> {
    let reader = file.open()?;
    let progress = Progress::bar("verifying");
    reader.verify_with_progress(progress.reporter()).map_err(|error| file.failure(&error))?;
    drop(progress);
    let (shape, storage) = (Shape::of(reader.layout()), Storage::of(reader.layout()));
    output::print(&Verified { shape, storage }, output.format)?;
    Ok(Answer::Done)
}
