//! The exact model: a finite table in which all mⁿ ways to hash the keys are equally likely.
//!
//! Tables with few slots or few buckets are computed by counting (`walks`), and the others by
//! integrals (`large`). LCFS (`lcfs`), the maxima (`maxima`), the total displacement (`total`) and
//! the main means (`means`) have methods of their own.

mod binomial;
mod contour;
mod crowded;
mod ladder;
mod large;
mod lcfs;
pub(crate) mod maxima;
pub(crate) mod means;
pub(crate) mod reach;
mod tails;
#[cfg(test)]
mod tests;
mod total;
mod walks;

use std::{fmt, ops::ControlFlow, sync::Arc};

use self::{
    binomial::Binomial,
    large::Large,
    maxima::Maximum,
    reach::Route,
    walks::{Scope, Walks},
};
use crate::{
    Distribution, Error, Shape, Statistic,
    index::ToIndex,
    law::{
        distribution::{Law, SMALLEST_ACCURATE},
        keys,
        shifted::Shifted,
        tabulated::Tabulated,
    },
    numeric::poisson::LARGEST_MEAN,
    progress::{Cached, Report, proceed},
};

/// A bucket's own keys are followed down to e^(−this), 10⁻¹⁴⁰ of the lowest load there can be.
const ARRIVALS_RARITY: f64 = 370.0;

/// The exact distributions of a table of a given [`Shape`], whose keys hash at random.
///
/// ```
/// use linprobe_model::{BucketCount, BucketSize, ExactModel, KeyCount, Shape, Statistic};
///
/// let shape = Shape::new(BucketSize::new(20)?, BucketCount::new(500)?, KeyCount::new(9000))?;
/// let hit = ExactModel::new(shape).distribution(Statistic::DisplacementRobinHood)?;
///
/// assert_eq!(format!("{:.3}", hit.mean() + 1.0), "1.142");
/// assert_eq!(hit.quantile(0.999)? + 1, 3);
/// # Ok::<(), linprobe_model::Error>(())
/// ```
///
/// # Supported range
///
/// A result has a relative error of at most 10⁻⁹, or else the absolute error in the last column.
///
/// | Statistics | Tables | Absolute error |
/// |---|---|---|
/// | all except those of the last four rows | up to 20,000 slots | 10⁻¹⁰⁰ |
/// | `overflow`, and Robin Hood's hit and miss | buckets of up to 2²⁰ slots | usually 10⁻¹⁰⁰ |
/// | the other counts of keys | buckets of up to 2²⁰ slots | 10⁻¹⁴ |
/// | misses, blocks and FCFS | 4√slots free, or up to 2⁴⁰ slots in buckets of up to 4096 | 10⁻¹⁴ |
/// | [most means](Self::mean) | any | 10⁻¹⁰⁰ |
/// | `max-displacement-robin-hood` | all except huge ones that are nearly full | 10⁻¹⁰⁰ |
/// | `max-displacement-fcfs`, `longest-block` | those whose blocks are short, or few | 10⁻¹⁰⁰ |
/// | `displacement-lcfs` | up to 64 keys; or many short blocks | 10⁻¹⁰⁰; or 10⁻⁹ |
/// | `total-displacement` | up to 100 slots, or 160 for b ≥ 4; any for its variance | 10⁻¹⁰⁰ |
#[derive(Clone)]
pub struct ExactModel {
    shape: Shape,
    route: Result<Route, Error>,
    report: Arc<Report<'static>>,
    final_table: Cached<Walks>,
    every_arrival: Cached<Walks>,
    large: Large,
    /// The distributions of LCFS and of the maxima, which are slow enough to be worth caching.
    costly: [Cached<Distribution>; 5],
}

impl ExactModel {
    /// Nothing is computed until it is asked for. With more keys than slots, only `home-keys`
    /// and `overflow` are defined; the latter counts the keys lost by a table that does not wrap.
    pub fn new(shape: Shape) -> Self {
        Self {
            shape,
            route: reach::route(shape),
            report: Arc::new(|_| Ok(())),
            final_table: Cached::default(),
            every_arrival: Cached::default(),
            large: Large::new(shape),
            costly: Default::default(),
        }
    }

    /// Uses the method for large tables wherever it is valid, because it is much faster.
    pub(crate) fn quickest(shape: Shape) -> Self {
        let large = Large::without_far_tails(shape);
        Self { route: reach::quickest_route(shape), large, ..Self::new(shape) }
    }

    /// The absolute error of the distribution of a key, bucket or block, without computing it.
    pub(crate) fn smallest_accurate(&self, statistic: Statistic) -> Result<f64, Error> {
        match self.route.clone()? {
            Route::Walks => Ok(SMALLEST_ACCURATE),
            _ => self.large.smallest_accurate(statistic),
        }
    }

