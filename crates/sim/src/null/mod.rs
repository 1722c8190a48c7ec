//! Draws the total displacement of a table under a random hash function, in bounded time for any
//! table size. This is the null distribution of an audit.

pub(crate) mod bursts;
pub(crate) mod counts;
pub(crate) mod size;
pub(crate) mod tables;

use linprobe_model::{LimitModel, Shape, Statistic};
use rand_distr::{Distribution, StandardNormal};

use self::{
    bursts::Bursts,
    size::Size,
    tables::{Pilot, Tables},
};
use crate::{Error, random::Random};

/// Up to this many buckets, whole tables are drawn and the p-value is exact. Five thousand of
/// them take a fraction of a second.
const MOST_BUCKETS: u64 = 1 << 15;

/// With more bursts of overflow than this in a table, their sum is smooth enough to be fitted.
const MOST_BURSTS: f64 = 1024.0;

/// A distribution with estimated parameters is widened by this factor, so that their error makes
/// the p-value larger rather than smaller.
const MARGIN: f64 = 1.02;

pub(crate) struct Null(Method);

enum Method {
    /// Whole tables.
    Tables(Tables),
    /// A nearly full table: whole tables with `group` buckets merged into one.
    Merged { tables: Tables, group: f64, pilot: Pilot },
    /// A large table with few overflows: only those are drawn.
    Bursts(Bursts),
    /// A large table with many: a lognormal distribution with the right first three cumulants.
    Fitted { mean: f64, deviation: f64, skewness: f64 },
}

impl Null {
    pub fn new(shape: Shape) -> Result<Self, Error> {
        let size = Size::of(shape);
        let group = if size.buckets <= MOST_BUCKETS { 1 } else { size.mergeable() };
        let trimmed = size.trimmed(group);
        let merged = trimmed.merged(group);
        if merged.buckets <= MOST_BUCKETS {
            let tables = Tables::new(merged);
            return Ok(Self(match group {
                1 => Method::Tables(tables),
                _ => Method::Merged {
                    tables,
                    group: group as f64,
                    pilot: Pilot::new(trimmed, group),
                },
            }));
        }

        let model = LimitModel::for_shape(shape)?;
        // One key more adds the cost of a miss to the total.
        let bursts = Bursts::new(merged, model.mean(Statistic::Miss)? / group as f64);
        if group == 1 && bursts.most_expected() <= MOST_BURSTS {
            return Ok(Self(Method::Bursts(bursts)));
        }
        let (variance, third_cumulant) = bursts.cumulants();
        Ok(Self(Method::Fitted {
            mean: size.buckets as f64 * model.mean(Statistic::Overflow)?,
            deviation: MARGIN * group as f64 * variance.sqrt(),
            skewness: third_cumulant / variance.powf(1.5),
        }))
    }

    pub fn draw(&self, random: &mut Random) -> f64 {
        let total = match &self.0 {
            Method::Tables(tables) => tables.draw(random),
            Method::Merged { tables, group, pilot } => {
                pilot.total + MARGIN * (group * tables.draw(random) + pilot.hidden - pilot.total)
            }
            Method::Bursts(bursts) => bursts.draw(random),
            Method::Fitted { mean, deviation, skewness } => {
                mean + deviation * standard_lognormal(*skewness, StandardNormal.sample(random))
            }
        };
        // Real totals are integers, and ties matter where they are small.
        total.round().max(0.0)
    }
}

/// Maps a standard normal value to a lognormal one with mean 0, variance 1 and this skewness.
pub(crate) fn standard_lognormal(skewness: f64, normal: f64) -> f64 {
    // The coefficient of variation c solves c³ + 3c = skewness.
    let variation = 2.0 * ((skewness.max(1e-6) / 2.0).asinh() / 3.0).sinh();
    let ln_variance = (variation * variation).ln_1p();
    (ln_variance.sqrt() * normal - ln_variance / 2.0).exp_m1() / variation
}

#[cfg(test)]
mod tests {
    use linprobe_model::{BucketCount, BucketSize, KeyCount, index::ToIndex};
    use rayon::prelude::*;

    use super::*;
    use crate::random;

    const DRAWS: u64 = 4000;

    fn sorted_draws(seed: u64, draw: impl Fn(&mut Random) -> f64 + Sync) -> Vec<f64> {
        let draw = |index| draw(&mut random::stream(seed, index));
        let mut draws: Vec<f64> = (0..DRAWS).into_par_iter().map(draw).collect();
        draws.sort_by(f64::total_cmp);
        draws
    }

    /// Compares the method for this shape with whole tables, and returns it.
    fn assert_like_whole_tables(bucket_size: u64, buckets: u64, keys: u64) -> Method {
        let (b, m) = (BucketSize::new(bucket_size).unwrap(), BucketCount::new(buckets).unwrap());
        let null = Null::new(Shape::new(b, m, KeyCount::new(keys)).unwrap()).unwrap();
        let tables = Tables::new(Size { bucket_size, buckets, keys });
        let quick = sorted_draws(1, |random| null.draw(random));
        let whole = sorted_draws(2, |random| tables.draw(random));

        for share in [0.005, 0.05, 0.25, 0.5, 0.75, 0.95, 0.995] {
            let cut = quick[(share * DRAWS as f64).to_index()];
            let up_to = |draws: &[f64]| draws.partition_point(|&x| x <= cut) as f64 / DRAWS as f64;
            // Where many totals are equal, more than `share` of them lie up to the cut.
            let pooled = (up_to(&quick) + up_to(&whole)) / 2.0;
            let standard_error = (2.0 * pooled * (1.0 - pooled) / DRAWS as f64).sqrt();
            let gap = (up_to(&quick) - up_to(&whole)).abs();
            assert!(
                gap <= 3.5 * standard_error,
                "{bucket_size} {buckets} {keys}: {gap} at {share}"
            );
        }
        null.0
    }

    #[test]
    fn merged_buckets_match_whole_tables() {
        for keys in [28_000, 32_000, 33_001] {
            let method = assert_like_whole_tables(1, 33_001, keys);
            assert!(matches!(method, Method::Merged { .. }));
        }
    }

    #[test]
    fn bursts_match_whole_tables() {
        for (bucket_size, keys) in [(1, 100), (1, 8500), (8, 50_000), (64, 1_600_000)] {
            let method = assert_like_whole_tables(bucket_size, MOST_BUCKETS + 1, keys);
            assert!(matches!(method, Method::Bursts(_)));
        }
    }

    #[test]
    fn the_fitted_law_matches_whole_tables() {
        for (bucket_size, buckets, keys) in
            [(1, 33_000, 9500), (1, 33_000, 24_500), (8, 33_000, 237_600), (1, 70_001, 53_500)]
        {
            let method = assert_like_whole_tables(bucket_size, buckets, keys);
            assert!(matches!(method, Method::Fitted { .. }));
        }
    }
}
