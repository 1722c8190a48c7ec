//! Divides the values of the overflow into bands, and chooses a load for each band's integral. The
//! best load is that of the rest of the table, once the overflowing run is removed.

use std::ops::Range;

use crate::{
    Shape,
    exact::{binomial::Binomial, ladder::path},
    numeric::{
        poisson::deviance,
        search::least_where,
        tree::{exp_remainder, inner_root, outer_root},
    },
};

/// The width of a band in the square root of the rest's keys, which has a deviation of ½. So at
/// its edges the integral cancels by about e².
const WIDTH: f64 = 2.0;

/// Above this ln R the outer roots crowd together, and no circle between them keeps the digits of
/// all heights.
const CROWDED_ROOTS: f64 = 2.5;

/// The circle of loads is exact while |z| < 1, which is for this many deviations.
const CIRCLE_DISTANCE: f64 = 9.0;

#[derive(Debug, Clone)]
pub(super) struct Band {
    /// The overflows, less any keys for which the table has no slot.
    pub keys: Range<u64>,
    /// The logarithm of its load over the table's.
    pub shift: f64,
    /// ln R at that load.
    pub decay: f64,
    /// The most by which a probability's logarithm falls with each key.
    pub fall: f64,
    /// For a load so near 1 that the path is a parabola: its distance.
    pub parabola: Option<f64>,
}

impl Band {
    pub fn is_rare(&self) -> bool {
        self.decay > CROWDED_ROOTS
    }
}

/// A load for the longer part of a table, and the one that goes with it for the other.
#[derive(Debug, Clone, Copy)]
struct Split {
    shape: Shape,
    shift: f64,
    ln_load: f64,
    ln_other: f64,
}

impl Split {
    /// The square root of the expected keys lies `away` from √n, on the side away from load 1.
    fn new(shape: Shape, away: f64) -> Self {
        let (fits, keys) = (shape.check_fit().is_ok(), shape.keys().get() as f64);
        let shift = 2.0 * (if fits { -away } else { away } / keys.sqrt()).ln_1p();
        let ln_load = path::ln_load(shape) + shift;
        let root = if fits { outer_root } else { inner_root };
        Self { shape, shift, ln_load, ln_other: root(exp_remainder(ln_load).into()).re }
    }

    fn bucket_size(self) -> f64 {
        self.shape.bucket_size().get() as f64
    }

    fn decay(self) -> f64 {
        self.bucket_size() * exp_remainder(self.ln_load)
    }

    /// In deviations from load 1.
    fn distance(self) -> f64 {
        (2.0 * self.shape.buckets().get() as f64 * self.decay()).sqrt()
    }

    fn fall(self) -> f64 {
        (self.ln_other - self.ln_load).abs()
    }

    /// The overflow that most likely comes about in this way. A run has at least one bucket.
    fn overflow(self) -> f64 {
        let moved = self.shape.keys().get() as f64 * self.shift.exp_m1().abs();
        let (own, other) = (self.ln_load.exp_m1(), self.ln_other.exp_m1());
        let long = moved * other / (other - own);
        if self.shift < 0.0 { long.min(moved + self.bucket_size() * own) } else { long }
    }

    /// Chernoff's exponent for an overflow of `k`.
    fn rarity(self, k: u64) -> f64 {
        let (b, k) = (self.bucket_size(), k as f64);
        let in_the_limit = match k < b * self.ln_other.exp_m1() {
            true => deviance(b + k, b * self.ln_load.exp_m1() - k),
            false => k * self.fall(),
        };
        in_the_limit - self.shape.keys().get() as f64 * exp_remainder(self.shift)
    }
}

/// The bands of all overflows no rarer than e^(−`rarity`), ascending from 0.
pub(super) fn of(shape: Shape, rarity: f64) -> Vec<Band> {
    let (b, m, n) = (shape.bucket_size().get(), shape.buckets().get(), shape.keys().get());
    let fits = n <= shape.slots();
    if fits && (Binomial { keys: n, part: 1, whole: m }).rarity(b) > rarity {
        return Vec::new();
    }
    let most = n.min(shape.slots()) - b + 1;
    let farthest = if fits { (n as f64).sqrt() } else { f64::INFINITY };
    let (mut bands, mut start, mut away) = (Vec::new(), 0, 0.0);
    loop {
        let is_on_cut = away == 0.0 && Split::new(shape, 0.0).distance() < 1.0;
        let width = if is_on_cut { WIDTH / 2.0 } else { WIDTH };
        // The last band's rest expects at least half a key.
        let centre = Split::new(shape, (away + width / 2.0).min(farthest - 0.7));
        away += width;
        let edge = (away < farthest).then(|| Split::new(shape, away));
        let limit = edge.map_or(most, |edge| (edge.overflow().ceil() as u64).min(most));
        let too_rare = least_where(|k| centre.rarity(k) > rarity).max(1);
        let end = limit.min(too_rare);
        if end > start {
            let distance = if is_on_cut { 0.0 } else { centre.distance() };
            bands.push(Band {
                keys: start..end,
                shift: centre.shift,
                decay: centre.decay(),
                fall: edge.unwrap_or(centre).fall(),
                parabola: (distance < CIRCLE_DISTANCE).then_some(distance),
            });
            start = end;
        }
        if end == too_rare.min(most) {
            return bands;
        }
    }
}
