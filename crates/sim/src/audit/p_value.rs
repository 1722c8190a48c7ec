//! A two-sided form of Besag and Clifford's sequential Monte Carlo test.
//!
//! Random values are drawn until enough lie on each side of the observed one, so an ordinary table
//! needs few draws. Ties count against both sides. That keeps P(p ≤ t) ≤ t for every t, even if
//! nearly all tables have the same total.

use std::ops::ControlFlow;

use linprobe_model::index::ToIndex;
use rayon::prelude::*;

use crate::null::Null;
use crate::{Error, progress::proceed, random};

/// The rivals needed on each side. The p-value's relative noise is about 1/√this.
const RIVALS_PER_SIDE: u64 = 128;

const MOST_DRAWS: u64 = 4999;

pub(super) const SMALLEST: f64 = 2.0 / (MOST_DRAWS + 1) as f64;

/// The tail that the observed value lies in.
pub(super) enum Side {
    Low,
    High,
}

pub(super) fn two_sided(
    null: &Null,
    observed: f64,
    seed: u64,
    check: &dyn Fn() -> ControlFlow<()>,
) -> Result<(f64, Side), Error> {
    let batch = 2 * RIVALS_PER_SIDE;
    let rivals = (0..MOST_DRAWS).step_by(batch.to_index()).flat_map(|first| {
        let draw = |index| null.draw(&mut random::stream(seed, index));
        (first..MOST_DRAWS.min(first + batch)).into_par_iter().map(draw).collect::<Vec<_>>()
    });

    let (mut as_low, mut as_high) = (0, 0);
    let mut stopped_at = None;
    for (draws, rival) in (1_u64..).zip(rivals) {
        if draws % batch == 1 {
            proceed(check())?;
        }
        as_low += u64::from(rival <= observed);
        as_high += u64::from(rival >= observed);
        if as_low.min(as_high) >= RIVALS_PER_SIDE {
            stopped_at = Some(draws);
            break;
        }
    }
    let p_value = match stopped_at {
        Some(draws) => 2.0 * RIVALS_PER_SIDE as f64 / draws as f64,
        None => (as_low.min(as_high) + 1) as f64 * SMALLEST,
    };
    Ok((p_value.min(1.0), if as_low < as_high { Side::Low } else { Side::High }))
}