    /// Calls `report` with the share of the work that is done, from 0 to 1. The work happens when
    /// the first distribution needs it. It takes seconds only for tables of nearly 20,000 slots and
    /// for the largest buckets.
    #[must_use]
    pub fn with_progress(self, report: impl Fn(f64) + Send + Sync + 'static) -> Self {
        self.with_cancellable_progress(move |share| {
            report(share);
            ControlFlow::Continue(())
        })
    }

    /// Like [`with_progress`](Self::with_progress), but the call in progress fails with
    /// [`Error::Cancelled`] if `report` returns `Break`. The model can be used again afterwards.
    #[doc(hidden)]
    #[must_use]
    pub fn with_cancellable_progress(
        self,
        report: impl Fn(f64) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { report: Arc::new(move |share| proceed(report(share))), ..self }
    }

    /// The table's shape.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// Fails at once if the distribution of a miss, or of a hit under FCFS or Robin Hood, is
    /// outside the supported range of [`distribution`](Self::distribution).
    pub fn check_reach(&self) -> Result<(), Error> {
        let fits = self.shape.check_fit().is_ok();
        self.smallest_accurate(if fits { Statistic::Miss } else { Statistic::Overflow }).map(drop)
    }

    /// The distribution of `statistic`. Fails at once if the table [does not
    /// have](Statistic::check_defined) that statistic, or is outside the supported range.
    pub fn distribution(&self, statistic: Statistic) -> Result<Distribution, Error> {
        statistic.check_defined(self.shape)?;
        let keep = |index: usize, law: &dyn Fn() -> _| self.costly[index].get_or_try(law).cloned();
        let worst = || Maximum::new(self.shape, statistic).map(Distribution::new);
        match (statistic, self.route.clone()) {
            (Statistic::HomeKeys, _) if self.shape.check_fit().is_err() => self.many_home_keys(),
            (_, Err(error)) => Err(error),
            (Statistic::TotalDisplacement, _) => keep(4, &|| total::distribution(self.shape)),
            (Statistic::DisplacementLcfs, _) => {
                keep(0, &|| lcfs::distribution(self.shape, &*self.report))
            }
            (Statistic::MaxDisplacementRobinHood, _) => keep(1, &worst),
            (Statistic::MaxDisplacementFcfs, _) => keep(2, &worst),
            (Statistic::LongestBlock, _) => keep(3, &worst),
            (Statistic::HomeKeys, _) => Ok(Distribution::new(self.home_keys())),
            (Statistic::HomeRank, _) => Ok(Distribution::new(keys::home_rank(&self.home_keys()))),
            (_, Ok(Route::Walks)) => self.by_walks(statistic),
            (_, Ok(_)) => self.large.distribution(statistic, &*self.report),
        }
    }

    /// Roughly how many seconds the distribution of LCFS or of a maximum takes, with its moments.
    pub(crate) fn seconds(&self, statistic: Statistic) -> Result<f64, Error> {
        statistic.check_defined(self.shape)?;
        self.route.clone()?;
        match statistic {
            Statistic::DisplacementLcfs => lcfs::seconds(self.shape),
            Statistic::TotalDisplacement => total::seconds(self.shape),
            _ if statistic.is_maximum() => {
                Ok(Maximum::new(self.shape, statistic)?.seconds_for_moments())
            }
            _ => Ok(0.0),
        }
    }

    /// The mean of `statistic`. That includes the LCFS displacement, since all policies have the
    /// same mean.
    ///
    /// The means of `block`, `miss-keys`, `miss-robin-hood` and the maxima come from their
    /// distributions. The others take milliseconds, and are available for every table.
    ///
    /// ```
    /// # use linprobe_model::{BucketCount, BucketSize, ExactModel, KeyCount, Shape, Statistic};
    /// // Knuth: a key of a full table of m single slots lies about √(πm/8) from its home.
    /// let m = 1 << 40;
    /// let full = Shape::new(BucketSize::new(1)?, BucketCount::new(m)?, KeyCount::new(m))?;
    /// let mean = ExactModel::new(full).mean(Statistic::DisplacementFcfs)?;
    /// assert!((mean - (std::f64::consts::PI * m as f64 / 8.0).sqrt()).abs() < 1.0);
    /// # Ok::<(), linprobe_model::Error>(())
    /// ```
    pub fn mean(&self, statistic: Statistic) -> Result<f64, Error> {
        let shape = self.shape;
        statistic.check_defined(shape)?;
        let (buckets, keys) = (shape.buckets().get() as f64, shape.keys().get());
        let own_keys = keys as f64 / buckets;
        Ok(match statistic {
            Statistic::DisplacementFcfs
            | Statistic::DisplacementRobinHood
            | Statistic::DisplacementLcfs => means::overflow(shape) / own_keys,
            Statistic::Miss => means::miss(shape),
            Statistic::Occupancy | Statistic::HomeKeys => own_keys,
            Statistic::Profile => own_keys + means::overflow(shape),
            Statistic::Overflow => means::overflow(shape),
            Statistic::TotalDisplacement => buckets * means::overflow(shape),
            Statistic::BlockAtBucket => 2.0 * means::miss(shape) + 1.0,
            Statistic::HomeRank => (keys - 1) as f64 / (2.0 * buckets),
            Statistic::RobinHoodRank => {
                self.mean(Statistic::HomeRank)? + means::overflow(shape.with_keys(keys - 1))
            }
            Statistic::Block
            | Statistic::MissKeys
            | Statistic::MissRobinHood
            | Statistic::MaxDisplacementRobinHood
            | Statistic::MaxDisplacementFcfs
            | Statistic::LongestBlock => self.distribution(statistic)?.mean(),
        })
    }

