//! `plan`: the smallest table, or the most keys, that meets every budget.

mod bucket;
mod page;
mod report;
mod table;

use std::ops::ControlFlow;

use linprobe_model::{
    BucketCount, Budget, Cap, Copies, DropRate, Error, KeyCount, LimitPlanner, Planner, Policy,
    Risk,
};
use rayon::prelude::*;
use serde::Deserialize;

use self::{bucket::Bucket, table::Table};
pub use self::{bucket::BucketSizes, report::Plans};
use crate::{
    Failure, FrontEnd, Reply,
    front_end::check_of,
    message,
    message::{parameter, setting, switch},
    request::{self, Count, Probability},
    show::search::{policies_shown, policy_title},
    variant::{Design, Variant},
};

const DEFAULT_RISK: f64 = 1e-9;

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    #[serde(deserialize_with = "request::optional")]
    pub keys: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub buckets: Option<Count>,
    #[serde(flatten)]
    pub sizes: BucketSizes,
    #[serde(deserialize_with = "request::list")]
    pub hit: Vec<Cap>,
    #[serde(deserialize_with = "request::list")]
    pub miss: Vec<Cap>,
    pub stop_early: bool,
    #[serde(deserialize_with = "request::optional")]
    pub max_reads: Option<Count>,
    pub no_wrap: bool,
    #[serde(deserialize_with = "request::optional")]
    pub risk: Option<Probability>,
    #[serde(deserialize_with = "request::optional")]
    pub policy: Option<Policy>,
    #[serde(deserialize_with = "request::optional")]
    pub probe_limit: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub dropped: Option<DropRate>,
    #[serde(deserialize_with = "request::optional")]
    pub copies: Option<Copies>,
}

/// The size that the user fixed. The plan finds the other.
#[derive(Clone, Copy)]
enum Given {
    Keys(KeyCount),
    Buckets(BucketCount),
}

impl Request {
    fn given(&self) -> Result<Given, Failure> {
        request::either(("keys", self.keys.is_some()), ("buckets", self.buckets.is_some()))?;
        let keys = Given::Keys(KeyCount::new(self.keys.map_or(0, |keys| keys.0)));
        Ok(crate::table::buckets(self.buckets)?.map_or(keys, Given::Buckets))
    }

    fn design(&self) -> Result<Design, Failure> {
        let limit = ("probe_limit", self.probe_limit.is_some());
        let (dropped, copies) =
            (("dropped", self.dropped.is_some()), ("copies", self.copies.is_some()));
        request::needs(limit, &[dropped])?;
        request::needs(dropped, &[limit])?;
        request::exclusive(limit, copies)?;
        for other in [limit, copies] {
            request::exclusive(("max_reads", self.max_reads.is_some()), other)?;
        }
        let variant =
            Variant { probing: None, probe_limit: self.probe_limit, copies: self.copies.clone() };
        variant.check_wraps(self.no_wrap)?;
        variant.design()
    }

    fn risk(&self) -> Result<Risk, Failure> {
        let uses = [("max_reads", self.max_reads.is_some()), ("no_wrap", self.no_wrap)];
        request::needs(("risk", self.risk.is_some()), &uses)?;
        Risk::new(self.risk.map_or(DEFAULT_RISK, |risk| risk.0))
            .map_err(|error| Failure::from(error).about("risk"))
    }

    fn budgets(&self, risk: Risk) -> Result<Vec<Budget>, Failure> {
        let (hits, misses) = (self.hit.iter().copied(), self.miss.iter().copied());
        let most = self.max_reads.map(|Count(reads)| Budget::MaxReads(reads, risk));
        let searches = hits.map(Budget::Hit).chain(misses.map(Budget::Miss));
        let budgets: Vec<_> =
            self.dropped.map(Budget::Dropped).into_iter().chain(searches).chain(most).collect();
        if budgets.is_empty() && !self.no_wrap {
            let message = message!(
                "give a budget, such as {}, {} or {}",
                setting("hit", "mean<=1.05"),
                setting("miss", "p99<=4"),
                setting("max_reads", 8)
            );
            return Err(Failure::input(message).about("hit"));
        }
        Ok(budgets)
    }

