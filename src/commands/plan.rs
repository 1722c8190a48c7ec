//! `linprobe plan`

use clap::ArgGroup;
use linprobe_model::{Cap, DropRate};
use linprobe_reports::{
    Failure,
    plan::{BucketSizes, Request},
    request::{ByteSize, Count, Probability},
};

use crate::{
    exit::Answer,
    input::{
        outputs::OutputArgs,
        table::{CopiesArg, PolicyArg, ProbeLimitArg},
    },
    output::{self, Terminal},
};

/// Find the smallest table, or the most keys, that meets your cost budgets
#[derive(clap::Args)]
#[command(
    group = ArgGroup::new("given").args(["keys", "buckets"]).required(true),
    group = ArgGroup::new("bucket").args(["bucket_size", "page_size"]).required(true),
    override_usage = "linprobe plan [OPTIONS] <-n <N>|-m <M>> <-b <B>|--page-size <BYTES>>",
    after_help = "\
A budget limits the buckets that a lookup reads. 'mean<=1.05' allows 1.05 reads
on average. 'p99.9<=2' requires that 99.9% of lookups read at most 2 buckets.
Keep a budget in quotes, or the shell treats < as a redirection. The exit code
is 1 if a budget cannot be met.

Sizes may be written 4096, 4K or 4KiB; every unit is a power of 1024.

Examples:
  linprobe plan -n 1M --page-size 4096 --record-size 100 --hit 'p99.9<=2'
  linprobe plan -n 1e9 -b 8,16,32 --hit 'mean<=1.05' --miss 'p99<=4'
  linprobe plan -n 1M -b 40 --miss 'p99<=2' --stop-early
  linprobe plan -m 2^20 -b 1 --max-reads 64 --risk 1e-9 --no-wrap
  linprobe plan -n 1M -b 8 --probe-limit 2 --dropped 0.01"
)]
pub struct Args {
    /// Number of keys to store; the plan finds the fewest buckets that hold them
    #[arg(short = 'n', long, value_name = "N", allow_hyphen_values = true)]
    keys: Option<Count>,

    /// Number of buckets, instead of -n; the plan finds the most keys that they can hold
    #[arg(short = 'm', long, value_name = "M", allow_hyphen_values = true)]
    buckets: Option<Count>,

    /// Slots in each bucket; give several, as in 8,16,32, to compare them
    #[arg(short, long, value_name = "B", value_delimiter = ',', allow_hyphen_values = true)]
    bucket_size: Vec<Count>,

    /// Size of a bucket in bytes, such as 4KiB, instead of -b; it has a slot for each record of --record-size that fits
    #[arg(long, value_name = "BYTES", allow_hyphen_values = true)]
    page_size: Option<ByteSize>,

    /// Size of a slot (one key with its value) in bytes; the plan then gives the table's size in bytes too
    #[arg(long, value_name = "BYTES", allow_hyphen_values = true)]
    record_size: Option<ByteSize>,

    /// Bytes of each bucket that cannot hold records, such as a page header; needs --record-size [default: 0]
    #[arg(long, value_name = "BYTES", allow_hyphen_values = true)]
    header_size: Option<ByteSize>,

    /// Limit the buckets read by a hit (a lookup that finds its key), as in 'mean<=1.05' or 'p99.9<=2'; may be repeated
    #[arg(long, value_name = "BUDGET", value_delimiter = ',')]
    hit: Vec<Cap>,

    /// Limit the buckets read by a miss (a lookup of an absent key), written as for --hit; may be repeated
    #[arg(long, value_name = "BUDGET", value_delimiter = ',')]
    miss: Vec<Cap>,

    /// Apply --miss to Robin Hood's early-stopping search, which gives up at the first key that is closer to its home than the absent key would be
    #[arg(long)]
    stop_early: bool,

    /// Limit the worst key in the table to K reads; a table may exceed this with probability --risk
    #[arg(long, value_name = "K", allow_hyphen_values = true)]
    max_reads: Option<Count>,

    /// Plan a table that does not wrap around, and add spare buckets after its last one; a key may run past them with probability --risk
    #[arg(long)]
    no_wrap: bool,

    /// The accepted probability that a table exceeds --max-reads, and likewise that it runs out of the spare buckets of --no-wrap [default: 1e-9]
    #[arg(long, allow_hyphen_values = true)]
    risk: Option<Probability>,

    #[command(flatten)]
    limit: ProbeLimitArg,

    /// The largest share of keys that --probe-limit may drop, such as 0.01 or 1%
    #[arg(long, value_name = "SHARE", allow_hyphen_values = true)]
    dropped: Option<DropRate>,

    #[command(flatten)]
    copies: CopiesArg,

    #[command(flatten)]
    policy: PolicyArg,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Args) -> Result<Answer, Failure> {
    let Args { bucket_size, page_size, record_size, header_size, .. } = args;
    let request = Request {
        keys: args.keys,
        buckets: args.buckets,
        sizes: BucketSizes { bucket_size, page_size, record_size, header_size },
        hit: args.hit,
        miss: args.miss,
        stop_early: args.stop_early,
        max_reads: args.max_reads,
        no_wrap: args.no_wrap,
        risk: args.risk,
        policy: args.policy.policy,
        probe_limit: args.limit.probe_limit,
        dropped: args.dropped,
        copies: args.copies.copies,
    };
    let destination = args.output.report()?;
    output::present(&request.answer(&Terminal)?, args.output.format(), destination)?;
    Ok(Answer::Done)
}
