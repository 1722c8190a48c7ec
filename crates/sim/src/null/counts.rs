//! Drawing the number of keys that hash to a bucket, in constant time.

use linprobe_model::{index::ToIndex, poisson_probabilities};
use rand_xoshiro::rand_core::Rng;

use crate::random::Random;

/// Counts this much rarer than the commonest are never drawn.
const NEGLIGIBLE: f64 = 1e-20;

/// Each count of a Poisson distribution that is not negligible, and its probability.
pub(crate) fn probabilities(mean: f64) -> Vec<(u64, f64)> {
    let mut all = poisson_probabilities(mean).expect("an audited bucket has far under 10⁹ keys");
    let commonest = all.iter().map(|&(_, p)| p).fold(0.0, f64::max);
    all.retain(|&(_, p)| p > NEGLIGIBLE * commonest);
    all
}

/// Draws counts in proportion to their probabilities, by Walker's alias method.
///
/// This is the audit's inner loop. With one random word a draw and no branch, it is several
/// times as fast as the general sampler of `rand_distr`.
pub(crate) struct Counts(Vec<Column>);

/// An equal share of the probability, split between two counts.
struct Column {
    first_share: u64,
    counts: [u64; 2],
}

impl Counts {
    /// `None` if there are no counts.
    pub fn new(probabilities: &[(u64, f64)]) -> Option<Self> {
        let column =
            probabilities.iter().map(|&(_, p)| p).sum::<f64>() / probabilities.len() as f64;
        let heights = probabilities.iter().map(|&(count, p)| (count, p / column));
        let (mut short, mut tall): (Vec<_>, Vec<_>) =
            heights.partition(|&(_, height)| height < 1.0);
        let mut columns = Vec::new();
        while let Some((count, height)) = short.pop().or_else(|| tall.pop()) {
            // With nothing to top it up from, a column is whole but for rounding.
            let (filler, spare) = tall.pop().unwrap_or((count, 0.0));
            if filler != count {
                let left = spare - (1.0 - height).max(0.0);
                if left < 1.0 { &mut short } else { &mut tall }.push((filler, left));
            }
            let first_share = (height * u64::MAX as f64) as u64;
            columns.push(Column { first_share, counts: [count, filler] });
        }
        (!columns.is_empty()).then_some(Self(columns))
    }

    pub fn poisson(mean: f64) -> Self {
        Self::new(&probabilities(mean)).expect("the mode is never negligible")
    }

    #[inline]
    pub fn draw(&self, random: &mut Random) -> u64 {
        let spot = u128::from(random.next_u64()) * self.0.len() as u128;
        let column = &self.0[(spot >> 64).to_index()];
        column.counts[usize::from(spot as u64 >= column.first_share)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_columns_add_up_to_the_poisson_law() {
        for mean in [0.0, 1e-4, 0.9, 18.0, 70_000.0] {
            let Counts(columns) = Counts::poisson(mean);
            let moment = |order: i32| {
                let term = |count: u64| (count as f64 - mean).powi(order);
                let column = |Column { first_share, counts }: &Column| {
                    let share = *first_share as f64 / u64::MAX as f64;
                    share * term(counts[0]) + (1.0 - share) * term(counts[1])
                };
                columns.iter().map(column).sum::<f64>() / columns.len() as f64
            };
            for (order, expected) in [(1, 0.0), (2, mean), (3, mean), (4, mean + 3.0 * mean * mean)]
            {
                let scale = (1.0 + mean).sqrt().powi(order);
                assert!((moment(order) - expected).abs() < 1e-9 * scale, "{mean}, order {order}");
            }
        }
    }
}
