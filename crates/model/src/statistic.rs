//! The names of what can be measured in a table, and of the ways to fill one.

use std::{fmt, str::FromStr};

use crate::{Error, Shape};

/// Which key moves on when a key meets a full bucket.
///
/// ```
/// use linprobe_model::{Policy, Statistic};
///
/// let policy: Policy = "robin-hood".parse()?;
/// assert_eq!(policy.displacement(), Statistic::DisplacementRobinHood);
/// # Ok::<(), linprobe_model::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Policy {
    /// First come, first served: the newcomer moves on.
    Fcfs,
    /// The key nearest its home moves on, the newcomer included; on a tie, the largest.
    RobinHood,
    /// Last come, first served: the key that has been longest in the bucket moves on.
    Lcfs,
}

impl Policy {
    /// Every policy.
    pub const ALL: &[Self] = &[Self::Fcfs, Self::RobinHood, Self::Lcfs];

    /// The name that [`str::parse`] reads and the command uses.
    pub fn name(self) -> &'static str {
        match self {
            Self::Fcfs => "fcfs",
            Self::RobinHood => "robin-hood",
            Self::Lcfs => "lcfs",
        }
    }

    /// The displacement of a key under this policy.
    pub fn displacement(self) -> Statistic {
        match self {
            Self::Fcfs => Statistic::DisplacementFcfs,
            Self::RobinHood => Statistic::DisplacementRobinHood,
            Self::Lcfs => Statistic::DisplacementLcfs,
        }
    }
}

/// A whole number that can be measured for each key, bucket or block of a table.
///
/// A *block* is a run of full buckets, perhaps none, and the bucket with a free slot that ends it.
///
/// ```
/// use linprobe_model::Statistic;
///
/// assert_eq!("miss-keys".parse(), Ok(Statistic::MissKeys));
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Statistic {
    /// Buckets between a key and its home under FCFS; D^FC. A hit reads one more.
    DisplacementFcfs,
    /// The same under Robin Hood; D^RH.
    DisplacementRobinHood,
    /// The same under LCFS. Only its mean is known.
    DisplacementLcfs,
    /// Full buckets that an unsuccessful search passes; U. It reads one more.
    Miss,
    /// Keys that an unsuccessful search inspects; Ũ.
    MissKeys,
    /// Keys stored in a bucket; Y.
    Occupancy,
    /// Keys that try a bucket; H.
    Profile,
    /// Keys that a bucket passes on, or that fall off the end of a table that does not wrap; Q.
    Overflow,
    /// Buckets in a block; B.
    Block,
    /// Buckets in the block that holds a given bucket; B̂.
    BlockAtBucket,
    /// Keys with the same home that precede a key; V.
    HomeRank,
    /// All keys that precede a key from its home on, under Robin Hood; C^RH.
    RobinHoodRank,
}

impl Statistic {
    /// Every statistic, the costs of searching first.
    pub const ALL: &[Self] = &[
        Self::DisplacementFcfs,
        Self::DisplacementRobinHood,
        Self::DisplacementLcfs,
        Self::Miss,
        Self::MissKeys,
        Self::Occupancy,
        Self::Profile,
        Self::Overflow,
        Self::Block,
        Self::BlockAtBucket,
        Self::HomeRank,
        Self::RobinHoodRank,
    ];

    /// The name that [`str::parse`] reads and the command uses.
    pub fn name(self) -> &'static str {
        match self {
            Self::DisplacementFcfs => "displacement-fcfs",
            Self::DisplacementRobinHood => "displacement-robin-hood",
            Self::DisplacementLcfs => "displacement-lcfs",
            Self::Miss => "miss",
            Self::MissKeys => "miss-keys",
            Self::Occupancy => "occupancy",
            Self::Profile => "profile",
            Self::Overflow => "overflow",
            Self::Block => "block",
            Self::BlockAtBucket => "block-at-bucket",
            Self::HomeRank => "home-rank",
            Self::RobinHoodRank => "robin-hood-rank",
        }
    }

    /// Fails if a table of this `shape` has no such statistic.
    ///
    /// Those of a key need a key, and those of a miss or a block need a free slot. Only the
    /// overflow is defined for more keys than slots.
    ///
    /// ```
    /// use linprobe_model::{BucketCount, BucketSize, KeyCount, Shape, Statistic};
    ///
    /// let full = Shape::new(BucketSize::new(2)?, BucketCount::new(3)?, KeyCount::new(6))?;
    /// assert!(Statistic::DisplacementFcfs.check_defined(full).is_ok());
    /// assert!(Statistic::Miss.check_defined(full).is_err());
    /// # Ok::<(), linprobe_model::Error>(())
    /// ```
    pub fn check_defined(self, shape: Shape) -> Result<(), Error> {
        if self != Self::Overflow {
            shape.check_fit()?;
        }
        let (is_empty, is_full) = (shape.keys().get() == 0, shape.free_slots() == 0);
        let cause = match self {
            Self::Miss | Self::MissKeys if is_full => "it is full, so a miss never ends",
            Self::Block | Self::BlockAtBucket if is_full => "it is full, so a block never ends",
            Self::DisplacementFcfs
            | Self::DisplacementRobinHood
            | Self::DisplacementLcfs
            | Self::HomeRank
            | Self::RobinHoodRank
                if is_empty =>
            {
                "it holds no key"
            }
            _ => return Ok(()),
        };
        Err(Error::Undefined { statistic: self, cause })
    }
}

fn find_by_name<T: Copy>(
    kind: &'static str,
    all: &[T],
    name_of: fn(T) -> &'static str,
    name: &str,
) -> Result<T, Error> {
    let found = all.iter().find(|&&item| name_of(item).eq_ignore_ascii_case(name));
    found.copied().ok_or_else(|| Error::UnknownName {
        kind,
        name: name.to_owned(),
        choices: all.iter().map(|&item| name_of(item)).collect::<Vec<_>>().join(", "),
    })
}

impl FromStr for Policy {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        find_by_name("policy", Self::ALL, Self::name, name)
    }
}

impl FromStr for Statistic {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        find_by_name("statistic", Self::ALL, Self::name, name)
    }
}

impl fmt::Display for Policy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for Statistic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
