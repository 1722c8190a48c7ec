//! `linprobe file verify`

use linprobe_reports::Failure;
use linprobe_store::Verified;

use super::hash_file::FileArg;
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
    file: FileArg,

    #[command(flatten)]
    output: FormatArg,
}

pub fn run(Args { file, output }: &Args) -> Result<Answer, Failure> {
    let reader = file.open()?.walker()?;
    let progress = Progress::bar("verifying");
    reader.verify_with_progress(progress.reporter()).map_err(|error| file.failure(&error))?;
    drop(progress);
    output::print(&Verified::of(reader.layout()), output.format).map(|()| Answer::Done)
}