    /// The variance of `statistic`. That of `total-displacement` is known for every table with
    /// buckets of up to 2²⁰ slots. The others come from their [`distribution`](Self::distribution).
    ///
    /// ```
    /// # use linprobe_model::{BucketCount, BucketSize, ExactModel, KeyCount, Shape, Statistic};
    /// let shape = Shape::new(BucketSize::new(20)?, BucketCount::new(500)?, KeyCount::new(9000))?;
    /// let (model, total) = (ExactModel::new(shape), Statistic::TotalDisplacement);
    /// let (mean, deviation) = (model.mean(total)?, model.variance(total)?.sqrt());
    /// assert_eq!(format!("{mean:.0} ± {deviation:.0}"), "1277 ± 216");
    /// # Ok::<(), linprobe_model::Error>(())
    /// ```
    pub fn variance(&self, statistic: Statistic) -> Result<f64, Error> {
        if statistic != Statistic::TotalDisplacement {
            return Ok(self.distribution(statistic)?.variance());
        }
        statistic.check_defined(self.shape)?;
        total::variance(self.shape)
    }

    fn by_walks(&self, statistic: Statistic) -> Result<Distribution, Error> {
        // A small final table is too quick to need a report, which would clash with the other.
        let walks = if statistic != Statistic::DisplacementFcfs && reach::is_small(self.shape) {
            self.final_table
                .get_or_try(|| Walks::new(self.shape, Scope::FinalTable, &|_| Ok(())))?
        } else {
            self.every_arrival
                .get_or_try(|| Walks::new(self.shape, Scope::EveryArrival, &*self.report))?
        };
        let surplus = self.shape.keys().get().saturating_sub(self.shape.slots());
        Ok(Distribution::new(match statistic {
            Statistic::Overflow if surplus > 0 => {
                return Ok(Distribution::new(Shifted { law: walks.overflow(), offset: surplus }));
            }
            Statistic::DisplacementFcfs => walks.fcfs_displacement(),
            Statistic::Miss => walks.miss(),
            Statistic::MissKeys => walks.miss_keys(),
            Statistic::Block => walks.block(),
            Statistic::BlockAtBucket => walks.block_at_bucket(),
            _ => walks.key_laws().law(statistic),
        }))
    }

    fn own_keys(&self) -> Binomial {
        Binomial { keys: self.shape.keys().get(), part: 1, whole: self.shape.buckets().get() }
    }

    fn home_keys(&self) -> Tabulated {
        let likely = self.own_keys().window(ARRIVALS_RARITY);
        let mut arrivals = vec![0.0; likely.start().to_index()];
        arrivals.extend(self.own_keys().pmfs(likely));
        Tabulated::complete(arrivals)
    }

    /// With more keys than slots, the bucket size no longer bounds the length of the table.
    fn many_home_keys(&self) -> Result<Distribution, Error> {
        let own = self.own_keys();
        if own.mean() > LARGEST_MEAN {
            let value = format!("home-keys with {} keys per bucket", own.middle());
            return Err(reach::out_of_reach(
                value,
                format!("up to {LARGEST_MEAN} keys per bucket"),
            ));
        }
        let likely = own.window(ARRIVALS_RARITY);
        let offset = *likely.start();
        let law = Tabulated::complete(own.pmfs(likely).collect());
        Ok(Distribution::new(Shifted { law, offset }))
    }
}

impl fmt::Debug for ExactModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ExactModel").field("shape", &self.shape).finish_non_exhaustive()
    }
}
