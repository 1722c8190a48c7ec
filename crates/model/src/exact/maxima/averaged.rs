//! The maxima of a table with many free slots, as an average over complex loads.
//!
//! In the limit model, m buckets meet a bound with probability e^(−mδ). The *rate* δ comes from the
//! largest eigenvalue of the step from one bucket to the next. The other eigenvalues contribute no
//! term in αⁿ.

use num_complex::Complex64;

use super::{
    chance::{Chances, NEVER, Side},
    saddle,
};
use crate::{
    Shape,
    exact::ladder::path,
    numeric::{
        near_zero::{exp_m1, ln_1p},
        poisson::ln_poisson,
        tree::exp_remainder,
    },
};

/// The circle is left after a few terms under this share of the sum.
const NEGLIGIBLE_TERM: f64 = 1e-15;

/// A sum that has cancelled to this share of its terms is not trusted.
const MOST_CANCELLATION: f64 = 1e-3;

/// A rate under e^(−this) changes nothing that it is solved from.
const SMALL_RATE: f64 = 55.0;

pub(super) trait Rate {
    /// ln δ at a load, which lies near the last one asked for.
    fn ln_rate(&mut self, ln_load: Complex64, side: Side) -> Complex64;

    /// What the probability at that load is to be multiplied by.
    fn factor(&self, _ln_load: Complex64) -> Complex64 {
        Complex64::ONE
    }
}

pub(super) fn chances(shape: Shape, mut rate: impl Rate) -> Chances {
    let own = rate.ln_rate(path::ln_load(shape).into(), Side::Beyond).re.exp();
    let is_rare = own * (shape.buckets().get() as f64) < 0.7;
    let smaller = if is_rare { Side::Beyond } else { Side::Within };
    Chances::from_sides(smaller, |side| chance(shape, &mut rate, side))
}

/// Whether the table as good as never meets the bound, by Chernoff's at its own load.
pub(super) fn is_hopeless(shape: Shape, mut rate: impl Rate) -> bool {
    let own = rate.ln_rate(path::ln_load(shape).into(), Side::Within).re.exp();
    own * shape.buckets().get() as f64 > NEVER - ln_poisson(shape.keys().get(), 0.0)
}

fn chance(shape: Shape, rate: &mut impl Rate, side: Side) -> f64 {
    let (keys, ln_buckets) = (shape.keys().get(), (shape.buckets().get() as f64).ln());
    let mut ln_chance = |ln_load: Complex64| {
        let ln_expected = rate.ln_rate(ln_load, side) + ln_buckets;
        let expected = ln_expected.exp();
        rate.factor(ln_load).ln()
            + match side {
                Side::Within => -expected,
                Side::Beyond if ln_expected.re < -SMALL_RATE => ln_expected,
                Side::Beyond if expected.re < -SMALL_RATE => Complex64::from(-1.0).ln() - expected,
                Side::Beyond => (-exp_m1(-expected)).ln(),
            }
    };
    let own = path::ln_load(shape);
    let exponent =
        |shift: f64| keys as f64 * exp_remainder(shift) + ln_chance((own + shift).into()).re;
    let floor = ln_poisson(keys, 0.0) - NEVER;
    let saddle =
        saddle::find(exponent, 0.0, (keys as f64).sqrt().recip().min(0.15), f64::MIN, floor);
    if saddle.exponent < floor {
        return 0.0;
    }

    let (mut sum, mut size, mut negligible) = (0.0, 0.0, 0);
    for load in path::loads(shape, saddle.place, 1.5 * saddle.curvature) {
        let term = (load.ln_weight + ln_chance(load.ln_load) - saddle.exponent).exp();
        (sum, size) = (sum + term.re, size + term.norm());
        negligible = if term.norm() < NEGLIGIBLE_TERM * sum { negligible + 1 } else { 0 };
        if negligible == 2 || size.is_nan() {
            break;
        }
    }
    if sum > MOST_CANCELLATION * size { sum * saddle.exponent.exp() } else { f64::NAN }
}

/// Solves e^δ − 1 = e^`ln_odds`(δ) for ln δ, by secant steps from `guess` or from δ = 0.
pub(super) fn solve(
    shape: Shape,
    ln_load: Complex64,
    guess: Option<Complex64>,
    mut ln_odds: impl FnMut(Complex64) -> Complex64,
) -> Complex64 {
    // Past this no chance is left, and far past it the odds may overflow. A load above the table's
    // own adds at most its further keys to the rate.
    let further = (ln_load.re - path::ln_load(shape)).exp_m1().max(0.0) * shape.keys().get() as f64;
    let hopeless = ((8.0 * NEVER + further) / shape.buckets().get() as f64).ln();
    let mut ln_rate = match guess.filter(|guess| guess.re > -12.0 && guess.re < hopeless) {
        Some(guess) => guess,
        None => match ln_odds(Complex64::ZERO) {
            first if first.re < -SMALL_RATE => return first,
            first => {
                let rate = ln_1p(first.exp()).ln();
                Complex64::new(rate.re.min(hopeless - 3.0), rate.im)
            }
        },
    };
    let mut residual = |ln_rate: Complex64| {
        let rate = ln_rate.exp();
        (exp_m1(rate) * (-ln_odds(rate)).exp()).ln()
    };
    let (mut excess, mut slope) = (residual(ln_rate), Complex64::ONE);
    for _ in 0..60 {
        let step = -excess / slope;
        if step.norm() < 1e-13 {
            return ln_rate + step;
        }
        let step = step / (4.0 * step.norm()).max(1.0);
        ln_rate += step;
        if ln_rate.re > hopeless {
            return ln_rate;
        }
        let next = residual(ln_rate);
        // Over so short a step the difference would be mostly rounding.
        if step.norm() > 1e-10 {
            slope = (next - excess) / step;
        } else if next.norm() >= excess.norm() {
            return ln_rate;
        }
        excess = next;
    }
    f64::NAN.into()
}
