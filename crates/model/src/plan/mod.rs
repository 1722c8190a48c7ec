//! Finds the fullest table that meets a set of budgets.

mod binding;
mod bounds;
mod costs;
mod family;
mod limit;
mod search;

use std::{f64::consts::LN_2, ops::ControlFlow};

pub use self::{
    binding::Binding,
    bounds::Basis,
    limit::{LimitPlan, LimitPlanner},
};
use self::{binding::unmet, costs::Costs, family::Family, search::least_met};
use crate::{
    BucketCount, BucketSize, Budget, Error, ExactModel, KeyCount, Policy, Risk, Shape, Statistic,
    exact::reach, progress::proceed,
};

/// Finds the smallest table that meets some [`Budget`]s, using the [`ExactModel`].
///
/// ```
/// use linprobe_model::{Binding, BucketSize, Budget, KeyCount, Planner, Policy};
///
/// let tail = Budget::Hit("p99.9<=2".parse()?);
/// let miss = Budget::Miss("mean<=5".parse()?);
/// let planner = Planner::new(Policy::RobinHood).budget(tail).budget(miss);
/// let plan = planner.fewest_buckets(BucketSize::new(40)?, KeyCount::new(1_000_000))?;
///
/// assert_eq!(plan.shape().buckets().get(), 26_595);
/// assert_eq!(plan.binding(), Binding::Budget(tail));
/// # Ok::<(), linprobe_model::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[must_use]
pub struct Planner {
    policy: Policy,
    stops_early: bool,
    budgets: Vec<Budget>,
}

/// A table that meets its budgets. See [`Planner`] for an example.
#[derive(Debug, Clone)]
pub struct Plan {
    model: ExactModel,
    binding: Binding,
    risk_basis: Option<Basis>,
    predictions: Vec<(Budget, f64)>,
}

impl Planner {
    /// A planner with no budget yet. The policy affects the tail of a hit, but not its mean.
    pub fn new(policy: Policy) -> Self {
        Self { policy, stops_early: false, budgets: Vec::new() }
    }

    /// Applies each [`Budget::Miss`] to Robin Hood's [early-stopping
    /// search](Statistic::MissRobinHood). Under other policies a miss cannot stop early, so this
    /// has no effect.
    pub fn stop_early(self) -> Self {
        Self { stops_early: self.policy == Policy::RobinHood, ..self }
    }

    /// Adds a budget to those that must all be met.
    pub fn budget(mut self, budget: Budget) -> Self {
        self.budgets.push(budget);
        self
    }

    /// The table with the fewest buckets that holds `keys`, which must be at least 1.
    ///
    /// Fails with [`Error::BudgetUnmet`] if no table meets the budgets, and with
    /// [`Error::OnlyMeanKnown`] for a percentile of hits under LCFS.
    pub fn fewest_buckets(&self, bucket_size: BucketSize, keys: KeyCount) -> Result<Plan, Error> {
        self.fewest_buckets_cancellable(bucket_size, keys, &|| ControlFlow::Continue(()))
    }

    /// The table of `buckets` with the most keys. It fails as
    /// [`fewest_buckets`](Self::fewest_buckets) does.
    pub fn most_keys(&self, bucket_size: BucketSize, buckets: BucketCount) -> Result<Plan, Error> {
        self.most_keys_cancellable(bucket_size, buckets, &|| ControlFlow::Continue(()))
    }

    /// Like [`fewest_buckets`](Self::fewest_buckets), but calls `check` before each candidate
    /// table and fails with [`Error::Cancelled`] if it returns `Break`.
    #[doc(hidden)]
    pub fn fewest_buckets_cancellable(
        &self,
        bucket_size: BucketSize,
        keys: KeyCount,
        check: &dyn Fn() -> ControlFlow<()>,
    ) -> Result<Plan, Error> {
        self.fullest(Family::holding(bucket_size, keys)?, check)
    }

    /// The cancellable form of [`most_keys`](Self::most_keys).
    #[doc(hidden)]
    pub fn most_keys_cancellable(
        &self,
        bucket_size: BucketSize,
        buckets: BucketCount,
        check: &dyn Fn() -> ControlFlow<()>,
    ) -> Result<Plan, Error> {
        self.fullest(Family::with_buckets(bucket_size, buckets)?, check)
    }

