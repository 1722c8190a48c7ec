//! `linprobe plan`

mod page;
mod report;
mod table;

use linprobe_model::{BucketCount, Budget, Cap, Error, KeyCount, Planner, Policy, Risk};
use rayon::prelude::*;

use self::{report::Plans, table::Table};
use crate::{
    failure::{Answer, Failure},
    input::{
        bucket_sizes::{Bucket, BucketSizes},
        count,
        outputs::OutputArgs,
        shape::{self, PolicyArg},
    },
    output::{
        self, Format,
        progress::Progress,
        search::{policies_shown, policy_title},
    },
};

const DEFAULT_RISK: f64 = 1e-9;

fn risk(text: &str) -> Result<Risk, String> {
    let risk = text.trim().parse().map_err(|_| "not a probability; write it like 1e-9")?;
    Risk::new(risk).map_err(|error| error.to_string())
}

/// Find the fewest buckets, or the most keys, that keep to your budgets
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("given").args(["keys", "buckets"]).required(true),
    group = clap::ArgGroup::new("promises").args(["max_reads", "no_wrap"]).multiple(true),
    after_help = "\
Budgets count buckets read: 'p99.9<=2' lets one search in 1,000 need a third.
Keep them in quotes, or the shell takes < for itself. The exit code is 1 if a
budget cannot be met.

Sizes may be written 4096, 4K or 4KiB; every unit is a power of 1024.

Examples:
  linprobe plan -n 1M --page-size 4096 --record-size 100 --hit 'p99.9<=2'
  linprobe plan -n 1e9 -b 8,16,32 --hit 'mean<=1.05' --miss 'p99<=4'
  linprobe plan -n 1M -b 40 --miss 'p99<=2' --stop-early
  linprobe plan -m 2^20 -b 1 --max-reads 64 --risk 1e-9 --no-wrap"
)]
pub struct Args {
    /// Keys to store: finds the fewest buckets
    #[arg(short = 'n', long, value_name = "N", value_parser = shape::keys, allow_hyphen_values = true)]
    keys: Option<KeyCount>,

    /// Buckets in the table: finds the most keys
    #[arg(short = 'm', long, value_name = "M", value_parser = shape::buckets, allow_hyphen_values = true)]
    buckets: Option<BucketCount>,

    #[command(flatten)]
    sizes: BucketSizes,

    /// A budget for a hit, such as 'mean<=1.05' or 'p99.9<=2'; may be repeated
    #[arg(long, value_name = "BUDGET", value_delimiter = ',')]
    hit: Vec<Cap>,

    /// The same for a miss
    #[arg(long, value_name = "BUDGET", value_delimiter = ',')]
    miss: Vec<Cap>,

    /// Hold Robin Hood to --miss by its own miss, which stops at a key nearer its home
    #[arg(long, requires = "miss")]
    stop_early: bool,

    /// No key at all may need more than K reads, but for the risk
    #[arg(long, value_name = "K", value_parser = count::parse, allow_hyphen_values = true)]
    max_reads: Option<u64>,

    /// Add spare buckets at the end, so that no key falls off but for the risk
    #[arg(long)]
    no_wrap: bool,

    /// The chance allowed for --max-reads to fail, and for --no-wrap [default: 1e-9]
    #[arg(long, value_parser = risk, allow_hyphen_values = true, requires = "promises")]
    risk: Option<Risk>,

    #[command(flatten)]
    policy: PolicyArg,

    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    fn budgets(&self, risk: Risk) -> Result<Vec<Budget>, Failure> {
        let (hits, misses) = (self.hit.iter().copied(), self.miss.iter().copied());
        let most = self.max_reads.map(|reads| Budget::MaxReads(reads, risk));
        let budgets: Vec<_> =
            hits.map(Budget::Hit).chain(misses.map(Budget::Miss)).chain(most).collect();
        if budgets.is_empty() && !self.no_wrap {
            return Err(Failure::input(
                "give a budget, such as --hit 'mean<=1.05', --miss 'p99<=4' or --max-reads 8",
            ));
        }
        Ok(budgets)
    }

    fn table(
        &self,
        bucket: Bucket,
        policy: Policy,
        budgets: &[Budget],
        risk: Risk,
    ) -> Result<Table, Error> {
        let planner = budgets.iter().copied().fold(Planner::new(policy), Planner::budget);
        let planner = if self.stop_early { planner.stop_early() } else { planner };
        let plan = match self.buckets {
            Some(buckets) => planner.most_keys(bucket.size, buckets)?,
            None => planner.fewest_buckets(bucket.size, self.keys.unwrap_or(KeyCount::new(0)))?,
        };
        Table::new(&plan, policy, bucket.bytes, self.no_wrap.then_some(risk))
    }
}

pub fn run(args: &Args) -> Result<Answer, Failure> {
    let risk = args.risk.map_or(Risk::new(DEFAULT_RISK), Ok)?;
    let (budgets, buckets) = (args.budgets(risk)?, args.sizes.buckets()?);
    let policies = policies_shown(args.policy.get());
    if args.stop_early && !policies.contains(&Policy::RobinHood) {
        return Err(Failure::input(format!(
            "--stop-early needs Robin Hood order, but --policy is {}",
            policies[0]
        )));
    }
    let choices: Vec<(Bucket, Policy)> =
        buckets.iter().flat_map(|&bucket| policies.iter().map(move |&it| (bucket, it))).collect();

    let destination = args.output.report()?;
    let progress = Progress::spinner("planning");
    let results: Vec<_> =
        choices.par_iter().map(|&(bucket, it)| args.table(bucket, it, &budgets, risk)).collect();
    drop(progress);

    // Where only some choices cannot meet the budgets, the others are still worth showing.
    let is_any_met = results.iter().any(Result::is_ok);
    let mut tables = Vec::new();
    for ((bucket, policy), result) in choices.into_iter().zip(results) {
        match result {
            Ok(table) => tables.push(table),
            Err(error @ Error::BudgetUnmet { .. }) if is_any_met => {
                let (b, policy) = (bucket.size.get(), policy_title(policy));
                output::note(&format!("with -b {b} under {policy}, {error}"));
            }
            Err(error) => return Err(error.into()),
        }
    }
    let is_risky = args.no_wrap || args.max_reads.is_some();
    let plans = Plans::new(tables, args.keys.is_some(), is_risky.then_some(risk), args.stop_early);
    if !matches!(args.output.format(), Format::Table) {
        plans.caveat().iter().chain(&plans.bounds()).for_each(|caveat| output::note(caveat));
    }
    output::print(&plans, args.output.format())?;
    if let Some(destination) = destination {
        destination.write_page(|| page::of(&plans))?;
    }
    Ok(Answer::Done)
}
