//! `linprobe file stats`

use super::{hash_file::HashFile, profile::Profile};
use crate::{
    failure::{Answer, Failure},
    input::outputs::FormatArg,
    output::{self, progress::Progress},
};

/// Show a file's shape, and the pages that a lookup reads
#[derive(clap::Args)]
#[command(after_help = "\
The measured cost is that of looking up every stored key, and 100,000 absent
ones. It includes the pages of records that spilled from their bucket.

Examples:
  linprobe file stats shop.lp
  linprobe file stats shop.lp --format json")]
pub struct Args {
    #[command(flatten)]
    file: HashFile,

    #[command(flatten)]
    output: FormatArg,
}

pub fn run(Args { file, output }: &Args) -> Result<Answer, Failure> {
    let reader = file.map()?;
    let progress = Progress::bar("looking up every key");
    let measured =
        reader.measured_costs_with_progress(progress.reporter()).map_err(|it| file.failure(&it))?;
    let profile = Profile::new(reader.layout(), Some(measured));
    drop(progress);
    output::print(&profile, output.format).map(|()| Answer::Done)
}
