//! A real table, in which all mⁿ ways to hash the keys are equally likely.
//!
//! Tables of few slots or few buckets are counted (`walks`), and large ones are averages of the
//! limit model (`contour`). The main means have a route of their own for every table (`means`).

mod binomial;
mod contour;
pub(crate) mod means;
pub(crate) mod reach;
#[cfg(test)]
mod tests;
mod walks;

use std::{
    fmt,
    sync::{Arc, OnceLock},
};

use self::{
    binomial::Binomial,
    contour::Contour,
    reach::Route,
    walks::{Scope, Walks},
};
use crate::{
    Distribution, Error, Shape, Statistic,
    law::{
        distribution::SMALLEST_ACCURATE,
        keys::{self, KeyLaws},
        shifted::Shifted,
        tabulated::Tabulated,
    },
};

/// Is told what share of a long computation is done.
type Report = dyn Fn(f64) + Send + Sync;

/// The absolute accuracy of the laws that come from `contour`.
const CONTOUR_ACCURACY: f64 = 1e-14;

/// A bucket's own keys are followed down to e^(−this), 10⁻¹⁴⁰ of the lowest load there can be.
const ARRIVALS_RARITY: f64 = 370.0;

/// A table of a given [`Shape`], with keys that hash at random: the paper's exact model.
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
/// # Reach
///
/// | Tables | Known | Within 10⁻⁹ relatively, or |
/// |---|---|---|
/// | up to 20,000 slots | every law | 10⁻¹⁰⁰ |
/// | buckets of up to 2²⁰ slots, load up to 0.9999, at least 4√slots free | every law | 10⁻¹⁴ |
/// | any | every mean but those of `block` and `miss-keys` | 10⁻¹⁰⁰ |
#[derive(Clone)]
pub struct ExactModel {
    shape: Shape,
    route: Result<Route, Error>,
    report: Arc<Report>,
    final_table: OnceLock<Walks>,
    every_arrival: OnceLock<Walks>,
    contour: Contour,
}

impl ExactModel {
    /// Nothing is computed until it is asked for. With more keys than slots, only the overflow
    /// is defined: the keys that fall off a table that does not wrap.
    pub fn new(shape: Shape) -> Self {
        Self {
            shape,
            route: reach::route(shape),
            report: Arc::new(|_| ()),
            final_table: OnceLock::new(),
            every_arrival: OnceLock::new(),
            contour: Contour::new(shape),
        }
    }

    /// Takes the route of large tables wherever it holds, since it is far quicker.
    pub(crate) fn quickest(shape: Shape) -> Self {
        Self { route: reach::quickest_route(shape), ..Self::new(shape) }
    }

    /// The absolute error of this table's laws, without computing one.
    pub(crate) fn smallest_accurate(&self) -> Result<f64, Error> {
        Ok(match self.route.clone()? {
            Route::Walks => SMALLEST_ACCURATE,
            Route::Contour => CONTOUR_ACCURACY,
        })
    }

    /// Has `report` told what share of the work is done, from 0 to 1. The work is done for the
    /// first law that needs it, and takes seconds only for the largest tables that are counted
    /// and the largest buckets.
    #[must_use]
    pub fn with_progress(self, report: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self { report: Arc::new(report), ..self }
    }

    /// The table.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// Fails, at once, if the table is past the reach of [`distribution`](Self::distribution).
    pub fn check_reach(&self) -> Result<(), Error> {
        self.route.clone().map(drop)
    }

    /// The law of `statistic`. Fails for [`Statistic::DisplacementLcfs`], for a statistic that
    /// the table [does not have](Statistic::check_defined), and past the model's reach.
    pub fn distribution(&self, statistic: Statistic) -> Result<Distribution, Error> {
        statistic.check_defined(self.shape)?;
        match (statistic, self.route.clone()) {
            (Statistic::DisplacementLcfs, _) => Err(Error::OnlyMeanKnown),
            (_, Err(error)) => Err(error),
            (Statistic::HomeRank, _) => Ok(Distribution::new(self.home_rank())),
            (_, Ok(Route::Walks)) => Ok(self.by_walks(statistic)),
            (_, Ok(Route::Contour)) => {
                Ok(self.by_contour(statistic).accurate_down_to(CONTOUR_ACCURACY))
            }
        }
    }

