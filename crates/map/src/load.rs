//! How full a table may get.

use core::{error::Error, fmt, ops::RangeInclusive};

use crate::raw::BUCKET_SIZE;

/// Below these a bucket might hold no entry, and above them a table might have no vacant slot.
const LOADS: RangeInclusive<f64> = 0.1..=0.99;

/// Loads are kept in millionths, so that capacities are exact.
const MILLION: u64 = 1_000_000;

/// The largest share of slots that a table fills.
#[derive(Clone, Copy)]
pub(crate) struct MaxLoad {
    millionths: u32,
    fair_walk: u16,
}

impl MaxLoad {
    pub const DEFAULT: Self = Self::nearest(0.8);

    pub fn new(load: f64) -> Result<Self, MaxLoadError> {
        if LOADS.contains(&load) { Ok(Self::nearest(load)) } else { Err(MaxLoadError { load }) }
    }

    const fn nearest(load: f64) -> Self {
        let free = 1.0 - load;
        let millionths = (load * MILLION as f64 + 0.5) as u32;
        Self { millionths, fair_walk: (2.0 + 0.25 / (free * free)) as u16 }
    }

    pub fn get(self) -> f64 {
        f64::from(self.millionths) / MILLION as f64
    }

    /// Several times the mean distance that an insertion goes from a full home, with a random hash
    /// at this load. That mean grows as 1 / (1 − load)².
    #[inline]
    pub fn fair_walk(self) -> i64 {
        self.fair_walk.into()
    }

    /// The entries that `buckets` may hold.
    #[inline]
    pub fn capacity(self, buckets: usize) -> usize {
        // In two parts, so that 64 bits are enough.
        let (millions, rest) = (buckets as u64 / MILLION, buckets as u64 % MILLION);
        (millions * self.per_million() + rest * self.per_million() / MILLION) as usize
    }

    /// The fewest buckets that may hold `entries`.
    pub fn buckets(self, entries: usize) -> usize {
        let per_million = self.per_million();
        let (millions, rest) = (entries as u64 / per_million, entries as u64 % per_million);
        (millions * MILLION + (rest * MILLION).div_ceil(per_million)) as usize
    }

    /// The entries that a million buckets may hold.
    #[inline]
    fn per_million(self) -> u64 {
        u64::from(self.millionths) * BUCKET_SIZE as u64
    }
}

/// A maximum load that is not between 0.1 and 0.99.
///
/// ```
/// use linprobe_map::HashSet;
///
/// let error = HashSet::<u32>::new().with_max_load(80.0).unwrap_err();
/// assert_eq!(error.to_string(), "the maximum load must be from 0.1 to 0.99, not 80");
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MaxLoadError {
    load: f64,
}

impl fmt::Display for MaxLoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (least, most) = LOADS.into_inner();
        write!(f, "the maximum load must be from {least} to {most}, not {}", self.load)
    }
}

impl Error for MaxLoadError {}