    fn fullest(&self, family: Family, check: &dyn Fn() -> ControlFlow<()>) -> Result<Plan, Error> {
        let miss = if self.stops_early { Statistic::MissRobinHood } else { Statistic::Miss };
        let mut costs = Costs::new(family, self.policy, miss);
        // Percentiles come last, so that no other budget moves the table out of their reach.
        let mut budgets = self.budgets.clone();
        budgets.sort_by_key(|&budget| budget.tail().is_some());
        let (mut room, mut mover) = (0, None);
        for &budget in &budgets {
            let least = self.least_room(&mut costs, budget, room, check)?;
            let least = least.ok_or_else(|| unmet(budget, family))?;
            if least > room {
                (room, mover) = (least, Some(budget));
            }
        }

        let mut fails =
            |budget: &Budget| costs.read(*budget, room - 1).is_ok_and(|it| !it.is_met());
        let binding = match mover {
            None => Binding::Capacity,
            Some(mover) => {
                let mut suspects = [mover].into_iter().chain(budgets);
                suspects.find(&mut fails).map_or(Binding::Reach, Binding::Budget)
            }
        };
        let predict = |&budget: &Budget| Ok((budget, costs.predicted(budget, room)?));
        let predictions = self.budgets.iter().map(predict).collect::<Result<_, Error>>()?;
        let mut risk_basis = None;
        for &budget in &self.budgets {
            let Budget::MaxReads(reads, risk) = budget else { continue };
            // That the next table fails must be exact too.
            for room in room - u64::from(binding == Binding::Budget(budget))..=room {
                risk_basis = risk_basis.max(Some(costs.risk(reads, risk, room)?.1));
            }
        }
        Ok(Plan { model: costs.model(room).clone(), binding, risk_basis, predictions })
    }

    /// The least room from `floor` on at which `budget` is known to be met.
    fn least_room(
        &self,
        costs: &mut Costs,
        budget: Budget,
        floor: u64,
        check: &dyn Fn() -> ControlFlow<()>,
    ) -> Result<Option<u64>, Error> {
        let family = costs.family;
        if budget.most_reads() < 1.0 {
            return Ok(None);
        }
        // Most later budgets are met already, and one reading shows it.
        let start = if floor > 0 { floor } else { family.ordinary_room() };

        let mut ranges = vec![0..=family.most_room()];
        if budget.tail().is_some() {
            if costs.statistic(budget) == Statistic::DisplacementLcfs {
                return Err(Error::OnlyMeanKnown);
            }
            reach::route(family.shape(family.most_room()))?;
            if !matches!(
                costs.statistic(budget),
                Statistic::DisplacementRobinHood | Statistic::MissRobinHood
            ) {
                ranges = family.rooms_with_runs();
            }
        }
        let mut least = None;
        for rooms in ranges {
            let first = floor.max(*rooms.start());
            let found = least_met(first..=*rooms.end(), start, LN_2, |room| {
                proceed(check())?;
                costs.read(budget, room)
            })?;
            least = found.or(least);
            if found != Some(first) {
                break;
            }
        }
        Ok(least)
    }
}

impl Plan {
    /// The planned table's shape.
    pub fn shape(&self) -> Shape {
        self.model.shape()
    }

    /// What prevents the table from being fuller.
    pub fn binding(&self) -> Binding {
        self.binding
    }

    /// Each budget, in the order given, with the table's predicted value: the mean or percentile of
    /// the buckets read or, for [`Budget::MaxReads`], the probability of exceeding the limit.
    pub fn predictions(&self) -> &[(Budget, f64)] {
        &self.predictions
    }

    /// How the risk of [`Budget::MaxReads`] was computed, if there is such a budget.
    pub fn risk_basis(&self) -> Option<Basis> {
        self.risk_basis
    }

    /// The planned table's model. For speed, it may use the methods for large tables, whose
    /// absolute error is 10⁻¹⁴.
    pub fn model(&self) -> &ExactModel {
        &self.model
    }

    /// How many buckets to add at the end of a table that does not wrap, so that the probability of
    /// any key falling off is at most `risk`. No key hashes to these buckets, and no search costs
    /// more than planned.
    ///
    /// The number is the smallest possible if the model is accurate down to `risk`. Otherwise it
    /// comes from an upper bound.
    pub fn spare_buckets(&self, risk: Risk) -> u64 {
        bounds::most_overflow(&self.model, risk).div_ceil(self.shape().bucket_size().get())
    }
}
