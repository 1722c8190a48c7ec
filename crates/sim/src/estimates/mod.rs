//! Quick, seeded estimates of statistics that the models cannot give in time. Internal to linprobe.
//!
//! Each method does a fixed amount of work, which takes some tens of milliseconds, so its result
//! is the same on every machine. `sampling` chooses the tables to simulate. `long_blocks` estimates
//! the maxima of tables that are too large to fill, and `total` their total displacement.

mod long_blocks;
mod sampling;
mod total;

use std::num::NonZeroUsize;

use linprobe_model::{Copies, Policy, Shape, Statistic};
use rand_xoshiro::rand_core::Rng;
use rayon::prelude::*;

use self::sampling::Sampling;
pub use self::sampling::Subject;
use crate::{Error, Histogram, Probing, Simulation, random, repeats::Repeats, schemes::Design};

pub const LEVELS: [f64; 4] = [0.5, 0.9, 0.99, 0.999];

/// This many tables give every percentile of a statistic that has one value per table.
const ENOUGH_TABLES: u64 = 1000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// Random tables of the same shape.
    Tables,
    /// Smaller random tables that behave like the given one.
    SmallerTables,
    /// Random blocks of a large table.
    Blocks,
}

#[derive(Debug, Clone, Copy)]
pub struct Estimate {
    pub method: Method,
    pub mean: f64,
    pub variance: f64,
    /// At each of the [`LEVELS`], unless there were too few tables to estimate it.
    pub quantiles: [Option<u64>; 4],
    /// The largest value seen, if a quantile is missing.
    pub largest: Option<u64>,
}

impl Estimate {
    fn of(histogram: &Histogram, method: Method) -> Self {
        let is_supported = |level: f64| (histogram.total() as f64 * (1.0 - level)).round() >= 1.0;
        let quantiles = LEVELS.map(|it| histogram.quantile(it).ok().filter(|_| is_supported(it)));
        let largest = quantiles.contains(&None).then(|| histogram.max());
        Self { method, mean: histogram.mean(), variance: histogram.variance(), quantiles, largest }
    }
}

type Estimates = Vec<(Statistic, Estimate)>;

/// Estimates as many of the `wanted` statistics as the time allows. The table must have them all.
pub fn of(subject: &Subject, wanted: &[Statistic]) -> Result<Estimates, Error> {
    let tasks: [fn(&Subject, &[Statistic]) -> _; 3] = [counted, lcfs, total_displacement];
    let found: Vec<Estimates> =
        tasks.par_iter().map(|task| task(subject, wanted)).collect::<Result<_, Error>>()?;
    let find = |&statistic| found.iter().flatten().find(|(name, _)| *name == statistic).copied();
    Ok(wanted.iter().filter_map(find).collect())
}

/// The statistics that need only the number of keys in each bucket.
fn counted(subject: &Subject, wanted: &[Statistic]) -> Result<Estimates, Error> {
    let sampling = subject.sampling(1.0);
    let has_enough_tables = sampling.is_some_and(|it| it.is_exact && it.tables >= ENOUGH_TABLES);
    let mut found = Vec::new();
    if let Some(shape) = subject.shape
        && !has_enough_tables
        && wanted.iter().any(|it| it.is_maximum())
    {
        found = long_blocks::maxima(shape).unwrap_or_default();
    }
    let Some(Sampling { shape, tables, is_exact }) = sampling else { return Ok(found) };
    let can_count = |statistic: &Statistic| match statistic {
        Statistic::DisplacementLcfs | Statistic::TotalDisplacement => false,
        _ if statistic.is_maximum() => is_exact && tables > 1 && found.is_empty(),
        _ => true,
    };
    let rest: Vec<Statistic> = wanted.iter().copied().filter(can_count).collect();
    if !rest.is_empty() {
        let simulation = Simulation::new(shape).trials(tables).threads(NonZeroUsize::MIN);
        let outcome = subject.copies.iter().fold(simulation, Simulation::copies).run()?;
        let estimate =
            |it| Some((it, Estimate::of(outcome.get(it)?.histogram(), method(is_exact))));
        found.extend(rest.into_iter().filter_map(estimate));
    }
    Ok(found)
}

fn lcfs(subject: &Subject, wanted: &[Statistic]) -> Result<Estimates, Error> {
    let statistic = Statistic::DisplacementLcfs;
    let sampling =
        subject.sampling(subject.cost_under_lcfs()).filter(|_| wanted.contains(&statistic));
    let Some(Sampling { shape, tables, is_exact }) = sampling else { return Ok(Vec::new()) };
    let displacements = displacements_under_lcfs(shape, subject.copies.as_ref(), tables)?;
    Ok(vec![(statistic, Estimate::of(&displacements, method(is_exact)))])
}

fn displacements_under_lcfs(
    shape: Shape,
    copies: Option<&Copies>,
    tables: u64,
) -> Result<Histogram, Error> {
    let design = Design { policy: Policy::Lcfs, ..Design::new(shape, Probing::Linear) };
    design.check()?;
    let (repeats, mut displacements) =
        (copies.map(Repeats::new).unwrap_or_default(), Histogram::new());
    for trial in 0..tables {
        let mut table = design.table();
        let keys = repeats.keys(shape.keys().get(), random::stream(0, trial), |it| it.next_u64());
        keys.for_each(|key| table.insert(key));
        table.for_each(&mut |_, passed| displacements.add(passed as u64, 1));
    }
    Ok(displacements)
}

fn total_displacement(subject: &Subject, wanted: &[Statistic]) -> Result<Estimates, Error> {
    let statistic = Statistic::TotalDisplacement;
    let shape = subject.shape.filter(|_| wanted.contains(&statistic));
    Ok(Vec::from_iter(shape.and_then(total::estimate).map(|it| (statistic, it))))
}

fn method(is_exact: bool) -> Method {
    if is_exact { Method::Tables } else { Method::SmallerTables }
}
