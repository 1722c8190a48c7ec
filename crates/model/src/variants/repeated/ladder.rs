//! The ladder heights of the random walk whose steps are X − b, for X keys and b slots per bucket.
//!
//! A *rise* is the height at which the walk first returns to its start or above, and a *fall* is
//! the depth at which it first goes below. Each determines the other by sums of positive terms, so
//! the two are found by iteration (Grassmann and Jain, 1989). The overflow Q is a sum of rises.

use super::{
    arrivals::{Arrivals, RARITY},
    work::{Work, too_slow},
};
use crate::{
    Error,
    law::tabulated::Tabulated,
    numeric::{dot::dot, sums::tail_sums},
};

/// The iteration ends when no fall's probability changes by more than this share.
const CONVERGED: f64 = 2e-14;

/// Slower convergence than this would leave an error far above the last change.
const MOST_ITERATIONS: usize = 50_000;

/// Most iterations leave out this share of the upward steps.
const RARE_STEPS: f64 = 1e-18;

/// Rises are left out if they bear on less than this share of the overflow's far tail.
const RARE_RISES: f64 = 1e-28;

/// A renewal sequence has settled when it varies by less than this share over its longest jump.
/// Every later term is an average of those.
const SETTLED: f64 = 1e-11;

/// The longest table of the overflow; the distributions made from it take some 400 MB.
const MOST_ENTRIES: usize = 1 << 22;

#[derive(Debug, Clone)]
pub(super) struct Ladder {
    /// The probabilities of a rise of 0, 1, …. They add up to the probability of a full bucket.
    rises: Vec<f64>,
    /// The probabilities of a fall of 1, 2, …, b.
    falls: Vec<f64>,
    pub not_full: f64,
    decay: f64,
}

impl Ladder {
    /// `own` is the distribution of X.
    pub fn new(arrivals: &Arrivals, own: &[f64]) -> Result<Self, Error> {
        let b = arrivals.bucket_size;
        let steps_up = own.get(b..).filter(|it| !it.is_empty()).unwrap_or(&[0.0]);
        let steps_down = Vec::from_iter((0..b).rev().map(|it| own.get(it).copied().unwrap_or(0.0)));
        let tails = tail_sums(steps_up.to_vec());
        let common = tails.partition_point(|&tail| tail >= RARE_STEPS * tails[0]);

        let mut work = Work::default();
        let mut falls = falls_given(&steps_down, &[0.0]);
        for steps_up in [&steps_up[..common], steps_up] {
            for iteration in 0.. {
                work.add(steps_up.len() + b, b)?;
                let next = falls_given(&steps_down, &rises_given(steps_up, &falls));
                let is_same = |(old, new): (&f64, &f64)| {
                    (old - new).abs() <= CONVERGED * new + (-RARITY).exp()
                };
                let has_converged = falls.iter().zip(&next).all(is_same);
                falls = next;
                if has_converged {
                    break;
                } else if iteration == MOST_ITERATIONS {
                    return Err(too_slow());
                }
            }
        }
        // A block ends at each fall, and the fall is the number of free slots in its last bucket.
        let mean_fall: f64 = (1_u32..).zip(&falls).map(|(depth, p)| f64::from(depth) * p).sum();
        let not_full = b as f64 * arrivals.load.free() / mean_fall;
        let decay = arrivals.decay();
        Ok(Self {
            rises: fit_to_decay(rises_given(steps_up, &falls), decay),
            falls,
            not_full,
            decay,
        })
    }

    pub fn mean_overflow(&self) -> f64 {
        let terms = self.rises.iter().enumerate().map(|(height, p)| height as f64 * p);
        terms.sum::<f64>() / self.not_full
    }

    /// The largest ln |q| at which what the tables leave out stays below 10⁻¹⁰⁰ in E q^H.
    pub fn pgf_reach(&self) -> f64 {
        0.25 * RARITY / (RARITY / self.decay + self.falls.len() as f64)
    }

    /// The distribution of Q. Its table ends where it is geometric, or negligible.
    pub fn overflow(&self) -> Result<Tabulated, Error> {
        let (mut work, mut weights) = (Work::default(), Renewal::of_rises(&self.rises));
        weights.push(1.0);
        let span = self.rises.len();
        while self.decay * (weights.terms.len() as f64) < RARITY + self.decay {
            work.add(1, span.min(weights.terms.len()))?;
            weights.push(0.0);
            let count = weights.terms.len();
            if count > MOST_ENTRIES {
                return Err(too_slow());
            }
            let untilt = |k: usize| weights.terms[k] * (self.decay * k as f64).exp();
            if count > span
                && count.is_multiple_of(span)
                && is_level((count - span..count).map(untilt))
            {
                return Ok(Tabulated::new(weights.terms, self.decay, self.pgf_reach()));
            }
        }
        Ok(Tabulated::new(weights.terms, Tabulated::NO_TAIL, self.pgf_reach()))
    }

