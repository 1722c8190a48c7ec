//! `linprobe dist`

use std::path::PathBuf;

use linprobe_model::Policy;
use linprobe_reports::{
    Failure,
    dist::{
        Request,
        lookup::{Selection, StatisticName},
    },
    request::Count,
    show::figure::Width,
};

use crate::{
    exit::Answer,
    input::{
        choices::{self, one_of},
        outputs::FormatArg,
        table::{TableArgs, VariantArgs},
    },
    output::{self, Terminal, destination::Destination},
};

/// Show the full distribution of one statistic, with a bar chart
#[derive(clap::Args)]
#[command(after_help = "\
Statistics (a key's home is the bucket that it hashes to):
  displacement-fcfs            buckets from a key's home to where it is stored
  displacement-robin-hood      the same under Robin Hood
  displacement-lcfs            the same under LCFS (last come, first served)
  miss                         full buckets passed in a search for an absent key
  miss-robin-hood              the same for Robin Hood's early-stopping search
  miss-keys                    keys compared in a search for an absent key
  home-keys                    keys that hash to a bucket
  occupancy                    keys stored in a bucket
  profile                      keys that try a bucket, its own and earlier ones'
  overflow                     keys that a bucket passes on to the next
  block                        buckets in a run of full ones, plus the next one
  block-at-bucket              buckets in the block that holds a given bucket
  home-rank                    keys with the same home that come before a key
  robin-hood-rank              all keys before it, from its home onwards
  max-displacement-fcfs        the largest displacement in the table
  max-displacement-robin-hood  the same under Robin Hood
  longest-block                buckets in the table's longest block
  total-displacement           the sum of all displacements: the cost to build

A hit reads one bucket more than its displacement, and a miss one more than it
passes. Give two of -m, -n and --load for a table of that size, or --load alone
for a very large one. The last four statistics need a size. For overflow and
home-keys, there may be more keys than slots.

Examples:
  linprobe dist displacement-robin-hood -b 20 -m 500 -n 9000
  linprobe dist max-displacement-fcfs -b 1 -m 2^20 --load 1/2 --at 63,127
  linprobe dist displacement-lcfs -b 2 -m 4 -n 6 --rational
  linprobe dist miss -b 1 --load 0.9999 --at 1e6,1e9 --format json")]
pub struct Args {
    /// One of the statistics below, or `displacement` for that of --policy
    #[arg(
        value_parser = one_of(&Vec::from_iter(StatisticName::all()), StatisticName::name),
        ignore_case = true,
        hide_possible_values = true
    )]
    statistic: StatisticName,

    #[command(flatten)]
    table: TableArgs,

    #[command(flatten)]
    variant: VariantArgs,

    /// The insertion policy for the statistic `displacement` [default: fcfs]
    #[arg(long, value_parser = choices::policy(), ignore_case = true)]
    policy: Option<Policy>,

    /// Show the values k = 0 to K [default: up to the 99.9th percentile]
    #[arg(long, value_name = "K", allow_hyphen_values = true)]
    upto: Option<Count>,

    /// Show only these values of k
    #[arg(long, value_name = "K1,K2", value_delimiter = ',', allow_hyphen_values = true)]
    at: Vec<Count>,

    /// Give exact fractions, for tables of up to 200 slots (100 for total-displacement; under LCFS, 64 keys)
    #[arg(long)]
    rational: bool,

    #[command(flatten)]
    output: FormatArg,

    /// Also plot the rows in this SVG file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<Answer, Failure> {
    let request = Request {
        selection: Selection { statistic: Some(args.statistic), policy: args.policy },
        table: args.table.table(),
        variant: args.variant.variant(),
        upto: args.upto,
        at: args.at,
        rational: args.rational,
    };
    let check = |path| Destination::check("--plot", path);
    let destination = args.plot.as_deref().map(check).transpose()?;
    let probabilities = request.answer(&Terminal)?;
    output::print(&probabilities, args.output.format)?;
    if let Some(destination) = destination {
        destination.write(&probabilities.figure().to_svg(Width::Page))?;
    }
    Ok(Answer::Done)
}
