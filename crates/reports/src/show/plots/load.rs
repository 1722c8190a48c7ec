//! Plots the mean cost of a lookup against the load. Means are quick to compute at every load.

use linprobe_model::{
    BucketCount, BucketSize, Error, ExactModel, KeyCount, LimitModel, Load, Model, Policy, Shape,
};
use rayon::prelude::*;

use super::{even_steps, log_steps, whole};
use crate::show::{
    fields::{ModelFields, ShapeFields},
    figure::{Axis, Figure, Pen, Scale, Series},
    number::real,
    search::Search,
};

/// With a smaller share of its slots free, a table would sit on the edge of a linear axis.
const LEAST_FREE_LINEAR: f64 = 0.03;

/// With a smaller share, the loads around a table's own are too close for a double.
const LEAST_FREE_RESOLVED: f64 = 1e-14;

/// Where an empty table cannot be had, this load is as near as a plot can tell.
const NEARLY_EMPTY: f64 = 1e-4;

const STEPS: u32 = 20;

const KEYS_VARY: &str = "The same buckets with fewer or more keys.";

/// The mean buckets read at one load, by the searches that the table has.
#[derive(Clone, Copy)]
struct Costs {
    load: f64,
    hit: Option<f64>,
    miss: Option<f64>,
    /// The table, for a mean that is worked out only if it is drawn.
    shape: Option<Shape>,
}

impl Costs {
    fn new(model: &dyn Model, load: f64) -> Self {
        let reads = |search: Search| Some(model.mean(search.statistic()).ok()? + 1.0);
        Self { load, hit: reads(Search::Hit(Policy::Fcfs)), miss: reads(Search::Miss), shape: None }
    }

    fn exact(shape: Shape) -> Self {
        Self {
            shape: Some(shape),
            ..Self::new(&ExactModel::new(shape), ShapeFields::from(shape).load)
        }
    }

    fn robin_hood_miss(&self) -> Option<f64> {
        Some(ExactModel::new(self.shape?).mean(Search::RobinHoodMiss.statistic()).ok()? + 1.0)
    }
}

/// One table among emptier and fuller ones.
pub struct LoadCurve {
    model: ModelFields,
    /// The share of the table's slots that are free.
    free: f64,
    own: Costs,
    others: Vec<Costs>,
    what_varies: &'static str,
}

impl LoadCurve {
    /// Keeps the buckets.
    pub fn over_keys(table: Shape) -> Result<Self, Error> {
        let slots = table.slots();
        let keys = loads_around(table).map(|load| load * slots as f64);
        let holding = |keys: u64| {
            Shape::new(table.bucket_size(), table.buckets(), KeyCount::new(keys.min(slots)))
        };
        let shapes = whole(keys.chain([1.0])).into_iter().map(holding);
        Ok(Self::exact(table, shapes.collect::<Result<_, _>>()?, KEYS_VARY))
    }

    /// The same for the infinite table of the limit model.
    pub fn in_the_limit(model: &LimitModel) -> Result<Self, Error> {
        let (size, free) = (model.bucket_size(), model.load().free());
        let in_reach = |load: f64| load.clamp(NEARLY_EMPTY, LimitModel::MAX_LOAD);
        let loads: Vec<f64> = loads(size, free).map(in_reach).collect();
        let at = |load| Ok(Costs::new(&LimitModel::new(size, Load::new(load)?)?, load));
        let others = loads.into_par_iter().map(at).collect::<Result<_, Error>>()?;
        let own = Costs::new(model, model.load().get());
        Ok(Self { model: model.into(), free, own, others, what_varies: KEYS_VARY })
    }

