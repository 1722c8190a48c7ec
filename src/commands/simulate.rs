//! `linprobe simulate`

use linprobe_reports::{Failure, simulate::Question};

use crate::{
    exit::Answer,
    input::outputs::OutputArgs,
    output::{self, Terminal},
};

/// Fill tables with random keys, and set what they cost beside the model
#[derive(clap::Args)]
#[command(after_help = "\
Give any two of -m, -n and --load. The expected figures are the exact model's.

Examples:
  linprobe simulate -b 20 -m 500 -n 9000
  linprobe simulate -b 1 -m 1e5 --load 0.9 --policy lcfs --trials 10")]
pub struct Args {
    #[command(flatten)]
    question: Question,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<Answer, Failure> {
    let destination = args.output.report()?;
    output::present(&args.question.answer(&Terminal)?, args.output.format(), destination)?;
    Ok(Answer::Done)
}
