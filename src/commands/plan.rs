//! `linprobe plan`

use linprobe_reports::{Failure, plan::Question};

use crate::{
    exit::Answer,
    input::outputs::OutputArgs,
    output::{self, Terminal},
};

/// Find the fewest buckets, or the most keys, that keep to your budgets
#[derive(clap::Args)]
#[command(
    override_usage = "linprobe plan [OPTIONS] <-n <N>|-m <M>> <-b <B>|--page-size <BYTES>>",
    after_help = "\
Budgets count buckets read: 'p99.9<=2' lets one search in 1,000 need a third.
Keep them in quotes, or the shell takes < for itself. The exit code is 1 if a
budget cannot be met.

Sizes may be written 4096, 4K or 4KiB; every unit is a power of 1024.

Examples:
  linprobe plan -n 1M --page-size 4096 --record-size 100 --hit 'p99.9<=2'
  linprobe plan -n 1e9 -b 8,16,32 --hit 'mean<=1.05' --miss 'p99<=4'
  linprobe plan -n 1M -b 40 --miss 'p99<=2' --stop-early
  linprobe plan -m 2^20 -b 1 --max-reads 64 --risk 1e-9 --no-wrap"
)]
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
