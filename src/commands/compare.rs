//! `linprobe compare`

use linprobe_reports::{
    Failure,
    compare::Request,
    request::{AnyLoad, Count},
};

use crate::{
    exit::Answer,
    input::{
        outputs::OutputArgs,
        table::{BucketSizeArg, ProbeLimitArg, RebuildArg, SeedArg},
    },
    output::{self, Terminal},
};

/// Compare probing schemes, policies and ways to delete, fresh and after churn
#[derive(clap::Args)]
#[command(after_help = "\
Each design is simulated with the same random keys. The results are the buckets
that a hit (a lookup that finds its key) and a miss read, not times.
`linprobe simulate --help` describes the schemes, and simulates one in detail.

Examples:
  linprobe compare -b 16 --load 7/8
  linprobe compare -b 8 --load 0.75 --churn 4 --rebuild-at 7/8")]
pub struct Args {
    #[command(flatten)]
    size: BucketSizeArg,

    /// Load factor: the keys divided by the slots, such as 0.9, 90% or 7/8
    #[arg(long, allow_hyphen_values = true)]
    load: AnyLoad,

    /// Number of buckets, a power of two [default: as many as take a second or two]
    #[arg(short = 'm', long, value_name = "M", allow_hyphen_values = true)]
    buckets: Option<Count>,

    /// Remove a random key and insert a new one, until C times the table's keys have been replaced [default: 1]
    #[arg(long, value_name = "C", allow_hyphen_values = true)]
    churn: Option<f64>,

    #[command(flatten)]
    rebuild: RebuildArg,

    #[command(flatten)]
    limit: ProbeLimitArg,

    /// Number of random tables of each design [default: 8]
    #[arg(long, allow_hyphen_values = true)]
    trials: Option<Count>,

    #[command(flatten)]
    seed: SeedArg,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Args) -> Result<Answer, Failure> {
    let request = Request {
        bucket_size: Some(args.size.bucket_size),
        load: Some(args.load),
        buckets: args.buckets,
        churn: args.churn,
        rebuild_at: args.rebuild.rebuild_at,
        probe_limit: args.limit.probe_limit,
        trials: args.trials,
        seed: args.seed.seed,
    };
    let destination = args.output.report()?;
    output::present(&request.answer(&Terminal)?, args.output.format(), destination)?;
    Ok(Answer::Done)
}
