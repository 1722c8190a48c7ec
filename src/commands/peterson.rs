//! `linprobe peterson`

use linprobe_reports::{
    Failure,
    peterson::{Request, Table},
    request::Count,
};

use crate::{
    exit::Answer,
    input::{choices::one_of, outputs::OutputArgs, table::SeedArg},
    output::{self, Terminal},
};

/// Compare Peterson's experiments of 1957 with both models and a new simulation
#[derive(clap::Args)]
#[command(after_help = "\
Peterson's tables give the buckets read per hit, when keys stay where they were
first stored (first come, first served):
  3   how many reads each key took, in one table with buckets of 20 slots
  4   four runs with buckets of 20 slots, from 40% full to completely full
  5A  buckets of 5 to 50 slots
  5B  buckets of 1 and 2 slots

Each simulated figure is what `linprobe simulate` gives with the same seed.

Examples:
  linprobe peterson --table 3
  linprobe peterson --table 5B --trials 2k --seed 7 --format csv")]
pub struct Args {
    /// Show only this one of Peterson's tables [default: all four]
    #[arg(long, value_parser = one_of(Table::ALL, Table::name), ignore_case = true)]
    table: Option<Table>,

    /// Number of random tables to fill for each row [default: 1000]
    #[arg(long, allow_hyphen_values = true)]
    trials: Option<Count>,

    #[command(flatten)]
    seed: SeedArg,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Args) -> Result<Answer, Failure> {
    let request = Request { table: args.table, trials: args.trials, seed: args.seed.seed };
    let destination = args.output.report()?;
    output::present(&request.answer(&Terminal)?, args.output.format(), destination)?;
    Ok(Answer::Done)
}
