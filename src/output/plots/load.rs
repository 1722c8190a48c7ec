//! The mean cost of a search as the table fills. Means are quick where whole laws are not.

use linprobe_model::{
    BucketSize, Error, ExactModel, KeyCount, LimitModel, Load, Model, Policy, Shape,
};
use rayon::prelude::*;

use super::{even_steps, log_steps, whole};
use crate::{
    input::shape::ChosenModel,
    output::{
        figure::{Axis, Figure, Pen, Point, Scale, Series},
        number::real,
        words::Search,
    },
};

/// All policies have the same mean.
pub const ANY_HIT: Search = Search::Hit(Policy::Fcfs);

/// With a smaller share of its slots free, a table would sit on the edge of a linear axis.
const LEAST_FREE_LINEAR: f64 = 0.03;

/// With a smaller share, the loads around a table's own are too close for a double.
const LEAST_FREE_RESOLVED: f64 = 1e-14;

const STEPS: u32 = 20;

/// A load, and the mean buckets read there by a hit and by a miss, if the table has them.
type Costs = (f64, [Option<f64>; 2]);

/// Callers may add their own marks: x is the load, and y the mean buckets read.
pub fn figure(chosen: &ChosenModel) -> Result<Figure, Error> {
    let (bucket_size, free, own) = match chosen {
        ChosenModel::Limit(model) => {
            (model.bucket_size(), model.load().free(), costs(&**model, model.load().get()))
        }
        ChosenModel::Exact(shape) => {
            let free = shape.free_slots() as f64 / shape.slots() as f64;
            (shape.bucket_size(), free, exact_costs(*shape, shape.keys().get())?)
        }
    };
    let loads = loads(bucket_size, free);
    let mut curve: Vec<Costs> = match chosen {
        ChosenModel::Limit(_) => limit_curve(bucket_size, loads)?,
        ChosenModel::Exact(shape) => exact_curve(*shape, loads)?,
    };
    curve.push(own);
    curve.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut series = vec![Series::upright("this table", Pen::GUIDE, own.0)];
    for (index, (name, search)) in [("hit", ANY_HIT), ("miss", Search::Miss)].iter().enumerate() {
        let point = |(load, means): &Costs| -> Option<Point> { Some((*load, means[index]?)) };
        let here = point(&own);
        let name =
            here.map_or(name.to_string(), |(_, mean)| format!("{name}, {} here", real(mean)));
        series.push(Series::line(&name, Pen::of(*search), curve.iter().filter_map(point)));
        series.push(Series::dots("", Pen::of(*search), here));
    }
    let x = if (LEAST_FREE_RESOLVED..LEAST_FREE_LINEAR).contains(&free) {
        Axis::new("Load: share of slots in use", Scale::Nines)
    } else {
        Axis::new("Load: share of slots in use", Scale::Linear).including(1.0)
    };
    let means = curve.iter().flat_map(|(_, means)| means.iter().flatten().copied());
    Ok(Figure {
        title: "What a fuller table would cost".to_owned(),
        subject: chosen.fields().to_string(),
        caption: "The same buckets with fewer or more keys. The mean for a hit is the same under \
                  every policy."
            .to_owned(),
        x: x.including(0.0),
        y: Axis::suiting("Mean buckets read", means),
        series,
    })
}

/// From an empty table to one a little fuller than this, or further if costs have yet to rise.
fn loads(bucket_size: BucketSize, free: f64) -> impl Iterator<Item = f64> {
    let knee = 0.25 / (bucket_size.get() as f64).sqrt();
    let least_free = (free / 2.0).min(knee).max(LEAST_FREE_RESOLVED);
    // A full table's costs shoot up only in its last few slots.
    let near_full = log_steps(1.0, least_free.max(if free > 0.0 { 0.0 } else { 1e-4 }), STEPS);
    even_steps(0.0, 1.0 - least_free, STEPS).chain(near_full.map(|free| 1.0 - free))
}

fn costs(model: &dyn Model, load: f64) -> Costs {
    let reads = |search: Search| Some(model.mean(search.statistic()).ok()? + 1.0);
    (load, [ANY_HIT, Search::Miss].map(reads))
}

fn exact_costs(table: Shape, keys: u64) -> Result<Costs, Error> {
    let shape = Shape::new(table.bucket_size(), table.buckets(), KeyCount::new(keys))?;
    Ok(costs(&ExactModel::new(shape), keys as f64 / shape.slots() as f64))
}

fn exact_curve(table: Shape, loads: impl Iterator<Item = f64>) -> Result<Vec<Costs>, Error> {
    let keys = whole(loads.map(|load| load * table.slots() as f64).chain([1.0]));
    keys.into_par_iter().map(|keys| exact_costs(table, keys.min(table.slots()))).collect()
}

fn limit_curve(size: BucketSize, loads: impl Iterator<Item = f64>) -> Result<Vec<Costs>, Error> {
    // The limit model takes no empty table, and this is as near as a plot can tell.
    let mut loads: Vec<f64> = loads.map(|load| load.clamp(1e-4, LimitModel::MAX_LOAD)).collect();
    loads.sort_by(f64::total_cmp);
    loads.dedup();
    let at = |load| Ok(costs(&LimitModel::new(size, Load::new(load)?)?, load));
    loads.into_par_iter().map(at).collect()
}
