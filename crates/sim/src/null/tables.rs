//! Draws complete random tables, in time that depends on their buckets and not on their keys.

use linprobe_model::index::ToIndex;
use rayon::prelude::*;

use super::{counts::Counts, size::Size};
use crate::random::{self, Random};

/// What merging hides varies far less than the total, so that the mean over this many tables is
/// within a few hundredths of the total's standard deviation.
const FEWEST_PILOT_TABLES: u64 = 32;

/// More are taken while they have no more buckets than this in all.
const PILOT_BUCKETS: u64 = 1 << 25;

pub(crate) struct Tables {
    size: Size,
    most_keys: Counts,
}

impl Tables {
    pub fn new(size: Size) -> Self {
        let keys = size.keys as f64;
        let slightly_fewer = (keys - 2.0 * keys.sqrt()).max(0.0);
        Self { size, most_keys: Counts::poisson(slightly_fewer / size.buckets as f64) }
    }

    /// Given their sum, independent Poisson counts are those of that many random keys. So
    /// drawing slightly too few and adding the rest one by one is exact.
    fn keys_per_bucket(&self, random: &mut Random) -> Vec<u64> {
        loop {
            let mut counts: Vec<u64> =
                (0..self.size.buckets).map(|_| self.most_keys.draw(random)).collect();
            if let Some(missing) = self.size.keys.checked_sub(counts.iter().sum()) {
                for _ in 0..missing {
                    counts[random::below(random, self.size.buckets).to_index()] += 1;
                }
                return counts;
            }
        }
    }

    pub fn draw(&self, random: &mut Random) -> f64 {
        total_displacement(&self.keys_per_bucket(random), self.size.bucket_size)
    }
}

/// The sum of the buckets' overflows, which is the sum of the keys' displacements.
fn total_displacement(counts: &[u64], bucket_size: u64) -> f64 {
    // A key set has under 2³² keys, so none of these sums can overflow.
    let step = |overflow: i64, count: u64| (overflow + (count as i64 - bucket_size as i64)).max(0);
    let (mut total, mut wrapped) = (0, 0);
    for &count in counts {
        wrapped = step(wrapped, count);
        total += wrapped as u64;
    }
    // What fell off the end comes round, and adds to the overflows until it has found room.
    let mut unwrapped = 0;
    for &count in counts {
        if wrapped == unwrapped {
            break;
        }
        (wrapped, unwrapped) = (step(wrapped, count), step(unwrapped, count));
        total += (wrapped - unwrapped) as u64;
    }
    total as f64
}

/// Means over a few whole tables, for scaling merged ones up.
pub(crate) struct Pilot {
    pub total: f64,
    /// The part of the total that goes unseen when buckets are merged.
    pub hidden: f64,
}

impl Pilot {
    pub fn new(size: Size, group: u64) -> Self {
        let tables = Tables::new(size);
        let one = |index| {
            let counts = tables.keys_per_bucket(&mut random::stream(size.keys, index));
            let merged: Vec<u64> =
                counts.chunks(group.to_index()).map(|c| c.iter().sum()).collect();
            let total = total_displacement(&counts, size.bucket_size);
            (total, total - group as f64 * total_displacement(&merged, size.bucket_size * group))
        };
        let count = (PILOT_BUCKETS / size.buckets).max(FEWEST_PILOT_TABLES);
        let (totals, hidden): (Vec<f64>, Vec<f64>) = (0..count).into_par_iter().map(one).unzip();
        let mean = |values: Vec<f64>| values.iter().sum::<f64>() / count as f64;
        Self { total: mean(totals), hidden: mean(hidden) }
    }
}

#[cfg(test)]
mod tests {
    use linprobe_model::{BucketCount, BucketSize, Policy, Statistic};

    use super::*;
    use crate::{Table, Wrap};

    #[test]
    fn the_total_is_that_of_the_reference_table() {
        for (bucket_size, buckets, keys) in [(1, 1, 1), (1, 40, 40), (2, 9, 15), (5, 30, 149)] {
            let tables = Tables::new(Size { bucket_size, buckets, keys });
            for index in 0..50 {
                let counts = tables.keys_per_bucket(&mut random::stream(0, index));
                let (b, m) =
                    (BucketSize::new(bucket_size).unwrap(), BucketCount::new(buckets).unwrap());
                let mut table = Table::new(b, m, Policy::Fcfs, Wrap::Around).unwrap();
                for (home, &count) in (0..).zip(&counts) {
                    for rank in 0..count {
                        table.insert(home + rank * buckets).unwrap();
                    }
                }
                let total = table.measure().get(Statistic::DisplacementFcfs).unwrap().sum();
                assert_eq!(
                    (table.len(), total as f64),
                    (keys, total_displacement(&counts, bucket_size))
                );
            }
        }
    }
}
