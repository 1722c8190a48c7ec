//! The integrand of P(H = b + k) along the path of one band.

use num_complex::Complex64;
use rustfft::FftPlanner;

use super::bands::Band;
use crate::{
    Shape,
    exact::{
        ladder::{
            factor::{Circle, Factor},
            path::{self, Load},
            records::{self, Records},
        },
        reach,
    },
    index::ToIndex,
    numeric::{poisson::ln_poisson, quadrature::NEGLIGIBLE_EXPONENT, tree::exp_remainder},
};

/// In deviations. The rule confuses walks that end 12 deviations apart.
const PARABOLA_STEP: f64 = 0.5;

/// The rounding in the chances of a bucket's free slots, as a share of the largest.
const NOISE: f64 = 3e-14;

pub(super) fn can_renew(shape: Shape) -> bool {
    shape.bucket_size().get() <= reach::LARGEST_FAR_BUCKET && shape.check_fit().is_ok()
}

/// The weight of the part of a table that takes up what the other part lacks or has to spare.
enum Rest {
    /// With the free slots, or the keys, that it has in any case.
    Records(Records, u64),
    /// On a circle of loads, the limit model has a power of the load in their place.
    Power(Complex64),
}

struct Term {
    decay: Complex64,
    weight: Complex64,
    ln_weight: Complex64,
    run: Records,
    rest: Rest,
}

impl Term {
    fn on_parabola(shape: Shape, node: path::Node, planner: &mut FftPlanner<f64>) -> Self {
        let (b, slots, keys) = (shape.bucket_size().get(), shape.slots(), shape.keys().get());
        let [depths, heights] = records::both(b as f64, node.decay, planner);
        let (run, rest) =
            if keys <= slots { (heights.without_start(), depths) } else { (depths, heights) };
        let excess = (i128::from(slots) - i128::from(keys)) as f64;
        Self {
            decay: node.decay,
            weight: node.weight,
            ln_weight: node.decay * shape.buckets().get() as f64 - ln_poisson(keys, excess),
            run,
            rest: Rest::Records(rest, slots.abs_diff(keys)),
        }
    }

    fn on_circle(shape: Shape, band: &Band, load: Load, planner: &mut FftPlanner<f64>) -> Self {
        let (b, Load { ln_load, ln_weight }) = (shape.bucket_size().get() as f64, load);
        let decay = b * exp_remainder(ln_load);
        let fits = shape.check_fit().is_ok();
        let circle = match band.is_rare() {
            true if can_renew(shape) || !fits => Circle::Middle,
            _ if fits => Circle::Outer,
            _ => Circle::Inner,
        };
        let factor = Factor::on(circle, b, decay, planner);
        let (run, weight, ln_ratio) = if !fits {
            (Records::depths(&factor, planner), factor.inner_at(ln_load), -ln_load)
        } else if circle == Circle::Outer {
            (Records::heights(&factor, planner).without_start(), factor.outer_at(ln_load), ln_load)
        } else {
            let last = records::geometric_from(b, band.decay).min(band.keys.end - 1);
            (Records::rare_heights(&factor, last, planner), factor.outer_at(ln_load), ln_load)
        };
        Self { decay, weight, ln_weight, run, rest: Rest::Power(ln_ratio) }
    }

    /// Its term for a run of weight `run`·e^`exponent` that passes on `keys`.
    fn with(&self, run: Complex64, exponent: Complex64, keys: i64) -> f64 {
        let (rest, ln_rest) = match &self.rest {
            Rest::Power(ln_ratio) => (Complex64::ONE, ln_ratio * keys as f64),
            Rest::Records(records, own) => match own.checked_add_signed(keys) {
                Some(index) => records.split(index),
                None => return 0.0,
            },
        };
        (self.weight * (run * rest * (self.ln_weight + exponent + ln_rest).exp())).re
    }
}

pub(super) struct Terms(Vec<Term>);

impl Terms {
    pub fn new(shape: Shape, band: &Band) -> Self {
        let (mut planner, buckets) = (FftPlanner::new(), shape.buckets().get() as f64);
        if let Some(distance) = band.parabola {
            let nodes = path::parabola(buckets, distance, PARABOLA_STEP).into_iter();
            return Self(nodes.map(|node| Term::on_parabola(shape, node, &mut planner)).collect());
        }
        // Where the run is short, only the other buckets' keys make the terms fall with the angle.
        let keys = shape.keys().get() as f64;
        let spread = keys * band.shift.exp() * (1.0 - 2.0 / buckets);
        let fall = |load: &Load| 2.0 * spread * (load.ln_load.im / 2.0).sin().powi(2);
        let loads = path::loads(shape, band.shift, keys * band.shift.exp().max(1.0));
        let loads = loads.take_while(|load| fall(load) < NEGLIGIBLE_EXPONENT);
        Self(loads.map(|load| Term::on_circle(shape, band, load, &mut planner)).collect())
    }

    /// P(H = b + `k`).
    pub fn passing(&self, k: u64) -> f64 {
        let term = |term: &Term| {
            let (run, exponent) = term.run.split(k);
            term.with(run, exponent, k as i64)
        };
        self.0.iter().map(term).sum::<f64>().max(0.0)
    }

    /// P(H = k) for k < b, in a nearly full table. There a block takes the place of the run.
    pub fn not_full(&self, shape: Shape) -> Vec<f64> {
        let (b, mut planner) = (shape.bucket_size().get(), FftPlanner::new());
        let mut sums = vec![0.0; b.to_index()];
        for term in self.0.iter().filter(|_| shape.free_slots() > 0) {
            let factor = Factor::on(Circle::Inner, b as f64, term.decay, &mut planner);
            let blocks = (1..).zip(records::blocks(&factor, &mut planner));
            for (sum, (free, block)) in sums.iter_mut().rev().zip(blocks) {
                *sum += term.with(block, Complex64::ZERO, -free);
            }
        }
        // Many small errors would add up, so the distribution ends where it has fallen to their
        // size.
        let (mut largest, mut has_ended) = (0.0_f64, false);
        for sum in sums.iter_mut().rev() {
            largest = largest.max(*sum);
            has_ended |= *sum < NOISE * largest;
            *sum = if has_ended { 0.0 } else { *sum };
        }
        sums
    }
}
