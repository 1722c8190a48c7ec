//! Rounds record lengths to a grid of steps, and finds how many steps the overflow can span.

use crate::{Error, index::ToIndex, numeric::search::gcd};

/// The lattice spans this many e-folds of the overflow's tail. Half of them bound the error of
/// wrapping round.
pub(super) const FOLDS: f64 = 60.0;

/// Some 400 MB, and a few seconds.
const MOST_POINTS: f64 = (1 << 22) as f64;

/// What an estimate may use even where coarser steps would do.
const QUICK_POINTS: f64 = (1 << 14) as f64;

/// Rounding lengths to this many steps adds under 1% to the variance of a block's bytes.
const STEPS_PER_RECORD: f64 = 6.0;

pub(super) struct Lattice {
    /// The steps in a block.
    pub block: usize,
    /// Lengths in steps, with their probabilities.
    pub lengths: Vec<(usize, f64)>,
    /// Whether no length had to be rounded.
    pub is_exact: bool,
    /// The mean records that hash to a block, λ.
    pub rate: f64,
    /// The overflow's tail falls as e^(−`decay`·steps).
    pub decay: f64,
    pub points: usize,
}

impl Lattice {
    pub fn exact(block: u64, lengths: &[(u64, f64)], load: f64) -> Result<Self, Error> {
        let records = Records::new(block, lengths, load)?;
        records.in_steps(records.exact_steps)
    }

    pub fn coarse(block: u64, lengths: &[(u64, f64)], load: f64) -> Result<Self, Error> {
        let records = Records::new(block, lengths, load)?;
        let square: f64 = records.lengths.iter().map(|(length, p)| p * length * length).sum();
        let needed = (STEPS_PER_RECORD / square.sqrt()).ceil().max(STEPS_PER_RECORD);
        let affordable = ((QUICK_POINTS - 1.0) / records.span).floor();
        records.in_steps(needed.max(affordable).min(records.exact_steps))
    }
}

/// The same in blocks, before a step is chosen.
struct Records {
    lengths: Vec<(f64, f64)>,
    /// The fewest steps to a block that round no length.
    exact_steps: f64,
    load: f64,
    rate: f64,
    decay: f64,
    span: f64,
}

impl Records {
    fn new(block: u64, lengths: &[(u64, f64)], load: f64) -> Result<Self, Error> {
        if block == 0 {
            return Err(Error::out_of_domain("a block's length", 0, "at least 1"));
        }
        if lengths.iter().any(|&(length, _)| length == 0) {
            return Err(Error::out_of_domain("a record's length", 0, "at least 1"));
        }
        if let Some((_, weight)) = lengths.iter().find(|it| !(0.0..f64::INFINITY).contains(&it.1)) {
            return Err(Error::out_of_domain("a weight", weight, "finite and not negative"));
        }
        let total: f64 = lengths.iter().map(|(_, weight)| weight).sum();
        if !total.is_normal() {
            return Err(Error::out_of_domain("the weights' sum", total, "finite and above 0"));
        }
        let present = lengths.iter().filter(|(_, weight)| *weight > 0.0);
        let unit = present.clone().fold(block, |unit, &(length, _)| gcd(unit, length));
        let lengths: Vec<_> = present
            .map(|&(length, weight)| (length as f64 / block as f64, weight / total))
            .collect();

        let rate = load / lengths.iter().map(|(length, p)| p * length).sum::<f64>();
        let longest = lengths.iter().fold(0.0, |most, &(length, _)| length.max(most));
        let decay = decay(&lengths, rate, longest);
        let span = 2.0 * (1.0 + longest) + FOLDS / decay;
        Ok(Self { lengths, exact_steps: (block / unit) as f64, load, rate, decay, span })
    }

    /// A length between two steps is shared between them, which keeps the mean.
    fn in_steps(&self, block: f64) -> Result<Lattice, Error> {
        let points = (self.span * block).ceil();
        if points > MOST_POINTS {
            return Err(Error::TableOutOfReach {
                model: "the packed model",
                value: format!("an overflow of up to {points:.3e} steps, at load {}", self.load),
                limit: format!("{MOST_POINTS} steps; lower the load, or round the lengths"),
            });
        }
        let is_exact = block == self.exact_steps;
        let shared = self.lengths.iter().flat_map(|&(length, p)| {
            let steps = if is_exact { (length * block).round() } else { length * block };
            [
                (steps.to_index(), p * (1.0 - steps.fract())),
                (steps.to_index() + 1, p * steps.fract()),
            ]
        });
        Ok(Lattice {
            block: block.to_index(),
            lengths: shared.collect(),
            is_exact,
            rate: self.rate,
            decay: self.decay / block,
            points: (points.to_index()).next_power_of_two(),
        })
    }
}

/// The θ > 0 with E e^(θX) = e^θ, for X the blocks' worth of bytes that hash to one.
fn decay(lengths: &[(f64, f64)], rate: f64, longest: f64) -> f64 {
    let growth = |theta: f64| lengths.iter().map(|(l, p)| p * (theta * l).exp_m1()).sum::<f64>();
    let (mut low, mut high) = (1e-18 / longest, 700.0 / longest);
    for _ in 0..24 {
        let middle = (low * high).sqrt();
        *if rate * growth(middle) < middle { &mut low } else { &mut high } = middle;
    }
    low
}
