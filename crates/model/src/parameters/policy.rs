//! The ways to fill a table.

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

    /// The largest displacement in a table under this policy. No law is known for LCFS.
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
