//! Draws a large table as independent cycles, each of some buckets with no overflow and then a
//! burst of overflow.
//!
//! The cycles come from the limit model, in which the number of keys varies. A real table has
//! exactly n keys, so the part of the total that the number of keys explains is subtracted.

use rand_distr::{Distribution, Exp1, StandardNormal};
use rayon::prelude::*;

use super::{
    counts::{self, Counts},
    size::Size,
};
use crate::random::{self, Random};

/// Cumulants are estimated from this many samples of this many cycles each, which gives the
/// standard deviation to 1% or better.
const SAMPLES: u64 = 1 << 16;
const CYCLES_PER_SAMPLE: u64 = 16;

pub(crate) struct Bursts {
    size: Size,
    /// What one key more adds to the total.
    cost_of_a_key: f64,
    any_count: Counts,
    /// The count that starts a burst; `None` if that is too unlikely to happen.
    excessive_count: Option<Counts>,
    /// −ln P(a bucket that receives no overflow is quiet).
    burst_rate: f64,
    quiet_mean: f64,
    quiet_variance: f64,
}

/// Some consecutive cycles.
#[derive(Default)]
struct Stretch {
    quiet_buckets: f64,
    burst_buckets: u64,
    burst_keys: u64,
    displacement: u64,
}

impl Stretch {
    fn buckets(&self) -> f64 {
        self.quiet_buckets + self.burst_buckets as f64
    }
}

impl Bursts {
    pub fn new(size: Size, cost_of_a_key: f64) -> Self {
        let all = counts::probabilities(size.keys_per_bucket());
        let (quiet, excessive) = all.split_at(all.partition_point(|&(k, _)| k <= size.bucket_size));
        let starts: f64 = excessive.iter().map(|&(_, p)| p).sum();
        let quiet_average = |f: &dyn Fn(f64) -> f64| {
            quiet.iter().map(|&(k, p)| p * f(k as f64)).sum::<f64>() / (1.0 - starts)
        };
        let quiet_mean = quiet_average(&|k| k);
        Self {
            size,
            cost_of_a_key,
            any_count: Counts::poisson(size.keys_per_bucket()),
            excessive_count: Counts::new(excessive),
            burst_rate: -(-starts).ln_1p(),
            quiet_mean,
            quiet_variance: quiet_average(&|k| (k - quiet_mean).powi(2)),
        }
    }

    /// An upper bound on the mean number of bursts in the table.
    pub fn most_expected(&self) -> f64 {
        self.burst_rate * self.size.buckets as f64
    }

    pub fn draw(&self, random: &mut Random) -> f64 {
        let mut table = Stretch::default();
        while self.extend(&mut table, self.size.buckets as f64, random) {}
        self.unexplained(&table, random)
    }

    /// The variance and third cumulant of what [`draw`](Self::draw) gives.
    pub fn cumulants(&self) -> (f64, f64) {
        let sample = |index| {
            let random = &mut random::stream(self.size.keys, index);
            let mut stretch = Stretch::default();
            for _ in 0..CYCLES_PER_SAMPLE {
                self.extend(&mut stretch, f64::INFINITY, random);
            }
            (self.unexplained(&stretch, random), stretch.buckets())
        };
        let samples: Vec<(f64, f64)> = (0..SAMPLES).into_par_iter().map(sample).collect();
        let all_buckets: f64 = samples.iter().map(|&(_, buckets)| buckets).sum();
        let per_bucket = samples.iter().map(|&(total, _)| total).sum::<f64>() / all_buckets;
        let cumulant = |order| {
            let powers =
                samples.iter().map(|(total, buckets)| (total - per_bucket * buckets).powi(order));
            powers.sum::<f64>() * self.size.buckets as f64 / all_buckets
        };
        (cumulant(2), cumulant(3))
    }

    /// Adds one cycle, unless its burst would start past `end` buckets; then stops there.
    fn extend(&self, stretch: &mut Stretch, end: f64, random: &mut Random) -> bool {
        let room = (end - stretch.buckets()).max(0.0);
        let wait: f64 = Exp1.sample(random);
        let quiet = (wait / self.burst_rate).floor();
        let Some(excessive_count) = self.excessive_count.as_ref().filter(|_| quiet < room) else {
            stretch.quiet_buckets += room;
            return false;
        };
        stretch.quiet_buckets += quiet;

        let (mut count, mut overflow) = (excessive_count.draw(random), 0_u64);
        loop {
            overflow = (overflow + count).saturating_sub(self.size.bucket_size);
            stretch.burst_buckets += 1;
            stretch.burst_keys += count;
            stretch.displacement += overflow;
            if overflow == 0 {
                return true;
            }
            count = self.any_count.draw(random);
        }
    }

    /// The stretch's displacement, less what its surplus of keys accounts for.
    fn unexplained(&self, stretch: &Stretch, random: &mut Random) -> f64 {
        let normal: f64 = StandardNormal.sample(random);
        let quiet_keys = stretch.quiet_buckets * self.quiet_mean
            + normal * (stretch.quiet_buckets * self.quiet_variance).sqrt();
        let fair_share = stretch.buckets() * self.size.keys_per_bucket();
        let surplus = stretch.burst_keys as f64 + quiet_keys - fair_share;
        stretch.displacement as f64 - self.cost_of_a_key * surplus
    }
}
