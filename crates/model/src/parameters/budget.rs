//! Budgets: limits on what a planned table may cost.

use std::fmt;

/// A cap on the buckets that a search reads: on their mean, or on one of their percentiles.
///
/// ```
/// use linprobe_model::Cap;
///
/// assert_eq!("mean <= 1.05".parse(), Cap::mean(1.05));
/// assert_eq!("p99.9<=2".parse(), Cap::percentile(99.9, 2));
/// assert!("p99<=2.5".parse::<Cap>().is_err());
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Cap {
    /// The percentile, and the share of searches beyond it with all its digits.
    pub(crate) level: Option<(f64, f64)>,
    pub(super) reads: f64,
}

impl Cap {
    /// The percentile that is capped, or `None` for the mean.
    pub fn percent(self) -> Option<f64> {
        self.level.map(|(percent, _)| percent)
    }

    /// The most buckets read.
    pub fn reads(self) -> f64 {
        self.reads
    }
}

impl fmt::Display for Cap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.percent() {
            None => write!(f, "mean<={}", self.reads),
            Some(percent) => write!(f, "p{percent}<={}", self.reads),
        }
    }
}

/// The accepted probability that a random hash function makes a table break a limit on its worst
/// key.
///
/// ```
/// # use linprobe_model::Risk;
/// assert_eq!(Risk::new(1e-9).map(Risk::get), Ok(1e-9));
/// assert!(Risk::new(0.0).is_err());
/// ```
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Risk(pub(super) f64);

impl Risk {
    /// The probability.
    pub fn get(self) -> f64 {
        self.0
    }
}

impl fmt::Display for Risk {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.0)
    }
}

/// The largest share of keys that a table with a probe limit may drop.
///
/// ```
/// # use linprobe_model::DropRate;
/// assert_eq!("1%".parse(), DropRate::new(0.01));
/// assert!(DropRate::new(0.0).is_err());
/// ```
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct DropRate(pub(super) f64);

impl DropRate {
    /// The share of keys.
    pub fn get(self) -> f64 {
        self.0
    }
}

impl fmt::Display for DropRate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.0)
    }
}

/// A limit that a planned table must meet. See [`Planner`](crate::Planner) for an example.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Budget {
    /// A limit on the buckets read to find a stored key.
    Hit(Cap),
    /// A limit on the buckets read to learn that a key is absent.
    Miss(Cap),
    /// Limits the worst key to this many reads. A table may exceed the limit with the given
    /// probability. The plan [says](crate::Plan::risk_basis) whether it computed that probability
    /// exactly or bounded it.
    MaxReads(u64, Risk),
    /// A limit on the share of keys that are dropped. It needs a
    /// [probe limit](crate::LimitPlanner::with_probe_limit).
    Dropped(DropRate),
}

impl Budget {
    /// The share of searches that may exceed the budget, if it limits a percentile.
    pub(crate) fn tail(self) -> Option<f64> {
        match self {
            Self::Hit(cap) | Self::Miss(cap) => cap.level.map(|(_, tail)| tail),
            Self::MaxReads(..) | Self::Dropped(_) => None,
        }
    }

    pub(crate) fn most_reads(self) -> f64 {
        match self {
            Self::Hit(cap) | Self::Miss(cap) => cap.reads,
            Self::MaxReads(reads, _) => reads as f64,
            Self::Dropped(_) => f64::INFINITY,
        }
    }
}

impl fmt::Display for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Hit(cap) => write!(f, "hit {cap}"),
            Self::Miss(cap) => write!(f, "miss {cap}"),
            Self::MaxReads(reads, _) => write!(f, "max-reads {reads}"),
            Self::Dropped(rate) => write!(f, "dropped {rate}"),
        }
    }
}
