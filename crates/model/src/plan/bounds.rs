//! The probability that a table breaks a limit on its worst key. It is exact where the model
//! supports that, and otherwise a proven upper bound.
//!
//! A Poisson number of keys reaches its mean at least half the time. So for any quantity that grows
//! with the keys, its mean in a finite table is at most twice its mean in the limit model.

use crate::{
    Error, ExactModel, LimitModel, Policy, RationalModel, Risk, Shape, Statistic,
    exact::{maxima::Maximum, means, reach},
    law::distribution::{Law, SMALLEST_ACCURATE},
    lcfs::Filling,
    numeric::tree,
};

/// A search takes a dozen readings, so none may take more seconds than this.
const LONGEST_READING: f64 = 0.6;

/// A tail this many times a distribution's absolute error is used as it is, with that error added.
const WELL_ABOVE: f64 = 100.0;

/// How the risk of a [`Budget::MaxReads`](crate::Budget::MaxReads) was computed.
///
/// ```
/// use linprobe_model::{Basis, BucketCount, BucketSize, Budget, Planner, Policy, Risk};
///
/// let planner = Planner::new(Policy::RobinHood).budget(Budget::MaxReads(64, Risk::new(1e-9)?));
/// let plan = planner.most_keys(BucketSize::new(1)?, BucketCount::new(1 << 20)?)?;
/// assert_eq!((plan.shape().keys().get(), plan.risk_basis()), (808_140, Some(Basis::Exact)));
/// # Ok::<(), linprobe_model::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Basis {
    /// Exactly, from the distribution of the table's largest displacement.
    Exact,
    /// As an upper bound, from the distribution of one key's displacement. A somewhat fuller table
    /// may also meet the budget.
    KeyBound,
    /// As a loose upper bound, from the runs of full buckets.
    RunBound,
}

/// The probability that some key needs more than `reads` ≥ 1 buckets read, or an upper bound that
/// is only made as tight as it takes to compare it with `risk`.
pub(super) fn any_key_over(
    shape: Shape,
    policy: Policy,
    reads: u64,
    risk: Risk,
) -> Result<(f64, Basis), Error> {
    let (b, keys) = (shape.bucket_size().get(), shape.keys().get());
    if b.saturating_mul(reads) >= keys {
        return Ok((0.0, Basis::Exact));
    }
    // Where no key leaves home, the policy does not matter.
    let statistic = if reads == 1 { Policy::RobinHood } else { policy }.max_displacement();
    let law = statistic
        .filter(|_| reach::route(shape).is_ok())
        .and_then(|it| Maximum::new(shape, it).ok());
    let law = law.filter(|law| law.seconds_at(&[reads - 1]) <= 2.0 * LONGEST_READING);
    if let Some(chance) = law.map(|law| law.sf(reads - 1)).filter(|chance| !chance.is_nan()) {
        return Ok((chance, Basis::Exact));
    }
    // A key that passes k buckets lies in a run whose first k overflow with their own keys.
    let over_runs = shape.buckets().get() as f64 * means::overfilled(shape, reads);
    let over_keys = match policy {
        Policy::Lcfs if over_runs < risk.get() / 1e6 => None,
        Policy::Lcfs => lcfs_keys_over(shape, reads, risk)?,
        _ => keys_over(shape, policy, reads, risk)?,
    };
    let over_keys = over_keys.filter(|&keys| keys < over_runs);
    Ok(over_keys.map_or((over_runs, Basis::RunBound), |keys| (keys, Basis::KeyBound)))
}

/// As [`keys_over`].
fn lcfs_keys_over(shape: Shape, reads: u64, risk: Risk) -> Result<Option<f64>, Error> {
    let (statistic, keys) = (Statistic::DisplacementLcfs, shape.keys().get() as f64);
    let exact = ExactModel::new(shape);
    if shape.keys().get() <= RationalModel::MAX_LCFS_KEYS {
        return Ok(Some(keys * exact.distribution(statistic)?.sf(reads - 1)));
    }
    let Ok(load) = shape.load() else { return Ok(None) };
    let filling = Filling { bucket_size: shape.bucket_size().get(), ln_load: load.ln() };
    let rarity = (2.0 * WELL_ABOVE * keys / risk.get()).ln();
    let is_quick = filling.seconds(rarity) <= LONGEST_READING;
    Ok(is_quick.then(|| 2.0 * keys * filling.tail_bound(reads, rarity)))
}

/// A bound on the expected keys that need more than `reads`, if one is known.
fn keys_over(shape: Shape, policy: Policy, reads: u64, risk: Risk) -> Result<Option<f64>, Error> {
    let (statistic, keys) = (policy.displacement(), shape.keys().get() as f64);
    let exact = ExactModel::new(shape);
    if exact.smallest_accurate(statistic).is_ok_and(|floor| WELL_ABOVE * floor * keys <= risk.get())
    {
        let law = exact.distribution(statistic)?;
        return Ok(Some(keys * (law.sf(reads - 1) + law.smallest_accurate())));
    }
    let Ok(limit) = LimitModel::for_shape(shape) else { return Ok(None) };
    Ok(Some(2.0 * keys * (limit.distribution(statistic)?.sf(reads - 1) + SMALLEST_ACCURATE)))
}

/// A number of keys that the overflow of `quick`'s table exceeds with at most that `risk`.
pub(super) fn most_overflow(quick: &ExactModel, risk: Risk) -> u64 {
    let shape = quick.shape();
    let exact = |model: &ExactModel| {
        let floor = model
            .smallest_accurate(Statistic::Overflow)
            .ok()
            .filter(|floor| WELL_ABOVE * floor <= risk.get())?;
        model.distribution(Statistic::Overflow).ok()?.isf(risk.get() - floor).ok()
    };

    exact(quick).or_else(|| exact(&ExactModel::new(shape))).unwrap_or_else(|| {
        let (keys, rarity) = (shape.keys().get(), -(risk.get() / 2.0).ln());
        // Massart's form of the Dvoretzky–Kiefer–Wolfowitz inequality holds up to a full table.
        let massart = (rarity * keys as f64 / 2.0).sqrt();
        // Lundberg's inequality, in the limit model.
        let lundberg = shape.load().map_or(f64::INFINITY, |load| {
            rarity / (tree::outer_root(tree::exp_remainder(load.ln()).into()).re - load.ln())
        });
        (massart.min(lundberg) as u64).min(keys.saturating_sub(shape.bucket_size().get()))
    })
}
