//! Blocks in the tables that the keys met on arrival.

use std::array;

use fearless_simd::{Level, dispatch};

use super::{
    NEGLIGIBLE_RARITY, NEGLIGIBLE_TERM,
    row::{LANES, Row},
};
use crate::{Shape, exact::binomial::Binomial, numeric::search::least_where};

/// The probability that a block of `length` starts at a given bucket, averaged over the tables of
/// 0 to n − 1 keys. `endings` are by free slots from 1, and `rest` is the other buckets.
pub(super) fn blocks(shape: Shape, length: u64, endings: &[f64], rest: &Row) -> f64 {
    if length == 1 {
        return 0.0;
    }
    let split =
        Split { all_keys: shape.keys().get(), buckets: shape.buckets().get(), length, rest };
    let keys = |index: usize| shape.bucket_size().get() * length - 1 - index as u64;
    let peak = |(index, ending): (usize, &f64)| {
        Some(ending * split.weight(keys(index), split.likeliest(keys(index))?))
    };
    let highest = endings.iter().enumerate().filter_map(peak).fold(0.0, f64::max);
    let negligible = (NEGLIGIBLE_TERM * highest).max((-NEGLIGIBLE_RARITY).exp());

    let (level, mut sum) = (Level::new(), 0.0);
    let (groups, singles) = endings.as_chunks::<LANES>();
    for (index, group) in (0..).step_by(LANES).zip(groups) {
        sum += dispatch!(level, _ => split.sum(keys(index), group, negligible));
    }
    for (index, &ending) in (LANES * groups.len()..).zip(singles) {
        sum += split.sum(keys(index), &[ending], negligible);
    }
    sum / split.all_keys as f64
}

/// A table as a block with some *keys*, and a rest with the *others*.
struct Split<'a> {
    all_keys: u64,
    buckets: u64,
    length: u64,
    rest: &'a Row,
}

impl Split<'_> {
    /// The probability that just `keys` of them all hash to the block.
    fn weight(&self, keys: u64, others: u64) -> f64 {
        Binomial { keys: keys + others, part: self.length, whole: self.buckets }.pmf(keys)
    }

    /// The most others for which a key is still to come and the rest may have a free slot.
    fn most(&self, keys: u64) -> Option<u64> {
        self.all_keys.saturating_sub(keys).min(self.rest.keys().end).checked_sub(1)
    }

    /// The others that are in proportion to `keys`, and so have the largest weight.
    fn in_proportion(&self, keys: u64) -> u64 {
        keys * (self.buckets - self.length) / self.length
    }

    fn likeliest(&self, keys: u64) -> Option<u64> {
        Some(self.most(keys)?.min(self.in_proportion(keys)))
    }

    /// The sum over all others, for blocks of `keys`, one fewer, and so on, side by side. It is
    /// inlined so that it is compiled for the widest vectors; all give the same bits.
    #[inline(always)]
    fn sum<const N: usize>(&self, keys: u64, endings: &[f64; N], negligible: f64) -> f64 {
        // The last lane has the largest weight up to its peak, and the first one past its own.
        let fewest = keys + 1 - N as u64;
        let (Some(peak), Some(most)) = (self.likeliest(fewest), self.most(fewest)) else {
            return 0.0;
        };
        let smallest = negligible / endings.iter().copied().fold(0.0, f64::max);
        let is_negligible = |others| self.weight(fewest, others) < smallest;
        if is_negligible(peak) {
            return 0.0;
        }
        let first = peak - least_where(|steps| steps >= peak || is_negligible(peak - steps - 1));
        let last_peak = self.in_proportion(keys);

        let elsewhere = (self.buckets - self.length) as f64 / self.buckets as f64;
        let all_keys = self.all_keys as f64;
        let mut weights: [f64; N] = array::from_fn(|lane| self.weight(keys - lane as u64, first));
        let mut arrived: [f64; N] = array::from_fn(|lane| (keys - lane as u64 + first) as f64);
        // Each ending has a sum of its own: one total would swallow the many smallest terms.
        let mut sums = [0.0; N];
        for others in first..most + 1 {
            let (has_room, ratio) = (self.rest.get(others), elsewhere / (others + 1) as f64);
            for lane in 0..N {
                sums[lane] += if arrived[lane] < all_keys { weights[lane] * has_room } else { 0.0 };
                arrived[lane] += 1.0;
                weights[lane] *= arrived[lane] * ratio;
            }
            if others > last_peak && weights[0] < smallest {
                break;
            }
        }
        sums.iter().zip(endings).map(|(sum, ending)| sum * ending).sum()
    }
}
