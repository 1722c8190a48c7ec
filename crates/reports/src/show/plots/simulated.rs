//! Plots mean costs against the load for a design that has no formula, from small random tables.

use linprobe_model::{BucketCount, KeyCount, Shape};
use linprobe_sim::Observation;
use rayon::prelude::*;

use super::even_steps;
use crate::{
    Failure,
    show::{
        fields::ShapeFields,
        figure::{Axis, Figure, Pen, Point, Scale, Series},
        number::counted,
        search::Search,
    },
    variant::Design,
};

const STEPS: u32 = 12;
const LOWEST_LOAD: f64 = 0.2;

/// The slots of each table, unless that would leave it with too few buckets.
const SLOTS: u64 = 1 << 15;
const FEWEST_BUCKETS: u64 = 64;

pub fn against_load(design: &Design, table: Shape) -> Result<Figure, Failure> {
    let (size, own) = (table.bucket_size(), ShapeFields::from(table).load);
    let buckets = (SLOTS / size.get()).max(FEWEST_BUCKETS).next_power_of_two();
    let buckets = BucketCount::new(buckets.min(table.buckets().get()))?;
    let highest = if own < 1.0 { own.max(0.9).midpoint(1.0) } else { 1.25 * own };
    let measure = |load: f64| {
        let keys = KeyCount::new((load * (buckets.get() * size.get()) as f64).max(1.0) as u64);
        let shape = Shape::new(size, buckets, keys)?;
        let outcome = design.simulation(shape).trials(1).run()?;
        let reads = |it: &Observation| (ShapeFields::from(shape).load, 1.0 + it.histogram().mean());
        Ok([Some(outcome.fresh().hit()), outcome.fresh().miss()].map(|it| it.map(reads)))
    };
    let loads = Vec::from_iter(even_steps(LOWEST_LOAD.min(own / 2.0), highest, STEPS));
    let costs: Vec<[Option<Point>; 2]> =
        loads.into_par_iter().map(measure).collect::<Result<_, Failure>>()?;
    let points = |search: usize| costs.iter().filter_map(move |it| it[search]);
    let means = points(0).chain(points(1)).map(|(_, mean)| mean);
    Ok(Figure {
        title: "What a fuller table would cost".to_owned(),
        subject: format!("{design}, with buckets of {}", counted(size.get(), "slot")),
        caption: format!(
            "Each point is from one random table of {} under FCFS, so the curves are noisy.",
            counted(buckets.get(), "bucket")
        ),
        x: Axis::new("Load: keys per slot", Scale::Linear).including(0.0),
        y: Axis::suiting("Mean buckets read", means).including(1.0).including(1.01),
        series: vec![
            Series::upright("this table", Pen::GUIDE, own),
            Series::line("hit", Pen::BLUE, points(0)),
            Series::line("miss", Pen::of(Search::Miss), points(1)),
        ],
    })
}
