//! The probability that the overflow stays in the strip from 0 to L, when L is so large that one
//! root dominates each crossing of the strip.
//!
//! Let τ and ρ be the two roots that meet at load 1. A trip to the top and back has the weight κ =
//! (τ/ρ)^(L+2)·[In(ρ)·Out(τ)/(1 − τ/ρ)]² / (b²(1 − τ)(ρ − 1)). Staying in the strip moves τ to u =
//! (τ − ρκ)/(1 − κ), and moves no other root. So the probability is (m/f)·[z^m] u^f, divided by the
//! Poisson probability of n keys. That also holds for a full table, as f tends to 0.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use rustfft::FftPlanner;

use super::{
    averaged::{self, Rate},
    chance::{Chances, NEVER, Side},
    saddle::{self, Saddle},
};
use crate::{
    Shape,
    exact::ladder::{factor::Factor, path, records},
    numeric::{
        near_zero::{exp_m1, ln_1p},
        poisson::ln_poisson,
        tree::{exp_remainder, inner_root, outer_root},
    },
};

/// From this many deviations below load 1, no saddle comes near it, and the circle of loads
/// takes over from the parabola, whose exponents grow as the square of this.
const CIRCLE_DISTANCE: f64 = 40.0;

/// A parabola keeps this many deviations from the singularity at its focus.
const NEAREST: f64 = 2.5;

/// Two rules that agree to this have a mean that is far better still.
const AGREEMENT: f64 = 1e-9;

/// Whether the other roots' share is under e^(−27) for a strip up to `most`.
pub(super) fn holds(shape: Shape, most: u64) -> bool {
    let (keys, free) = (shape.keys().get() as f64, shape.free_slots() as f64);
    let taken = 2.0 * most as f64;
    let ln_load = path::ln_load(shape) + (-taken / keys).max(-1.0).ln_1p();
    let (b, run) = (shape.bucket_size().get() as f64, most as f64 / (free + taken));
    ln_load > -1.0
        && most as f64 * (1.0 - run)
            >= 0.45 * records::geometric_from(b, b * exp_remainder(ln_load)) as f64
}

struct Wide {
    shape: Shape,
    most: u64,
    planner: FftPlanner<f64>,
}

/// At one z.
struct Roots {
    /// ln τ.
    inner: Complex64,
    /// ρ/τ − 1.
    spread: Complex64,
    /// ln κ.
    ln_trip: Complex64,
}

impl Roots {
    /// ln(u/τ).
    fn moved(&self) -> Complex64 {
        ln_1p(self.spread * self.ln_trip.exp() / exp_m1(self.ln_trip))
    }
}

pub(super) fn chances(shape: Shape, most: u64) -> Chances {
    let mut wide = Wide { shape, most, planner: FftPlanner::new() };
    let (m, free) = (shape.buckets().get() as f64, shape.free_slots() as f64);
    let distance = path::distance(shape);
    if distance >= CIRCLE_DISTANCE {
        return averaged::chances(shape, wide);
    }
    let ln_scale = m.ln() - ln_poisson(shape.keys().get(), free);

    // To first order in κ, the saddle gives the expected number of trips.
    let first_order = |place: f64| {
        let decay = place * place / (2.0 * m);
        let roots = wide.roots(decay.into());
        m * decay + (free * roots.inner + roots.ln_trip + roots.spread.ln()).re + ln_scale
    };
    let start = (distance + 2.0 * most as f64 / (shape.slots() as f64).sqrt()).max(NEAREST);
    let rare = saddle::find(first_order, start, 1.0, NEAREST, -NEVER);
    if rare.exponent < -NEVER {
        return Chances::WITHIN;
    }
    let is_rare = rare.exponent.exp() * rare.place / (m * TAU.sqrt()) < 0.7;
    Chances::from_sides(if is_rare { Side::Beyond } else { Side::Within }, |side| match side {
        Side::Within => wide.within(ln_scale),
        Side::Beyond => wide.integral(0.0, rare, |roots, exponent| {
            -(exponent + free * roots.inner + ln_scale).exp() * power_less_one(roots.moved(), free)
        }),
    })
}

/// (e^(`power`·`ln`) − 1)/`power`.
fn power_less_one(ln: Complex64, power: f64) -> Complex64 {
    if power == 0.0 { ln } else { exp_m1(power * ln) / power }
}

