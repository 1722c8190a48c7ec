//! A secant search for the table at which a cost crosses its budget.

use std::{f64::consts::LN_2, ops::RangeInclusive};

/// Secant steps converge in about ten. After this many the search only doubles and halves.
const SECANT_STEPS: u32 = 24;

/// A cost beside the most it may be.
#[derive(Debug, Clone, Copy)]
pub(super) struct Reading {
    pub cost: f64,
    pub limit: f64,
}

impl Reading {
    /// For a table that is outside the supported range.
    pub const UNKNOWN: Self = Self { cost: f64::INFINITY, limit: 1.0 };

    pub fn is_met(self) -> bool {
        self.cost <= self.limit
    }

    /// A tail falls like e^(−room²) and a mean like a power of the room, so on this scale both
    /// are nearly straight against the room's logarithm.
    fn excess(self) -> f64 {
        self.cost.ln().asinh() - self.limit.ln().asinh()
    }
}

/// The least room in `rooms` whose reading is met, given that it is for every larger one.
///
/// The first step from `start` changes the room by the share `stride`.
pub(super) fn least_met<E>(
    rooms: RangeInclusive<u64>,
    start: u64,
    stride: f64,
    mut read: impl FnMut(u64) -> Result<Reading, E>,
) -> Result<Option<u64>, E> {
    let distance =
        |from: u64, to: u64| (to.abs_diff(from) as f64 / (to.min(from) as f64 + 1.0)).ln_1p();
    let (mut open, mut failing, mut met) = (rooms, None, None);
    let (mut next, mut stride, mut previous) = (start, stride / 2.0, None);
    let mut steps = 0;
    while !open.is_empty() {
        let room = next.clamp(*open.start(), *open.end());
        let reading = read(room)?;
        let (side, other, rest) = if reading.is_met() {
            (&mut met, failing, room.checked_sub(1).map(|below| *open.start()..=below))
        } else {
            (&mut failing, met, room.checked_add(1).map(|above| above..=*open.end()))
        };
        *side = Some(room);
        let Some(rest) = rest else { break };
        open = rest;

        let mut secant = f64::NAN;
        if let Some((before, excess)) = previous.replace((room, reading.excess())) {
            stride = distance(before, room);
            secant = (stride * reading.excess() / (reading.excess() - excess)).abs();
        }
        let to_other = other.map_or(f64::INFINITY, |other| distance(room, other));
        let blind = (2.0 * stride).min(to_other / 2.0);
        let is_sound =
            secant > 0.0 && secant < if other.is_some() { to_other } else { blind.max(LN_2) };
        steps += 1;
        let step = if is_sound && steps < SECANT_STEPS { secant } else { blind };
        let change = |step: f64| ((room as f64 + 1.0) * step.exp_m1()).abs().ceil() as u64;
        next = if reading.is_met() {
            room.saturating_sub(change(-step))
        } else {
            room.saturating_add(change(step))
        };
    }
    Ok(met)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn search(start: u64, cost: impl Fn(u64) -> f64) -> (Option<u64>, u32) {
        let mut readings = 0;
        let found = least_met(0..=u64::MAX, start, 1.0, |room| {
            readings += 1;
            Ok::<_, ()>(Reading { cost: cost(room), limit: 1e-3 })
        });
        (found.unwrap(), readings)
    }

    #[test]
    fn a_smooth_cost_takes_few_readings() {
        for scale in [10.0, 1e6, 1e12] {
            let cost = |room| 0.5 * (-(room as f64 / scale).powi(2)).exp();
            for start in [0.1, 1.0, 30.0].map(|share| (share * scale) as u64) {
                let (found, readings) = search(start, cost);
                let found = found.unwrap();
                assert!(cost(found) <= 1e-3 && cost(found - 1) > 1e-3 && readings <= 14);
            }
        }
    }

    #[test]
    fn a_step_is_found_wherever_it_is() {
        for edge in [0, 1, 77, 1 << 40, u64::MAX - 1, u64::MAX] {
            for start in [0, 1000, u64::MAX] {
                let (found, readings) = search(start, |room| if room < edge { 1.0 } else { 0.0 });
                assert!(found == Some(edge) && readings < 150, "{edge}: {found:?} {readings}");
            }
        }
        assert_eq!(search(5, |_| 1.0).0, None);
    }
}
