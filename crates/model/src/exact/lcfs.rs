//! The LCFS displacement in a finite table, from exact fractions or by averaging the limit model.

use super::{ladder::path, reach::out_of_reach};
use crate::{
    Distribution, Error, RationalModel, Shape, Statistic,
    law::tabulated::Tabulated,
    lcfs::{self, Filling, LONGEST_WAIT, RUN_RARITY},
    numeric::search::least_where,
    progress::Report,
};

/// From this many deviations below load 1, the runs that are followed fill under half the table,
/// and the circle ends before they stop getting rarer.
const AVERAGED_DISTANCE: f64 = 12.0;

/// The circle ends where even the longest of those runs has a weight of e^(−this).
const LAST_WEIGHT: f64 = 29.0;

/// Its ten or so loads are complex, so each takes twice as long as a real one.
const WORK: f64 = 20.0;

fn is_counted(shape: Shape) -> bool {
    shape.keys().get() <= RationalModel::MAX_LCFS_KEYS.max(shape.bucket_size().get())
}

fn filling(shape: Shape) -> Filling {
    Filling { bucket_size: shape.bucket_size().get(), ln_load: path::ln_load(shape) }
}

fn last_angle(shape: Shape) -> f64 {
    2.0 * (LAST_WEIGHT / (2.0 * shape.keys().get() as f64)).sqrt().min(1.0).asin()
}

/// About the seconds that the distribution takes. Fails if it is outside the supported range.
pub(super) fn seconds(shape: Shape) -> Result<f64, Error> {
    let wait = |shape: Shape| {
        let (b, n) = (shape.bucket_size().get() as f64, shape.keys().get() as f64);
        if is_counted(shape) {
            return Some(if n <= b { 0.0 } else { 0.5 * (n / 64.0).powi(5) / (b * b) });
        }
        let seconds = WORK * filling(shape).seconds(RUN_RARITY);
        (path::distance(shape) >= AVERAGED_DISTANCE && seconds <= LONGEST_WAIT).then_some(seconds)
    };
    wait(shape).ok_or_else(|| {
        let (b, m, n) = (shape.bucket_size().get(), shape.buckets().get(), shape.keys().get());
        let most = least_where(|keys| keys >= n || wait(shape.with_keys(keys)).is_none()) - 1;
        out_of_reach(
            format!("the distribution of displacement-lcfs with {n} keys in {m} buckets of {b}"),
            format!("up to {most} keys in these buckets"),
        )
    })
}

pub(super) fn distribution(shape: Shape, report: &Report) -> Result<Distribution, Error> {
    seconds(shape)?;
    if is_counted(shape) {
        let law = RationalModel::new(shape)?.distribution(Statistic::DisplacementLcfs)?;
        let weights = (0..=law.max()).map(|k| law.pmf(k).to_f64()).collect();
        return Ok(Distribution::new(Tabulated::complete(weights)));
    }
    averaged(shape, report)
}

pub(super) fn averaged(shape: Shape, report: &Report) -> Result<Distribution, Error> {
    let loads = path::loads(shape, 0.0, shape.keys().get() as f64 / 2.0);
    let loads = loads.map(|load| (load.ln_load.im, load.ln_weight.exp()));
    let loads: Vec<_> = loads.take_while(|&(angle, _)| angle < last_angle(shape)).collect();
    Ok(lcfs::distribution(&filling(shape).averaged(&loads, report)?))
}
