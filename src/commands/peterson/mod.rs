//! `linprobe peterson`

mod observations;
mod page;
mod recompute;
mod report;

use clap::ValueEnum;
use linprobe_reports::{Failure, flags::count};

use self::{
    observations::{SOURCE, Table},
    report::Results,
};
use crate::{exit::Answer, input::outputs::OutputArgs, output};

/// Set Peterson's experiments of 1957 beside both models and a fresh simulation
#[derive(clap::Args)]
#[command(after_help = "\
Peterson's tables, in buckets read per hit under FCFS:
  3   how many reads each key took, in one table with buckets of 20
  4   four runs with buckets of 20, from 40% full to full
  5A  buckets of 5 to 50
  5B  buckets of 1 and 2

Examples:
  linprobe peterson --table 3
  linprobe peterson --table 5B --trials 2k --seed 7 --format csv")]
pub struct Args {
    /// Only this one of Peterson's tables [default: all four]
    #[arg(long, ignore_case = true)]
    table: Option<Table>,

    /// Random tables to fill for each row
    #[arg(long, value_parser = count::parse, allow_hyphen_values = true, default_value = "1000")]
    trials: u64,

    /// The same seed gives the same results, and for each row those of `simulate`
    #[arg(long, value_parser = count::parse, allow_hyphen_values = true, default_value = "0")]
    seed: u64,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<Answer, Failure> {
    let destination = args.output.report()?;
    let chosen = if args.table.is_some() { args.table.as_slice() } else { Table::value_variants() };
    let tables = recompute::tables(chosen, args.trials, args.seed)?;
    let results = Results { source: SOURCE, trials: args.trials, seed: args.seed, tables };
    output::print(&results, args.output.format())?;
    if let Some(destination) = destination {
        destination.write_page(|| Ok(page::of(&results)))?;
    }
    Ok(Answer::Done)
}
