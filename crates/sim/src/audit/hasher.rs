//! Audits a Rust `BuildHasher` in one call.

use std::hash::{BuildHasher, Hash};

use linprobe_model::{BucketCount, BucketSize, ExactModel, Policy};

use super::{Audit, Auditor, Costs, HashFunction, KeySetBuilder, Reduction, Verdict};
use crate::Error;

/// The result of auditing a hasher. See [`audit_hasher`] for an example.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct HasherAudit {
    /// The conclusion drawn from the p-value.
    pub verdict: Verdict,
    /// As [`Audit::p_value`].
    pub p_value: f64,
    /// What the table costs under FCFS.
    pub observed: Costs,
    /// The exact model's mean displacement for a random hash.
    pub expected_mean_displacement: f64,
    /// The keys whose 64-bit hash equals that of an earlier key.
    pub collisions: u64,
}

/// Audits `hasher` on `keys`, which must be distinct: those with equal hashes count as collisions.
///
/// A perfectly random hasher is called [`Verdict::Worse`] on at most one seed in 2,000, so give
/// yours a fixed seed where a test must never flake. The hash is taken to fill all 64 bits.
///
/// Fails as [`Auditor::new`] and [`Auditor::audit`] do.
///
/// ```
/// use std::hash::{BuildHasherDefault, DefaultHasher};
///
/// use linprobe_sim::{BucketCount, BucketSize, Reduction, Verdict, audit_hasher};
///
/// let hasher = BuildHasherDefault::<DefaultHasher>::default();
/// let points = (0..60).flat_map(|x| (0..50).map(move |y| (x, y)));
/// let (size, buckets) = (BucketSize::new(4)?, BucketCount::new(1024)?);
/// let audit = audit_hasher(&hasher, points, size, buckets, Reduction::Mask)?;
/// assert_ne!(audit.verdict, Verdict::Worse, "{audit:?}");
/// # Ok::<(), linprobe_sim::Error>(())
/// ```
pub fn audit_hasher(
    hasher: &impl BuildHasher,
    keys: impl IntoIterator<Item = impl Hash>,
    bucket_size: BucketSize,
    buckets: BucketCount,
    reduction: Reduction,
) -> Result<HasherAudit, Error> {
    reduction.check(buckets)?;
    let mut values = KeySetBuilder::of_u64().distinct();
    keys.into_iter().try_for_each(|key| values.push_u64(hasher.hash_one(key)))?;
    let values = values.finish()?;
    let auditor = Auditor::new(&values, bucket_size, buckets, Policy::Fcfs)?;
    let Audit { verdict, p_value, observed, .. } =
        auditor.audit(HashFunction::Identity, reduction)?;
    let model = ExactModel::new(auditor.shape());
    Ok(HasherAudit {
        verdict,
        p_value,
        observed,
        expected_mean_displacement: model.mean(Policy::Fcfs.displacement())?,
        collisions: values.collisions(),
    })
}
