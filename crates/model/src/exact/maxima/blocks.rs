//! Weights of blocks, classified by their length or by their largest FCFS displacement.
//!
//! The last of a block's r keys either took a slot in its last bucket, or filled the last of its
//! first i buckets and so joined two blocks. That key came from one of i homes, of which
//! min(i, K + 1) keep its displacement within the bound K. Both recurrences that follow from this
//! have only positive terms.

use std::sync::{Arc, Mutex, PoisonError};

use num_complex::Complex64;

use super::{
    averaged::{self, Rate},
    chance::Side,
    weights::{Sorted, Weights, flushed, own_keys},
};
use crate::{
    Shape,
    exact::ladder::path,
    numeric::{dot::dot, near_zero::exp_m1},
};

/// Under this m·ln R, the saddle of a table that keeps to a tight bound may lie near load 1.
/// There the blocks that break it are too long to sum, and are found as what the others leave.
const NEAR_FULL: f64 = 2000.0;

/// Powers are taken afresh this often, so that their rounding does not add up.
const POWERS: usize = 32;

#[derive(Debug)]
pub(super) struct Blocks {
    shape: Shape,
    /// All blocks, as far as they have been needed.
    all: Mutex<Arc<Weights>>,
}

/// Factors by the length of a first part, in reverse, so that a sum over joins is a dot product.
struct Joins(Vec<f64>);

impl Joins {
    fn new(longest: usize) -> Self {
        Self(vec![0.0; longest + 1])
    }

    fn set(&mut self, first: usize, factor: f64) {
        let longest = self.0.len() - 1;
        self.0[longest - first] = factor;
    }

    /// Over the blocks of `length` whose second part has one of the lengths `seconds`.
    fn sum(&self, length: usize, weights: &[f64], seconds: std::ops::Range<usize>) -> f64 {
        dot(&self.0[self.0.len() - 1 + seconds.start - length..], &weights[seconds])
    }
}

impl Blocks {
    pub fn new(shape: Shape) -> Self {
        let b = shape.bucket_size().get();
        let all = (1..=b).map(|free| vec![0.0, own_keys(shape, b - free)]).collect();
        Self { shape, all: Mutex::new(Arc::new(all)) }
    }

    /// Appends the blocks of `length`. `joined(index, weights)` is the part of a recurrence that
    /// does not hold the block of one key fewer, which has the factor `homes`.
    fn append(&self, weights: &mut Weights, homes: usize, joined: impl Fn(usize, &[f64]) -> f64) {
        let (b, length) = (weights.len(), weights[0].len());
        let per_bucket = self.shape.keys().get() as f64 / self.shape.buckets().get() as f64;
        let mut fewer = 0.0;
        for (index, row) in weights.iter_mut().enumerate().rev() {
            let sum = joined(index, row) + homes as f64 * fewer;
            fewer = flushed(per_bucket * sum / (b * length - index - 1) as f64);
            row.push(fewer);
        }
    }

    fn all(&self, longest: usize) -> Arc<Weights> {
        let mut shared = self.all.lock().unwrap_or_else(PoisonError::into_inner);
        if shared[0].len() <= longest {
            let (all, mut joins) = (Arc::make_mut(&mut shared), Joins::new(longest));
            for length in 1..=longest {
                if length == all[0].len() {
                    self.append(all, length, |_, row| joins.sum(length, row, 1..length));
                }
                joins.set(length, length as f64 * all[0][length]);
            }
        }
        Arc::clone(&shared)
    }

    /// The blocks up to `longest`, by whether they have at most `most` buckets.
    pub fn by_length(&self, most: usize, longest: usize) -> Sorted {
        let all = self.all(longest);
        let beyond = |row: &Vec<f64>| [&vec![0.0; most + 1], &row[most + 1..=longest]].concat();
        Sorted {
            within: all.iter().map(|row| row[..=most].to_vec()).collect(),
            beyond: all.iter().map(beyond).collect(),
        }
    }

