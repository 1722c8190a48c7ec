//! The limits on the cost of a lookup, checked against the model and against the real table.

use linprobe_model::{BucketSize, Cap, KeyCount, PackedModel, Planner, Policy};

use crate::{
    Error,
    v2::{Lengths, Needs},
};

const DEFAULT_READS: f64 = 1.03;

/// The model's error is a tenth of this. Only the real keys are held to a smaller tail.
const SMALLEST_TAIL: f64 = 1e-9;

/// The search for a load ends once a budget is used to within this share, or the load is known to it.
const TOLERANCE: f64 = 0.005;

/// No budget is worth more than e to this many empty bytes for each one in use.
const MOST_LOG_SLACK: f64 = 20.0;

#[derive(Debug, Clone)]
pub(super) struct Budget {
    caps: Vec<Cap>,
    /// It then holds for misses too.
    pub is_default: bool,
    /// The model has to stay this many times under what the caps allow beyond one read.
    margin: f64,
}

impl Budget {
    pub fn new(caps: &[Cap]) -> Result<Self, Error> {
        let is_default = caps.is_empty();
        let caps = if is_default { vec![Cap::mean(DEFAULT_READS)?] } else { caps.to_vec() };
        Ok(Self { caps, is_default, margin: 1.0 })
    }

    /// One that two keys cannot meet is better refused before the input is read.
    pub fn check(&self) -> Result<(), Error> {
        if !self.is_default {
            let budgets = self.caps.iter().copied().map(linprobe_model::Budget::Hit);
            let planner = budgets.fold(Planner::new(Policy::RobinHood), Planner::budget);
            planner.fewest_buckets(BucketSize::new(1)?, KeyCount::new(2))?;
        }
        Ok(())
    }

    pub fn with_margin(&self, margin: f64) -> Self {
        Self { margin, ..self.clone() }
    }

    /// The margin with which a real table of that many pages seldom fails: the excess over one read
    /// varies by about 0.8/√(pages·excess) of itself.
    pub fn safe_margin(&self, pages: f64) -> f64 {
        let least = self.caps.iter().copied().map(allowance).fold(1.0, f64::min);
        (1.0 + 2.0 / (pages * least).sqrt()).min(2.0)
    }

    /// Whether real lookups keep to it, with reads of that many `pages`.
    pub fn is_met(&self, [hits, misses]: &[Needs; 2], pages: u64) -> bool {
        let is_met = |cap: &Cap| match cap.percent() {
            Some(_) => {
                hits.share_beyond(pages.saturating_mul(cap.reads() as u64)) <= allowance(*cap)
            }
            None => hits.reads(pages, 0) <= cap.reads(),
        };
        self.caps.iter().all(is_met) && !(self.is_default && misses.reads(pages, 0) > DEFAULT_READS)
    }

    /// The logarithm of the share of the tightest cap that the model uses, so at most 0 if it keeps
    /// to them all. A miss needs no more than a hit.
    pub fn strain(&self, model: &PackedModel, pages: u64) -> f64 {
        let share = |cap: Cap| {
            let used = match cap.percent() {
                Some(_) => model.hit_sf(pages.saturating_mul(cap.reads() as u64)),
                None => model.reads_per_hit(pages) - 1.0,
            };
            used * self.margin / allowance(cap).max(SMALLEST_TAIL)
        };
        self.caps.iter().copied().map(share).fold(1e-6, f64::max).ln()
    }

    /// The highest load, up to `most`, at which the model keeps to it with reads of that many
    /// `pages`, each with that `room`. The search starts from `guess`.
    pub fn fullest(
        &self,
        lengths: &Lengths,
        (room, pages): (u64, u64),
        guess: f64,
        most: f64,
    ) -> Result<f64, Error> {
        // The strain falls smoothly with the logarithm of the empty bytes for each one in use.
        let (slack, load) =
            (|load: f64| (1.0 / load - 1.0).ln(), |slack: f64| 1.0 / (1.0 + slack.exp()));
        let (mut too_full, mut met) = (None::<(f64, f64)>, None::<(f64, f64)>);
        let (mut tried, mut stride) = (slack(guess.min(most)), 0.3);
        loop {
            let strain = self.strain(&lengths.model(room, load(tried))?, pages);
            *if strain > 0.0 { &mut too_full } else { &mut met } = Some((tried, strain));
            tried = match (too_full, met) {
                (_, Some((slack, strain))) if strain > -TOLERANCE => return Ok(load(slack)),
                (Some((low, over)), Some((high, under))) if high - low > TOLERANCE => {
                    let share = (over + TOLERANCE / 2.0) / (over - under);
                    low + (high - low) * share.clamp(0.05, 0.95)
                }
                (Some(_), Some((slack, _))) => return Ok(load(slack)),
                (Some(_), None) if tried < MOST_LOG_SLACK => tried + stride,
                (None, _) if tried > slack(most) => slack(most).max(tried - stride),
                _ => return Ok(load(tried)),
            };
            stride *= 2.0;
        }
    }
}

/// The share of hits that may go past a percentile, or the mean reads that may follow the first.
fn allowance(cap: Cap) -> f64 {
    cap.percent().map_or(cap.reads() - 1.0, |percent| (100.0 - percent) / 100.0)
}
