//! Chooses the complex loads at which the limit model is averaged to give a finite table.
//!
//! If f(α) is a probability or moment in the limit model, its value in a table of N slots and n < N
//! keys is n!/Nⁿ · [αⁿ] e^(Nα) f(α). On a circle near α = n/N, Cauchy's integral for this is an
//! average whose weight is nearly normal in the angle, with standard deviation 1/√n.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use crate::{
    Shape,
    numeric::{
        quadrature::{self, NEGLIGIBLE_EXPONENT, gauss},
        tree::exp_remainder,
    },
};

/// What the distributions leave out can be multiplied by e^this and stay under 10⁻¹⁴.
pub(in crate::exact) const SPARE_EXPONENT: f64 = 4.0;

/// The circle lies this many deviations inside n/N. That costs a digit near k = 0, but rare
/// events leave fewer keys for the other buckets, and so cancel far less there.
const INSET: f64 = 2.5;

/// The trapezoid rule confuses n keys with n ± its number of points, which is this many √n and
/// a few more.
const POINTS_PER_DEVIATION: f64 = 14.0;
const SPARE_POINTS: f64 = 16.0;

/// The length of one of Gauss's panels, in deviations.
const PANEL: f64 = 2.0;

/// A load α and its weight. The real part of the weighted sum is the average.
#[derive(Debug, Clone, Copy)]
pub(in crate::exact) struct Point {
    pub ln_load: Complex64,
    /// ln R = b(α − 1 − ln α).
    pub decay: Complex64,
    pub weight: Complex64,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Circle {
    bucket_size: f64,
    keys: f64,
    /// ln(radius / load).
    inset: f64,
    ln_radius: f64,
    /// The angle past which nothing matters.
    end: f64,
}

impl Circle {
    /// For a table with keys, and events that concern at most `run` of its buckets. They grow
    /// along the circle, so the longer the run, the more of it matters.
    pub fn new(shape: Shape, run: u64) -> Self {
        let keys = shape.keys().get() as f64;
        let inset = -INSET / keys.sqrt();
        let others = 1.0 - run as f64 / shape.buckets().get() as f64;
        let versine = NEGLIGIBLE_EXPONENT / (keys * inset.exp() * others);
        Self {
            bucket_size: shape.bucket_size().get() as f64,
            keys,
            inset,
            ln_radius: inset - (shape.free_slots() as f64 / keys).ln_1p(),
            end: 2.0 * (versine / 2.0).sqrt().min(1.0).asin(),
        }
    }

    pub fn ln_radius(self) -> f64 {
        self.ln_radius
    }

    /// The weight at an angle, but for a constant factor.
    fn density(self, angle: f64) -> Complex64 {
        (self.keys * exp_remainder(Complex64::new(self.inset, angle))).exp()
    }

    fn point(self, angle: f64, weight: Complex64) -> Point {
        let ln_load = Complex64::new(self.ln_radius, angle);
        Point { ln_load, decay: self.bucket_size * exp_remainder(ln_load), weight }
    }

    /// The trapezoid rule on the upper half; the lower half is its conjugate.
    pub fn points(self) -> Vec<Point> {
        let halves = ((POINTS_PER_DEVIATION * self.keys.sqrt() + SPARE_POINTS) / 2.0).ceil();
        let angles = (0_u32..).map(|index| (f64::from(index) + 0.5) * TAU / (2.0 * halves));
        let angles = angles.take_while(|&angle| angle < self.end.min(PI));
        let total: f64 = angles.clone().map(|angle| self.density(angle).re).sum();
        angles.map(|angle| self.point(angle, self.density(angle) / total)).collect()
    }

    /// Points that average over the tables of 0 to n − 1 keys, for an f that vanishes at load 0.
    ///
    /// That is the average over the circle of (N/n) ∫₀^α f. The path runs along the real line to
    /// the circle and then round it, each step weighted by all the circle that lies beyond.
    pub fn earlier_points(self) -> Vec<Point> {
        let panels = (self.end * (self.keys.sqrt() + 2.0) / PANEL).ceil() as u32;
        let mass = |from, to| -> Complex64 {
            gauss(from, to, 1).map(|node| node.width * self.density(node.position)).sum()
        };
        let (mut points, mut beyond, mut previous) = (Vec::new(), Complex64::ZERO, self.end);
        for node in gauss(0.0, self.end, panels).rev() {
            beyond += mass(node.position, previous);
            previous = node.position;
            let step = Complex64::I * Complex64::new(self.inset, node.position).exp() * node.width;
            points.push(self.point(node.position, beyond * step));
        }
        let total = (beyond + mass(0.0, previous)).re;
        points.iter_mut().for_each(|point| point.weight /= total);

        let real = quadrature::earlier_loads(self.bucket_size, self.ln_radius);
        points.extend(real.map(|earlier| Point {
            ln_load: earlier.ln_load.into(),
            decay: earlier.block_decay.into(),
            weight: (earlier.share * self.inset.exp()).into(),
        }));
        points
    }
}
