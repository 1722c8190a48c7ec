//! A probe limit under FCFS, as differential equations in the number t of keys sent per bucket.
//!
//! Short blocks have a closed form (see `blocks`), so the only unknowns are r(d): the probability
//! that a bucket which is not full holds d keys and follows at least K full buckets. Such a bucket
//! receives keys from K homes, and a run before it grows by i + 1 buckets at the rate c(i):
//!
//! ```text
//! r′(d) = K·(r(d − 1) − r(d)) + r(d)·Σ c(i) + Σ c(i)·p(ℓ, d) over i + 1 + ℓ ≥ K.
//! ```
//!
//! The drops and the displacements are integrals of these, and are solved for at the same time.

use std::{array, iter};

use super::blocks::ShortBlocks;
use crate::numeric::{
    runge_kutta::{ERROR, STABLE, STAGES, TIMES, add, next_step},
    sums::tail_sums,
};

/// The relative error allowed in one step of order 4. The step that is taken is of order 5.
const TOLERANCE: f64 = 2e-11;

/// Errors are not controlled below this size.
const SMALLEST_ERROR: f64 = 1e-200;

/// Long runs are ignored until they arise at this share of their final scale. Until then the
/// steps need not be short enough for their equations to be stable.
const NOT_YET: f64 = 1e-16;

/// Once only e^(−this) of the buckets have a free slot, every further key is dropped.
const SATURATED: f64 = 270.0;

/// The positions of the unknowns after the b values of r(d).
mod unknown {
    /// −ln of the share of buckets that are not full.
    pub const RARITY: usize = 0;
    /// The probability that the next key is dropped.
    pub const FAILING: usize = 1;
    /// The keys dropped per bucket.
    pub const DROPPED: usize = 2;
    /// From here on, the keys stored per bucket with each displacement.
    pub const STORED: usize = 3;
}

use unknown::{DROPPED, FAILING, RARITY, STORED};

/// The table after all keys have been sent to it.
#[derive(Clone)]
pub(super) struct Filled {
    pub dropped: f64,
    /// Weights of 0, 1, …, K − 1 buckets passed.
    pub hit: Vec<f64>,
    pub miss: Vec<f64>,
}

impl Filled {
    pub fn new(bucket_size: usize, limit: usize, load: f64) -> Self {
        let end = bucket_size as f64 * load;
        let equations = Equations::new(bucket_size, limit, end);
        let (time, state) = equations.solve(end);
        let totals = &state[bucket_size..];
        let mut miss = vec![0.0; limit];
        if time == end {
            // A search passes k buckets with the probability that an insertion does.
            miss.copy_from_slice(&equations.slope(end, &state)[bucket_size + STORED..]);
        }
        miss[limit - 1] += totals[FAILING];
        let not_negative = |weights: &[f64]| weights.iter().map(|it| it.max(0.0)).collect();
        Self {
            dropped: (totals[DROPPED] + (end - time)) / end,
            hit: not_negative(&totals[STORED..]),
            miss: not_negative(&miss),
        }
    }
}

struct Equations {
    bucket_size: usize,
    limit: usize,
    blocks: ShortBlocks,
    /// A lower estimate of the final size of Σ r(d), and of each later unknown. Errors are
    /// measured against these while the unknowns are still smaller.
    long_run_scale: f64,
    scales: Vec<f64>,
}

impl Equations {
    fn new(bucket_size: usize, limit: usize, end: f64) -> Self {
        let blocks = ShortBlocks::new(bucket_size, limit);
        let mut equations =
            Self { bucket_size, limit, blocks, long_run_scale: 0.0, scales: Vec::new() };
        // Up to load 1, no slope grows faster than t^(bK), which bounds its integral from below.
        let time = end.min(bucket_size as f64);
        let span = time / (bucket_size * limit + 1) as f64;
        let slope = equations.slope(time, &equations.empty_table());
        let (long_runs, totals) = slope.split_at(bucket_size);
        equations.long_run_scale = long_runs.iter().sum::<f64>() * span / 10.0;
        equations.scales = totals.iter().map(|slope| slope * span / 10.0).collect();
        equations.scales[RARITY] = 1.0;
        equations.scales[DROPPED] = equations.scales[FAILING] * span;
        equations
    }

