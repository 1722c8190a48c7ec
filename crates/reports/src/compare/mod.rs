//! `compare`: the simulated costs of several table designs, fresh and after churn.

mod page;
mod report;

use std::{num::NonZeroUsize, sync::Mutex};

use linprobe_model::{BucketCount, BucketSize, Load, Policy, ProbeLimit};
use linprobe_sim::{Deletion, Probing, SchemeSimulation};
use rayon::prelude::*;
use serde::Deserialize;

pub use self::report::Comparison;
use self::report::Row;
use crate::{
    Failure, FrontEnd, Reply,
    front_end::progress_of,
    request::{self, AnyLoad, Count},
    show::fields::Source,
    table,
    variant::Variant,
};

const DESIGNS: [(Probing, Policy, Option<Deletion>); 11] = [
    (Probing::Linear, Policy::Fcfs, Some(Deletion::Shift)),
    (Probing::Linear, Policy::RobinHood, Some(Deletion::Shift)),
    (Probing::Linear, Policy::Lcfs, Some(Deletion::Shift)),
    (Probing::Linear, Policy::Fcfs, Some(Deletion::Tombstone)),
    (Probing::Linear, Policy::Fcfs, Some(Deletion::Counter)),
    (Probing::Triangular, Policy::Fcfs, Some(Deletion::Tombstone)),
    (Probing::Triangular, Policy::Fcfs, Some(Deletion::Counter)),
    (Probing::Double, Policy::Fcfs, Some(Deletion::Tombstone)),
    (Probing::Double, Policy::Fcfs, Some(Deletion::Counter)),
    (Probing::Swiss, Policy::Fcfs, Some(Deletion::Tombstone)),
    (Probing::TwoChoice, Policy::Fcfs, None),
];

const DEFAULT_CHURN: f64 = 1.0;
const DEFAULT_TRIALS: u64 = 8;

/// The work for one table of the default size, in insertions into a nearly empty table. All the
/// designs together then take a second or two.
const WORK: f64 = 1e6;

/// The default number of buckets is a power of two in this range.
const BUCKET_BITS: (u32, u32) = (6, 16);

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    #[serde(deserialize_with = "request::optional")]
    pub bucket_size: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub load: Option<AnyLoad>,
    #[serde(deserialize_with = "request::optional")]
    pub buckets: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub churn: Option<f64>,
    #[serde(deserialize_with = "request::optional")]
    pub rebuild_at: Option<Load>,
    #[serde(deserialize_with = "request::optional")]
    pub probe_limit: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub trials: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub seed: Option<Count>,
}

impl Request {
    pub fn answer(&self, front_end: &dyn FrontEnd) -> Result<Reply<Comparison>, Failure> {
        let (size, load) =
            (table::bucket_size(self.bucket_size)?, request::required(self.load, "load")?);
        let limit =
            Variant { probe_limit: self.probe_limit, ..Variant::default() }.design()?.probe_limit;
        if limit.is_none() {
            load.below_one()?;
        }
        let churn = self.churn.unwrap_or(DEFAULT_CHURN);
        let buckets = match table::buckets(self.buckets)? {
            Some(buckets) => buckets,
            None => BucketCount::new(default_buckets(size, load.offered().get(), churn, limit))?,
        };
        let shape = table::filled(size, buckets, load)?;
        let (trials, seed) =
            (self.trials.map_or(DEFAULT_TRIALS, |it| it.0), self.seed.map_or(0, |it| it.0));

        let simulations = DESIGNS.map(|(probing, policy, deletion)| {
            let mut it =
                SchemeSimulation::new(shape, probing).policy(policy).churn(churn).checkpoints(1);
            it = deletion.into_iter().fold(it, SchemeSimulation::deletion);
            it = limit
                .filter(|_| probing != Probing::TwoChoice)
                .into_iter()
                .fold(it, SchemeSimulation::probe_limit);
            let rebuild_at = self.rebuild_at.filter(|_| deletion == Some(Deletion::Tombstone));
            it = rebuild_at.into_iter().fold(it, SchemeSimulation::rebuild_at);
            it.trials(trials).seed(seed).threads(NonZeroUsize::MIN)
        });
        simulations.iter().try_for_each(SchemeSimulation::check)?;

        let progress = front_end.bar("filling tables")?;
        let (report, shares) = (progress_of(&*progress), Mutex::new([0.0; DESIGNS.len()]));
        let run = |(index, simulation): (usize, &SchemeSimulation)| {
            let outcome = simulation.run_cancellable(|share| {
                let mut shares = shares.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
                shares[index] = share;
                report(shares.iter().sum::<f64>() / DESIGNS.len() as f64)
            })?;
            let (probing, policy, deletion) = DESIGNS[index];
            let is_rebuilt = self.rebuild_at.is_some() && deletion == Some(Deletion::Tombstone);
            Ok(Row {
                probing,
                policy,
                deletion,
                fresh: outcome.fresh().into(),
                after_churn: (churn > 0.0).then(|| outcome.last().into()),
                rebuilds: is_rebuilt.then(|| outcome.rebuilds()),
            })
        };
        let designs = simulations
            .par_iter()
            .enumerate()
            .with_max_len(1)
            .map(run)
            .collect::<Result<_, Failure>>()?;
        let comparison = Comparison {
            model: Source::Simulation,
            shape: shape.into(),
            probe_limit: limit.map(ProbeLimit::get),
            churn,
            rebuild_at: self.rebuild_at.map(Load::get),
            trials,
            seed,
            designs,
        };
        Ok(Reply::new(comparison, Vec::new(), |comparison| Ok(page::of(comparison))))
    }
}

/// The most buckets for which the comparison is quick.
fn default_buckets(size: BucketSize, load: f64, churn: f64, limit: Option<ProbeLimit>) -> u64 {
    let b = size.get() as f64;
    let work = |buckets: u64| {
        // Roughly the buckets that an insertion passes under linear probing.
        let most = limit.map_or(buckets / 4, ProbeLimit::get) as f64;
        let passed = (0.5 / (b * (1.0 - load).max(0.0).powi(2))).min(most);
        let per_operation = (1.0 + b / 32.0) * (1.0 + passed / 4.0);
        buckets as f64 * b * (1.0 + load * (1.0 + 2.0 * churn) * per_operation)
    };
    let sizes = (BUCKET_BITS.0..=BUCKET_BITS.1).map(|bits| 1 << bits);
    sizes.take_while(|&buckets| work(buckets) <= WORK).last().unwrap_or(1 << BUCKET_BITS.0)
}
