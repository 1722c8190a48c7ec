//! The Wiener–Hopf factors of the limit model's walk, at a complex load.
//!
//! With Φ(u) = u^(−b)·e^(b(u − 1)), the function 1 − s·Φ(u) is In(u)·Out(u), where
//! In(u) = ∏(1 − τ_ℓ/u) holds the b inner roots and Out has no zero inside them. A load α enters
//! only as s = 1/R(α) and u = αq, and ψ_Q(q) = Out(α)/Out(αq).
//!
//! On a circle between the inner and outer roots, ln Out is the half of the Fourier series of
//! ln(1 − sΦ) with no negative powers. The two roots that meet at s = 1 are divided out first.
//! The others keep √(2π/b) away, so the work grows as √b and no other root is needed.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use rustfft::FftPlanner;

use crate::{
    index::ToIndex,
    numeric::{
        near_zero::{exp_m1, ln_1p},
        tree::{exp_remainder, inner_root, outer_root},
    },
};

/// The series is cut where its terms have fallen to e^(−this).
const SERIES_EXPONENT: f64 = 38.0;

/// From this Re ln R on, no root is divided out, so that the small logarithm keeps its digits.
/// Below it, dividing costs at most e^this of them.
const RARE_OVERFLOW: f64 = 8.0;

/// The fewest samples, with which the argument turns by well under π between neighbours.
const FEWEST_SAMPLES: f64 = 64.0;

/// A circle through a near root goes at most this share of the way to the next root.
const FARTHEST_CIRCLE: f64 = 0.75;

/// Where the logarithm is sampled. Rounding is even on that circle, so a series whose terms fall
/// as the powers of a near root keeps its digits on the circle through that root.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::exact) enum Circle {
    Inner,
    Middle,
    Outer,
}

/// The logarithms of the last inner root and the first outer one.
#[derive(Debug, Clone, Copy)]
pub(in crate::exact) struct NearRoots {
    pub inner: Complex64,
    pub outer: Complex64,
}

#[derive(Debug, Clone)]
pub(in crate::exact) struct Factor {
    pub bucket_size: f64,
    /// −ln s.
    pub decay: Complex64,
    pub near: Option<NearRoots>,
    pub ln_radius: f64,
    /// The logarithm of Out without its near root, in powers of u/radius.
    pub series: Vec<Complex64>,
    /// That of In, in powers of radius/u.
    pub inner_series: Vec<Complex64>,
}

impl Factor {
    /// The factor at s = e^(−`decay`). A negative `decay` lies on the cut, where the factor is
    /// wanted only to within e^(−`decay`) times the usual error.
    pub fn new(bucket_size: f64, decay: Complex64, planner: &mut FftPlanner<f64>) -> Self {
        Self::on(Circle::Middle, bucket_size, decay, planner)
    }

    pub fn on(
        circle: Circle,
        bucket_size: f64,
        decay: Complex64,
        planner: &mut FftPlanner<f64>,
    ) -> Self {
        let decay = Complex64::new(decay.re, within(decay.im, PI));
        let (series, inner_series) = Default::default();
        let mut factor =
            Self { bucket_size, decay, near: None, ln_radius: 0.0, series, inner_series };
        let terms = if decay.re >= RARE_OVERFLOW {
            // The j-th power of sΦ spreads over some √(jb) terms.
            let powers = 1.0 + SERIES_EXPONENT / decay.re;
            (2.0 * SERIES_EXPONENT * bucket_size * powers).sqrt() + SERIES_EXPONENT
        } else {
            let depth = decay / bucket_size;
            let near = NearRoots { inner: inner_root(depth), outer: outer_root(depth) };
            factor.near = Some(near);
            let (inside, outside) = factor.next_roots();
            let middle = ((near.inner.re + near.outer.re) / 2.0).max(0.0);
            let between = |ln: f64| ln.min(FARTHEST_CIRCLE * outside).max(FARTHEST_CIRCLE * inside);
            factor.ln_radius = match circle {
                Circle::Inner => between(near.inner.re),
                Circle::Middle => middle,
                Circle::Outer => between(near.outer.re),
            };
            let gap = (outside - factor.ln_radius).min(factor.ln_radius - inside);
            (SERIES_EXPONENT + decay.re.min(0.0)).max(8.0) / gap
        };
        let count = ((2.0 * terms).max(FEWEST_SAMPLES).to_index()).next_power_of_two();
        (factor.series, factor.inner_series) = factor.expand(count, planner);
        factor
    }

