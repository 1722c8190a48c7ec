//! `linprobe trace`

use linprobe_model::Policy;
use linprobe_reports::{Failure, request::Count, trace::Request};

use crate::{
    exit::Answer,
    input::{
        choices,
        outputs::FormatArg,
        table::{BucketSizeArg, WrapArg},
    },
    output,
};

/// Insert keys into a small table one at a time, and draw it after each
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  linprobe trace -b 2 -m 10 --policy robin-hood 69 18 78 49 79 38 58
  linprobe trace -b 1 -m 4 --no-wrap 2 6 10")]
pub struct Args {
    /// Whole numbers to insert, in order; a key's home bucket is KEY mod M
    #[arg(required = true, value_name = "KEY", allow_negative_numbers = true)]
    keys: Vec<Count>,

    #[command(flatten)]
    size: BucketSizeArg,

    /// Number of buckets in the table
    #[arg(short = 'm', long, value_name = "M", allow_hyphen_values = true)]
    buckets: Count,

    /// Which key moves on when a bucket is full: the new key (fcfs), the one closest to its home (robin-hood) or the oldest (lcfs) [default: fcfs]
    #[arg(long, value_parser = choices::policy(), ignore_case = true)]
    policy: Option<Policy>,

    #[command(flatten)]
    wrap: WrapArg,

    #[command(flatten)]
    output: FormatArg,
}

pub fn run(args: Args) -> Result<Answer, Failure> {
    let request = Request {
        keys: args.keys,
        bucket_size: Some(args.size.bucket_size),
        buckets: Some(args.buckets),
        policy: args.policy,
        no_wrap: args.wrap.no_wrap,
    };
    output::print(&request.answer()?, args.output.format).map(|()| Answer::Done)
}
