//! The keys that a miss inspects in a large table: b·U, and those of the bucket where it ends.
//!
//! Σ P(B = k, d free slots)·qᵏ·t^(−d) is 1 − In(αt) at s = q/R. So each component of the cut
//! spreads its weight over d as the coefficients of In without its near root do.

use std::{
    collections::VecDeque,
    sync::{Arc, Mutex, PoisonError},
};

use num_complex::Complex64;
use rustfft::FftPlanner;

use super::{
    circle::{Point, SPARE_EXPONENT},
    cut::{self, Component},
    geometric::{Geometric, over_both_halves},
    runs::{RunLaw, Runs},
};
use crate::{
    Distribution,
    exact::ladder::factor,
    index::ToIndex,
    law::{
        distribution::Law,
        moments::{BINOMIAL, MAX_ORDER, Moments},
    },
};

/// A bucket that follows a full one is never this many √b emptier than the average, nor this
/// many keys beyond that.
const DEVIATIONS: f64 = 14.0;

/// Entries under this share of a row's largest are the Fourier transform's rounding.
const NOISE: f64 = 1e-14;

/// A search for a quantile, or a walk through all k, stays among this many rows.
const REMEMBERED_ROWS: usize = 64;

/// Free slots summed side by side; their weights at every height fit in the cache.
const CHUNK: usize = 64;

/// The misses that pass a given number of buckets, by the free slots of the last, from 1.
struct Row {
    exactly: Vec<f64>,
    /// The sum of the entries before each, and then of all.
    fewer_free: Vec<f64>,
}

struct Load {
    /// ln R.
    decay: Complex64,
    /// By height.
    ratios: Vec<Geometric>,
    /// Its weight by free slots.
    twists: Vec<Complex64>,
}

pub(in crate::exact) struct MissKeys {
    bucket_size: u64,
    /// It is that of a miss that passes no bucket, below b keys.
    occupancy: Distribution,
    miss: RunLaw,
    longest: u64,
    heights: Vec<f64>,
    /// For each height, its weight by free slots.
    ends: Vec<Vec<f64>>,
    loads: Vec<Load>,
    rows: Mutex<VecDeque<(u64, Arc<Row>)>>,
}

impl MissKeys {
    pub fn new(bucket_size: u64, runs: &Runs, occupancy: Distribution) -> Self {
        let (b, ln_radius) = (bucket_size as f64, runs.ln_radius());
        let emptiest = -b * ln_radius.exp_m1() + DEVIATIONS * (b.sqrt() + 1.0);
        let length = if runs.longest == 0 { 0 } else { b.min(emptiest).to_index() };
        let mut planner = FftPlanner::new();
        let twists = |angle: f64, weight: Complex64| {
            (1..=length).map(|free| weight * Complex64::cis(-angle * free as f64)).collect()
        };
        let load = |point: &Point| Load {
            decay: point.decay,
            ratios: runs
                .components
                .iter()
                .map(|c| Geometric::new(point.decay + c.height))
                .collect(),
            twists: twists(point.ln_load.im, point.weight),
        };
        Self {
            bucket_size,
            occupancy,
            miss: runs.miss(),
            longest: runs.longest,
            heights: runs.components.iter().map(|component| component.height).collect(),
            ends: runs.components.iter().map(|c| end(c, ln_radius, length, &mut planner)).collect(),
            loads: runs.points.iter().map(load).collect(),
            rows: Mutex::default(),
        }
    }

    /// By free slots: the sum over the upper half of the circle of P(U = k, free slots), where
    /// `sums` stands for xᵏ at a load's first heights.
    fn by_free_slots(&self, sums: impl Fn(&Load) -> Vec<Complex64>) -> Vec<Complex64> {
        let weights = |load: &Load| -> Vec<Complex64> {
            load.ratios.iter().zip(sums(load)).map(|(ratio, sum)| ratio.odds * sum).collect()
        };
        let weights: Vec<_> = self.loads.iter().map(weights).collect();
        let mut totals = vec![Complex64::ZERO; self.ends.first().map_or(0, Vec::len)];
        for (first, totals) in (0..).step_by(CHUNK).zip(totals.chunks_mut(CHUNK)) {
            for (load, weights) in self.loads.iter().zip(&weights) {
                let (mut re, mut im) = ([0.0; CHUNK], [0.0; CHUNK]);
                for (weight, end) in weights.iter().zip(&self.ends) {
                    for ((re, im), p) in re.iter_mut().zip(&mut im).zip(&end[first..]) {
                        *re += weight.re * p;
                        *im += weight.im * p;
                    }
                }
                for (index, total) in totals.iter_mut().enumerate() {
                    *total += Complex64::new(re[index], im[index]) * load.twists[first + index];
                }
            }
        }
        totals
    }

    /// The same, where `sum` stands for xᵏ at every height.
    fn over_all_heights(&self, sum: impl Fn(Geometric) -> Complex64) -> Vec<Complex64> {
        self.by_free_slots(|load| load.ratios.iter().map(|&ratio| sum(ratio)).collect())
    }

