//! `linprobe simulate`

use linprobe_reports::{Failure, request::Count, simulate::Request};

use crate::{
    exit::Answer,
    input::{
        outputs::OutputArgs,
        table::{PolicyArg, SeedArg, TableArgs, WrapArg},
    },
    output::{self, Terminal},
};

/// Fill tables with random keys, and compare their measured costs with the model
#[derive(clap::Args)]
#[command(after_help = "\
Give any two of -m, -n and --load. The expected figures come from the exact
model of a table of that size.

Examples:
  linprobe simulate -b 20 -m 500 -n 9000
  linprobe simulate -b 1 -m 1e5 --load 0.9 --policy lcfs --trials 10")]
pub struct Args {
    #[command(flatten)]
    table: TableArgs,

    #[command(flatten)]
    policy: PolicyArg,

    #[command(flatten)]
    wrap: WrapArg,

    /// Number of random tables to fill [default: from 4 for large tables to 10,000 for small ones]
    #[arg(long, allow_hyphen_values = true)]
    trials: Option<Count>,

    #[command(flatten)]
    seed: SeedArg,

    /// Use at most this many threads; the results do not depend on it [default: all cores]
    #[arg(long, allow_hyphen_values = true)]
    threads: Option<Count>,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Args) -> Result<Answer, Failure> {
    let request = Request {
        table: args.table.table(),
        policy: args.policy.policy,
        no_wrap: args.wrap.no_wrap,
        trials: args.trials,
        seed: args.seed.seed,
        threads: args.threads,
    };
    let destination = args.output.report()?;
    output::present(&request.answer(&Terminal)?, args.output.format(), destination)?;
    Ok(Answer::Done)
}