    /// The mean miss is Σ P(S_k ≥ bk), where S_k is the number of keys that hash to k buckets. By
    /// the Wiener–Hopf factorisation it equals (P(full) + Σ V(y)·P(Q ≥ y)) / P(not full), where
    /// V(y) is the probability that successive falls add up to exactly y ≥ 1.
    pub fn mean_miss(&self) -> Result<f64, Error> {
        let (b, long_rises) = (self.falls.len(), tail_sums(self.rises.clone()));
        let (mut tails, mut visits) = (Renewal::of_rises(&self.rises), Renewal::new(&self.falls));
        visits.push(1.0);
        let (mut work, mut sum, mut tails_left) =
            (Work::default(), long_rises[0], self.mean_overflow());
        for depth in 1.. {
            work.add(2, (b + depth.min(self.rises.len())) / 2)?;
            let at_once = long_rises.get(depth).map_or(0.0, |p| p / (1.0 - self.rises[0]));
            let (tail, visit) = (tails.push(at_once), visits.push(0.0));
            sum += visit * tail;
            tails_left -= tail;
            if depth.is_multiple_of(b) && is_level(visits.terms[depth + 1 - b..].iter().copied()) {
                sum += visit * tails_left.max(0.0);
                break;
            }
            // By Lundberg's inequality, P(Q ≥ y) ≤ e^(−decay·y).
            if tail == 0.0 || (-self.decay * depth as f64).exp() < 1e-13 * self.decay * sum {
                break;
            }
            if depth > MOST_ENTRIES {
                return Err(too_slow());
            }
        }
        Ok(sum / self.not_full)
    }
}

fn rises_given(steps_up: &[f64], falls: &[f64]) -> Vec<f64> {
    let mut rises = steps_up.to_vec();
    for height in (0..rises.len()).rev() {
        rises[height] += dot(falls, &rises[height + 1..]);
    }
    rises
}

/// The walk is certain to fall. Scaling the result to a total of 1 keeps the iteration quick near
/// a full table.
fn falls_given(steps_down: &[f64], rises: &[f64]) -> Vec<f64> {
    let mut falls = steps_down.to_vec();
    for index in (0..falls.len()).rev() {
        falls[index] = (falls[index] + dot(&rises[1..], &falls[index + 1..])) / (1.0 - rises[0]);
    }
    let total: f64 = falls.iter().sum();
    let smallest = (-RARITY).exp() * total;
    falls.into_iter().map(|p| if p < smallest { 0.0 } else { p / total }).collect()
}

/// In theory Σ P(rise = h)·e^(`decay`·h) = 1. This drops the rises that do not matter to that sum,
/// and removes its rounding error, which a long table would multiply.
fn fit_to_decay(mut rises: Vec<f64>, decay: f64) -> Vec<f64> {
    let tilt = |(height, p): (usize, &f64)| (p.ln() + decay * height as f64).exp();
    let tails = tail_sums(rises.iter().enumerate().map(tilt).collect());
    // At a very low load the rises that make up the sum are too rare to be listed.
    if (tails[0] - 1.0).abs() < 1e-11 {
        rises.truncate(tails.partition_point(|&tail| tail >= RARE_RISES));
        rises.iter_mut().for_each(|p| *p /= tails[0]);
    }
    rises
}

fn is_level(values: impl Iterator<Item = f64>) -> bool {
    let (least, most) = values.fold((f64::INFINITY, 0.0), |(a, b), it| (it.min(a), it.max(b)));
    least > 0.0 && most - least <= SETTLED * least
}

/// A sequence in which each term is a given number plus a weighted sum of the terms before it.
struct Renewal {
    /// The weight of the term just before comes last.
    weights: Vec<f64>,
    terms: Vec<f64>,
}

impl Renewal {
    /// `jumps[j − 1]` is the weight of the term j places back.
    fn new(jumps: &[f64]) -> Self {
        Self { weights: jumps.iter().rev().copied().collect(), terms: Vec::new() }
    }

    fn of_rises(rises: &[f64]) -> Self {
        Self::new(&Vec::from_iter(rises[1..].iter().map(|p| p / (1.0 - rises[0]))))
    }

    fn push(&mut self, given: f64) -> f64 {
        let Self { weights, terms } = self;
        let count = weights.len().min(terms.len());
        let term = given + dot(&weights[weights.len() - count..], &terms[terms.len() - count..]);
        terms.push(if term < 1e-152 { 0.0 } else { term });
        term
    }
}
