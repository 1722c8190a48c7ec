//! Estimates the percentiles of a table's total displacement, which is far from normal unless the
//! table is very large.

use linprobe_model::{BucketSize, ExactModel, LimitModel, Shape, Statistic};

use super::{
    Estimate, Method,
    sampling::{load_of, run_decay},
};
use crate::{
    Histogram,
    null::{bursts::Bursts, size::Size, standard_lognormal, tables::Tables},
    random::{self, Random},
};

const DRAWS: u64 = 2000;

/// Tables up to this size are drawn as they are.
const MOST_BUCKETS: u64 = 4096;
const MOST_KEYS: u64 = 1 << 22;

/// With ln R below this, runs are so long that the bucket size does not affect the shape of the
/// distribution.
const SLOW_DECAY: f64 = 0.1;

/// With more bursts of overflow than this in a table, their sum is smooth enough to be fitted.
const MOST_BURSTS: f64 = 256.0;

/// The standard normal distribution's quantiles at each of the levels.
const NORMAL_QUANTILES: [f64; 4] = [0.0, 1.281_551_565_5, 2.326_347_874_0, 3.090_232_306_2];

pub(super) fn estimate(shape: Shape) -> Option<Estimate> {
    let size = Size::of(shape);
    if size.buckets <= MOST_BUCKETS && size.keys <= MOST_KEYS {
        let tables = Tables::new(size);
        return Some(of_draws(|random| tables.draw(random), Method::Tables));
    }
    let decay = run_decay(shape.bucket_size(), load_of(shape));
    if decay >= SLOW_DECAY {
        let bursts =
            Bursts::new(size, LimitModel::for_shape(shape).ok()?.mean(Statistic::Miss).ok()?);
        if bursts.most_expected() <= MOST_BURSTS {
            return Some(of_draws(|random| bursts.draw(random), Method::Blocks));
        }
    }
    fitted(shape, decay)
}

fn draws(draw: impl Fn(&mut Random) -> f64) -> impl Iterator<Item = f64> {
    let mut random = random::stream(0, 0);
    (0..DRAWS).map(move |_| draw(&mut random))
}

fn of_draws(draw: impl Fn(&mut Random) -> f64, method: Method) -> Estimate {
    let mut totals = Histogram::new();
    draws(draw).for_each(|total| totals.add(total.round() as u64, 1));
    Estimate::of(&totals, method)
}

/// A lognormal distribution with the exact mean and variance, and with the skewness of a sum of
/// smaller tables.
fn fitted(shape: Shape, decay: f64) -> Option<Estimate> {
    let (model, statistic) = (ExactModel::new(shape), Statistic::TotalDisplacement);
    let (mean, variance) = (model.mean(statistic).ok()?, model.variance(statistic).ok()?);

    // The shape of the distribution depends on m·ln R. A small table has the same value of that if
    // it can, and is otherwise one of several equal parts.
    let stretches = shape.buckets().get() as f64 * decay;
    let small_decay = (stretches / MOST_BUCKETS as f64).min(decay.max(SLOW_DECAY));
    let parts = (stretches / (MOST_BUCKETS as f64 * small_decay)).max(1.0);
    let (bucket_size, load) = match decay >= SLOW_DECAY {
        true => (shape.bucket_size(), load_of(shape)),
        false => (BucketSize::new(4).ok()?, 1.0 - (small_decay / 2.0).sqrt()),
    };
    let keys = ((bucket_size.get() * MOST_BUCKETS) as f64 * load) as u64;
    let tables = Tables::new(Size { bucket_size: bucket_size.get(), buckets: MOST_BUCKETS, keys });
    let totals: Vec<f64> = draws(|random| tables.draw(random)).collect();

    let average = totals.iter().sum::<f64>() / DRAWS as f64;
    let moment =
        |order| totals.iter().map(|it| (it - average).powi(order)).sum::<f64>() / DRAWS as f64;
    let skewness = moment(3) / moment(2).powf(1.5).max(f64::MIN_POSITIVE) / parts.sqrt();
    let quantile = |normal| mean + variance.sqrt() * standard_lognormal(skewness, normal);
    let quantiles = NORMAL_QUANTILES.map(|normal| quantile(normal).round());
    (quantiles[3] < u64::MAX as f64).then_some(Estimate {
        method: Method::SmallerTables,
        mean,
        variance,
        quantiles: quantiles.map(|it| Some(it as u64)),
        largest: None,
    })
}
