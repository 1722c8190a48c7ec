//! Sizing a table that has a probe limit or repeated keys, by the limit model of that variant.

use std::{collections::HashMap, f64::consts::LN_2, ops::ControlFlow};

use super::{
    binding::{Binding, unmet},
    family::Family,
    search::{Reading, least_met},
};
use crate::{
    BucketCount, BucketSize, Budget, Copies, Error, KeyCount, LimitModel, Model, OfferedLoad,
    Policy, ProbeLimit, ProbeLimitModel, RepeatedKeysModel, Shape, Statistic, progress::proceed,
};

/// If this many of the keys that could share one key's slots may be dropped, the planned table has
/// almost no free slot.
const SATURATING: f64 = 10.0;

/// Sizes a table with a probe limit or with repeated keys from its [`Budget`]s.
///
/// Unlike [`Planner`](crate::Planner), it uses a limit model, so it assumes a large table.
///
/// ```
/// use linprobe_model::{BucketSize, Budget, KeyCount, LimitPlanner, Policy, ProbeLimit};
///
/// let planner = LimitPlanner::with_probe_limit(Policy::RobinHood, ProbeLimit::new(2)?)
///     .budget(Budget::Dropped("1%".parse()?));
/// let plan = planner.fewest_buckets(BucketSize::new(8)?, KeyCount::new(1_000_000))?;
/// assert_eq!(format!("{:.3}", plan.shape().load()?.get()), "0.890");
/// # Ok::<(), linprobe_model::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[must_use]
pub struct LimitPlanner {
    policy: Policy,
    variant: Variant,
    miss: Statistic,
    budgets: Vec<Budget>,
}

#[derive(Debug, Clone, PartialEq)]
enum Variant {
    ProbeLimit(ProbeLimit),
    Copies(Copies),
}

#[derive(Debug, Clone)]
enum VariantModel {
    ProbeLimit(Box<ProbeLimitModel>),
    Copies(Box<RepeatedKeysModel>),
}

/// A table that meets its budgets. See [`LimitPlanner`] for an example.
#[derive(Debug, Clone)]
pub struct LimitPlan {
    shape: Shape,
    model: VariantModel,
    binding: Binding,
    predictions: Vec<(Budget, f64)>,
}

impl LimitPlanner {
    /// Plans with the [`ProbeLimitModel`]. One of the budgets must be a [`Budget::Dropped`].
    pub fn with_probe_limit(policy: Policy, limit: ProbeLimit) -> Self {
        Self::new(policy, Variant::ProbeLimit(limit))
    }

    /// Plans with the [`RepeatedKeysModel`]; the number of keys counts every copy. A percentile
    /// needs Robin Hood, and a percentile of misses also needs [`stop_early`](Self::stop_early).
    pub fn with_copies(policy: Policy, copies: Copies) -> Self {
        Self::new(policy, Variant::Copies(copies))
    }

    fn new(policy: Policy, variant: Variant) -> Self {
        Self { policy, variant, miss: Statistic::Miss, budgets: Vec::new() }
    }

    /// Applies each [`Budget::Miss`] to Robin Hood's [early-stopping
    /// search](Statistic::MissRobinHood). It has no effect under another policy.
    pub fn stop_early(mut self) -> Self {
        if self.policy == Policy::RobinHood {
            self.miss = Statistic::MissRobinHood;
        }
        self
    }

    /// Adds a budget that the table must meet. [`Budget::MaxReads`] is not supported.
    pub fn budget(mut self, budget: Budget) -> Self {
        self.budgets.push(budget);
        self
    }

    /// The table with the fewest buckets for `keys`. Fails with [`Error::BudgetUnmet`] if no table
    /// meets the budgets.
    pub fn fewest_buckets(
        &self,
        bucket_size: BucketSize,
        keys: KeyCount,
    ) -> Result<LimitPlan, Error> {
        self.fewest_buckets_cancellable(bucket_size, keys, &|| ControlFlow::Continue(()))
    }

