//! Runs of full buckets in a large table with under 4√slots free, where one run can cover most of
//! the table.
//!
//! A block of j buckets with d free slots starts at a given bucket with probability w(j, d)·t(m −
//! j, f − d), divided by the Poisson probability of n keys. Here f is the table's free slots, w is
//! the weight of blocks and t that of record depths. `starts` computes both at any j. They are
//! smooth in j, so the distributions are interpolated from samples.

mod miss_keys;
mod starts;

use std::{iter, sync::Arc};

use self::miss_keys::MissKeys;
use super::contour::SPARE_EXPONENT;
use crate::{
    Error, Shape,
    law::{grid::Grid, piecewise::Piecewise, shifted::Shifted},
    progress::Report,
};

#[derive(Debug, Clone)]
pub(super) struct Crowded {
    bucket_size: u64,
    grid: Arc<Grid>,
    /// By the grid's points, which count full buckets, and then by free slots from 1.
    starts: Vec<Vec<f64>>,
}

impl Crowded {
    /// The sum over the tables of `shape`'s buckets with each of `free_slots`, none of them 0.
    pub fn new(
        shape: Shape,
        free_slots: std::ops::RangeInclusive<u64>,
        report: &Report,
    ) -> Result<Self, Error> {
        let m = shape.buckets().get();
        let doublings = || iter::successors(Some(1), |k| Some(2 * k)).take_while(|&k| k < m / 2);
        let mut breaks: Vec<u64> = doublings().chain(doublings().map(|k| m - k)).collect();
        breaks.extend([m / 2, m]);
        breaks.sort_unstable();
        let grid = Arc::new(Grid::new(0, breaks));
        let starts = starts::at(shape, free_slots, &grid, report)?;
        Ok(Self { bucket_size: shape.bucket_size().get(), grid, starts })
    }

    fn by_run(&self, weight: impl Fn(&[f64]) -> f64) -> Piecewise {
        Piecewise::new(Arc::clone(&self.grid), self.starts.iter().map(|it| weight(it)).collect())
    }

    fn runs(&self) -> Piecewise {
        self.by_run(|starts| starts.iter().sum())
    }

    pub fn block(&self) -> Shifted<Piecewise> {
        Shifted { law: self.runs().normalised(SPARE_EXPONENT), offset: 1 }
    }

    pub fn block_at_bucket(&self) -> Shifted<Piecewise> {
        let runs = self.runs();
        let by_size = runs.resampled(|run| (run + 1) as f64 * runs.at(run));
        Shifted { law: by_size.normalised(SPARE_EXPONENT), offset: 1 }
    }

    pub fn miss(&self) -> Piecewise {
        misses(&self.runs()).normalised(SPARE_EXPONENT)
    }

    pub fn miss_keys(&self) -> MissKeys {
        let by_free_slots =
            (0..self.starts[0].len()).map(|index| misses(&self.by_run(|starts| starts[index])));
        MissKeys::new(self.bucket_size, by_free_slots.collect(), self.miss())
    }
}

/// A miss passes k buckets from just one place in each run of k or more.
fn misses(runs: &Piecewise) -> Piecewise {
    runs.resampled(|k| runs.onward(k))
}
