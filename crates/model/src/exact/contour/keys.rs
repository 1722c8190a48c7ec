//! The distributions of the overflow and the profile in a large table.

use std::iter;

use num_complex::Complex64;
use rustfft::FftPlanner;

use super::{
    SPARE_EXPONENT,
    circle::{Circle, Point},
};
use crate::{
    Shape,
    exact::{binomial::Binomial, ladder::factor::Factor},
    index::ToIndex,
    law::{keys::KeyLaws, tabulated::Tabulated},
    numeric::{near_zero::exp_m1, poisson, tree},
};

/// The overflow's table ends at this share of its entry for one key, a little above where the
/// Fourier series' rounding would show.
const SMALLEST_SHARE: f64 = 1e-24;

/// A sum that has cancelled to this share of its terms has no digit left.
const NOISE: f64 = 1e-11;

/// A bucket's own keys are followed down to e^(−this).
const ARRIVALS_RARITY: f64 = 250.0;

/// P(Q = k) in the limit model at one complex load: some first terms, and then a geometric tail.
struct Overflow {
    head: Vec<Complex64>,
    ratio: Complex64,
}

impl Overflow {
    fn new(bucket_size: f64, point: Point, planner: &mut FftPlanner<f64>) -> Self {
        let factor = Factor::new(bucket_size, point.decay, planner);
        let count = 2 * factor.series.len();

        // The coefficients of Out(0)/Out(u) − 1, without the near root.
        let mut terms = factor.series.clone();
        terms[0] = Complex64::ZERO;
        terms.resize(count, Complex64::ZERO);
        planner.plan_fft_inverse(count).process(&mut terms);
        terms.iter_mut().for_each(|value| *value = exp_m1(-*value) / count as f64);
        planner.plan_fft_forward(count).process(&mut terms);
        terms[0] = Complex64::ONE;

        let ln_ratio = factor.near.map(|near| point.ln_load - near.outer);
        let ratio = ln_ratio.map_or(Complex64::ZERO, Complex64::exp);
        let nothing_passed = (factor.series_at(point.ln_load) - factor.series[0]).exp()
            * ln_ratio.map_or(Complex64::ONE, |ln| -exp_m1(ln));
        let mut previous = Complex64::ZERO;
        let term = |(power, term): (usize, &Complex64)| {
            let scale = ((point.ln_load - factor.ln_radius) * power as f64).exp();
            previous = previous * ratio + nothing_passed * term * scale;
            previous
        };
        Self { head: terms[..count / 2].iter().enumerate().map(term).collect(), ratio }
    }

    /// Ends before the terms underflow, which would slow every product.
    fn terms(&self) -> impl Iterator<Item = Complex64> {
        let tail = iter::successors(self.head.last().copied(), |term| Some(term * self.ratio));
        let terms = self.head.iter().copied().chain(tail.skip(1));
        let smallest = (self.head[1].l1_norm() * SMALLEST_SHARE.powi(2)).max(1e-200);
        terms.take_while(move |term| term.l1_norm() > smallest)
    }
}

/// A weighted sum over the circle, which knows how much it has cancelled.
#[derive(Debug, Clone, Copy, Default)]
struct Average {
    value: f64,
    size: f64,
}

impl Average {
    fn plus(self, term: Complex64) -> Self {
        Self { value: self.value + term.re, size: self.size + term.l1_norm() }
    }

    fn get(self) -> f64 {
        if self.value > NOISE * self.size { self.value } else { 0.0 }
    }
}

pub(super) fn laws(shape: Shape) -> KeyLaws {
    let (b, n) = (shape.bucket_size().get(), shape.keys().get());
    let circle = Circle::new(shape, 1);
    let points = circle.points();
    let mut planner = FftPlanner::new();
    let overflows: Vec<Overflow> =
        points.iter().map(|&point| Overflow::new(b as f64, point, &mut planner)).collect();

    let mut columns: Vec<_> = overflows.iter().map(Overflow::terms).collect();
    let mut weights: Vec<f64> = Vec::new();
    for _ in 0..=n.saturating_sub(b) {
        let terms = columns.iter_mut().zip(&points);
        let terms = terms.filter_map(|(column, point)| Some(column.next()? * point.weight));
        let weight = terms.fold(Average::default(), Average::plus).get();
        if weight <= SMALLEST_SHARE * weights.get(1).unwrap_or(&0.0) {
            break;
        }
        weights.push(weight);
    }

    // H = X + Q.
    let mut up_to_full = vec![Average::default(); b.min(n).to_index() + 1];
    let (fewest, arrivals) = arrivals(shape, circle.ln_radius());
    let mean = b as f64 * circle.ln_radius().exp();
    let reached = up_to_full.get_mut(fewest..).unwrap_or_default();
    for (point, overflow) in points.iter().zip(&overflows) {
        let turn = Complex64::new(0.0, point.ln_load.im);
        let incoming: Vec<Complex64> = overflow.terms().take(reached.len()).collect();
        let mut sums = vec![Complex64::ZERO; reached.len()];
        for (index, probability) in arrivals.iter().enumerate().take(sums.len()) {
            let twist = turn * ((fewest + index) as f64 - mean) - mean * tree::exp_remainder(turn);
            let own = point.weight * probability * twist.exp();
            sums[index..].iter_mut().zip(&incoming).for_each(|(sum, passed)| *sum += own * passed);
        }
        reached.iter_mut().zip(sums).for_each(|(average, sum)| *average = average.plus(sum));
    }
    let mut up_to_full: Vec<f64> = up_to_full.into_iter().map(Average::get).collect();
    up_to_full.resize(b.to_index() + 1, 0.0);

    let pgf_reach = SPARE_EXPONENT / (b.to_index() + weights.len()) as f64;
    KeyLaws::new(up_to_full, Tabulated::ending(weights, SPARE_EXPONENT), pgf_reach)
}

/// The fewest likely keys of a bucket at the circle's real load, and the Poisson probabilities
/// from there on.
fn arrivals(shape: Shape, ln_load: f64) -> (usize, Vec<f64>) {
    let own = Binomial { keys: shape.keys().get(), part: 1, whole: shape.buckets().get() };
    let mean = shape.bucket_size().get() as f64 * ln_load.exp();
    let (fewest, most) = own.window(ARRIVALS_RARITY).into_inner();
    let mut weights = poisson::weights(mean);
    weights.truncate((most + 1).to_index());
    (fewest.to_index(), weights.split_off(fewest.to_index().min(weights.len())))
}
