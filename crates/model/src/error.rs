//! The error type of this crate.

use crate::{Budget, Statistic, parameters::range, wording};

/// Why the model refused a request: a parameter is invalid, or no accurate answer is known.
///
/// ```
/// let error = "1.5".parse::<linprobe_model::Load>().unwrap_err();
/// assert!(error.to_string().starts_with("load 1.5 is not below 1"));
/// ```
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The bucket size is zero.
    #[error("bucket size 0 holds no key; it must be at least 1")]
    ZeroBucketSize,

    /// The number of buckets is zero.
    #[error("a table of 0 buckets holds no key; it needs at least 1")]
    ZeroBuckets,

    /// The number of slots does not fit in 64 bits.
    #[error("{buckets} buckets of {bucket_size} have more slots than 64 bits can count")]
    #[non_exhaustive]
    TooManySlots {
        /// Slots in a bucket.
        bucket_size: u64,
        /// Buckets in the table.
        buckets: u64,
    },

    /// The table cannot hold its keys.
    #[error("{keys} keys do not fit in {slots} slots ({buckets} buckets of {bucket_size})")]
    #[non_exhaustive]
    TooManyKeys {
        /// Keys to be stored.
        keys: u64,
        /// Slots in the table.
        slots: u64,
        /// Slots in a bucket.
        bucket_size: u64,
        /// Buckets in the table.
        buckets: u64,
    },

    /// The load is not a number strictly between 0 and 1.
    #[error("load {value} {cause}")]
    #[non_exhaustive]
    InvalidLoad {
        /// The load as it was given.
        value: String,
        /// What is wrong with it.
        cause: String,
    },

    /// The bucket size is above [`LimitModel::MAX_BUCKET_SIZE`](crate::LimitModel::MAX_BUCKET_SIZE).
    #[error(
        "bucket size {bucket_size} is too large for the limit model, which supports up to {max}",
        max = range::LARGEST_LIMIT_BUCKET
    )]
    #[non_exhaustive]
    BucketSizeOutOfReach {
        /// Slots in a bucket.
        bucket_size: u64,
    },

    /// The load is above [`LimitModel::MAX_LOAD`](crate::LimitModel::MAX_LOAD).
    #[error(
        "load {load} is too high for the limit model, which supports up to {max}",
        max = range::HIGHEST_LIMIT_LOAD
    )]
    #[non_exhaustive]
    LoadOutOfReach {
        /// The load.
        load: f64,
    },

    /// The table is outside the model's supported range.
    #[error("{value} is outside the range of {model}, which supports {limit}")]
    #[non_exhaustive]
    TableOutOfReach {
        /// The model that was asked.
        model: &'static str,
        /// What is too large about the table.
        value: String,
        /// The nearest tables that the model takes.
        limit: String,
    },

    /// The table has no key, or no free slot, for the statistic to describe.
    #[error("{statistic} is not defined for this table: {cause}")]
    #[non_exhaustive]
    Undefined {
        /// The statistic that was asked for.
        statistic: Statistic,
        /// Why the table has none.
        cause: String,
    },

    /// The table has this statistic, but the model has no method for it. A simulation can
    /// estimate it.
    #[error("{model} cannot compute the distribution of {statistic}; a simulation can estimate it")]
    #[non_exhaustive]
    Unsupported {
        /// The statistic that was asked for.
        statistic: Statistic,
        /// The model that was asked.
        model: &'static str,
    },

    /// A budget could not be parsed, or its numbers are out of range.
    #[error("the budget '{value}' {cause}")]
    #[non_exhaustive]
    InvalidBudget {
        /// The budget as it was given.
        value: String,
        /// What is wrong with it.
        cause: String,
    },

    /// No table meets the budget.
    #[error("{budget} cannot be met: {cause}")]
    #[non_exhaustive]
    BudgetUnmet {
        /// The budget.
        budget: Budget,
        /// Why not.
        cause: String,
    },

    /// A plan asked for a percentile of hits under LCFS, for which only the mean is known.
    #[error(
        "a plan under LCFS can limit the mean of a hit and the worst key, but not a percentile"
    )]
    OnlyMeanKnown,

    /// The name of a statistic or a policy was not recognised.
    #[error("{}", wording::unknown_name(kind, name, choices))]
    #[non_exhaustive]
    UnknownName {
        /// What was to be named.
        kind: &'static str,
        /// The name as it was given.
        name: String,
        /// The valid names.
        choices: String,
    },

    /// An argument lies outside the domain of the function it was passed to.
    #[error("{}", wording::out_of_domain(name, value, domain))]
    #[non_exhaustive]
    OutOfDomain {
        /// What the argument is.
        name: &'static str,
        /// Its value.
        value: String,
        /// The values that are allowed.
        domain: String,
    },

    /// A progress callback asked for the computation to stop.
    #[error("the computation was cancelled")]
    Cancelled,
}

impl Error {
    pub(crate) fn out_of_domain(
        name: &'static str,
        value: impl ToString,
        domain: impl ToString,
    ) -> Self {
        Self::OutOfDomain { name, value: value.to_string(), domain: domain.to_string() }
    }
}
