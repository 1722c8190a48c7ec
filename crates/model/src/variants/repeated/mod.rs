//! Linear probing with repeated keys, whose copies share a home bucket.
//!
//! The number of keys that hash to a bucket is then compound Poisson (`arrivals`). The overflow is
//! the maximum of a random walk, and follows from the walk's ladder heights (`ladder`).

mod arrivals;
mod ladder;
mod work;

use std::fmt;

use self::{arrivals::Arrivals, ladder::Ladder, work::NAME};
use super::range::{check_at_most, check_load};
use crate::{
    BucketSize, Copies, Distribution, Error, LimitModel, Load, Statistic,
    law::{
        keys::{self, KeyLaws},
        stretched::Stretched,
        tabulated::Tabulated,
    },
    progress::Cached,
};

/// The distribution of a bucket's keys is tabulated up to some 40 times this many.
const MOST_COPIES: u64 = 100_000;

/// A very large table that stores keys more than once, as the build side of a hash join does. The
/// load counts every copy, and the displacement is that of a random copy.
///
/// It takes buckets of up to 4096 slots, loads from 10⁻³⁰ to 0.9999, and up to 100,000 copies of a
/// key. With thousands of copies, a statistic that would take more than a few seconds is refused.
///
/// ```
/// use linprobe_model::{BucketSize, RepeatedKeysModel, Statistic};
///
/// let model = RepeatedKeysModel::new(BucketSize::new(8)?, "0.5".parse()?, &"3".parse()?)?;
/// assert_eq!(format!("{:.3}", 1.0 + model.mean(Statistic::Miss)?), "1.302");
/// let hit = model.distribution(Statistic::DisplacementRobinHood)?;
/// assert_eq!(format!("{:.3}", 1.0 + hit.mean()), "1.123");
/// # Ok::<(), linprobe_model::Error>(())
/// ```
#[derive(Clone)]
pub struct RepeatedKeysModel {
    arrivals: Arrivals,
    home_keys: Cached<Vec<f64>>,
    ladder: Cached<Ladder>,
    /// A refusal is kept too, since it may have taken seconds.
    key_laws: Cached<Result<KeyLaws, Error>>,
    miss: Cached<Result<f64, Error>>,
}

impl RepeatedKeysModel {
    /// Fails outside the supported range. Nothing is computed until it is asked for.
    pub fn new(bucket_size: BucketSize, load: Load, copies: &Copies) -> Result<Self, Error> {
        check_at_most(NAME, "bucket size", bucket_size.get(), LimitModel::MAX_BUCKET_SIZE)?;
        check_at_most(NAME, "a copy count of", copies.most(), MOST_COPIES)?;
        check_load(NAME, load.get(), LimitModel::MAX_LOAD)?;
        Ok(Self {
            arrivals: Arrivals::new(bucket_size.get(), load, copies),
            home_keys: Cached::default(),
            ladder: Cached::default(),
            key_laws: Cached::default(),
            miss: Cached::default(),
        })
    }

    /// The distribution of `displacement-robin-hood`, `miss-robin-hood`, `overflow`, `profile`,
    /// `occupancy`, `robin-hood-rank`, `home-keys` or `home-rank`. Other statistics give
    /// [`Error::Unsupported`].
    pub fn distribution(&self, statistic: Statistic) -> Result<Distribution, Error> {
        let home_keys = || self.home_keys().map(|it| Tabulated::complete(it.to_vec()));
        let group = self.arrivals.group;
        // A key's rank is that of its group, plus its uniform position within the group.
        let (law, factor, width) = match statistic {
            Statistic::DisplacementRobinHood | Statistic::MissRobinHood => {
                (self.key_laws()?.law(statistic), 1, 1)
            }
            Statistic::Overflow | Statistic::Profile | Statistic::Occupancy => {
                (self.key_laws()?.law(statistic), group, 1)
            }
            Statistic::RobinHoodRank => (self.key_laws()?.law(statistic), group, group),
            Statistic::HomeKeys => (home_keys()?, group, 1),
            Statistic::HomeRank => (keys::home_rank(&home_keys()?), group, group),
            _ => return Err(Error::Unsupported { statistic, model: NAME }),
        };
        Ok(Distribution::new(Stretched { law, factor, width }))
    }

    /// The mean of a statistic that [`distribution`](Self::distribution) takes, of the displacement
    /// under any policy, or of `miss`, `block` or `block-at-bucket`.
    pub fn mean(&self, statistic: Statistic) -> Result<f64, Error> {
        let (group, own) = (self.arrivals.group as f64, self.arrivals.mean());
        Ok(match statistic {
            Statistic::DisplacementFcfs
            | Statistic::DisplacementRobinHood
            | Statistic::DisplacementLcfs => self.ladder()?.mean_overflow() / own,
            Statistic::Overflow => group * self.ladder()?.mean_overflow(),
            Statistic::Profile => group * (own + self.ladder()?.mean_overflow()),
            Statistic::Occupancy | Statistic::HomeKeys => group * own,
            Statistic::Miss => self.mean_miss()?,
            Statistic::Block => self.ladder()?.not_full.recip(),
            Statistic::BlockAtBucket => 2.0 * self.mean_miss()? + 1.0,
            _ => self.distribution(statistic)?.mean(),
        })
    }

    fn home_keys(&self) -> Result<&[f64], Error> {
        self.home_keys.get_or_try(|| self.arrivals.probabilities()).map(Vec::as_slice)
    }

    fn ladder(&self) -> Result<&Ladder, Error> {
        self.ladder.get_or_try(|| Ladder::new(&self.arrivals, self.home_keys()?))
    }

    fn mean_miss(&self) -> Result<f64, Error> {
        self.miss.get_or_try(|| Ok(self.ladder()?.mean_miss()))?.clone()
    }

    fn key_laws(&self) -> Result<&KeyLaws, Error> {
        let compute = || {
            let (b, own) = (self.arrivals.bucket_size, self.home_keys()?);
            let overflow = self.ladder()?.overflow()?;
            Ok(KeyLaws::of_independent(b, own, overflow, self.ladder()?.pgf_reach()))
        };
        self.key_laws.get_or_try(|| Ok(compute()))?.as_ref().map_err(Error::clone)
    }
}

impl fmt::Debug for RepeatedKeysModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RepeatedKeysModel")
            .field("bucket_size", &(self.arrivals.bucket_size as u64 * self.arrivals.group))
            .field("load", &self.arrivals.load.get())
            .finish_non_exhaustive()
    }
}