    fn row(&self, passed: u64) -> Arc<Row> {
        let rows = || self.rows.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, row)) = rows().iter().find(|(known, _)| *known == passed) {
            return Arc::clone(row);
        }
        let falls = cut::falls(self.heights.iter().copied(), passed);
        let sums = self.by_free_slots(|load| {
            let power = (-load.decay * passed as f64).exp();
            falls.iter().map(|fall| power * fall).collect()
        });
        let floor = NOISE * sums.iter().map(|sum| sum.re).fold(0.0, f64::max);
        let exactly: Vec<f64> =
            sums.iter().map(|p| if p.re > floor { p.re } else { 0.0 }).collect();
        let mut fewer_free = vec![0.0];
        exactly.iter().for_each(|p| fewer_free.push(fewer_free[fewer_free.len() - 1] + p));

        let row = Arc::new(Row { exactly, fewer_free });
        let mut rows = rows();
        rows.truncate(REMEMBERED_ROWS);
        rows.push_front((passed, Arc::clone(&row)));
        row
    }

    /// The buckets passed, and the free slots of the last beyond its first.
    fn split(&self, k: u64) -> (u64, usize) {
        (k / self.bucket_size, (self.bucket_size - 1 - k % self.bucket_size).to_index())
    }
}

/// A component's weight by free slots from 1, at the real load e^`ln_load`.
fn end(
    component: &Component,
    ln_load: f64,
    length: usize,
    planner: &mut FftPlanner<f64>,
) -> Vec<f64> {
    let (factor, count) = (&component.factor, length.next_power_of_two());
    let transform = planner.plan_fft_inverse(count);
    let mut values = vec![Complex64::ZERO; count];
    for (power, term) in factor.series.iter().enumerate() {
        values[power % count] += term * ((ln_load - factor.ln_radius) * power as f64).exp();
    }
    transform.process(&mut values);
    for (index, value) in values.iter_mut().enumerate() {
        let ln_u = Complex64::new(ln_load, factor::angle(index, count));
        *value = factor.without_near_roots(ln_u) * (-*value).exp();
    }
    transform.process(&mut values);
    let scale = component.jump * (-ln_load).exp() / count as f64;
    values[..length].iter().map(|value| scale * value.re).collect()
}

impl Law for MissKeys {
    fn pmf(&self, k: u64) -> f64 {
        match self.split(k) {
            (0, _) => self.occupancy.pmf(k),
            (passed, _) if passed > self.longest => 0.0,
            (passed, index) => self.row(passed).exactly.get(index).copied().unwrap_or(0.0),
        }
    }

    fn cdf(&self, k: u64) -> f64 {
        if k < self.bucket_size { self.occupancy.cdf(k) } else { 1.0 - self.sf(k) }
    }

    fn sf(&self, k: u64) -> f64 {
        match self.split(k) {
            (0, _) => self.occupancy.sf(k),
            (passed, _) if passed > self.longest => 0.0,
            (passed, 0) => self.miss.sf(passed),
            (passed, index) => {
                let row = self.row(passed);
                self.miss.sf(passed) + row.fewer_free[index.min(row.exactly.len())]
            }
        }
    }

    fn origin(&self) -> f64 {
        self.occupancy.mean().round()
    }

    fn moments(&self) -> Moments {
        let (b, origin) = (self.bucket_size as f64, self.origin());
        let passing: Vec<_> =
            (0..=MAX_ORDER).map(|p| self.over_all_heights(|x| x.power_sum(p))).collect();
        Moments::from_fn(|order| {
            let at_home =
                |keys| self.occupancy.pmf(keys) * (keys as f64 - origin).powi(order as i32);
            let further = |power: usize| {
                let last = |free: u32| (b - f64::from(free) - origin).powi((order - power) as i32);
                let sum: f64 = (1..).zip(&passing[power]).map(|(free, p)| p.re * last(free)).sum();
                BINOMIAL[order][power] * b.powi(power as i32) * sum
            };
            (0..self.bucket_size).map(at_home).chain((0..=order).map(further)).sum()
        })
    }

    fn pgf(&self, q: Complex64) -> Complex64 {
        let b = self.bucket_size as f64;
        let upper = |ln_q: Complex64| {
            let sums = self.over_all_heights(|x| x.partial_sums(ln_q * b, self.longest)[0]);
            (1..).zip(sums).map(|(free, sum)| sum * (ln_q * (b - f64::from(free))).exp()).sum()
        };
        let keys = (0..self.bucket_size).rev();
        let at_home = keys.fold(Complex64::ZERO, |sum, keys| sum * q + self.occupancy.pmf(keys));
        at_home + if q == Complex64::ZERO { q } else { over_both_halves(q.ln(), upper) }
    }

    fn pgf_reach(&self) -> f64 {
        SPARE_EXPONENT / ((self.longest + 1) * self.bucket_size) as f64
    }
}