    fn policies(&self) -> Result<Vec<Policy>, Failure> {
        request::needs(("stop_early", self.stop_early), &[("miss", !self.miss.is_empty())])?;
        let policies = policies_shown(self.policy);
        if self.stop_early && !policies.contains(&Policy::RobinHood) {
            let message = message!(
                "{} applies only to Robin Hood, but {} is {}",
                switch("stop_early"),
                parameter("policy"),
                policies[0]
            );
            return Err(Failure::input(message).about("stop_early"));
        }
        Ok(policies)
    }

    fn table(
        &self,
        (given, design): (Given, &Design),
        (bucket, policy): (Bucket, Policy),
        budgets: &[Budget],
        risk: Risk,
        check: &dyn Fn() -> ControlFlow<()>,
    ) -> Result<Table, Error> {
        let limited = design.probe_limit.map(|limit| LimitPlanner::with_probe_limit(policy, limit));
        let repeated =
            design.copies.clone().map(|copies| LimitPlanner::with_copies(policy, copies));
        if let Some(planner) = limited.or(repeated) {
            let planner = budgets.iter().copied().fold(planner, LimitPlanner::budget);
            let planner = if self.stop_early { planner.stop_early() } else { planner };
            let plan = match given {
                Given::Buckets(buckets) => {
                    planner.most_keys_cancellable(bucket.size, buckets, check)?
                }
                Given::Keys(keys) => {
                    planner.fewest_buckets_cancellable(bucket.size, keys, check)?
                }
            };
            return Table::in_the_limit(&plan, policy, bucket.bytes);
        }
        let planner = budgets.iter().copied().fold(Planner::new(policy), Planner::budget);
        let planner = if self.stop_early { planner.stop_early() } else { planner };
        let plan = match given {
            Given::Buckets(buckets) => {
                planner.most_keys_cancellable(bucket.size, buckets, check)?
            }
            Given::Keys(keys) => planner.fewest_buckets_cancellable(bucket.size, keys, check)?,
        };
        Table::new(&plan, policy, bucket.bytes, self.no_wrap.then_some(risk))
    }

    pub fn answer(&self, front_end: &dyn FrontEnd) -> Result<Reply<Plans>, Failure> {
        let (given, buckets, risk) = (self.given()?, self.sizes.buckets()?, self.risk()?);
        let (design, budgets, policies) = (self.design()?, self.budgets(risk)?, self.policies()?);
        let choices: Vec<(Bucket, Policy)> = buckets
            .iter()
            .flat_map(|&bucket| policies.iter().map(move |&it| (bucket, it)))
            .collect();

        let progress = front_end.spinner("planning")?;
        let check = check_of(&*progress);
        let results: Vec<_> = choices
            .par_iter()
            .map(|&choice| self.table((given, &design), choice, &budgets, risk, &check))
            .collect();
        drop(progress);

        // Where only some choices cannot meet the budgets, the others are still worth showing.
        let is_any_met = results.iter().any(Result::is_ok);
        let mut tables = Vec::new();
        for ((bucket, policy), result) in choices.into_iter().zip(results) {
            match result {
                Ok(table) => tables.push(table),
                Err(error @ (Error::BudgetUnmet { .. } | Error::Unsupported { .. }))
                    if is_any_met =>
                {
                    let (b, policy) = (bucket.size.get(), policy_title(policy));
                    front_end.note(format!("with b = {b} under {policy}, {error}").into());
                }
                Err(error @ Error::Unsupported { .. }) if design.copies.is_some() => {
                    return Err(Failure::from(error).with_advice(message!(
                        "with repeated keys, a percentile needs {}, and for misses also {}",
                        setting("policy", Policy::RobinHood),
                        switch("stop_early")
                    )));
                }
                Err(error) => return Err(error.into()),
            }
        }
        let is_risky = self.no_wrap || self.max_reads.is_some();
        let plans = Plans::new(
            design,
            tables,
            self.keys.is_some(),
            is_risky.then_some(risk),
            self.stop_early,
        );
        let caveats = plans.caveat().into_iter().chain(plans.bounds()).collect();
        Ok(Reply::new(plans, caveats, page::of))
    }
}
