//! `linprobe file stats`

use linprobe_reports::Failure;
use linprobe_store::Profile;

use super::hash_file::FileArg;
use crate::{
    exit::Answer,
    input::outputs::FormatArg,
    output::{self, progress::Progress},
};

/// Show a file's size and layout, and the predicted and measured reads per lookup
#[derive(clap::Args)]
#[command(after_help = "\
The measured costs are counted over every stored key, and over every hash that
an absent key could have. They include records that spilled to the heap.

Examples:
  linprobe file stats shop.lp
  linprobe file stats shop.lp --format json")]
pub struct Args {
    #[command(flatten)]
    file: FileArg,

    #[command(flatten)]
    output: FormatArg,
}

pub fn run(Args { file, output }: &Args) -> Result<Answer, Failure> {
    let reader = file.open()?.walker()?;
    let progress = Progress::bar("measuring");
    let measured =
        reader.measured_costs_with_progress(progress.reporter()).map_err(|it| file.failure(&it))?;
    let profile = Profile::new(reader.layout(), Some(measured));
    drop(progress);
    output::print(&profile, output.format).map(|()| Answer::Done)
}
