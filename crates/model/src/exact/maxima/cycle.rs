//! Counts tables exactly, as cycles of blocks with m buckets and f free slots in all.
//!
//! Let g be the weight of the blocks, with z marking buckets. The cycles then have the weight
//! (m/f)·[z^m] Σ k·g_k·r_(f−k), where r is the renewal sequence of g over the free slots k.

use std::f64::consts::TAU;

use num_complex::{Complex64, ComplexFloat};
use rustfft::FftPlanner;

use super::{
    chance::{NEVER, Side},
    saddle,
    weights::{Sorted, Weights},
};
use crate::{
    Shape,
    index::ToIndex,
    numeric::{dot::dot, poisson::ln_poisson},
};

/// With this many points a bucket, and the circle this much inside the saddle's for m buckets,
/// longer cycles intrude by under e^(−32).
const POINTS_PER_BUCKET: usize = 8;
const INSET: f64 = 3.0;

/// A point whose value is under e^(−this) of the largest is left out.
const NEGLIGIBLE: f64 = 50.0;

pub(super) fn chance(shape: Shape, sorted: &Sorted, side: Side) -> f64 {
    let (m, free) = (shape.buckets().get().to_index(), shape.free_slots().to_index());
    let ln_total = ln_poisson(shape.keys().get(), 0.0);
    if free == 0 {
        return of_returns(m, &sorted.within[0], &sorted.beyond[0], side) / ln_total.exp();
    }
    let ln_scale = (m as f64 / free as f64).ln() - ln_total;
    let exponent = |decay: f64| {
        let tilted = Tilted::new(sorted, side, free, decay);
        let [within, beyond] = tilted.parts.each_ref().map(|part| part.sums());
        tilted.ln_scale + tilted.cycles(&within, &beyond).ln() + decay * m as f64 + ln_scale
    };
    let saddle = saddle::find(exponent, 0.0, (m as f64).recip().min(0.15), f64::MIN, -NEVER);
    if saddle.exponent < -NEVER || saddle.exponent.is_nan() {
        return if saddle.exponent.is_nan() { f64::NAN } else { 0.0 };
    }

    let decay = saddle.place + INSET / m as f64;
    let tilted = Tilted::new(sorted, side, free, decay);
    let count = (POINTS_PER_BUCKET * (m + 4)).next_power_of_two();
    let [within, beyond] = tilted.parts.each_ref().map(|part| part.round_circle(count));
    let growth: Vec<f64> =
        (1..=within.len()).map(|k| (NEGLIGIBLE * k as f64 / free as f64).exp()).collect();
    let term = |point: usize| {
        let [within, beyond] =
            [&within, &beyond].map(|rows| rows.iter().map(|row| row[point]).collect::<Vec<_>>());
        let size = |k: usize| within[k].norm_sqr().sqrt() + tilted.share * beyond[k].l1_norm();
        if free > 4 * within.len()
            && (0..).zip(&growth).map(|(k, x)| x * size(k)).sum::<f64>() < 1.0
        {
            return 0.0;
        }
        let turn = Complex64::cis(TAU * (point * m % count) as f64 / count as f64);
        (tilted.cycles(&within, &beyond) * turn).re
            * if point.is_multiple_of(count / 2) { 1.0 } else { 2.0 }
    };
    let sum = (0..=count / 2).map(term).sum::<f64>() / count as f64;
    sum * (tilted.ln_scale + decay * m as f64 + ln_scale).exp()
}

/// A full table is a cycle of walks from no overflow back to none.
fn of_returns(m: usize, within: &[f64], beyond: &[f64], side: Side) -> f64 {
    // By the buckets still to come, so that each step is a dot product.
    let (mut kept, mut broken) = (vec![0.0; m + 1], vec![0.0; m + 1]);
    kept[m] = 1.0;
    let all: Vec<f64> = within.iter().zip(beyond).map(|(x, y)| x + y).collect();
    for left in (1..m).rev() {
        kept[left] = dot(&within[1..], &kept[left + 1..]);
        broken[left] = dot(&beyond[1..], &kept[left + 1..]) + dot(&all[1..], &broken[left + 1..]);
    }
    let first = |j: usize| match side {
        Side::Within => within[j] * kept[j],
        Side::Beyond => beyond[j] * kept[j] + all[j] * broken[j],
    };
    (1..=m).map(|j| j as f64 * first(j)).sum()
}

/// Weights times a factor for each length and one for each number of free slots.
struct Part<'a> {
    weights: &'a [Vec<f64>],
    by_length: Vec<f64>,
    by_free_slots: Vec<f64>,
    /// The logarithm of what all have been divided by.
    ln_scale: f64,
}