    /// The mean of `statistic`, LCFS displacement included: all policies share one mean.
    ///
    /// But for `block` and `miss-keys`, it takes milliseconds and reaches every table.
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
            Statistic::Occupancy => own_keys,
            Statistic::Profile => own_keys + means::overflow(shape),
            Statistic::Overflow => means::overflow(shape),
            Statistic::BlockAtBucket => 2.0 * means::miss(shape) + 1.0,
            Statistic::HomeRank => (keys - 1) as f64 / (2.0 * buckets),
            Statistic::RobinHoodRank => {
                self.mean(Statistic::HomeRank)? + means::overflow(shape.with_keys(keys - 1))
            }
            Statistic::Block | Statistic::MissKeys => self.distribution(statistic)?.mean(),
        })
    }

    fn by_walks(&self, statistic: Statistic) -> Distribution {
        // A small final table is too quick to need a report, which would clash with the other.
        let walks = if statistic != Statistic::DisplacementFcfs && reach::is_small(self.shape) {
            self.final_table.get_or_init(|| Walks::new(self.shape, Scope::FinalTable, &|_| ()))
        } else {
            self.every_arrival
                .get_or_init(|| Walks::new(self.shape, Scope::EveryArrival, &*self.report))
        };
        let surplus = self.shape.keys().get().saturating_sub(self.shape.slots());
        Distribution::new(match statistic {
            Statistic::Overflow if surplus > 0 => {
                return Distribution::new(Shifted { law: walks.overflow(), offset: surplus });
            }
            Statistic::DisplacementFcfs => walks.fcfs_displacement(),
            Statistic::Miss => walks.miss(),
            Statistic::MissKeys => walks.miss_keys(),
            Statistic::Block => walks.block(),
            Statistic::BlockAtBucket => walks.block_at_bucket(),
            _ => count_of_keys(&walks.key_laws(), statistic),
        })
    }

    fn by_contour(&self, statistic: Statistic) -> Distribution {
        let runs = || self.contour.runs(&*self.report);
        match statistic {
            Statistic::DisplacementFcfs => Distribution::new(runs().fcfs_displacement()),
            Statistic::Miss => Distribution::new(runs().miss()),
            Statistic::MissKeys => Distribution::new(self.contour.miss_keys(&*self.report)),
            Statistic::Block => Distribution::new(runs().block()),
            Statistic::BlockAtBucket => Distribution::new(runs().block_at_bucket()),
            _ => Distribution::new(count_of_keys(self.contour.key_laws(), statistic)),
        }
    }

    fn home_rank(&self) -> Tabulated {
        let own =
            Binomial { keys: self.shape.keys().get(), part: 1, whole: self.shape.buckets().get() };
        let likely = own.window(ARRIVALS_RARITY);
        let mut arrivals = vec![0.0; *likely.start() as usize];
        arrivals.extend(own.pmfs(likely));
        keys::home_rank(&Tabulated::ending(arrivals, walks::SPARE_EXPONENT))
    }
}

/// For the statistics that are left once those of runs are taken.
fn count_of_keys(laws: &KeyLaws, statistic: Statistic) -> Tabulated {
    match statistic {
        Statistic::Occupancy => laws.occupancy(),
        Statistic::Profile => laws.profile().clone(),
        Statistic::Overflow => laws.overflow().clone(),
        Statistic::RobinHoodRank => laws.robin_hood_rank(),
        _ => laws.robin_hood_displacement(),
    }
}

impl fmt::Debug for ExactModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ExactModel").field("shape", &self.shape).finish_non_exhaustive()
    }
}
