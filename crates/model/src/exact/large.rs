//! Chooses the integral that gives each distribution of a table that is too large to count.

use std::sync::OnceLock;

use super::{
    contour::Contour,
    crowded::Crowded,
    reach,
    tails::{Depth, Tails},
};
use crate::{
    Distribution, Error, Shape, Statistic,
    law::{
        blend::Blend,
        distribution::{Law, SMALLEST_ACCURATE},
        shifted::Shifted,
    },
    progress::{Cached, Report},
};

/// The absolute accuracy of the distributions that are not followed into their far tails.
pub(super) const ACCURACY: f64 = 1e-14;

#[derive(Debug, Clone)]
pub(super) struct Large {
    shape: Shape,
    depth: OnceLock<Depth>,
    /// That of this table, or if it is crowded, of the fullest one that is not.
    contour: Contour,
    is_crowded: bool,
    tails: Cached<Tails>,
    crowded: Cached<Crowded>,
    /// The crowded tables that the last keys met on arrival.
    earlier: Cached<Crowded>,
}

pub(super) fn is_of_runs(statistic: Statistic) -> bool {
    use Statistic::{Block, BlockAtBucket, DisplacementFcfs, Miss, MissKeys};
    matches!(statistic, DisplacementFcfs | Miss | MissKeys | Block | BlockAtBucket)
}

impl Large {
    pub fn new(shape: Shape) -> Self {
        let most_keys = shape.slots().saturating_sub(reach::fewest_free_slots(shape));
        Self {
            shape,
            depth: OnceLock::new(),
            contour: Contour::new(shape.with_keys(shape.keys().get().min(most_keys))),
            is_crowded: shape.keys().get() > most_keys,
            tails: Cached::default(),
            crowded: Cached::default(),
            earlier: Cached::default(),
        }
    }

    pub fn without_far_tails(shape: Shape) -> Self {
        Self { depth: Depth::Near.into(), ..Self::new(shape) }
    }

    fn depth(&self) -> Depth {
        *self.depth.get_or_init(|| Depth::of(self.shape))
    }

    /// Fails for a distribution that is outside the supported range.
    pub fn smallest_accurate(&self, statistic: Statistic) -> Result<f64, Error> {
        use Statistic::{DisplacementRobinHood, MissRobinHood, Overflow};
        match statistic {
            _ if is_of_runs(statistic) => reach::check_runs(self.shape).map(|()| ACCURACY),
            Overflow | DisplacementRobinHood | MissRobinHood if self.depth() == Depth::Far => {
                Ok(SMALLEST_ACCURATE)
            }
            _ => Ok(ACCURACY),
        }
    }

    pub fn distribution(
        &self,
        statistic: Statistic,
        report: &Report,
    ) -> Result<Distribution, Error> {
        let accuracy = self.smallest_accurate(statistic)?;
        let law = match (is_of_runs(statistic), self.is_crowded) {
            (false, _) => self.count_of_keys(statistic, report),
            (true, false) => self.roomy_runs(statistic, report),
            (true, true) => self.crowded_runs(statistic, report),
        };
        Ok(law?.accurate_down_to(accuracy))
    }

    fn count_of_keys(&self, statistic: Statistic, report: &Report) -> Result<Distribution, Error> {
        let near = reach::has_short_overflow(self.shape).then(|| self.contour.key_laws());
        if let Some(near) = near
            && (self.depth() == Depth::Near || statistic == Statistic::Occupancy)
        {
            return Ok(Distribution::new(near.law(statistic)));
        }
        let tails = self.tails.get_or_try(|| {
            let keys = 0..self.shape.bucket_size().get();
            let not_full = near.map(|near| keys.map(|k| near.profile().pmf(k)).collect());
            Tails::new(self.shape, self.depth(), not_full, report)
        })?;
        Ok(match self.shape.keys().get().saturating_sub(self.shape.slots()) {
            0 => Distribution::new(tails.law(statistic)),
            offset => Distribution::new(Shifted { law: tails.law(statistic), offset }),
        })
    }

    fn roomy_runs(&self, statistic: Statistic, report: &Report) -> Result<Distribution, Error> {
        let runs = self.contour.runs(report)?;
        Ok(match statistic {
            Statistic::Miss => Distribution::new(runs.miss()),
            Statistic::MissKeys => {
                let occupancy = self.count_of_keys(Statistic::Occupancy, report)?;
                Distribution::new(self.contour.miss_keys(occupancy, report)?)
            }
            Statistic::Block => Distribution::new(runs.block()),
            Statistic::BlockAtBucket => Distribution::new(runs.block_at_bucket()),
            _ => Distribution::new(runs.fcfs_displacement()),
        })
    }

    fn crowded_runs(&self, statistic: Statistic, report: &Report) -> Result<Distribution, Error> {
        let (shape, free) = (self.shape, self.shape.free_slots());
        let runs = || self.crowded.get_or_try(|| Crowded::new(shape, free..=free, report));
        Ok(match statistic {
            Statistic::Miss => Distribution::new(runs()?.miss()),
            Statistic::MissKeys => Distribution::new(runs()?.miss_keys()),
            Statistic::Block => Distribution::new(runs()?.block()),
            Statistic::BlockAtBucket => Distribution::new(runs()?.block_at_bucket()),
            _ => {
                // Each key goes as far as a miss would have gone just before it came.
                let roomy = reach::fewest_free_slots(shape);
                let late =
                    self.earlier.get_or_try(|| Crowded::new(shape, free + 1..=roomy, report))?;
                let share = (roomy - free) as f64 / shape.keys().get() as f64;
                let early = Box::new(self.contour.runs(report)?.fcfs_displacement());
                Distribution::new(Blend([(1.0 - share, early), (share, Box::new(late.miss()))]))
            }
        })
    }
}
