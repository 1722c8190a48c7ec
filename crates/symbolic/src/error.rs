//! The error type of this crate.

use std::ops::RangeInclusive;

use linprobe_model::wording;

/// Why a request was refused: a parameter is invalid or too large, or an operation has no result.
///
/// ```
/// let error = linprobe_symbolic::Order::new(8, 5000).unwrap_err();
/// assert_eq!(error.to_string(), "the number of keys is 5000, but must be at most 1000");
/// ```
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The model refused a parameter.
    #[error(transparent)]
    Model(#[from] linprobe_model::Error),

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

    /// A generating function would take too long to expand to this order.
    #[error(
        "{name} up to m = {buckets} and n = {keys} is past the limit of {limit}; \
         the nearest order that works is m = {nearest_buckets} and n = {nearest_keys}"
    )]
    #[non_exhaustive]
    OutOfReach {
        /// The generating function.
        name: String,
        /// The buckets that were asked for.
        buckets: u64,
        /// The keys that were asked for.
        keys: u64,
        /// The limit that they exceed.
        limit: String,
        /// The buckets of the nearest supported order.
        nearest_buckets: u64,
        /// The keys of that order.
        nearest_keys: u64,
    },

    /// The name of a generating function was not recognised.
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

    /// A divisor has no term free of z and w.
    #[error("the divisor's constant term is 0, so the quotient is not a power series")]
    NoConstantTerm,

    /// A coefficient of a quotient would be an infinite series in q.
    #[error(
        "the divisor's constant term does not divide the polynomial in q \
         at m = {buckets} and n = {keys}"
    )]
    #[non_exhaustive]
    NotDivisible {
        /// The buckets of the first such coefficient.
        buckets: u64,
        /// Its keys.
        keys: u64,
    },

    /// Seq was applied to a class with an object of no bucket and no key.
    #[error("Seq of a class with an empty object has infinitely many sequences of each size")]
    EmptyObject,

    /// A list of counts from q⁰ up cannot show the coefficient.
    #[error(
        "the coefficient at m = {buckets} and n = {keys} has a term in q^{power}; \
         read negative powers with `count`"
    )]
    #[non_exhaustive]
    NegativePower {
        /// The buckets of the coefficient.
        buckets: u64,
        /// Its keys.
        keys: u64,
        /// Its lowest power of q.
        power: i64,
    },

    /// Iterating a specification does not settle its coefficients.
    #[error(
        "the specification is not well founded: its terms with m + n = {size} do not settle; \
         each recursion must add a key or a bucket"
    )]
    #[non_exhaustive]
    NotWellFounded {
        /// The buckets plus the keys of the smallest terms that keep changing.
        size: u64,
    },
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

pub(crate) const BUCKET_SIZE: &str = "the bucket size";
pub(crate) const BUCKETS: &str = "the number of buckets";
pub(crate) const KEYS: &str = "the number of keys";

pub(crate) fn check(
    name: &'static str,
    value: u64,
    range: RangeInclusive<u64>,
) -> Result<(), Error> {
    if range.contains(&value) {
        return Ok(());
    }
    let domain = match range.into_inner() {
        (least, most) if least == most => least.to_string(),
        (0, most) => format!("at most {most}"),
        (least, u64::MAX) => format!("at least {least}"),
        (least, most) => format!("from {least} to {most}"),
    };
    Err(Error::out_of_domain(name, value, domain))
}

pub(crate) fn check_positive(name: &'static str, value: u64) -> Result<(), Error> {
    check(name, value, 1..=u64::MAX)
}
