//! Weights of blocks, classified by their largest overflow and built one bucket at a time.

use super::{
    chance::Side,
    weights::{Sorted, flushed, own_keys},
};
use crate::{Shape, exact::binomial::Binomial, index::ToIndex, numeric::dot::dot};

/// Walks e^(−this) times as likely as those that break the bound are left out.
const MARGIN: f64 = 55.0;

/// The blocks that pass on at most `most` keys, and for [`Side::Beyond`] the others too. In a
/// full table they end with no free slot, as soon as nothing is passed on.
pub(super) fn sorted(shape: Shape, most: u64, side: Side) -> Sorted {
    let (b, m, n) = (shape.bucket_size().get(), shape.buckets().get(), shape.keys().get());
    let keys_in = |buckets| Binomial { keys: n, part: buckets, whole: m };
    let breaking = (1..m).map(|j| keys_in(j).rarity(b * j + most + 1)).fold(f64::MAX, f64::min);
    let rarity = MARGIN + if side == Side::Beyond { breaking.min(1000.0) } else { 0.0 };
    let likely = keys_in(1).window(rarity);
    let steps = Steps {
        chances: likely.clone().rev().map(|keys| own_keys(shape, keys)).collect(),
        largest: *likely.end() as i64 - b as i64,
    };
    let ends: Vec<i64> = match shape.free_slots() {
        0 => vec![0],
        free => (1..=free.min(b - *likely.start().min(&(b - 1))) as i64).map(|k| -k).collect(),
    };
    let (lowest, most) = (ends[0] + 1, most as i64);

    let mut sorted =
        Sorted { within: vec![vec![0.0]; ends.len()], beyond: vec![vec![0.0]; ends.len()] };
    let (mut within, mut beyond) = (vec![1.0], Vec::new());
    for length in 1..=m {
        for (weights, walks) in [(&mut sorted.within, &within), (&mut sorted.beyond, &beyond)] {
            weights.iter_mut().zip(&ends).for_each(|(row, &end)| row.push(steps.to(end, walks)));
        }
        if side == Side::Beyond {
            let highest = *keys_in(length).window(rarity).end() as i64 - (b * length) as i64;
            let crossing = |q: i64| if q > most { steps.to(q, &within) } else { 0.0 };
            let next = |q: i64| if q < lowest { 0.0 } else { steps.to(q, &beyond) + crossing(q) };
            beyond = (0..=highest).map(next).collect();
        }
        within = (0..=most).map(|q| if q < lowest { 0.0 } else { steps.to(q, &within) }).collect();
    }
    sorted
}

struct Steps {
    /// From the largest rise down.
    chances: Vec<f64>,
    largest: i64,
}

impl Steps {
    /// The weight of an overflow of `q`, one bucket after `walks`.
    fn to(&self, q: i64, walks: &[f64]) -> f64 {
        let from = |terms: &'_ [f64], first: i64| first.max(0).to_index_or_max().min(terms.len());
        let first = q - self.largest;
        flushed(dot(&walks[from(walks, first)..], &self.chances[from(&self.chances, -first)..]))
    }
}
