//! Blocks in the partly filled tables that the keys met when they were inserted.

use fearless_simd::{Level, dispatch};

use super::{
    negligible::{NEGLIGIBLE_RARITY, NEGLIGIBLE_TERM},
    row::{LANES, Row},
};
use crate::{
    Shape, exact::binomial::Binomial, index::ToIndex, law::grid::Grid, numeric::search::least_where,
};

/// From this bucket size on, a stretch of so many free slots is at most a deviation long, and a
/// few of its terms give its sum.
const SAMPLED_BUCKET: u64 = 1 << 18;
const STRETCH: usize = 512;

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

    let terms = terms(shape, endings.len() as u64).into_iter();
    let terms: Vec<_> = terms.map(|(index, share)| (keys(index), share * endings[index])).collect();
    let (level, mut sum) = (Level::new(), 0.0);
    let (groups, singles) = terms.as_chunks::<LANES>();
    for group in groups {
        sum += dispatch!(level, _ => split.sum(group, negligible));
    }
    for &single in singles {
        sum += split.sum(&[single], negligible);
    }
    sum / split.all_keys as f64
}

/// The endings to sum, each with its weight. They are smooth but where a block takes all the
/// table's free slots.
fn terms(shape: Shape, endings: u64) -> Vec<(usize, f64)> {
    let grid = if shape.bucket_size().get() < SAMPLED_BUCKET {
        Grid::new(endings, [])
    } else {
        let kink = shape.free_slots().min(endings);
        let stretches = |from: u64, to: u64| (from..to).step_by(STRETCH).chain([to]);
        Grid::new(0, stretches(0, kink).chain(stretches(kink, endings)))
    };
    grid.weighted_points().iter().map(|&(index, share)| (index.to_index(), share)).collect()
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

    /// The sum over all others, for `blocks` of falling keys and their endings, side by side. It is
    /// inlined so that it is compiled for the widest vectors; all give the same bits.
    #[inline(always)]
    fn sum<const N: usize>(&self, blocks: &[(u64, f64); N], negligible: f64) -> f64 {
        let (keys, endings) = (blocks.map(|(keys, _)| keys), blocks.map(|(_, ending)| ending));
        // The last lane has the largest weight up to its peak, and the first one past its own.
        let fewest = keys[N - 1];
        let (Some(peak), Some(most)) = (self.likeliest(fewest), self.most(fewest)) else {
            return 0.0;
        };
        let smallest = negligible / endings.iter().copied().fold(0.0, f64::max);
        let is_negligible = |others| self.weight(fewest, others) < smallest;
        if is_negligible(peak) {
            return 0.0;
        }
        let first = peak - least_where(|steps| steps >= peak || is_negligible(peak - steps - 1));
        let last_peak = self.in_proportion(keys[0]);

        let elsewhere = (self.buckets - self.length) as f64 / self.buckets as f64;
        let all_keys = self.all_keys as f64;
        let mut weights: [f64; N] = keys.map(|keys| self.weight(keys, first));
        let mut arrived: [f64; N] = keys.map(|keys| (keys + first) as f64);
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
