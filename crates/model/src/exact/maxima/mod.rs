//! The maxima of a table: its largest displacements and its longest block.
//!
//! A table is a cycle of blocks, and meets a bound if every block does. `blocks` classifies blocks
//! by length or by FCFS displacement. `heights` classifies them by overflow, which under Robin Hood
//! must stay within bK for a bound K. `cycle` then counts the cycles.
//!
//! A table of many blocks uses `averaged` instead, with `strip` for the overflow. When bK is large,
//! `pole` works for any table. Each bound is a separate computation, so the distribution is
//! evaluated only at the values that are asked for.

mod averaged;
mod blocks;
mod bounds;
mod chance;
mod cycle;
mod heights;
mod method;
mod pole;
mod saddle;
mod strip;
#[cfg(test)]
mod tests;
mod weights;

use std::{
    collections::{BTreeSet, HashMap},
    convert::Infallible,
    ops::ControlFlow,
    sync::{Arc, Mutex, OnceLock, PoisonError},
};

use num_complex::Complex64;

use self::{
    bounds::Bounds,
    chance::{Chances, NEVER},
    method::Worst,
};
use crate::{
    Error, Shape, Statistic,
    index::ToIndex,
    law::{distribution::Law, moments::Moments},
    numeric::search::{least_where, try_least_where},
};

/// Moments leave out the values this many times rarer than those next to the median.
const NEGLIGIBLE_SHARE: f64 = 1e-16;

/// A smooth distribution is summed at this many values between its quartiles. The error is then
/// about e^(−40), and a total of 1 confirms it.
const VALUES_BETWEEN_QUARTILES: u64 = 7;
const MASS_TOLERANCE: f64 = 2e-10;

#[derive(Debug)]
pub(crate) struct Maximum {
    bounds: Bounds,
    least: u64,
    most: u64,
    known: Mutex<HashMap<u64, Arc<OnceLock<Chances>>>>,
}

impl Maximum {
    /// For a statistic of a whole table, which this one has. It fails at once or never.
    pub fn new(shape: Shape, statistic: Statistic) -> Result<Self, Error> {
        let worst = Worst { shape, statistic };
        worst.check_reach()?;
        let (least, most) = (worst.least(), worst.most(NEVER));
        Ok(Self { bounds: Bounds::new(worst), least, most, known: Mutex::default() })
    }

    fn chances(&self, bound: u64) -> Chances {
        if bound >= self.most {
            return Chances::WITHIN;
        } else if bound < self.least {
            return Chances::BEYOND;
        }
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        let cell = Arc::clone(known().entry(bound).or_default());
        *cell.get_or_init(|| self.bounds.best_chances(bound))
    }

    fn quantile(&self, tail: f64) -> u64 {
        least_where(|k| self.sf(k) <= tail)
    }

    /// Every `stride`-th value that matters, with its share of the whole.
    fn sample<B>(
        &self,
        median: u64,
        stride: u64,
        check: &dyn Fn() -> ControlFlow<B>,
    ) -> ControlFlow<B, Vec<(u64, f64)>> {
        let smallest = NEGLIGIBLE_SHARE * (self.sf(median) + self.cdf(median) - self.pmf(median));
        let below = (0..median / stride).map(|steps| median - (steps + 1) * stride);
        let below = below.take_while(|&k| self.cdf(k) > smallest);
        let above = (median..).step_by(stride.to_index());
        let above = above.take_while(|&k| k == median || self.sf(k - 1) > smallest);
        let mut sample = Vec::new();
        for k in below.chain(above) {
            check()?;
            sample.push((k, stride as f64 * self.pmf(k)));
        }
        ControlFlow::Continue(sample)
    }

    fn try_moments<B>(&self, check: &dyn Fn() -> ControlFlow<B>) -> ControlFlow<B, Moments> {
        let quantile =
            |tail: f64| try_least_where(|k| check().map_continue(|()| self.sf(k) <= tail));
        let median = quantile(0.5)?;
        let mut stride = (quantile(0.25)? - quantile(0.75)?) / VALUES_BETWEEN_QUARTILES;
        loop {
            stride = if stride < 3 { 1 } else { stride };
            let sample = self.sample(median, stride, check)?;
            let mass: f64 = sample.iter().map(|(_, share)| share).sum();
            if stride == 1 || (mass - 1.0).abs() < MASS_TOLERANCE {
                let term = |&(k, p): &(u64, f64)| {
                    Moments::constant(k as f64 - median as f64).weighted(p / mass)
                };
                return ControlFlow::Continue(sample.iter().map(term).sum());
            }
            stride /= 4;
        }
    }
}

impl Law for Maximum {
    fn pmf(&self, k: u64) -> f64 {
        let (this, before) = (self.chances(k), k.checked_sub(1).map(|k| self.chances(k)));
        let before = before.unwrap_or(Chances::BEYOND);
        if this.within < before.beyond {
            this.within - before.within
        } else {
            before.beyond - this.beyond
        }
    }

    fn cdf(&self, k: u64) -> f64 {
        self.chances(k).within
    }

    fn sf(&self, k: u64) -> f64 {
        self.chances(k).beyond
    }

    fn origin(&self) -> f64 {
        self.quantile(0.5) as f64
    }

    fn prepare_moments(&self, check: &dyn Fn() -> ControlFlow<()>) -> ControlFlow<()> {
        self.try_moments(check).map_continue(drop)
    }

    fn moments(&self) -> Moments {
        let ControlFlow::Continue(moments) =
            self.try_moments::<Infallible>(&|| ControlFlow::Continue(()));
        moments
    }

    fn pgf(&self, q: Complex64) -> Complex64 {
        let values = (self.least..=self.quantile(NEGLIGIBLE_SHARE)).rev();
        let sum = values.fold(Complex64::ZERO, |sum, k| sum * q + self.pmf(k));
        if self.least == 0 { sum } else { sum * q.powf(self.least as f64) }
    }

    fn pgf_reach(&self) -> f64 {
        4.0 / (self.most + 1) as f64
    }

    fn seconds_at(&self, values: &[u64]) -> f64 {
        let bounds = values.iter().flat_map(|&k| [k.saturating_sub(1), k]);
        let bounds: BTreeSet<u64> =
            bounds.filter(|k| (self.least..self.most).contains(k)).collect();
        let worst = self.bounds.worst;
        bounds.last().map_or(0.0, |&last| worst.setup(last))
            + bounds.iter().map(|&bound| worst.seconds(bound)).sum::<f64>()
    }

    fn seconds_for_moments(&self) -> f64 {
        let worst = self.bounds.worst;
        let is_smooth = worst.is_robin_hood() || !worst.is_counted();
        let stride = if is_smooth { (worst.spread() / 4.5).max(1.0) } else { 1.0 };
        let values = (self.least..=worst.most(-NEGLIGIBLE_SHARE.ln())).step_by(stride.to_index());
        self.seconds_at(&values.collect::<Vec<_>>())
    }
}
