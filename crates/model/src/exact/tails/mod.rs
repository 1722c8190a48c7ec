//! The statistics that count keys in a large table at any load, including their far tails.
//!
//! Cut at its highest point, a table's random walk consists of a record height k and a record depth
//! f + k, where f is the free slots. So P(Q = k) is the coefficient of z^m in the product of their
//! weights, divided by the Poisson probability of n keys. One path of integration is accurate for
//! only some k, so `bands` divides the values among several paths, and `terms` gives the integrand
//! on each.

mod bands;
mod terms;

use self::{bands::Band, terms::Terms};
use super::{ladder::records, reach};
use crate::{
    Error, Shape, Statistic,
    index::ToIndex,
    law::{grid::Grid, piecewise::Piecewise},
    progress::Report,
};

/// Over one smooth stretch the probabilities fall by at most e^this.
const STRETCH_FALL: f64 = 6.0;

/// How far into its tail a distribution is computed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Depth {
    /// To an absolute 10⁻¹⁴.
    Near,
    /// To nine digits of 10⁻¹⁰⁰.
    Far,
}

impl Depth {
    /// The deepest that is quick.
    pub fn of(shape: Shape) -> Self {
        let has_digits = |band: &Band| !band.is_rare() || terms::can_renew(shape);
        if shape.check_fit().is_ok()
            && shape.buckets().get() >= reach::FEWEST_FAR_BUCKETS
            && bands::of(shape, Self::Far.rarity()).iter().all(has_digits)
        {
            Self::Far
        } else {
            Self::Near
        }
    }

    /// The distribution ends at e^(−this).
    fn rarity(self) -> f64 {
        if self == Self::Far { 260.0 } else { 55.0 }
    }

    /// What is left out can be multiplied by e^this.
    fn spare_exponent(self) -> f64 {
        if self == Self::Far { 25.0 } else { 4.0 }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Tails {
    bucket_size: u64,
    spare_exponent: f64,
    /// P(H = k), where H leaves out the keys for which the table has no slot.
    profile: Piecewise,
}

impl Tails {
    /// `not_full` has P(H = k) for k < b, and is needed unless the table is nearly full.
    pub fn new(
        shape: Shape,
        depth: Depth,
        not_full: Option<Vec<f64>>,
        report: &Report,
    ) -> Result<Self, Error> {
        let b = shape.bucket_size().get();
        let bands = bands::of(shape, depth.rarity());
        let terms = bands.iter().enumerate().map(|(done, band)| {
            report(done as f64 / bands.len() as f64).map(|()| Terms::new(shape, band))
        });
        let terms: Vec<Terms> = terms.collect::<Result<_, _>>()?;
        let not_full = not_full.unwrap_or_else(|| terms[0].not_full(shape));
        let probability = |keys: u64| match keys.checked_sub(b) {
            None => not_full[keys.to_index()],
            Some(k) => terms[bands.partition_point(|band| band.keys.end <= k)].passing(k),
        };
        let profile = Piecewise::sampled(grid(b, &bands), probability);
        Ok(Self { bucket_size: b, spare_exponent: depth.spare_exponent(), profile })
    }

    /// For a statistic that the profile gives.
    pub fn law(&self, statistic: Statistic) -> Piecewise {
        let (b, profile) = (self.bucket_size, &self.profile);
        let in_buckets = |keys: &Piecewise| {
            let grid = keys.grid().mapped(|k| k.div_ceil(b));
            Piecewise::sampled(grid, |k| keys.sum(k * b..(k + 1) * b))
        };
        let rank = || profile.resampled(|c| profile.sum(c + 1..c + 1 + b));
        let weights = match statistic {
            Statistic::Profile => profile.clone(),
            Statistic::Occupancy => Piecewise::sampled(Grid::new(b + 1, []), |k| {
                if k < b { profile.at(k) } else { profile.onward(b) }
            }),
            Statistic::Overflow => {
                let grid = profile.grid().mapped(|k| k.saturating_sub(b).max(1));
                let weight = |k| if k == 0 { profile.sum(0..b + 1) } else { profile.at(b + k) };
                Piecewise::sampled(grid, weight)
            }
            Statistic::MissRobinHood => in_buckets(profile),
            Statistic::RobinHoodRank => rank(),
            _ => in_buckets(&rank()),
        };
        weights.normalised(self.spare_exponent)
    }
}

/// The profile's, which is smooth once one root rules.
fn grid(bucket_size: u64, bands: &[Band]) -> Grid {
    let Some(last) = bands.last() else { return Grid::new(bucket_size, []) };
    let rough = records::geometric_from(bucket_size as f64, last.decay).min(last.keys.end);
    let (mut breaks, mut k) = (Vec::new(), rough);
    for band in bands {
        while k < band.keys.end {
            k = (k + ((STRETCH_FALL / band.fall) as u64).clamp(1, k)).min(band.keys.end);
            breaks.push(bucket_size + k);
        }
    }
    Grid::new(bucket_size + rough, breaks)
}
