//! Compares a hash function with a random one, on a given set of keys.

use std::{fmt, ops::ControlFlow, panic::AssertUnwindSafe};

use linprobe_model::{
    BucketCount, BucketSize, ExactModel, KeyCount, LimitModel, Load, Policy, Shape,
};
use rayon::prelude::*;

use super::{
    Costs, HashFunction, KeySet, Reduction, Survey,
    p_value::{self, Side},
};
use crate::{
    Error, Measurements, Simulation, Wrap, layout::Layout, null::Null, progress::proceed, random,
};

/// How a hash function compares with a random one. See [`Auditor`] for an example.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// It displaces keys less, with a p-value under 0.001.
    Better,
    /// Chance explains the difference.
    RandomLike,
    /// It displaces keys more, with a p-value under 0.001.
    Worse,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Better => "better",
            Self::RandomLike => "random-like",
            Self::Worse => "worse",
        })
    }
}

/// The result of auditing one hash function and reduction. See [`Auditor`] for an example.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Audit {
    /// The hash that was audited.
    pub hash: HashFunction,
    /// The reduction that was audited.
    pub reduction: Reduction,
    /// The measured costs of the table.
    pub observed: Costs,
    /// The two-sided p-value of the total displacement, found by comparison with random tables. It
    /// does not depend on the order of the keys, and is never below [`Audit::SMALLEST_P_VALUE`].
    pub p_value: f64,
    /// The conclusion drawn from the p-value.
    pub verdict: Verdict,
}

impl Audit {
    /// A p-value below this gives a verdict of better or worse.
    pub const SIGNIFICANCE: f64 = 0.001;

    /// The p-value of a table more extreme than all the random ones it was compared with.
    pub const SMALLEST_P_VALUE: f64 = p_value::SMALLEST;
}

/// Tests how evenly hash functions spread a set of keys over a table that wraps.
///
/// ```
/// use linprobe_sim::{
///     Auditor, BucketCount, BucketSize, HashFunction, KeySetBuilder, Policy, Reduction, Verdict,
/// };
///
/// // Addresses of 64-byte objects, in a table whose size is a power of two.
/// let mut keys = KeySetBuilder::of_integers();
/// for index in 0..3000 {
///     keys.push((index * 64).to_string().as_bytes())?;
/// }
/// let keys = keys.finish()?;
/// let auditor = Auditor::new(&keys, BucketSize::new(4)?, BucketCount::new(1024)?, Policy::Fcfs)?;
/// let audit = auditor.audit(HashFunction::Identity, Reduction::Mask)?;
/// assert_eq!(audit.verdict, Verdict::Worse);
/// assert!(audit.observed.mean_displacement > 50.0 * auditor.expected()?.mean_displacement);
/// assert!(auditor.remedy(&audit)?.is_some());
/// # Ok::<(), linprobe_sim::Error>(())
/// ```
pub struct Auditor<'keys> {
    keys: &'keys KeySet,
    shape: Shape,
    policy: Policy,
    null: Null,
    /// The wrapper keeps this type's auto traits; nothing here catches a panic.
    check: AssertUnwindSafe<&'keys (dyn Fn() -> ControlFlow<()> + Sync)>,
}

impl<'keys> Auditor<'keys> {
    /// The `policy` affects only the tail and maximum of the displacement.
    ///
    /// Fails if there are no keys or more keys than slots, if the bucket size is above
    /// [`LimitModel::MAX_BUCKET_SIZE`], or if the table would not fit in memory.
    pub fn new(
        keys: &'keys KeySet,
        bucket_size: BucketSize,
        buckets: BucketCount,
        policy: Policy,
    ) -> Result<Self, Error> {
        // Large tables need the limit model; its reach is asked of all, so that there is one rule.
        LimitModel::new(bucket_size, Load::new(LimitModel::MAX_LOAD)?)?;
        let shape = Shape::new(bucket_size, buckets, KeyCount::new(keys.len()))?;
        layout(shape, policy).check()?;
        let check = AssertUnwindSafe(&(|| ControlFlow::Continue(())) as _);
        Ok(Self { keys, shape, policy, null: Null::new(shape)?, check })
    }

    /// Calls `check` regularly during later work, which fails with
    /// [`linprobe_model::Error::Cancelled`] if it returns `Break`.
    #[doc(hidden)]
    #[must_use]
    pub fn cancellable(self, check: &'keys (dyn Fn() -> ControlFlow<()> + Sync)) -> Self {
        Self { check: AssertUnwindSafe(check), ..self }
    }

    /// The table's shape.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The costs under a random hash function. They come from the [`ExactModel`] if it can give
    /// them quickly, and otherwise from a [`Simulation`] with the default number of tables.
    pub fn expected(&self) -> Result<Costs, Error> {
        let check = self.check.0;
        let tables =
            Simulation::new(self.shape).policy(self.policy).run_cancellable(|_| check())?;
        Costs::simulated(self.policy, &tables)?.overruled(self.policy, &ExactModel::new(self.shape))
    }

