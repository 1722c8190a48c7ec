//! Proven bounds on tails too small for the exact model of a large table.
//!
//! A Poisson number of keys reaches its mean at least half the time. So whatever grows with the
//! keys is, in a real table, on average at most twice what it is in the limit model.

use crate::{
    Error, ExactModel, LimitModel, Policy, Risk, Shape, Statistic, exact::means,
    law::distribution::SMALLEST_ACCURATE, numeric::tree,
};

/// A tail this many times a law's absolute error is used as it is, with that error added.
const WELL_ABOVE: f64 = 100.0;

/// An upper bound on the chance that some key needs more than `reads` ≥ 1 buckets read. It is
/// only made as tight as it takes to compare it with `risk`.
pub(super) fn any_key_over(
    shape: Shape,
    policy: Policy,
    reads: u64,
    risk: Risk,
) -> Result<f64, Error> {
    let (b, keys) = (shape.bucket_size().get(), shape.keys().get());
    if b.saturating_mul(reads) >= keys {
        return Ok(0.0);
    }
    // A key that passes k buckets lies in a run whose first k overflow with their own keys.
    let over_runs = || shape.buckets().get() as f64 * means::overfilled(shape, reads);
    if policy == Policy::Lcfs {
        return Ok(over_runs());
    }
    let (statistic, keys) = (policy.displacement(), keys as f64);
    let exact = ExactModel::new(shape);
    if exact.smallest_accurate().is_ok_and(|floor| WELL_ABOVE * floor * keys <= risk.get()) {
        let law = exact.distribution(statistic)?;
        return Ok(keys * (law.sf(reads - 1) + law.smallest_accurate()));
    }
    match LimitModel::for_shape(shape) {
        Ok(limit) => {
            Ok(2.0 * keys * (limit.distribution(statistic)?.sf(reads - 1) + SMALLEST_ACCURATE))
        }
        Err(_) => Ok(over_runs()),
    }
}

/// A number of keys that the overflow of `quick`'s table exceeds with at most that `risk`.
pub(super) fn most_overflow(quick: &ExactModel, risk: Risk) -> u64 {
    let shape = quick.shape();
    let exact = |model: &ExactModel| {
        let floor =
            model.smallest_accurate().ok().filter(|floor| WELL_ABOVE * floor <= risk.get())?;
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
