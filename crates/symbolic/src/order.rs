//! The order at which a series is truncated.

use crate::{
    Error,
    error::{BUCKETS, KEYS, check},
};

/// Where a [`Series`](crate::Series) is truncated: the most buckets and the most keys of a term.
///
/// ```
/// let order = linprobe_symbolic::Order::new(8, 32)?;
/// assert_eq!((order.buckets(), order.keys()), (8, 32));
/// # Ok::<(), linprobe_symbolic::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Order {
    buckets: u64,
    keys: u64,
}

impl Order {
    /// The most buckets, and the most keys, of any order.
    pub const MAX: u64 = 1000;

    /// Fails if either is above [`MAX`](Self::MAX).
    pub fn new(buckets: u64, keys: u64) -> Result<Self, Error> {
        check(BUCKETS, buckets, 0..=Self::MAX)?;
        check(KEYS, keys, 0..=Self::MAX)?;
        Ok(Self { buckets, keys })
    }

    /// The most buckets of a term.
    pub fn buckets(self) -> u64 {
        self.buckets
    }

    /// The most keys of a term.
    pub fn keys(self) -> u64 {
        self.keys
    }

    /// The terms that both orders have.
    pub(crate) fn common(self, other: Self) -> Self {
        Self { buckets: self.buckets.min(other.buckets), keys: self.keys.min(other.keys) }
    }

    /// Every (buckets, keys), each after all that have no more of either.
    pub(crate) fn sizes(self) -> impl Iterator<Item = (u64, u64)> {
        (0..=self.keys).flat_map(move |keys| (0..=self.buckets).map(move |buckets| (buckets, keys)))
    }

    /// The place of a size among [`sizes`](Self::sizes).
    pub(crate) fn position(self, buckets: u64, keys: u64) -> usize {
        (keys * (self.buckets + 1) + buckets) as usize
    }
}