    /// The table of `buckets` with the most keys. It fails as
    /// [`fewest_buckets`](Self::fewest_buckets) does.
    pub fn most_keys(
        &self,
        bucket_size: BucketSize,
        buckets: BucketCount,
    ) -> Result<LimitPlan, Error> {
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
    ) -> Result<LimitPlan, Error> {
        let family = Family::holding(bucket_size, keys)?;
        self.fullest(family.filled_to(self.highest_load()?)?, check)
    }

    /// The cancellable form of [`most_keys`](Self::most_keys).
    #[doc(hidden)]
    pub fn most_keys_cancellable(
        &self,
        bucket_size: BucketSize,
        buckets: BucketCount,
        check: &dyn Fn() -> ControlFlow<()>,
    ) -> Result<LimitPlan, Error> {
        let family = Family::with_buckets(bucket_size, buckets)?;
        self.fullest(family.filled_to(self.highest_load()?)?, check)
    }

    /// Checks that the budgets suit the variant, and returns a load that no plan can exceed.
    fn highest_load(&self) -> Result<f64, Error> {
        let has_limit = matches!(self.variant, Variant::ProbeLimit(_));
        let mut highest = if has_limit { f64::INFINITY } else { LimitModel::MAX_LOAD };
        for &budget in &self.budgets {
            let cause = match budget {
                Budget::Hit(_) | Budget::Miss(_) => continue,
                Budget::Dropped(rate) if has_limit => {
                    // The keys that are not dropped must fit.
                    highest = highest.min((1.0 - rate.get()).recip());
                    continue;
                }
                Budget::Dropped(_) => "needs a probe limit",
                Budget::MaxReads(..) if has_limit => "cannot be combined with a probe limit",
                Budget::MaxReads(..) => "cannot be combined with repeated keys",
            };
            return Err(Error::InvalidBudget {
                value: budget.to_string(),
                cause: cause.to_owned(),
            });
        }
        if highest.is_infinite() {
            let domain = "given when a table with a probe limit is planned";
            return Err(Error::out_of_domain("the drop rate", "missing", domain));
        }
        Ok(highest)
    }

    fn fullest(
        &self,
        family: Family,
        check: &dyn Fn() -> ControlFlow<()>,
    ) -> Result<LimitPlan, Error> {
        let mut models = HashMap::new();
        let mut read = |budget: Budget, room: u64| {
            proceed(check())?;
            // Only the neighbours of the final table are needed again.
            models.retain(|known: &u64, _| known.abs_diff(room) <= 1);
            let model = match models.remove(&room) {
                Some(model) => model,
                None => self.model(family.shape(room))?,
            };
            self.reading(models.entry(room).or_insert(model), budget)
        };
        let (mut room, mut mover) = (0, None);
        for &budget in &self.budgets {
            if budget.most_reads() < 1.0 || !read(budget, family.most_room())?.is_met() {
                return Err(self.unmet(budget, family));
            }
            let start = if room > 0 { room } else { self.first_guess(family, budget) };
            let least = least_met(room..=family.most_room(), start, LN_2, |room| {
                match read(budget, room) {
                    Err(Error::TableOutOfReach { .. }) => Ok(Reading::UNKNOWN),
                    reading => reading,
                }
            })?;
            let least = least.ok_or_else(|| self.unmet(budget, family))?;
            if least > room {
                (room, mover) = (least, Some(budget));
            }
        }
        let binding = match mover.map(|budget| (budget, read(budget, room - 1))) {
            Some((budget, Ok(_))) => Binding::Budget(budget),
            Some((_, Err(Error::TableOutOfReach { .. }))) => Binding::Reach,
            Some((_, Err(error))) => return Err(error),
            None => self.binding_when_fullest(family),
        };
        let shape = family.shape(room);
        let model = models.remove(&room).map_or_else(|| self.model(shape), Ok)?;
        let predict = |&budget: &Budget| Ok((budget, self.predicted(&model, budget)?));
        let predictions = self.budgets.iter().map(predict).collect::<Result<_, Error>>()?;
        Ok(LimitPlan { shape, model, binding, predictions })
    }

