//! The limit model: an infinite table in which each bucket is the home of Poisson(bα) keys.
//!
//! Its statistics fall into two families. Those that count keys follow from the overflow
//! (`overflow`). Those that count buckets up to the end of a block are mixtures of geometric
//! distributions (`cut`, `runs`, `block_law`).

mod block_law;
mod cut;
mod overflow;
mod parameters;
mod polynomial;
mod roots;
mod runs;

use std::{fmt, sync::OnceLock};

pub use self::block_law::BlockLaw;
use self::{block_law::MissKeys, cut::Cut, parameters::Parameters, runs::Blocks};
use crate::{
    BucketSize, Complex, Distribution, Error, Load, OfferedLoad, Shape, Statistic,
    index::ToIndex,
    law::{
        distribution::Law,
        keys::{self, KeyLaws},
        shifted::Shifted,
        tabulated::Tabulated,
    },
    lcfs::{self, Filling, LONGEST_WAIT, RUN_RARITY},
    numeric::{poisson::poisson_probabilities, search::least_where, tree},
};

/// The distributions of a table so large that only its bucket size and load matter. The paper calls
/// this the Poisson model.
///
/// It is close to a finite table whose free slots far outnumber the square root of its slots. A
/// table with fewer free slots costs less than this model predicts, so use
/// [`ExactModel`](crate::ExactModel) for it.
///
/// ```
/// use linprobe_model::{BucketSize, LimitModel, Load, Statistic};
///
/// // Knuth: with one slot a bucket, a miss reads (1 + 1/(1 − α)²)/2 buckets.
/// let model = LimitModel::new(BucketSize::new(1)?, Load::new(0.9)?)?;
/// assert!((model.mean(Statistic::Miss)? + 1.0 - 50.5).abs() < 1e-9);
/// # Ok::<(), linprobe_model::Error>(())
/// ```
#[derive(Clone)]
pub struct LimitModel {
    bucket_size: BucketSize,
    parameters: Parameters,
    key_laws: OnceLock<KeyLaws>,
    cut: OnceLock<Cut>,
    lcfs: OnceLock<Tabulated>,
}

impl LimitModel {
    /// The largest supported bucket size.
    pub const MAX_BUCKET_SIZE: u64 = crate::parameters::range::LARGEST_LIMIT_BUCKET;

    /// The highest supported load.
    pub const MAX_LOAD: f64 = crate::parameters::range::HIGHEST_LIMIT_LOAD;

    /// Fails past [`MAX_BUCKET_SIZE`](Self::MAX_BUCKET_SIZE) or [`MAX_LOAD`](Self::MAX_LOAD).
    /// Nothing is computed until it is asked for.
    pub fn new(bucket_size: BucketSize, load: Load) -> Result<Self, Error> {
        if bucket_size.get() > Self::MAX_BUCKET_SIZE {
            return Err(Error::BucketSizeOutOfReach { bucket_size: bucket_size.get() });
        }
        if load.get() > Self::MAX_LOAD {
            return Err(Error::LoadOutOfReach { load: load.get() });
        }
        Ok(Self {
            bucket_size,
            parameters: Parameters { bucket_size: bucket_size.get().to_index(), load },
            key_laws: OnceLock::new(),
            cut: OnceLock::new(),
            lcfs: OnceLock::new(),
        })
    }

    /// The model with the bucket size and load of `shape`. Fails for a table that is empty, has no
    /// free slot, or is outside the supported range.
    pub fn for_shape(shape: Shape) -> Result<Self, Error> {
        Self::new(shape.bucket_size(), shape.load()?)
    }

    /// The slots in a bucket, b.
    pub fn bucket_size(&self) -> BucketSize {
        self.bucket_size
    }

    /// The load, α.
    pub fn load(&self) -> Load {
        self.parameters.load
    }

    /// The distribution of `statistic`. Fails for a statistic of [a whole
    /// table](Statistic::is_of_whole_table), and for [`Statistic::DisplacementLcfs`] at a load so
    /// high that it would take more than a few seconds.
    pub fn distribution(&self, statistic: Statistic) -> Result<Distribution, Error> {
        Ok(match statistic {
            Statistic::DisplacementLcfs => {
                self.lcfs_seconds()?;
                lcfs::distribution(self.lcfs.get_or_init(|| self.filling(self.load().ln()).law()))
            }
            Statistic::MaxDisplacementRobinHood
            | Statistic::MaxDisplacementFcfs
            | Statistic::LongestBlock
            | Statistic::TotalDisplacement => {
                let cause = "the limit model's table is infinite; give a number of buckets or keys";
                return Err(Error::Undefined { statistic, cause: cause.to_owned() });
            }
            Statistic::DisplacementFcfs => Distribution::new(runs::fcfs_displacement(self.cut())),
            Statistic::Miss => Distribution::new(runs::miss(self.cut())),
            Statistic::MissKeys => Distribution::new(MissKeys::new(self.cut())),
            Statistic::Block => Distribution::new(Blocks::uniform(self.cut())),
            Statistic::BlockAtBucket => Distribution::new(Blocks::at_bucket(self.cut())),
            Statistic::HomeKeys => Distribution::new(overflow::home_keys(self.parameters)),
            Statistic::HomeRank => {
                Distribution::new(keys::home_rank(&overflow::home_keys(self.parameters)))
            }
            Statistic::DisplacementRobinHood
            | Statistic::MissRobinHood
            | Statistic::Occupancy
            | Statistic::Profile
            | Statistic::Overflow
            | Statistic::RobinHoodRank => Distribution::new(self.key_laws().law(statistic)),
        })
    }

