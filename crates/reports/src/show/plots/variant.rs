//! Plots a variant against the load: the keys that a probe limit drops, or else its mean costs
//! beside those of plain linear probing.

use linprobe_model::{LimitModel, Model, Policy};
use rayon::prelude::*;

use super::even_steps;
use crate::{
    request::AnyLoad,
    show::{
        fields::ModelFields,
        figure::{Axis, Figure, Pen, Point, Scale, Series},
        search::{Search, policy_title},
    },
    variant::VariantModel,
};

const STEPS: u32 = 16;

/// The lowest load that is drawn, unless the table's own is lower.
const LOWEST_LOAD: f64 = 0.1;

/// Drop rates are drawn down to here, unless the table's own is lower.
const USUAL_FLOOR: f64 = 1e-6;

pub fn subject(model: &VariantModel) -> String {
    format!("{}. {}", ModelFields::limit(model.bucket_size, model.load.offered()), model.design)
}

pub fn against_load(model: &VariantModel) -> Figure {
    let own = model.load.offered().get();
    let has_limit = model.design.probe_limit.is_some();
    let highest = if has_limit { 1.25 * own.max(1.0) } else { own.max(0.9).midpoint(1.0) };
    let mut loads: Vec<f64> =
        even_steps(LOWEST_LOAD.min(own / 2.0), highest, STEPS).chain([own]).collect();
    loads.sort_by(f64::total_cmp);
    let at =
        |load| Some((load, model.design.model(model.bucket_size, AnyLoad::new(load).ok()?).ok()??));
    let others: Vec<(f64, VariantModel)> = loads.into_iter().filter_map(at).collect();

    let (title, y, mut series) = if has_limit { dropped(model, &others) } else { costs(&others) };
    series.insert(0, Series::upright("this table", Pen::GUIDE, own));
    Figure {
        title: title.to_owned(),
        subject: subject(model),
        caption: "The same buckets with fewer or more keys.".to_owned(),
        x: Axis::new("Load: keys per slot", Scale::Linear).including(0.0),
        y,
        series,
    }
}

type Curves = (&'static str, Axis, Vec<Series>);

fn dropped(model: &VariantModel, others: &[(f64, VariantModel)]) -> Curves {
    let own = model.dropped().into_iter().flat_map(|rates| rates.0).map(|(_, rate)| rate / 10.0);
    let floor = own.fold(USUAL_FLOOR, f64::min).max(1e-100);
    let rates: Vec<_> =
        others.par_iter().filter_map(|(load, it)| Some((*load, it.dropped()?))).collect();
    let line = |policy| {
        let points =
            rates.iter().filter_map(|(load, rates)| Some((*load, rates.get(policy)?.max(floor))));
        Series::line(policy_title(policy), Pen::of(Search::Hit(policy)), points)
    };
    let axis = Axis::new("Share of keys dropped", Scale::Log).starting_at(floor).ending_at(1.0);
    ("How many keys are dropped", axis, [Policy::Fcfs, Policy::RobinHood].map(line).into())
}

fn costs(others: &[(f64, VariantModel)]) -> Curves {
    let (mut series, mut means) = (Vec::new(), Vec::new());
    let searches =
        [("hit", Search::Hit(Policy::Fcfs), Pen::GREEN), ("miss", Search::Miss, Pen::RED)];
    for (name, search, plain_pen) in searches {
        let reads = |model: &dyn Model| Some(1.0 + model.mean(search.statistic()).ok()?);
        let own = |it: &VariantModel| reads(it.models.of(search.statistic(), None));
        let plain = |it: &VariantModel| {
            reads(&LimitModel::new(it.bucket_size, it.load.below_one().ok()?).ok()?)
        };
        let mut add = |name: &str, pen, mean: &(dyn Fn(&VariantModel) -> Option<f64> + Sync)| {
            let points: Vec<Point> =
                others.par_iter().filter_map(|(load, it)| Some((*load, mean(it)?))).collect();
            means.extend(points.iter().map(|&(_, mean)| mean));
            series.push(Series::line(name, pen, points));
        };
        add(name, Pen::of(search), &own);
        add(&format!("{name}, plain linear probing"), plain_pen, &plain);
    }
    (
        "What a fuller table would cost",
        Axis::suiting("Mean buckets read", means).including(1.0),
        series,
    )
}
