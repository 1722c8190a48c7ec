//! Insertion policies.

use std::fmt;

use crate::Statistic;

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
    /// First come, first served: the new key moves on.
    Fcfs,
    /// The key closest to its home moves on, which may be the new key. On a tie, the largest key
    /// moves.
    RobinHood,
    /// Last come, first served: the key that has been in the bucket longest moves on.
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

    /// The statistic for a table's largest displacement under this policy. There is none for LCFS.
    pub fn max_displacement(self) -> Option<Statistic> {
        match self {
            Self::Fcfs => Some(Statistic::MaxDisplacementFcfs),
            Self::RobinHood => Some(Statistic::MaxDisplacementRobinHood),
            Self::Lcfs => None,
        }
    }
}

impl fmt::Display for Policy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