    /// Keeps the keys.
    pub fn over_buckets(table: Shape) -> Self {
        let (size, keys) = (table.bucket_size(), table.keys());
        let filled = keys.get() as f64 / size.get() as f64;
        let buckets = loads_around(table).map(|load| (filled / load.max(NEARLY_EMPTY)).ceil());
        // The emptiest tables may have more slots than can be counted.
        let with = |buckets| Shape::new(size, BucketCount::new(buckets).ok()?, keys).ok();
        let shapes = whole(buckets).into_iter().filter_map(with).collect();
        Self::exact(table, shapes, "The same keys in more or fewer buckets.")
    }

    fn exact(table: Shape, others: Vec<Shape>, what_varies: &'static str) -> Self {
        Self {
            model: ModelFields::Exact(table.into()),
            free: free_share(table),
            own: Costs::exact(table),
            others: others.into_par_iter().map(Costs::exact).collect(),
            what_varies,
        }
    }

    pub fn of_hits_and_misses(&self) -> Figure {
        self.figure(&[Search::Hit(Policy::Fcfs), Search::Miss], &[])
    }

    /// With a line at each of the `budgets`, which are named means.
    pub fn figure(&self, searches: &[Search], budgets: &[(String, f64)]) -> Figure {
        let mut curve = [&self.others[..], &[self.own]].concat();
        curve.sort_by(|a, b| a.load.total_cmp(&b.load));
        let mut series = vec![Series::upright("this table", Pen::GUIDE, self.own.load)];
        let mut caption = self.what_varies.to_owned();
        let mut means: Vec<f64> = budgets.iter().map(|&(_, mean)| mean).collect();
        for &search in searches {
            let (name, pen, mean): (_, _, fn(&Costs) -> Option<f64>) = match search {
                Search::Hit(_) => {
                    caption += " The mean for a hit is the same under every policy.";
                    ("hit", Pen::BLUE, |costs| costs.hit)
                }
                Search::Miss => ("miss", Pen::of(search), |costs| costs.miss),
                Search::RobinHoodMiss => {
                    ("miss, Robin Hood", Pen::of(search), Costs::robin_hood_miss)
                }
            };
            let point = |costs: &Costs| Some((costs.load, mean(costs)?));
            let here = mean(&self.own).map(|mean| format!(", {} here", real(mean)));
            let name = name.to_owned() + &here.unwrap_or_default();
            let points: Vec<_> = curve.par_iter().filter_map(point).collect();
            means.extend(points.iter().map(|&(_, mean)| mean));
            series.push(Series::line(&name, pen, points));
            series.push(Series::dots("", pen, point(&self.own)));
        }
        series.extend(budgets.iter().map(|(name, mean)| Series::level(name, Pen::BUDGET, *mean)));

        let x = if (LEAST_FREE_RESOLVED..LEAST_FREE_LINEAR).contains(&self.free) {
            Axis::new("Load: share of slots in use", Scale::Nines)
        } else {
            Axis::new("Load: share of slots in use", Scale::Linear).ending_at(1.0)
        };
        Figure {
            title: "What a fuller table would cost".to_owned(),
            subject: self.model.to_string(),
            caption,
            x: x.including(0.0),
            y: Axis::suiting("Mean buckets read", means).including(1.0).including(1.01),
            series,
        }
    }
}

fn free_share(table: Shape) -> f64 {
    table.free_slots() as f64 / table.slots() as f64
}

fn loads_around(table: Shape) -> impl Iterator<Item = f64> {
    loads(table.bucket_size(), free_share(table))
}

/// From an empty table to one a little fuller than this, or further if costs have yet to rise.
fn loads(bucket_size: BucketSize, free: f64) -> impl Iterator<Item = f64> {
    let knee = 0.25 / (bucket_size.get() as f64).sqrt();
    let least_free = (free / 2.0).min(knee).max(LEAST_FREE_RESOLVED);
    // A full table's costs shoot up only in its last few slots.
    let near_full = log_steps(1.0, if free > 0.0 { least_free } else { 1e-4 }, STEPS);
    even_steps(0.0, 1.0 - least_free, STEPS).chain(near_full.map(|free| 1.0 - free))
}