    /// The same, by whether FCFS sends no key past `most` buckets.
    pub fn by_displacement(&self, most: usize, longest: usize) -> Sorted {
        let (all, homes) = (self.all(longest), (most + 1).min(longest));
        let mut within: Weights = all.iter().map(|row| row[..=homes].to_vec()).collect();
        let mut beyond: Weights = vec![vec![0.0; homes + 1]; all.len()];
        let (mut kept, mut broken) = (Joins::new(longest), Joins::new(longest));
        (1..=homes).for_each(|first| kept.set(first, first as f64 * all[0][first]));
        for length in homes + 1..=longest {
            let far = (length - homes) as f64;
            self.append(&mut beyond, homes, |index, row| {
                broken.sum(length, &all[index], 1..length - homes)
                    + kept.sum(length, row, homes + 1..length)
                    + far * all.get(index + 1).map_or(0.0, |fewer| fewer[length])
            });
            if 2 * homes < longest {
                self.append(&mut within, homes, |_, row| kept.sum(length, row, 1..length));
            } else {
                // No block is twice the bound, so a good share keeps to it.
                let rows = within.iter_mut().zip(all.iter().zip(&beyond));
                rows.for_each(|(row, (all, beyond))| {
                    row.push(flushed(all[length] - beyond[length]))
                });
            }
            kept.set(length, homes as f64 * within[0][length]);
            broken.set(length, homes as f64 * beyond[0][length] + far * all[0][length]);
        }
        Sorted { within, beyond }
    }
}

/// The δ for which the blocks that meet the bound sum to 1, with e^δ for each bucket.
pub(super) struct BlockRate<'a> {
    shape: Shape,
    sorted: &'a Sorted,
    /// The shortest block that can break the bound.
    shortest: usize,
    last: Option<Complex64>,
}

impl<'a> BlockRate<'a> {
    pub fn new(shape: Shape, sorted: &'a Sorted, shortest: usize) -> Self {
        Self { shape, sorted, shortest, last: None }
    }
}

impl Rate for BlockRate<'_> {
    fn ln_rate(&mut self, ln_load: Complex64, side: Side) -> Complex64 {
        let (b, m) = (self.shape.bucket_size().get(), self.shape.buckets().get());
        // Each key is weighted by e^shift, and each bucket by the change in its chance of none.
        let shift = ln_load - path::ln_load(self.shape);
        let ln_none = -exp_m1(shift) * self.shape.keys().get() as f64 / m as f64;
        let ln_full = shift * b as f64 + ln_none;
        let last_bucket = |keys: u64| match shift * keys as f64 + ln_none {
            // Such a block has no weight.
            ln if ln.re > 600.0 => Complex64::ZERO,
            ln => ln.exp(),
        };
        let last_buckets: Vec<Complex64> = (0..b).rev().map(last_bucket).collect();
        let powers: Vec<Complex64> = (0..POWERS).map(|k| (ln_full * k as f64).exp()).collect();
        let by_length = |weights: &Weights, first: usize| {
            let mut sums = vec![Complex64::ZERO; weights[0].len().saturating_sub(first)];
            for (row, factor) in weights.iter().zip(&last_buckets) {
                sums.iter_mut()
                    .zip(&row[first..])
                    .for_each(|(sum, weight)| *sum += factor * weight);
            }
            for (index, chunk) in sums.chunks_mut(POWERS).enumerate() {
                let start = (ln_full * (index * POWERS) as f64).exp();
                chunk.iter_mut().zip(&powers).for_each(|(sum, power)| *sum *= start * power);
            }
            sums
        };

        let mut tails = by_length(&self.sorted.within, 1);
        let mut longer = Complex64::ZERO;
        for tail in tails.iter_mut().rev() {
            *tail += longer;
            longer = *tail;
        }
        let is_near_full = path::distance(self.shape).powi(2) < 2.0 * NEAR_FULL && m < 1 << 20;
        let ln_beyond = if side == Side::Within && is_near_full {
            (1.0 - tails[0]).ln()
        } else {
            let sum: Complex64 = by_length(&self.sorted.beyond, self.shortest).iter().rev().sum();
            sum.ln() + ln_full * (self.shortest - 1) as f64
        };
        // Σ g·(e^(jδ) − 1) is e^δ − 1 times the series of g's tails.
        let ln_odds = |rate: Complex64| {
            let growth = exp_m1(rate);
            let step = |sum: Complex64, tail: &Complex64| sum * growth + (sum + tail);
            ln_beyond - tails.iter().rev().fold(Complex64::ZERO, step).ln()
        };
        *self.last.insert(averaged::solve(self.shape, ln_load, self.last, ln_odds))
    }
}