impl Wide {
    fn roots(&mut self, decay: Complex64) -> Roots {
        let b = self.shape.bucket_size().get() as f64;
        let (inner, outer) = (inner_root(decay / b), outer_root(decay / b));
        let factor = Factor::new(b, decay, &mut self.planner);
        let rest = factor.inner_at(outer) * factor.outer_at(inner) / (b * exp_m1(inner - outer));
        let constant = -rest * rest / (exp_m1(inner) * exp_m1(outer));
        let ln_trip = (inner - outer) * (self.most + 2) as f64 + constant.ln();
        Roots { inner, spread: exp_m1(outer - inner), ln_trip }
    }

    /// The decay at u's first pole, where κ has turned once round.
    fn first_pole(&mut self) -> f64 {
        let b = self.shape.bucket_size().get() as f64;
        let guess = -b * (PI / (self.most + 2) as f64).powi(2) / 2.0;
        (0..5).fold(guess, |decay, _| decay * (TAU / self.roots(decay.into()).ln_trip.im).powi(2))
    }

    fn within(&mut self, ln_scale: f64) -> f64 {
        let (m, free) = (self.shape.buckets().get() as f64, self.shape.free_slots() as f64);
        let focus = self.first_pole();
        let start = (path::distance(self.shape).powi(2) - 2.0 * m * focus * free.min(1.0)).sqrt();
        let mut ln_power = |place: f64| {
            let roots = self.roots(off_zero(focus + place * place / (2.0 * m), m).into());
            free * (roots.inner + roots.moved()).re
        };
        let exponent = |place: f64| m * focus + place * place / 2.0 + ln_power(place) + ln_scale;
        let saddle = saddle::find(exponent, start.max(NEAREST), 1.0, NEAREST, -NEVER);
        if saddle.exponent < -NEVER {
            return 0.0;
        }
        // A constant integrates to 0, so it may be taken off a power that is near 1.
        let is_near_one = ln_power(saddle.place) > -1.0;
        self.integral(focus, saddle, |roots, exponent| {
            let ln_root = roots.inner + roots.moved();
            match is_near_one {
                true => (exponent + ln_scale).exp() * power_less_one(ln_root, free),
                false => (exponent + ln_scale + free * ln_root).exp() / free,
            }
        })
    }

    /// [z^m] along a parabola. `integrand` is given m·decay to take into its own exponent.
    fn integral(
        &mut self,
        focus: f64,
        saddle: Saddle,
        integrand: impl Fn(&Roots, Complex64) -> Complex64,
    ) -> f64 {
        let m = self.shape.buckets().get() as f64;
        let vertex = off_zero(focus + saddle.place.powi(2) / (2.0 * m), m);
        let distance = (2.0 * m * (vertex - focus)).sqrt();
        let mut rule = |step: f64, offset: f64| {
            let (mut sum, mut size) = (0.0, 0.0);
            for place in (0..4000).map(|index| (f64::from(index) + offset) * step) {
                let decay = vertex + Complex64::new(-place * place / 2.0, distance * place) / m;
                let weight = Complex64::new(distance, place) * step / (PI * m);
                let term = weight * integrand(&self.roots(decay), m * decay);
                sum += if place == 0.0 { term.re / 2.0 } else { term.re };
                size += term.norm();
                if term.norm() < f64::EPSILON / 10.0 * size {
                    return sum;
                }
            }
            f64::NAN
        };
        let mut step = 0.5 / saddle.curvature.max(1.0).sqrt();
        let mut ends = rule(step, 0.0);
        for _ in 0..5 {
            let middles = rule(step, 0.5);
            if (ends - middles).abs() <= AGREEMENT * ends {
                return (ends + middles) / 2.0;
            }
            (ends, step) = ((ends + middles) / 2.0, step / 2.0);
        }
        f64::NAN
    }
}

/// The roots meet at decay 0, where κ is 0/0.
fn off_zero(decay: f64, buckets: f64) -> f64 {
    if (decay * buckets).abs() < 0.02 { 0.02 / buckets } else { decay }
}

impl Rate for Wide {
    fn ln_rate(&mut self, ln_load: Complex64, _: Side) -> Complex64 {
        let b = self.shape.bucket_size().get() as f64;
        let roots = self.roots(b * exp_remainder(ln_load));
        let is_small = roots.ln_trip.re < -50.0;
        let ln_moved =
            if is_small { roots.ln_trip + roots.spread.ln() } else { (-roots.moved()).ln() };
        ln_moved + (self.shape.free_slots() as f64 / self.shape.buckets().get() as f64).ln()
    }

    fn factor(&self, ln_load: Complex64) -> Complex64 {
        exp_m1(ln_load) / path::ln_load(self.shape).exp_m1()
    }
}
