//! The weights with which the random walk sets a new record depth s, or a new record height k.
//!
//! These are the coefficients of 1/In and of 1/Out. Each is stored as a short table followed by a
//! geometric tail.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use rustfft::FftPlanner;

use super::factor::{Circle, Factor, within};
use crate::{
    index::ToIndex,
    numeric::{
        near_zero::exp_m1,
        poisson::ln_poisson,
        tree::{exp_remainder, inner_root, outer_root},
    },
};

/// The ratio's logarithm for records that end with their table.
const NO_TAIL: f64 = -1000.0;

/// Steps rarer than e^(−this), among those that lead to a given height, are left out.
const STEP_RARITY: f64 = 50.0;

/// The second root counts until its share is e^(−this). Half of that is left where a run takes
/// half of its table.
const ROOT_SEPARATION: f64 = 60.0;

#[derive(Debug, Clone)]
pub(in crate::exact) struct Records {
    /// Divided by e^(index·`ln_scale`).
    head: Vec<Complex64>,
    ln_scale: f64,
    pub ln_ratio: Complex64,
}

impl Records {
    /// The depths. Their errors are relative where the factor's circle is [`Circle::Inner`].
    pub fn depths(factor: &Factor, planner: &mut FftPlanner<f64>) -> Self {
        let ln_ratio = factor.near.map_or(NO_TAIL.into(), |near| near.inner);
        let others = exponential(factor, &factor.inner_series, -1.0, planner);
        Self::spread(others, factor.ln_radius, ln_ratio)
    }

    /// The heights. Their errors are relative where the factor's circle is [`Circle::Outer`].
    pub fn heights(factor: &Factor, planner: &mut FftPlanner<f64>) -> Self {
        let ln_ratio = factor.near.map_or(NO_TAIL.into(), |near| -near.outer);
        let mut others = exponential(factor, &factor.series, -1.0, planner);
        // On the cut the constant has just the near root's argument, however small that is.
        let mut ln_first = -factor.series[0];
        if factor.decay.im == 0.0 {
            ln_first.im = ln_ratio.im;
        }
        let first = ln_first.exp();
        others.iter_mut().for_each(|term| *term *= first);
        Self::spread(others, -factor.ln_radius, ln_ratio)
    }

    /// Brings in the near root.
    fn spread(mut head: Vec<Complex64>, ln_scale: f64, ln_ratio: Complex64) -> Self {
        let ratio = (ln_ratio - ln_scale).exp();
        let mut previous = Complex64::ZERO;
        for term in &mut head {
            *term += ratio * previous;
            previous = *term;
        }
        Self { head, ln_scale, ln_ratio }
    }

    /// The heights up to `last`, less 1 at height 0, by renewal. That takes time in proportion
    /// to b, but has a small relative error at any load, since at a real one all terms are
    /// positive. `factor` may have any circle, and its decay has a positive real part.
    pub fn rare_heights(factor: &Factor, last: u64, planner: &mut FftPlanner<f64>) -> Self {
        let (b, decay) = (factor.bucket_size, factor.decay);
        let depths = Self::depths(factor, planner);
        let depths: Vec<_> = (0..(10.0 * b.sqrt()) as u64 + 20).map(|s| depths.at(s)).collect();

        // The scale makes the likeliest step to the last height about 1.
        let ln_step = |rise: u64| ln_poisson(b as u64 + rise, -(rise as f64)) - decay.re;
        let hump = b * outer_root((decay.re / b).into()).re.exp_m1();
        let likeliest = (hump as u64).clamp(1, last.max(1));
        let ln_scale = ln_step(likeliest) / likeliest as f64;
        let ln_scaled = |rise: u64| ln_step(rise) - ln_scale * rise as f64;
        let matters = |&rise: &u64| rise <= likeliest || ln_scaled(rise) > -STEP_RARITY;

        // By duality, the last step to a new height starts from a record depth.
        let first_rise = |rise: u64| {
            let (mut sum, mut step) = (Complex64::ZERO, 1.0);
            for (depth, keys) in depths.iter().zip(b as u64 + rise + 1..) {
                sum += depth * step;
                step *= b / keys as f64;
                if step < f64::EPSILON / 1e3 {
                    break;
                }
            }
            sum * Complex64::new(ln_scaled(rise), -decay.im).exp()
        };
        let rises: Vec<Complex64> = (0..=last).take_while(matters).map(first_rise).collect();
        let repeats = (1.0 - rises[0]).inv();
        let mut head = vec![repeats];
        for _ in 0..last {
            let sum: Complex64 = rises[1..].iter().zip(head.iter().rev()).map(|(r, h)| r * h).sum();
            head.push(sum * repeats);
        }
        head[0] *= rises[0];
        Self { head, ln_scale, ln_ratio: -outer_root(decay / b) }
    }