    fn first_guess(&self, family: Family, budget: Budget) -> u64 {
        let Variant::ProbeLimit(limit) = self.variant else { return family.ordinary_room() };
        let slots_tried = limit.get() as f64 * family.shape(0).bucket_size().get() as f64;
        match budget {
            Budget::Dropped(rate) if rate.get() * slots_tried > SATURATING => 0,
            // The table acts somewhat like one with buckets of all the slots tried.
            _ => family.ordinary_room() / limit.get().isqrt() / 2,
        }
    }

    fn binding_when_fullest(&self, family: Family) -> Binding {
        let rates = self.budgets.iter().filter_map(|budget| match budget {
            Budget::Dropped(rate) => Some(*rate),
            _ => None,
        });
        match rates.min_by(|a, b| a.get().total_cmp(&b.get())) {
            _ if family.has_one_bucket_left() => Binding::Capacity,
            Some(strictest) => Binding::Budget(Budget::Dropped(strictest)),
            None => Binding::Reach,
        }
    }

    fn unmet(&self, budget: Budget, family: Family) -> Error {
        match (&self.variant, budget) {
            (Variant::Copies(copies), Budget::Hit(cap))
                if cap.reads() >= 1.0 && copies.most() > family.shape(0).bucket_size().get() =>
            {
                let cause = "the copies of one key fill more than a bucket at any load";
                Error::BudgetUnmet { budget, cause: cause.to_owned() }
            }
            _ => unmet(budget, family),
        }
    }

    fn model(&self, shape: Shape) -> Result<VariantModel, Error> {
        let bucket_size = shape.bucket_size();
        Ok(match &self.variant {
            Variant::ProbeLimit(limit) => {
                let load = OfferedLoad::of_shape(shape)?;
                let model = ProbeLimitModel::new(bucket_size, load, *limit, self.policy)?;
                VariantModel::ProbeLimit(model.into())
            }
            Variant::Copies(copies) => {
                let model = RepeatedKeysModel::new(bucket_size, shape.load()?, copies)?;
                VariantModel::Copies(model.into())
            }
        })
    }

    fn statistic(&self, budget: Budget) -> Statistic {
        if matches!(budget, Budget::Miss(_)) { self.miss } else { self.policy.displacement() }
    }

    fn reading(&self, model: &VariantModel, budget: Budget) -> Result<Reading, Error> {
        let (statistic, passed) = (self.statistic(budget), budget.most_reads() - 1.0);
        let can_pass = !matches!(self.variant, Variant::ProbeLimit(limit) if limit.get() == 1);
        let (cost, limit) = match (budget, budget.tail()) {
            (Budget::Dropped(rate), _) => (model.dropped(), rate.get()),
            (_, Some(tail)) => (model.get().distribution(statistic)?.sf(passed as u64), tail),
            // A mean that underflows is still above 0.
            _ if can_pass => (model.get().mean(statistic)?.max(f64::MIN_POSITIVE), passed),
            _ => (0.0, passed),
        };
        Ok(Reading { cost, limit })
    }

    fn predicted(&self, model: &VariantModel, budget: Budget) -> Result<f64, Error> {
        let statistic = self.statistic(budget);
        Ok(match (budget, budget.tail()) {
            (Budget::Dropped(_), _) => model.dropped(),
            (_, Some(tail)) => 1.0 + model.get().distribution(statistic)?.isf(tail)? as f64,
            (_, None) => 1.0 + model.get().mean(statistic)?,
        })
    }
}

impl VariantModel {
    fn get(&self) -> &dyn Model {
        match self {
            Self::ProbeLimit(model) => &**model,
            Self::Copies(model) => &**model,
        }
    }

    fn dropped(&self) -> f64 {
        match self {
            Self::ProbeLimit(model) => model.dropped(),
            Self::Copies(_) => 0.0,
        }
    }
}

impl LimitPlan {
    /// The table. With a probe limit it may have more keys than slots.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// What prevents a fuller table.
    pub fn binding(&self) -> Binding {
        self.binding
    }

    /// Each budget in the order given, with the table's value for it: the mean or percentile in
    /// buckets read, or the share of keys dropped.
    pub fn predictions(&self) -> &[(Budget, f64)] {
        &self.predictions
    }

    /// The model at the table's load.
    pub fn model(&self) -> &dyn Model {
        self.model.get()
    }
}
