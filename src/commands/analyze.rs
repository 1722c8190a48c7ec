//! `linprobe analyze`

use linprobe_reports::{Failure, analyze::Question};

use crate::{
    exit::Answer,
    input::outputs::OutputArgs,
    output::{self, Terminal},
};

/// Predict the buckets read per hit and per miss, and every other statistic
#[derive(clap::Args)]
#[command(
    mut_arg("no_wrap", |flag| flag.conflicts_with("report")),
    after_help = "\
-m with -n selects the exact model of that table; --load may stand for one of
them. --load alone selects the limit model, of an endless table.

If a bucket is a page, B is the records that fit in it: 40 for 100 bytes in
4 KiB. `linprobe plan` takes those sizes, and finds how full pages may get.

With --no-wrap only the keys that are lost are predicted, and there may be more
keys than slots.

Examples:
  linprobe analyze -b 20 -m 500 -n 9000
  linprobe analyze -b 40 --load 0.9
  linprobe analyze -b 4 -m 1M -n 5M --no-wrap"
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
