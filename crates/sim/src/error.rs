//! The error type of this crate.

use linprobe_model::wording;

/// Why a table could not be built, filled or audited.
///
/// ```
/// let error = "md5".parse::<linprobe_sim::HashFunction>().unwrap_err();
/// assert!(error.to_string().starts_with("there is no hash 'md5'"));
/// ```
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The model refused a parameter.
    #[error(transparent)]
    Model(#[from] linprobe_model::Error),

    /// A key was inserted into a table that wraps and has no free slot.
    #[error("key {key} cannot be inserted: every slot of the table is in use")]
    #[non_exhaustive]
    TableFull {
        /// The key that was refused.
        key: u64,
    },

    /// The table would not fit in memory.
    #[error(
        "a table of {buckets} buckets needs about {:.1} GiB, more memory than is available",
        *bytes as f64 / f64::from(1 << 30)
    )]
    #[non_exhaustive]
    OutOfMemory {
        /// Buckets in the table.
        buckets: u64,
        /// The memory it would take.
        bytes: u128,
    },

    /// A key set has outgrown memory or its 32-bit index.
    #[error("there is no room for more than {keys} distinct keys")]
    #[non_exhaustive]
    TooManyDistinctKeys {
        /// The distinct keys that it holds.
        keys: u64,
    },

    /// There are no keys to measure.
    #[error("0 keys leave nothing to measure; there must be at least 1")]
    NoKeys,

    /// A simulation of no tables was asked for.
    #[error("0 trials leave nothing to measure; there must be at least 1")]
    NoTrials,

    /// The worker threads could not be started.
    #[error("cannot start {threads} threads: {cause}")]
    #[non_exhaustive]
    Threads {
        /// The number asked for.
        threads: usize,
        /// What the system said.
        cause: String,
    },

    /// A key in a set of integers is not an integer.
    #[error("'{key}' is not a 64-bit integer in decimal or 0x hex, as these keys must be")]
    #[non_exhaustive]
    NotAnInteger {
        /// The key, or its start if it is long.
        key: String,
    },

    /// A hash of integers, such as [`HashFunction::Identity`](crate::HashFunction::Identity), was applied to a set of text keys.
    #[error("the hashes identity and splitmix64 need a key set of integers")]
    TextKeys,

    /// [`Reduction::Mask`](crate::Reduction::Mask) cannot serve this number of buckets.
    #[error(
        "mask needs a power of two, and {buckets} buckets is not one; use mod or multiply-shift"
    )]
    #[non_exhaustive]
    NotAPowerOfTwo {
        /// Buckets in the table.
        buckets: u64,
    },

    /// The settings of a [`SchemeSimulation`](crate::SchemeSimulation) describe no table.
    #[error("{cause}")]
    #[non_exhaustive]
    InvalidDesign {
        /// The setting that conflicts with the others, named as the method that sets it.
        setting: &'static str,
        /// Why it conflicts.
        cause: String,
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

    /// The name of a hash function or a reduction was not recognised.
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
}
