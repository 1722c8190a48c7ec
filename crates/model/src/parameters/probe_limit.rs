//! The probe limit of a table that may drop keys.

use crate::Error;

/// The number of buckets that a key may try, K; at least 1. A key that finds no room in them is
/// dropped. See [`ProbeLimitModel`](crate::ProbeLimitModel) for an example.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ProbeLimit(u64);

impl ProbeLimit {
    /// Fails on 0.
    pub fn new(buckets: u64) -> Result<Self, Error> {
        let refusal = || Error::out_of_domain("the probe limit", 0, "at least 1 bucket");
        (buckets > 0).then_some(Self(buckets)).ok_or_else(refusal)
    }

    /// The number of buckets, including the key's home.
    pub fn get(self) -> u64 {
        self.0
    }
}
