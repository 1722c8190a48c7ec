//! The exact model in fractions: every probability is a count of hash sequences divided by mⁿ.
//!
//! `walks` counts the ways to fill a row of buckets. The statistics that count keys (`keys`) and
//! those that count buckets up to the end of a block (`blocks`) are sums of those counts. The
//! maxima come from cycles of blocks (`maxima`), and LCFS from power series (`lcfs`).

mod blocks;
mod distribution;
mod keys;
mod lcfs;
mod maxima;
mod sizes;
pub(crate) mod total;
mod walks;

pub use self::distribution::RationalDistribution;
use self::{blocks::Blocks, maxima::Maxima, sizes::Sizes};
use crate::{Error, Rational, Shape, Statistic};

const NAME: &str = "the rational model";

/// The exact model of a small table, in fractions with no rounding.
///
/// It gives most statistics for tables of up to [`MAX_SLOTS`](Self::MAX_SLOTS) slots. The maxima
/// are limited to [`MAX_WORST_SLOTS`](Self::MAX_WORST_SLOTS) slots, and the LCFS displacement to
/// [`MAX_LCFS_KEYS`](Self::MAX_LCFS_KEYS) keys.
///
/// ```
/// use linprobe_model::{BucketCount, BucketSize, KeyCount, RationalModel, Shape, Statistic};
///
/// let shape = Shape::new(BucketSize::new(2)?, BucketCount::new(4)?, KeyCount::new(6))?;
/// let model = RationalModel::new(shape)?;
///
/// let at_home = |statistic| model.distribution(statistic).map(|it| it.pmf(0).to_string());
/// assert_eq!(at_home(Statistic::DisplacementFcfs)?, "325/384");
/// assert_eq!(at_home(Statistic::DisplacementLcfs)?, "1273/1536");
/// assert_eq!(model.mean(Statistic::DisplacementLcfs)?.to_string(), "281/1536");
/// # Ok::<(), linprobe_model::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct RationalModel {
    shape: Shape,
}

impl RationalModel {
    /// The most slots, bm, for the statistics that have no limit of their own below.
    pub const MAX_SLOTS: u64 = 200;

    /// The most keys for the overflow, which is defined also when they do not fit. At this
    /// limit a denominator has up to 23,000 digits.
    pub const MAX_KEYS: u64 = 10_000;

    /// The most slots for the [maxima](Statistic::is_maximum) of a table.
    pub const MAX_WORST_SLOTS: u64 = 128;

    /// The most keys for the distribution of LCFS displacements, whatever the slots.
    pub const MAX_LCFS_KEYS: u64 = 64;

    /// The LCFS displacement is supported for every table with at most this many hash sequences,
    /// mⁿ. [`MAX_LCFS_KEYS`](Self::MAX_LCFS_KEYS) allows all of those tables and more.
    pub const MAX_LCFS_SEQUENCES: u64 = 10_000_000;

    /// Fails if `shape` is too large for every statistic. Nothing is computed until it is asked
    /// for.
    pub fn new(shape: Shape) -> Result<Self, Error> {
        let model = Self { shape };
        if model.check_few_keys().is_err() {
            model.check_countable()?;
        }
        Ok(model)
    }

    /// The table that this model describes.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The distribution of `statistic`. Fails if the table has no such statistic, or is too large
    /// for it.
    pub fn distribution(&self, statistic: Statistic) -> Result<RationalDistribution, Error> {
        statistic.check_defined(self.shape)?;
        match statistic {
            Statistic::DisplacementLcfs => self.check_few_keys()?,
            Statistic::TotalDisplacement => total::check_size(self.shape, NAME)?,
            _ if statistic.is_maximum() && self.shape.slots() > Self::MAX_WORST_SLOTS => {
                let value = format!("{statistic} in a table of {} slots", self.shape.slots());
                return Err(out_of_reach(value, format!("up to {} slots", Self::MAX_WORST_SLOTS)));
            }
            _ => self.check_countable()?,
        }
        // A table for LCFS may have more buckets than `Sizes` can hold.
        let sizes = || Sizes::of(self.shape);
        Ok(match statistic {
            Statistic::DisplacementFcfs => Blocks::new(sizes()).fcfs_displacement(),
            Statistic::DisplacementRobinHood => keys::robin_hood_displacement(sizes()),
            Statistic::DisplacementLcfs => lcfs::displacement(self.shape),
            Statistic::Miss => Blocks::new(sizes()).miss(),
            Statistic::MissKeys => Blocks::new(sizes()).miss_keys(),
            Statistic::Occupancy => keys::occupancy(sizes()),
            Statistic::Profile => keys::profile(sizes()),
            Statistic::Overflow => keys::overflow(sizes()),
            Statistic::Block => Blocks::new(sizes()).uniform(),
            Statistic::BlockAtBucket => Blocks::new(sizes()).at_bucket(),
            Statistic::HomeRank => keys::home_rank(sizes()),
            Statistic::RobinHoodRank => keys::robin_hood_rank(sizes()),
            Statistic::MissRobinHood => keys::robin_hood_miss(sizes()),
            Statistic::HomeKeys => keys::home_keys(sizes()),
            Statistic::MaxDisplacementRobinHood => Maxima::new(sizes()).robin_hood_displacement(),
            Statistic::MaxDisplacementFcfs => Maxima::new(sizes()).fcfs_displacement(),
            Statistic::LongestBlock => Maxima::new(sizes()).longest_block(),
            Statistic::TotalDisplacement => total::distribution(sizes()),
        })
    }

    /// The mean of `statistic`. All policies share one mean displacement, so that of LCFS is known
    /// also where its distribution is not.
    pub fn mean(&self, statistic: Statistic) -> Result<Rational, Error> {
        statistic.check_defined(self.shape)?;
        if statistic == Statistic::TotalDisplacement {
            let keys = Rational::from(self.shape.keys().get());
            return Ok(self.mean(Statistic::DisplacementLcfs)? * keys);
        }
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
                "up to {} slots, or for displacement-lcfs up to {} keys",
                Self::MAX_SLOTS,
                Self::MAX_LCFS_KEYS
            );
            return Err(out_of_reach(format!("a table of {slots} slots"), limit));
        }
        if keys > Self::MAX_KEYS {
            let limit = format!("up to {} keys", Self::MAX_KEYS);
            return Err(out_of_reach(format!("a table with {keys} keys"), limit));
        }
        Ok(())
    }

    /// Keys that fit one bucket never move, and one bucket has one sequence for any number.
    fn check_few_keys(&self) -> Result<(), Error> {
        let keys = self.shape.keys().get();
        let is_trivial = keys <= self.shape.bucket_size().get() || self.shape.buckets().get() == 1;
        if keys <= Self::MAX_LCFS_KEYS || is_trivial {
            return Ok(());
        }
        let value = format!("the distribution of displacement-lcfs with {keys} keys");
        Err(out_of_reach(value, format!("up to {} keys", Self::MAX_LCFS_KEYS)))
    }
}

fn out_of_reach(value: String, limit: String) -> Error {
    Error::TableOutOfReach { model: NAME, value, limit }
}