    /// The mean of `statistic`. That includes the LCFS displacement, since all policies have the
    /// same mean.
    pub fn mean(&self, statistic: Statistic) -> Result<f64, Error> {
        let cheapest = match statistic {
            Statistic::DisplacementFcfs | Statistic::DisplacementLcfs => {
                Statistic::DisplacementRobinHood
            }
            other => other,
        };
        Ok(self.distribution(cheapest)?.mean())
    }

    /// The distribution of `home-keys` at a load that may be 1 or more. It is Poisson with mean
    /// bα, which may be up to 10⁹.
    ///
    /// ```
    /// # use linprobe_model::{BucketSize, LimitModel};
    /// let home_keys = LimitModel::home_keys(BucketSize::new(8)?, "1.5".parse()?)?;
    /// assert!((home_keys.mean() - 12.0).abs() < 1e-12);
    /// # Ok::<(), linprobe_model::Error>(())
    /// ```
    pub fn home_keys(bucket_size: BucketSize, load: OfferedLoad) -> Result<Distribution, Error> {
        let counts = poisson_probabilities(bucket_size.get() as f64 * load.get())?;
        let law = Tabulated::complete(counts.iter().map(|(_, share)| *share).collect());
        Ok(Distribution::new(Shifted { law, offset: counts[0].0 }))
    }

    /// The joint distribution of a block's length and the keys in its last bucket.
    pub fn block_law(&self) -> BlockLaw {
        BlockLaw::new(self.cut())
    }

    /// The Tuba function T_d(bα): the probability that a bucket has more than `d` free slots.
    ///
    /// ```
    /// # use linprobe_model::{BucketSize, LimitModel};
    /// let model = LimitModel::new(BucketSize::new(1)?, "0.75".parse()?)?;
    /// assert!((model.tuba(0) - 0.25).abs() < 1e-12);
    /// assert_eq!(model.tuba(1), 0.0);
    /// # Ok::<(), linprobe_model::Error>(())
    /// ```
    pub fn tuba(&self, d: u64) -> f64 {
        let most_keys = (self.parameters.bucket_size as u64 - 1).checked_sub(d);
        most_keys.map_or(0.0, |keys| self.key_laws().profile().cdf(keys))
    }

    /// The roots ζ_ℓ(q) = T(ω^ℓ α e^(−α) q^(1/b)) / α for ℓ = 0, …, b − 1, where ω = e^(2πi/b).
    ///
    /// They solve ζ^b = q·e^(bα(ζ − 1)). Both q^(1/b) and T take their principal values. Fails
    /// if `q` is not finite.
    ///
    /// ```
    /// # use linprobe_model::{BucketSize, LimitModel};
    /// let model = LimitModel::new(BucketSize::new(4)?, "0.8".parse()?)?;
    /// let roots = model.roots(1.0.into())?;
    /// assert!((roots[0].re - 1.0).abs() < 1e-14);
    /// assert!(roots[1..].iter().all(|root| root.norm() < 1.0));
    /// # Ok::<(), linprobe_model::Error>(())
    /// ```
    pub fn roots(&self, q: Complex) -> Result<Vec<Complex>, Error> {
        if !q.inner().is_finite() {
            return Err(Error::out_of_domain("q", q, "finite"));
        }
        let indices = 0..self.parameters.bucket_size;
        if q == Complex::default() {
            return Ok(indices.map(|_| q).collect());
        }
        let ln_q = tree::ln(q.inner());
        Ok(indices.map(|index| Complex::wrap(roots::zeta(self.parameters, index, ln_q))).collect())
    }

    /// About the seconds that the distribution of LCFS takes. Fails if that is too many.
    pub(crate) fn lcfs_seconds(&self) -> Result<f64, Error> {
        let seconds = |ln_load: f64| self.filling(ln_load).seconds(RUN_RARITY);
        if seconds(self.load().ln()) <= LONGEST_WAIT {
            return Ok(seconds(self.load().ln()));
        }
        let is_slow = |thousandths: u64| seconds((thousandths as f64 / 1e3).ln()) > LONGEST_WAIT;
        let most = least_where(|it| it >= 999 || is_slow(it + 1)) as f64 / 1e3;
        Err(Error::TableOutOfReach {
            model: "the limit model",
            value: format!("the distribution of displacement-lcfs at load {}", self.load()),
            limit: format!("a load of up to {most} in buckets of {}", self.bucket_size.get()),
        })
    }

    fn filling(&self, ln_load: f64) -> Filling {
        Filling { bucket_size: self.bucket_size.get(), ln_load }
    }

    fn key_laws(&self) -> &KeyLaws {
        self.key_laws.get_or_init(|| overflow::key_laws(self.parameters))
    }

    fn cut(&self) -> &Cut {
        self.cut.get_or_init(|| Cut::new(self.parameters))
    }
}

impl fmt::Debug for LimitModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LimitModel")
            .field("bucket_size", &self.parameters.bucket_size)
            .field("load", &self.parameters.load.get())
            .finish_non_exhaustive()
    }
}
