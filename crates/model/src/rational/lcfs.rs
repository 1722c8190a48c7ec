//! LCFS displacements, by filling a table in every possible way.

use std::collections::VecDeque;

use dashu_int::UBig;

use super::{RationalDistribution, Sizes};
use crate::Shape;

/// The keys must fit, and mⁿ must be small.
pub(super) fn displacement(shape: Shape) -> RationalDistribution {
    // No key moves. This covers the shapes in which m or n can be huge although mⁿ is small.
    if shape.keys().get() <= shape.bucket_size().get() {
        return RationalDistribution::from_counts(vec![UBig::ONE], UBig::ONE);
    }
    let Sizes { bucket_size, buckets, keys } = Sizes::of(shape);
    let mut table =
        Table { bucket_size, buckets: vec![VecDeque::new(); buckets], reached: vec![0; keys] };
    // Turning the table changes no displacement, so the first key's home may be fixed.
    let sequences = (buckets as u64).pow(keys as u32 - 1);
    table.arrive(0, 0, sequences);

    let all_keys = sequences * keys as u64;
    table.reached[0] = all_keys;
    let at_least = table.reached.into_iter().map(UBig::from).collect();
    RationalDistribution::from_tails(at_least, all_keys.into())
}

struct Table {
    bucket_size: usize,
    /// The displacement of each key, in order of arrival.
    buckets: Vec<VecDeque<usize>>,
    /// Over all sequences, the keys that get k buckets from home.
    reached: Vec<u64>,
}

impl Table {
    /// Puts a key in `bucket`, goes through the `endings` ways to give the later keys their
    /// homes, and takes the key out again.
    fn arrive(&mut self, bucket: usize, displacement: usize, endings: u64) {
        let buckets = self.buckets.len();
        let (keys, bucket_size) = (&mut self.buckets[bucket], self.bucket_size);
        keys.push_back(displacement);
        if keys.len() > bucket_size
            && let Some(oldest) = keys.pop_front()
        {
            self.reached[oldest + 1] += endings;
            self.arrive((bucket + 1) % buckets, oldest + 1, endings);
            self.buckets[bucket].push_front(oldest);
        } else if endings > 1 {
            for home in 0..buckets {
                self.arrive(home, 0, endings / buckets as u64);
            }
        }
        self.buckets[bucket].pop_back();
    }
}
