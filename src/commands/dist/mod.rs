//! `linprobe dist`

mod chart;
mod doubles;
mod plot;
mod rows;

use std::path::PathBuf;

use linprobe_model::{Rational, Statistic};
use linprobe_reports::{
    Failure,
    flags::{count, shape::ChosenModel},
    law,
    show::figure::Width,
};
use rayon::prelude::*;

use self::chart::Chart;
use crate::{
    exit::Answer,
    input::outputs::FormatArg,
    output::{self, destination::Destination, progress::Progress},
};

/// Every row is held in memory, at 24 bytes.
const LARGEST_UPTO: u64 = 10_000_000;

/// Show one statistic's probabilities and tail, with a bar chart
#[derive(clap::Args)]
#[command(after_help = "\
Statistics:
  displacement-fcfs            buckets between a key and its home
  displacement-robin-hood      the same under Robin Hood
  displacement-lcfs            the same under LCFS
  miss                         full buckets that a miss passes
  miss-robin-hood              buckets that it passes if it can stop early
  miss-keys                    keys that a miss inspects
  home-keys                    keys that hash to a bucket
  occupancy                    keys stored in a bucket
  profile                      keys that try a bucket
  overflow                     keys that a bucket passes on
  block                        full buckets in a row, and the one after them
  block-at-bucket              buckets in the block that holds a given bucket
  home-rank                    keys with the same home that precede a key
  robin-hood-rank              all keys that precede it from its home on
  max-displacement-fcfs        the largest displacement in a table
  max-displacement-robin-hood  the same under Robin Hood
  longest-block                buckets in a table's longest block

A hit reads one bucket more than its displacement, and a miss one more than it
passes. -m with -n selects the exact model, and --load alone the limit model.
For overflow, there may be more keys than slots. The last three need -m and -n.

Examples:
  linprobe dist displacement-robin-hood -b 20 -m 500 -n 9000
  linprobe dist max-displacement-fcfs -b 1 -m 2^20 --load 1/2 --at 63,127
  linprobe dist displacement-lcfs -b 2 -m 4 -n 6 --rational
  linprobe dist miss -b 1 --load 0.9999 --at 1e6,1e9 --format json")]
pub struct Args {
    #[command(flatten)]
    law: law::Question,

    /// Show k = 0 to K [default: up to the 99.9th percentile]
    #[arg(long, value_name = "K", value_parser = count::parse, allow_hyphen_values = true)]
    upto: Option<u64>,

    /// Show these values of k only
    #[arg(
        long,
        value_name = "K1,K2",
        value_delimiter = ',',
        value_parser = count::parse,
        allow_hyphen_values = true,
        conflicts_with = "upto"
    )]
    at: Vec<u64>,

    /// Give exact fractions: for up to 200 slots, or under LCFS for up to 64 keys
    #[arg(long)]
    rational: bool,

    #[command(flatten)]
    output: FormatArg,

    /// Also draw those rows in this SVG file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
}

impl Args {
    /// The values of k that were asked for, if any.
    fn values(&self) -> Result<Option<Vec<u64>>, Failure> {
        match self.upto {
            Some(last) if last > LARGEST_UPTO => Err(Failure::input(format!(
                "--upto {last} is over the limit of {LARGEST_UPTO} rows; pick far values with --at"
            ))),
            Some(last) => Ok(Some((0..=last).collect())),
            None => Ok(Some(self.at.clone()).filter(|at| !at.is_empty())),
        }
    }
}

pub fn run(args: &Args) -> Result<Answer, Failure> {
    let (statistic, chosen) = (args.law.statistic()?, args.law.shape.model()?);
    let check = |path| Destination::check("--plot", path);
    let destination = args.plot.as_deref().map(check).transpose()?;
    let (chart, floor) = if args.rational {
        let chart = in_fractions(statistic, &chosen, args.values()?)?;
        output::print(&chart.map(ToString::to_string), args.output.format)?;
        (chart.map(Rational::to_f64), f64::MIN_POSITIVE)
    } else {
        let (chart, floor) = doubles::chart(statistic, &chosen, args.values()?)?;
        output::print(&chart, args.output.format)?;
        (chart, floor)
    };
    if let Some(destination) = destination {
        destination.write(&plot::of(&chart, statistic, floor).to_svg(Width::Page))?;
    }
    Ok(Answer::Done)
}

fn in_fractions(
    statistic: Statistic,
    chosen: &ChosenModel,
    asked: Option<Vec<u64>>,
) -> Result<Chart<Rational>, Failure> {
    let _progress = Progress::spinner("counting");
    let law = law::in_fractions(chosen, statistic)?;
    // The keys for which there is no slot always overflow.
    let surplus = match chosen {
        ChosenModel::Exact(shape) => shape.keys().get().saturating_sub(shape.slots()),
        ChosenModel::Limit(_) => 0,
    };
    let k = asked.unwrap_or_else(|| (surplus..=law.max()).collect());
    let (pmf, sf) = k.par_iter().map(|&k| (law.pmf(k), law.sf(k))).unzip();
    let (mean, variance) = (Some(law.mean()), Some(law.variance()));
    let model = chosen.fields();
    Ok(Chart { statistic: statistic.name(), model, mean, variance, k, pmf, sf })
}
