//! The exact model in fractions: every probability is a count of hash sequences over mⁿ.
//!
//! `walks` counts the ways to fill a stretch of buckets. The statistics that count keys (`keys`)
//! and those that count buckets up to the end of a block (`blocks`) are sums of those counts.
//! LCFS has no such theory, so `lcfs` fills every table.

mod blocks;
mod distribution;
mod keys;
mod lcfs;
mod walks;

use self::blocks::Blocks;
pub use self::distribution::RationalDistribution;
use crate::{Error, Rational, Shape, Statistic};

/// A small table whose mⁿ hash sequences are equally likely, with no rounding anywhere.
///
/// It gives every statistic of a table of up to [`MAX_SLOTS`](Self::MAX_SLOTS) slots, except that
/// the law of LCFS displacements has a limit of its own,
/// [`MAX_LCFS_SEQUENCES`](Self::MAX_LCFS_SEQUENCES).
///
/// ```
/// use linprobe_model::{BucketCount, BucketSize, KeyCount, RationalModel, Shape, Statistic};
///
/// let shape = Shape::new(BucketSize::new(2)?, BucketCount::new(4)?, KeyCount::new(6))?;
/// let model = RationalModel::new(shape)?;
///
/// let at_home = |statistic| model.distribution(statistic).map(|law| law.pmf(0).to_string());
/// assert_eq!(at_home(Statistic::DisplacementFcfs)?, "325/384");
/// assert_eq!(at_home(Statistic::DisplacementLcfs)?, "1273/1536");
/// assert_eq!(model.mean(Statistic::DisplacementLcfs)?.to_string(), "281/1536");
/// # Ok::<(), linprobe_model::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct RationalModel {
    shape: Shape,
}

/// A shape that is known to be small.
#[derive(Debug, Clone, Copy)]
struct Sizes {
    bucket_size: usize,
    buckets: usize,
    keys: usize,
}

impl Sizes {
    fn of(shape: Shape) -> Self {
        Self {
            bucket_size: shape.bucket_size().get() as usize,
            buckets: shape.buckets().get() as usize,
            keys: shape.keys().get() as usize,
        }
    }

    /// mⁿ.
    fn sequences(self) -> dashu_int::UBig {
        walks::power(self.buckets, self.keys)
    }
}

impl RationalModel {
    /// The most slots, bm, for every statistic but the law of LCFS displacements.
    pub const MAX_SLOTS: u64 = 200;

    /// The most keys for the overflow, which is defined also when they do not fit. At this
    /// limit a denominator has up to 23,000 digits.
    pub const MAX_KEYS: u64 = 10_000;

    /// The most hash sequences, mⁿ, for the law of LCFS displacements, whatever the slots.
    pub const MAX_LCFS_SEQUENCES: u64 = 10_000_000;

    /// Fails if no statistic of `shape` is in reach. Nothing is computed until it is asked for.
    pub fn new(shape: Shape) -> Result<Self, Error> {
        let model = Self { shape };
        if model.check_enumerable().is_err() {
            model.check_countable()?;
        }
        Ok(model)
    }

    /// The table that this model describes.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The law of `statistic`. Fails if the table has no such statistic, or is too large for it.
    pub fn distribution(&self, statistic: Statistic) -> Result<RationalDistribution, Error> {
        statistic.check_defined(self.shape)?;
        match statistic {
            Statistic::DisplacementLcfs => self.check_enumerable()?,
            _ => self.check_countable()?,
        }
        let sizes = Sizes::of(self.shape);
        Ok(match statistic {
            Statistic::DisplacementFcfs => Blocks::new(sizes).fcfs_displacement(),
            Statistic::DisplacementRobinHood => keys::robin_hood_displacement(sizes),
            Statistic::DisplacementLcfs => lcfs::displacement(self.shape),
            Statistic::Miss => Blocks::new(sizes).miss(),
            Statistic::MissKeys => Blocks::new(sizes).miss_keys(),
            Statistic::Occupancy => keys::occupancy(sizes),
            Statistic::Profile => keys::profile(sizes),
            Statistic::Overflow => keys::overflow(sizes),
            Statistic::Block => Blocks::new(sizes).uniform(),
            Statistic::BlockAtBucket => Blocks::new(sizes).at_bucket(),
            Statistic::HomeRank => keys::home_rank(sizes),
            Statistic::RobinHoodRank => keys::robin_hood_rank(sizes),
        })
    }

    /// The mean of `statistic`. All policies share one mean displacement, so that of LCFS is
    /// known also where its law is not.
    pub fn mean(&self, statistic: Statistic) -> Result<Rational, Error> {
        statistic.check_defined(self.shape)?;
        let cheapest = match statistic {
            Statistic::DisplacementLcfs if self.check_countable().is_ok() => {
                Statistic::DisplacementFcfs
            }
            other => other,
        };
        Ok(self.distribution(cheapest)?.mean())
    }

    fn check_countable(&self) -> Result<(), Error> {
        let (slots, keys) = (self.shape.slots(), self.shape.keys().get());
        if slots > Self::MAX_SLOTS {
            let limit = format!(
                "up to {} slots, or for displacement-lcfs up to {} hash sequences (buckets^keys)",
                Self::MAX_SLOTS,
                Self::MAX_LCFS_SEQUENCES
            );
            return Err(out_of_reach(format!("a table of {slots} slots"), limit));
        }
        if keys > Self::MAX_KEYS {
            let limit = format!("up to {} keys", Self::MAX_KEYS);
            return Err(out_of_reach(format!("a table with {keys} keys"), limit));
        }
        Ok(())
    }

    fn check_enumerable(&self) -> Result<(), Error> {
        let (buckets, keys) = (self.shape.buckets().get(), self.shape.keys().get());
        // One bucket has no logarithm, and one sequence for any number of keys.
        match Self::MAX_LCFS_SEQUENCES.checked_ilog(buckets) {
            Some(most_keys) if keys > most_keys.into() => Err(out_of_reach(
                format!("the law of displacement-lcfs over {buckets}^{keys} hash sequences"),
                format!("up to {}: {most_keys} keys in these buckets", Self::MAX_LCFS_SEQUENCES),
            )),
            _ => Ok(()),
        }
    }
}

fn out_of_reach(value: String, limit: String) -> Error {
    Error::TableOutOfReach { model: "the rational model", value, limit }
}
