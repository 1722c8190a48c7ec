//! The binomial distribution of the keys that hash to some of a table's buckets.
//!
//! Probabilities use the saddle-point form of Catherine Loader, *Fast and accurate computation of
//! binomial probabilities* (2000), in which no large logarithms cancel.

use std::{f64::consts::TAU, ops::RangeInclusive};

use crate::numeric::{
    poisson::{deviance, stirling_error},
    search::least_where,
    tree::exp_remainder,
};

/// The probability of `inside` successes and `outside` failures when just that is expected.
pub(super) fn peak(inside: f64, outside: f64) -> f64 {
    if inside == 0.0 || outside == 0.0 {
        return 1.0;
    }
    let all = inside + outside;
    let error = stirling_error(all) - stirling_error(inside) - stirling_error(outside);
    error.exp() * (all / (TAU * inside * outside)).sqrt()
}

/// How many of `keys` hash to `part` given buckets, out of `whole`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Binomial {
    pub keys: u64,
    pub part: u64,
    pub whole: u64,
}

impl Binomial {
    pub fn mean(self) -> f64 {
        self.keys as f64 * self.part as f64 / self.whole as f64
    }

    /// The integer part of the mean.
    pub fn middle(self) -> u64 {
        (u128::from(self.keys) * u128::from(self.part) / u128::from(self.whole)) as u64
    }

    /// The odds that a key hashes to the part.
    pub fn odds(self) -> f64 {
        self.part as f64 / (self.whole - self.part) as f64
    }

    /// Chernoff's exponent: a `count` this far from the mean, or further on the same side, has a
    /// probability of at most e^(−this).
    pub fn rarity(self, count: u64) -> f64 {
        let Some(outside) = self.keys.checked_sub(count) else {
            return f64::INFINITY;
        };
        let side = |count: u64, part: u64| {
            let expected = u128::from(self.keys) * u128::from(part);
            let found = u128::from(count) * u128::from(self.whole);
            let gap = expected.abs_diff(found) as f64 / self.whole as f64;
            match expected {
                0 if count > 0 => f64::INFINITY,
                // Here the excess would round the mean away.
                _ if expected < found / 2 => {
                    count as f64 * exp_remainder((expected as f64 / found as f64).ln())
                }
                _ => deviance(count as f64, if expected < found { -gap } else { gap }),
            }
        };
        side(count, self.part) + side(outside, self.whole - self.part)
    }

    pub fn pmf(self, count: u64) -> f64 {
        peak(count as f64, self.keys.saturating_sub(count) as f64) * (-self.rarity(count)).exp()
    }

    /// The counts no rarer than e^(−`rarity`), and at least the middle one.
    pub fn window(self, rarity: f64) -> RangeInclusive<u64> {
        let middle = self.middle();
        let is_rare = |count: Option<u64>| count.is_none_or(|count| self.rarity(count) > rarity);
        let below = least_where(|steps| is_rare(middle.saturating_sub(steps).checked_sub(1)));
        let above = least_where(|steps| is_rare(middle.saturating_add(steps).checked_add(1)));
        middle - below..=middle + above
    }

    /// The probabilities of `counts`, of which there is at least one and none is negligible.
    pub fn pmfs(self, counts: RangeInclusive<u64>) -> impl Iterator<Item = f64> {
        let odds = self.odds();
        let mut next = self.pmf(*counts.start());
        counts.map(move |count| {
            let probability = next;
            next *= (self.keys - count) as f64 * odds / (count + 1) as f64;
            probability
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn probabilities_sum_to_one_at_any_size() {
        for (keys, part, whole) in [(0, 1, 3), (7, 3, 3), (40, 1, 1 << 60), (1 << 62, 3, 1 << 50)] {
            let law = Binomial { keys, part, whole };
            let mass: f64 = law.window(45.0).map(|count| law.pmf(count)).sum();
            assert!((mass - 1.0).abs() < 1e-14, "{law:?}: {mass}");
        }
    }
}