    /// ln |u| at the nearest roots on either side that are not divided out.
    fn next_roots(&self) -> (f64, f64) {
        let b = self.bucket_size;
        let [first, second] = [TAU, -TAU].map(|turn| (self.decay + Complex64::new(0.0, turn)) / b);
        let inner =
            |depth: Complex64| inner_root(Complex64::new(depth.re, within(depth.im, PI))).re;
        let inside = if b > 1.0 { inner(first).max(inner(second)) } else { f64::NEG_INFINITY };
        (inside, outer_root(first).re.min(outer_root(second).re))
    }

    fn expand(
        &self,
        count: usize,
        planner: &mut FftPlanner<f64>,
    ) -> (Vec<Complex64>, Vec<Complex64>) {
        let step = TAU / count as f64;
        // A sample too near a root would be nearly 0/0.
        let clearance = |offset: f64| {
            let roots = self.near.iter().flat_map(|near| [near.inner, near.outer]);
            roots.map(|root| within(root.im - offset, step / 2.0).abs()).fold(PI, f64::min)
        };
        let offsets = [0.0, 0.25, 0.5, 0.75].map(|share| share * step);
        let offset = offsets.into_iter().max_by(|x, y| clearance(*x).total_cmp(&clearance(*y)));
        let offset = offset.unwrap_or(0.0);

        let mut argument = 0.0;
        let logarithm = |index: usize| {
            let ln_u = Complex64::new(self.ln_radius, angle(index, count) + offset);
            if self.near.is_none() {
                return ln_1p(-self.ln_discounted_step(ln_u).exp());
            }
            let logarithm = self.without_near_roots(ln_u).ln();
            argument = logarithm.im + TAU * ((argument - logarithm.im) / TAU).round();
            Complex64::new(logarithm.re, argument)
        };
        let mut series: Vec<Complex64> = (0..count).map(logarithm).collect();
        planner.plan_fft_forward(count).process(&mut series);
        let mut inner_series = vec![Complex64::ZERO];
        for power in 1..count / 2 {
            let turn = Complex64::from_polar(1.0 / count as f64, power as f64 * offset);
            inner_series.push(series[count - power] * turn);
            series[power] *= turn.conj();
        }
        series[0] /= count as f64;
        series.truncate(count / 2);
        (series, inner_series)
    }

    /// ln(sΦ(u)).
    fn ln_discounted_step(&self, ln_u: Complex64) -> Complex64 {
        self.bucket_size * exp_remainder(ln_u) - self.decay
    }

    /// 1 − sΦ(u), divided by any near roots' factors 1 − inner/u and 1 − u/outer.
    pub fn without_near_roots(&self, ln_u: Complex64) -> Complex64 {
        let factors = |near: NearRoots| exp_m1(near.inner - ln_u) * exp_m1(ln_u - near.outer);
        -exp_m1(self.ln_discounted_step(ln_u)).fdiv(self.near.map_or(Complex64::ONE, factors))
    }

    /// The series at a `u` within the circle.
    pub fn series_at(&self, ln_u: Complex64) -> Complex64 {
        sum(&self.series, ln_u - self.ln_radius)
    }

    /// The inner series at a `u` outside the circle.
    pub fn inner_series_at(&self, ln_u: Complex64) -> Complex64 {
        sum(&self.inner_series, self.ln_radius - ln_u)
    }

    /// Out(u), within the circle.
    pub fn outer_at(&self, ln_u: Complex64) -> Complex64 {
        let near = self.near.map_or(Complex64::ONE, |near| -exp_m1(ln_u - near.outer));
        near * self.series_at(ln_u).exp()
    }

    /// In(u), outside the circle.
    pub fn inner_at(&self, ln_u: Complex64) -> Complex64 {
        let near = self.near.map_or(Complex64::ONE, |near| -exp_m1(near.inner - ln_u));
        near * self.inner_series_at(ln_u).exp()
    }
}

fn sum(series: &[Complex64], ln_ratio: Complex64) -> Complex64 {
    let needed = (SERIES_EXPONENT / (-ln_ratio.re).max(f64::MIN_POSITIVE)).to_index_or_max();
    let (terms, ratio) = (series.iter().take(needed.saturating_add(2)), ln_ratio.exp());
    terms.rev().fold(Complex64::ZERO, |sum, term| sum * ratio + term)
}

/// The angle of one of `count` even samples of a circle, within ±π and exact near 0.
pub(in crate::exact) fn angle(index: usize, count: usize) -> f64 {
    within(index as f64, count as f64 / 2.0) * TAU / count as f64
}

/// The number within ±`half` that differs from `x` by a multiple of 2·`half`.
pub(super) fn within(x: f64, half: f64) -> f64 {
    if x.abs() <= half { x } else { x - 2.0 * half * (x / (2.0 * half)).round() }
}
