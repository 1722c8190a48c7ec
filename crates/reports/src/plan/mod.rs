//! The fullest table that keeps to some budgets.

mod page;
mod report;
mod table;

use linprobe_model::{BucketCount, Budget, Cap, Error, KeyCount, Planner, Policy, Risk};
use rayon::prelude::*;

pub use self::report::Plans;
use self::table::Table;
use crate::{
    Failure, Front, Reply,
    flags::{
        bucket_sizes::{Bucket, BucketSizes},
        count,
        shape::{self, PolicyArg},
    },
    show::search::{policies_shown, policy_title},
};

const DEFAULT_RISK: f64 = 1e-9;

fn risk(text: &str) -> Result<Risk, String> {
    let risk = text.trim().parse().map_err(|_| "not a probability; write it like 1e-9")?;
    Risk::new(risk).map_err(|error| error.to_string())
}

#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("given").args(["keys", "buckets"]).required(true),
    group = clap::ArgGroup::new("promises").args(["max_reads", "no_wrap"]).multiple(true),
)]
pub struct Question {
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
}

impl Question {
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

    pub fn answer(&self, front: &dyn Front) -> Result<Reply<Plans>, Failure> {
        let risk = self.risk.map_or(Risk::new(DEFAULT_RISK), Ok)?;
        let (budgets, buckets) = (self.budgets(risk)?, self.sizes.buckets()?);
        let policies = policies_shown(self.policy.get());
        if self.stop_early && !policies.contains(&Policy::RobinHood) {
            return Err(Failure::input(format!(
                "--stop-early needs Robin Hood order, but --policy is {}",
                policies[0]
            )));
        }
        let choices: Vec<(Bucket, Policy)> = buckets
            .iter()
            .flat_map(|&bucket| policies.iter().map(move |&it| (bucket, it)))
            .collect();

        let progress = front.spinner("planning");
        let results: Vec<_> = choices
            .par_iter()
            .map(|&(bucket, it)| self.table(bucket, it, &budgets, risk))
            .collect();
        drop(progress);

        // Where only some choices cannot meet the budgets, the others are still worth showing.
        let is_any_met = results.iter().any(Result::is_ok);
        let mut tables = Vec::new();
        for ((bucket, policy), result) in choices.into_iter().zip(results) {
            match result {
                Ok(table) => tables.push(table),
                Err(error @ Error::BudgetUnmet { .. }) if is_any_met => {
                    let (b, policy) = (bucket.size.get(), policy_title(policy));
                    front.note(&format!("with b = {b} under {policy}, {error}"));
                }
                Err(error) => return Err(error.into()),
            }
        }
        let is_risky = self.no_wrap || self.max_reads.is_some();
        let plans =
            Plans::new(tables, self.keys.is_some(), is_risky.then_some(risk), self.stop_early);
        let caveats = plans.caveat().into_iter().chain(plans.bounds()).collect();
        Ok(Reply::new(plans, caveats, page::of))
    }
}