    fn empty_table(&self) -> Vec<f64> {
        vec![0.0; self.bucket_size + STORED + self.limit]
    }

    /// Returns the time reached, which is `end` unless the table is saturated, and the unknowns.
    fn solve(&self, end: f64) -> (f64, Vec<f64>) {
        let (b, mut state) = (self.bucket_size, self.empty_table());
        let mut slopes: [Vec<f64>; 7] = array::from_fn(|_| self.slope(0.0, &state));
        let (mut time, mut step) = (0.0, end.min(1.0) / 100.0);
        while time < end && state[b + RARITY] < SATURATED {
            if slopes[0][..b].iter().any(|&slope| slope != 0.0) {
                step = step.min(STABLE / self.limit as f64);
            }
            let later = (time + step).min(end);
            step = later - time;
            let mut next = Vec::new();
            for (stage, weights) in (1..).zip(STAGES) {
                next.clone_from(&state);
                add(&mut next, step, weights, &slopes);
                slopes[stage] = self.slope(time + TIMES[stage] * step, &next);
            }
            let mut errors = self.empty_table();
            add(&mut errors, step, &ERROR, &slopes);
            let excess = self.excess(later, &next, &errors);
            if excess <= 1.0 {
                (time, state) = (later, next);
                slopes.swap(0, 6);
            }
            step = next_step(step, excess);
        }
        (time, state)
    }

    /// The largest ratio of an error to what is allowed. It is infinite if a step has diverged.
    fn excess(&self, time: f64, state: &[f64], errors: &[f64]) -> f64 {
        let b = self.bucket_size;
        // Above load 1, the few emptiest buckets decide how many stay open, so each r(d) needs
        // its own digits unless buckets that follow no full bucket outnumber it.
        let lone_buckets = self.blocks.at(time / b as f64).weighted(iter::once(1.0));
        let scales = lone_buckets.iter().map(|share| share * self.long_run_scale);
        let scales = scales.chain(self.scales.iter().copied());
        let ratios =
            scales.zip(state).zip(errors).enumerate().map(|(index, ((scale, y), error))| {
                let size = if index == b + RARITY { scale } else { scale + y.abs() };
                error.abs() / (TOLERANCE * size + SMALLEST_ERROR)
            });
        ratios.map(|it| if it.is_nan() { f64::INFINITY } else { it }).fold(0.0, f64::max)
    }

    fn slope(&self, time: f64, state: &[f64]) -> Vec<f64> {
        let (b, limit) = (self.bucket_size, self.limit);
        let (long_runs, totals) = state.split_at(b);
        let mut blocks = self.blocks.at(time / b as f64);
        let (mut runs, mut rates) = (blocks.runs(), std::mem::take(&mut blocks.rates));
        runs[limit - 1] += long_runs.iter().sum::<f64>();
        rates[limit - 1] += limit as f64 * long_runs[b - 1];
        // The runs add up to 1. Dividing by their sum stops rounding errors from growing.
        let all: f64 = runs.iter().sum();
        rates.iter_mut().for_each(|rate| *rate /= all);
        // Entry ℓ is the rate at which a run of ℓ full buckets grows to K or more.
        let mut joining = tail_sums(rates);
        joining.reverse();
        let filling = joining[limit - 1];

        let arising: f64 = runs.iter().zip(&joining).map(|(share, rate)| share * rate).sum();
        let mut slope = vec![0.0; b];
        if arising >= NOT_YET * self.long_run_scale {
            slope = blocks.weighted(joining.iter().copied());
            let fewer = iter::once(&0.0).chain(long_runs);
            for ((slope, share), fewer) in slope.iter_mut().zip(long_runs).zip(fewer) {
                *slope += limit as f64 * (fewer - share) + filling * share;
            }
        }
        let open = (-totals[RARITY]).exp() / all;
        let stored: Vec<f64> = tail_sums(runs).into_iter().map(|share| open * share).collect();
        let failing = stored.iter().zip(&joining).map(|(share, rate)| share * rate).sum();
        slope.extend([filling, failing, totals[FAILING]]);
        slope.extend(stored);
        slope
    }
}
