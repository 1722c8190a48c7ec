//! The rate at which the overflow leaves the strip from 0 to L, for a small L.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::{
    averaged::{self, Rate},
    chance::Side,
};
use crate::{
    Shape,
    index::ToIndex,
    numeric::{near_zero::ln_1p, poisson::ln_poisson, tree::exp_remainder},
};

/// ln P(X = b + `rise`), for a Poisson X of mean bα.
fn ln_step(bucket_size: u64, rise: i64, ln_load: Complex64) -> Complex64 {
    let b = bucket_size as f64;
    match bucket_size.saturating_add_signed(rise) {
        0 => -b * ln_load.exp(),
        keys => {
            let ln_share = ln_load - (rise as f64 / b).ln_1p();
            ln_poisson(keys, 0.0) - keys as f64 * exp_remainder(ln_share)
        }
    }
}

/// 1 + r₁ + r₁r₂ + …, for `ratios` that fall in size.
fn series(ratios: impl Iterator<Item = Complex64>) -> Complex64 {
    let (mut sum, mut term) = (Complex64::ONE, Complex64::ONE);
    for ratio in ratios {
        term *= ratio;
        sum += term;
        if term.l1_norm() < f64::EPSILON / 1e3 {
            break;
        }
    }
    sum
}

/// P(X ≥ b + `rise`) / P(X = b + `rise`).
fn onward(bucket_size: u64, rise: u64, ln_load: Complex64) -> Complex64 {
    let mean = bucket_size as f64 * ln_load.exp();
    series((bucket_size + rise + 1..).map(|keys| mean / keys as f64))
}

/// L = 0: no bucket is home to more than b keys. Its average is exact for every table.
pub(super) struct NoOverflow(pub Shape);

impl Rate for NoOverflow {
    fn ln_rate(&mut self, ln_load: Complex64, _: Side) -> Complex64 {
        let b = self.0.bucket_size().get();
        if ln_load.re > 0.0 {
            let mean = b as f64 * ln_load.exp();
            let fewer = series((1..=b).rev().map(|keys| keys as f64 / mean));
            return (-ln_step(b, 0, ln_load) - fewer.ln()).ln();
        }
        let ln_more = ln_step(b, 1, ln_load) + onward(b, 1, ln_load).ln();
        match ln_more.re {
            ..-40.0 => ln_more,
            // Far round the circle it reaches e^(2b), which may overflow. The 1 is lost beside it.
            40.0.. => (Complex64::new(0.0, PI) - ln_more).ln(),
            _ => (-ln_1p(-ln_more.exp())).ln(),
        }
    }
}

pub(super) struct Strip {
    shape: Shape,
    most: usize,
    last: Option<Complex64>,
}

impl Strip {
    pub fn new(shape: Shape, most: u64) -> Self {
        Self { shape, most: most.to_index(), last: None }
    }
}

impl Rate for Strip {
    /// With each bucket weighted by e^δ, a block's visits G to the strip and its chance A to pass
    /// over the top have (e^δ − 1)·ΣG = A.
    fn ln_rate(&mut self, ln_load: Complex64, _: Side) -> Complex64 {
        let (b, most) = (self.shape.bucket_size().get(), self.most as i64);
        // An overflow of q is weighted by scale^q, which keeps the rarest within a double and
        // turns the steps into real ones times `turn`.
        let ln_real = |rise: i64| ln_step(b, rise, ln_load.re.into()).re;
        let ln_scale =
            (1..=most + 1).map(|rise| -ln_real(rise) / rise as f64).fold(f64::MAX, f64::min);
        let scaled = |rise: i64| (ln_real(rise) + ln_scale * rise as f64).exp();
        let rises: Vec<f64> = (0..=most + 1).map(scaled).collect();
        let falls: Vec<f64> = (1..=most.min(b as i64)).map(|fall| scaled(-fall)).collect();
        let ln_turn = ln_step(b, 0, ln_load) - ln_real(0);
        let ln_unit = Complex64::new(-ln_scale, ln_load.im);
        let unit = ln_unit.exp();

        let mut exits = vec![rises[self.most + 1] * onward(b, most as u64 + 1, ln_load)];
        for rise in (1..=self.most).rev() {
            exits.push(rises[rise] + unit * exits[exits.len() - 1]);
        }
        let ln_odds = |rate: Complex64| {
            let visits = visits(&rises[..=self.most], &falls, (ln_turn + rate).exp());
            let all = visits.iter().rev().fold(Complex64::ZERO, |sum, visits| sum * unit + visits);
            let out: Complex64 =
                visits.iter().zip(&exits).map(|(visits, exit)| visits * exit).sum();
            out.fdiv(all).ln() + ln_turn + rate + ln_unit * (most + 1) as f64
        };
        *self.last.insert(averaged::solve(self.shape, ln_load, self.last, ln_odds))
    }
}

/// The visits to each overflow of a walk from 0, until it leaves the strip, by Levinson's
/// recurrence for a Toeplitz system. At a real load all its terms are positive.
fn visits(rises: &[f64], falls: &[f64], weight: Complex64) -> Vec<Complex64> {
    let first = (1.0 - weight * rises[0]).inv();
    // The same from the top is held in reverse.
    let (mut from_bottom, mut from_top) = (vec![first], vec![first]);
    let leaving = |visits: &[Complex64], steps: &[f64]| -> Complex64 {
        weight * visits.iter().rev().zip(steps).map(|(visit, step)| visit * step).sum::<Complex64>()
    };
    for _ in 1..rises.len() {
        let (up, down) = (leaving(&from_bottom, &rises[1..]), leaving(&from_top, falls));
        let repeats = (1.0 - up * down).inv();
        from_bottom.push(Complex64::ZERO);
        from_top.push(Complex64::ZERO);
        for (bottom, top) in from_bottom.iter_mut().zip(from_top.iter_mut().rev()) {
            (*bottom, *top) = (repeats * (*bottom + up * *top), repeats * (*top + down * *bottom));
        }
    }
    from_bottom
}
