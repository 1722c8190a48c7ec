//! The kinds of lookup (hits and misses), with the names that every verb gives them.

use std::fmt;

use linprobe_model::{Policy, Statistic};

pub const PASSED_NOT_READ: &str =
    "Displacements and misses count the buckets passed, one fewer than are read.";

/// The policy that was asked for, or else the two that are most used.
pub fn policies_shown(asked: Option<Policy>) -> Vec<Policy> {
    asked.map_or(vec![Policy::Fcfs, Policy::RobinHood], |policy| vec![policy])
}

pub fn policy_title(policy: Policy) -> &'static str {
    match policy {
        Policy::Fcfs => "FCFS",
        Policy::RobinHood => "Robin Hood",
        Policy::Lcfs => "LCFS",
        other => other.name(),
    }
}

/// A hit under some policy, or a miss.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Search {
    Hit(Policy),
    Miss,
    /// A miss that stops early, at a key that is closer to its home than the search has come.
    RobinHoodMiss,
}

impl Search {
    /// The hit under `policy`, or else under FCFS and Robin Hood, and then the misses.
    pub fn headline(policy: Option<Policy>) -> impl Iterator<Item = Self> {
        let policies = policies_shown(policy);
        let early = policies.contains(&Policy::RobinHood).then_some(Self::RobinHoodMiss);
        policies.into_iter().map(Self::Hit).chain([Self::Miss]).chain(early)
    }

    /// The statistic that counts the buckets it passes.
    pub fn statistic(self) -> Statistic {
        match self {
            Self::Hit(policy) => policy.displacement(),
            Self::Miss => Statistic::Miss,
            Self::RobinHoodMiss => Statistic::MissRobinHood,
        }
    }

    pub fn title(self) -> String {
        match self {
            Self::Hit(policy) => format!("hit, {}", policy_title(policy)),
            Self::Miss => "miss".to_owned(),
            Self::RobinHoodMiss => "miss, Robin Hood".to_owned(),
        }
    }
}

/// The name in JSON and CSV.
impl fmt::Display for Search {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Hit(policy) => write!(f, "hit-{policy}"),
            Self::Miss | Self::RobinHoodMiss => self.statistic().fmt(f),
        }
    }
}