    /// The central range that contains the mean displacement for about 99% of random hash
    /// functions. It comes from the same distribution as the p-value.
    pub fn expected_band(&self) -> (f64, f64) {
        const DRAWS: usize = 4000;
        const OUTSIDE_EACH_END: usize = DRAWS / 200;
        let draw = |index| self.null.draw(&mut random::stream(0, index as u64));
        let mut totals: Vec<f64> = (0..DRAWS).into_par_iter().map(draw).collect();
        totals.sort_by(f64::total_cmp);
        let mean = |rank: usize| totals[rank] / self.keys.len() as f64;
        (mean(OUTSIDE_EACH_END), mean(DRAWS - 1 - OUTSIDE_EACH_END))
    }

    /// Fails if the reduction does not suit the number of buckets, or the hash the key set.
    pub fn audit(&self, hash: HashFunction, reduction: Reduction) -> Result<Audit, Error> {
        let homes = self.homes(hash, reduction)?;
        let table = self.measure(&homes)?;
        let total = table.get(self.policy.displacement()).ok_or(Error::NoKeys)?.sum();

        // A seed that depends on the table gives each table its own random rivals, which the
        // p-value's guarantee needs, and yet the same answer on every run.
        let seed = homes.iter().fold(0, |sum, &home| random::scramble(home).wrapping_add(sum));
        let (p_value, side) = p_value::two_sided(&self.null, total as f64, seed, self.check.0)?;
        let verdict = match side {
            _ if p_value >= Audit::SIGNIFICANCE => Verdict::RandomLike,
            Side::Low => Verdict::Better,
            Side::High => Verdict::Worse,
        };
        let observed = Costs::observed(self.policy, &table)?;
        Ok(Audit { hash, reduction, observed, p_value, verdict })
    }

    /// Audits every [text hash](HashFunction::TEXT), or every hash for a set
    /// [of `u64`](crate::KeySetBuilder::of_u64), and lists them by mean displacement, the least first.
    pub fn rank(&self, reduction: Reduction) -> Result<Vec<Audit>, Error> {
        let audits = self.keys.rivals().iter().map(|&hash| self.audit(hash, reduction));
        let mut audits = audits.collect::<Result<Vec<_>, _>>()?;
        audits
            .sort_by(|a, b| a.observed.mean_displacement.total_cmp(&b.observed.mean_displacement));
        Ok(audits)
    }

    /// The smallest change to `audit` that is no worse than random on these keys. It tries another
    /// reduction first, and then another hash function.
    pub fn remedy(&self, audit: &Audit) -> Result<Option<Audit>, Error> {
        // Where a mask can be used it gives the same buckets as mod.
        let other = match audit.reduction {
            Reduction::Mod | Reduction::Mask => Reduction::MultiplyShift,
            Reduction::MultiplyShift | Reduction::Fibonacci => Reduction::Mod,
        };
        let other_hashes = self.keys.rivals().iter().filter(|&&hash| hash != audit.hash);
        let changes = other_hashes.map(|&hash| (hash, audit.reduction));
        for (hash, reduction) in [(audit.hash, other)].into_iter().chain(changes) {
            let candidate = self.audit(hash, reduction)?;
            if candidate.verdict != Verdict::Worse {
                return Ok(Some(candidate));
            }
        }
        Ok(None)
    }

    fn measure(&self, homes: &[u64]) -> Result<Measurements, Error> {
        let check = self.check.0;
        layout(self.shape, self.policy).measure_cancellable(homes.iter().copied(), &|_| check())
    }

    fn homes(&self, hash: HashFunction, reduction: Reduction) -> Result<Vec<u64>, Error> {
        proceed(self.check.0())?;
        reduction.check(self.shape.buckets())?;
        let mut homes = self.keys.hashes(hash)?;
        for home in &mut homes {
            *home = reduction.home(*home, hash.bits(), self.shape.buckets().get());
        }
        Ok(homes)
    }
}

impl Auditor<'_> {
    /// Shows where keys pile up in the table of `audit`. Fails as [`audit`](Self::audit) does.
    pub fn survey(&self, audit: &Audit) -> Result<Survey, Error> {
        self.survey_homes(self.homes(audit.hash, audit.reduction)?)
    }

    /// Surveys one random table of the same shape, the same one on every run.
    pub fn survey_random(&self) -> Result<Survey, Error> {
        let (mut random, buckets) = (random::stream(0, 0), self.shape.buckets().get());
        let homes = (0..self.keys.len()).map(|_| random::below(&mut random, buckets));
        self.survey_homes(homes.collect())
    }

    fn survey_homes(&self, homes: Vec<u64>) -> Result<Survey, Error> {
        let table = self.measure(&homes)?;
        let displacement = table.get(self.policy.displacement()).ok_or(Error::NoKeys)?.clone();
        Ok(Survey::new(self.shape, displacement, homes))
    }
}

fn layout(shape: Shape, policy: Policy) -> Layout {
    Layout { shape, wrap: Wrap::Around, policy: Some(policy) }
}

impl fmt::Debug for Auditor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Auditor")
            .field("shape", &self.shape)
            .field("policy", &self.policy)
            .finish_non_exhaustive()
    }
}