impl<'a> Part<'a> {
    fn new(weights: &'a Weights, free: usize, decay: f64) -> Self {
        let weights = &weights[..free.min(weights.len())];
        let mut totals = vec![0.0; weights[0].len()];
        for row in weights {
            totals.iter_mut().zip(row).for_each(|(total, weight)| *total += weight);
        }
        let logarithms = (0_u32..).zip(&totals).map(|(j, total)| total.ln() - decay * f64::from(j));
        let ln_scale = logarithms.fold(f64::MIN, f64::max);
        let factor = |(j, &total): (u32, &f64)| match total {
            0.0 => 0.0,
            _ => (-decay * f64::from(j) - ln_scale).exp(),
        };
        let by_length = (0..).zip(&totals).map(factor).collect();
        Self { weights, by_length, by_free_slots: vec![1.0; weights.len()], ln_scale }
    }

    fn sums(&self) -> Vec<f64> {
        let rows = self.weights.iter().zip(&self.by_free_slots);
        rows.map(|(row, factor)| factor * dot(row, &self.by_length)).collect()
    }

    fn ln_sums(&self) -> Vec<f64> {
        self.sums().iter().map(|sum| sum.ln() + self.ln_scale).collect()
    }

    /// Weighs each free slot by e^`tilt`, and divides by e^`ln_scale`.
    fn tilt(&mut self, tilt: f64, ln_scale: f64) {
        let factor = |k: usize| (tilt * k as f64 + self.ln_scale - ln_scale).min(700.0).exp();
        self.by_free_slots = (1..=self.weights.len()).map(factor).collect();
    }

    /// By free slots, the sums at the upper half of `count` points.
    fn round_circle(&self, count: usize) -> Vec<Vec<Complex64>> {
        let transform = FftPlanner::new().plan_fft_forward(count);
        let row = |(row, factor): (&Vec<f64>, &f64)| {
            let terms = row.iter().zip(&self.by_length).map(|(weight, z)| weight * z * factor);
            let mut terms: Vec<Complex64> = terms.map(Complex64::from).collect();
            terms.resize(count, Complex64::ZERO);
            transform.process(&mut terms);
            terms[..=count / 2].to_vec()
        };
        self.weights.iter().zip(&self.by_free_slots).map(row).collect()
    }
}

/// The blocks on one circle, scaled so that every renewal is at most 1.
struct Tilted<'a> {
    /// Within and beyond the bound. The second sums to about 1.
    parts: [Part<'a>; 2],
    /// What the second stands for beside the first.
    share: f64,
    free: usize,
    side: Side,
    ln_scale: f64,
}

impl<'a> Tilted<'a> {
    fn new(sorted: &'a Sorted, side: Side, free: usize, decay: f64) -> Self {
        let mut parts = [&sorted.within, &sorted.beyond].map(|it| Part::new(it, free, decay));
        let [within, beyond] = parts.each_ref().map(Part::ln_sums);
        let counted = (1..).zip(&within).chain((1..).zip(&beyond).filter(|_| side == Side::Beyond));
        let terms: Vec<(f64, f64)> = counted.map(|(k, &ln)| (f64::from(k), ln)).collect();

        // Newton's steps on a convex function, from where no term is above 1.
        let mut tilt = terms.iter().map(|(k, ln)| -ln / k).fold(f64::MAX, f64::min);
        for _ in 0..8 {
            let sums = terms.iter().map(|(k, ln)| (k, (ln + k * tilt).exp()));
            let (sum, slope) = sums.fold((0.0, 0.0), |(x, y), (k, term)| (x + term, y + k * term));
            tilt -= sum.ln() * sum / slope;
        }
        let tilted = (1..).zip(&beyond).map(|(k, ln)| ln + f64::from(k) * tilt);
        let ln_share = tilted.fold(f64::MIN, f64::max);
        parts[0].tilt(tilt, 0.0);
        parts[1].tilt(tilt, ln_share);
        let (share, ln_share) =
            if side == Side::Beyond { (ln_share.exp(), ln_share) } else { (0.0, 0.0) };
        Self { parts, share, free, side, ln_scale: ln_share - tilt * free as f64 }
    }

    /// The cycles on this side of the bound. Those beyond it are summed as they are, by the first
    /// block that breaks it, and not found as a difference.
    fn cycles<T: ComplexFloat + From<f64>>(&self, within: &[T], beyond: &[T]) -> T {
        let real = <T as From<f64>>::from;
        let next = |blocks: &[T], renewals: &[T]| {
            blocks.iter().zip(renewals.iter().rev()).fold(T::zero(), |sum, (&x, &y)| sum + x * y)
        };
        let by_size = |blocks: &[T]| -> Vec<T> {
            (1..).zip(blocks).map(|(k, &block)| real(f64::from(k)) * block).collect()
        };
        let mut kept = vec![T::one()];
        (1..self.free).for_each(|_| kept.push(next(within, &kept)));
        if self.side == Side::Within {
            return next(&by_size(within), &kept);
        }
        let all: Vec<T> =
            within.iter().zip(beyond).map(|(&x, &y)| x + real(self.share) * y).collect();
        let mut broken = vec![T::zero()];
        (1..self.free).for_each(|s| broken.push(next(beyond, &kept[..s]) + next(&all, &broken)));
        next(&by_size(beyond), &kept) + next(&by_size(&all), &broken)
    }
}
