//! `linprobe simulate`

use linprobe_reports::{Failure, request::Count, simulate::Request};
use linprobe_sim::Deletion;

use crate::{
    exit::Answer,
    input::{
        choices::one_of,
        outputs::OutputArgs,
        table::{PolicyArg, RebuildArg, SeedArg, TableArgs, VariantArgs, WrapArg},
    },
    output::{self, Terminal},
};

/// Fill tables with random keys, and compare their measured costs with the model
#[derive(clap::Args)]
#[command(after_help = "\
Give any two of -m, -n and --load. Expected figures are shown where a model
covers the table. With --probing triangular or swiss, M must be a power of two.

--deletion shift moves later keys back, and needs linear probing. tombstone
marks the slot as deleted. counter keeps, for each bucket, a count of the keys
that passed it, as F14 does.

Examples:
  linprobe simulate -b 20 -m 500 -n 9000
  linprobe simulate -b 1 -m 1e5 --load 0.9 --policy lcfs --trials 10
  linprobe simulate -b 8 -m 4096 --load 1.25 --probe-limit 2
  linprobe simulate -b 16 -m 1024 --load 0.75 --probing swiss --churn 2")]
pub struct Args {
    #[command(flatten)]
    table: TableArgs,

    #[command(flatten)]
    variant: VariantArgs,

    #[command(flatten)]
    policy: PolicyArg,

    #[command(flatten)]
    wrap: WrapArg,

    /// After filling a table, remove a random key and insert a new one, until C*N keys have been replaced
    #[arg(long, value_name = "C", allow_hyphen_values = true)]
    churn: Option<f64>,

    /// How --churn removes a key [default: shift for linear probing, otherwise tombstone]
    #[arg(long, value_parser = one_of(Deletion::ALL, Deletion::name), ignore_case = true)]
    deletion: Option<Deletion>,

    #[command(flatten)]
    rebuild: RebuildArg,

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
        variant: args.variant.variant(),
        policy: args.policy.policy,
        no_wrap: args.wrap.no_wrap,
        churn: args.churn,
        deletion: args.deletion,
        rebuild_at: args.rebuild.rebuild_at,
        trials: args.trials,
        seed: args.seed.seed,
        threads: args.threads,
    };
    let destination = args.output.report()?;
    output::present(&request.answer(&Terminal)?, args.output.format(), destination)?;
    Ok(Answer::Done)
}