    /// Leaves out the walk of no steps.
    pub fn without_start(mut self) -> Self {
        self.head[0] -= 1.0;
        self
    }

    /// The first index from which the records are geometric.
    pub fn table_end(&self) -> u64 {
        self.head.len() as u64 - 1
    }

    /// The record at `index` as x·e^y, since it may be too small for a double.
    pub fn split(&self, index: u64) -> (Complex64, Complex64) {
        let known = index.min(self.table_end());
        let exponent = self.ln_ratio * (index - known) as f64 + self.ln_scale * known as f64;
        (self.head[known.to_index()], exponent)
    }

    pub fn at(&self, index: u64) -> Complex64 {
        let (mantissa, exponent) = self.split(index);
        mantissa * exponent.exp()
    }
}

/// The coefficients of 1 − In: the weights of the blocks that end with 1, 2, … free slots.
pub(in crate::exact) fn blocks(factor: &Factor, planner: &mut FftPlanner<f64>) -> Vec<Complex64> {
    let mut others = exponential(factor, &factor.inner_series, 1.0, planner);
    let b = factor.bucket_size;
    others.resize(most_free_slots(b) + 1, Complex64::ZERO);
    for (power, term) in others.iter_mut().enumerate() {
        *term *= (factor.ln_radius * power as f64).exp();
    }
    let root = factor.near.map_or(Complex64::ZERO, |near| near.inner.exp());
    others.windows(2).map(|pair| root * pair[0] - pair[1]).collect()
}

/// A block of a nearly full table as good as never ends with more.
pub(in crate::exact) fn most_free_slots(bucket_size: f64) -> usize {
    bucket_size.min(14.0 * (bucket_size.sqrt() + 1.0)).to_index()
}

/// The depth and the height from which one root gives the records, at a real `decay`.
pub(in crate::exact) fn geometric_from(bucket_size: f64, decay: f64) -> u64 {
    let depth = |turn: f64| Complex64::new(decay, turn) / bucket_size;
    let outer = outer_root(depth(TAU)).re - outer_root(depth(0.0)).re;
    let turned = Complex64::new(depth(TAU).re, within(depth(TAU).im, PI));
    let inner = inner_root(depth(0.0)).re - inner_root(turned).re;
    let gap = if bucket_size > 1.0 && decay < bucket_size * exp_remainder(-1.0) {
        outer.min(inner)
    } else {
        outer
    };
    (ROOT_SEPARATION / gap.max(0.0)).ceil() as u64
}

/// Both kinds of records at one point.
pub(in crate::exact) fn both(
    bucket_size: f64,
    decay: Complex64,
    planner: &mut FftPlanner<f64>,
) -> [Records; 2] {
    let [inner, outer] =
        [Circle::Inner, Circle::Outer].map(|it| Factor::on(it, bucket_size, decay, planner));
    [Records::depths(&inner, planner), Records::heights(&outer, planner)]
}

/// The coefficients of e^(`sign`·`series`) without its constant, which are real where the factor's z is.
fn exponential(
    factor: &Factor,
    series: &[Complex64],
    sign: f64,
    planner: &mut FftPlanner<f64>,
) -> Vec<Complex64> {
    let count = 2 * series.len();
    let mut terms = series.to_vec();
    terms[0] = Complex64::ZERO;
    terms.resize(count, Complex64::ZERO);
    planner.plan_fft_inverse(count).process(&mut terms);
    terms.iter_mut().for_each(|value| *value = exp_m1(sign * *value) / count as f64);
    planner.plan_fft_forward(count).process(&mut terms);
    terms.truncate(series.len());
    terms[0] = Complex64::ONE;
    if factor.decay.im == 0.0 {
        terms.iter_mut().for_each(|term| term.im = 0.0);
    }
    terms
}
