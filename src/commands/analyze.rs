//! `linprobe analyze`

use linprobe_reports::{Failure, analyze::Request};

use crate::{
    exit::Answer,
    input::{
        outputs::OutputArgs,
        table::{PolicyArg, TableArgs, VariantArgs, WrapArg},
    },
    output,
};

/// Predict how many buckets a lookup reads, and every other statistic of a table
#[derive(clap::Args)]
#[command(
    mut_arg("no_wrap", |flag| flag.conflicts_with("report")),
    after_help = "\
A hit is a lookup that finds its key, and a miss is one that does not.

Give any two of -m, -n and --load for exact figures about a table of that size
(the exact model). Give --load alone for a very large table (the limit model).

If a bucket is a disk page, B is the number of records that fit in it: 40 for
records of 100 bytes in 4 KiB. `linprobe plan` takes those sizes directly, and
finds how full the pages may get.

Figures that the model cannot give quickly are simulated, and marked with ~.

The limit model also covers --probe-limit, --copies and --probing double, one at
a time. `linprobe simulate` measures the other schemes and combinations.

With --no-wrap, only the number of keys lost is predicted, and there may be more
keys than slots.

Examples:
  linprobe analyze -b 20 -m 500 -n 9000
  linprobe analyze -b 40 --load 0.9
  linprobe analyze -b 8 --load 0.9 --probe-limit 2
  linprobe analyze -b 16 --load 0.75 --copies 1:0.5,2:0.3,8:0.2
  linprobe analyze -b 4 -m 1M -n 5M --no-wrap"
)]
pub struct Args {
    #[command(flatten)]
    table: TableArgs,

    #[command(flatten)]
    variant: VariantArgs,

    #[command(flatten)]
    policy: PolicyArg,

    #[command(flatten)]
    wrap: WrapArg,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Args) -> Result<Answer, Failure> {
    let request = Request {
        table: args.table.table(),
        variant: args.variant.variant(),
        policy: args.policy.policy,
        no_wrap: args.wrap.no_wrap,
    };
    let destination = args.output.report()?;
    output::present(&request.answer(&output::Terminal)?, args.output.format(), destination)?;
    Ok(Answer::Done)
}
