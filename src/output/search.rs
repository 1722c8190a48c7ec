//! Hits and misses, as every verb's output names them.

use std::fmt;

use linprobe_model::{Policy, Statistic};

pub const PASSED_NOT_READ: &str =
    "Displacement and miss count the buckets passed, one fewer than are read.";

/// The policy that was asked for, or else the two whose tails are known.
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
#[derive(Debug, Clone, Copy)]
pub enum Search {
    Hit(Policy),
    Miss,
}

impl Search {
    /// The hit under `policy`, or else under FCFS and Robin Hood, and then the miss.
    pub fn headline(policy: Option<Policy>) -> impl Iterator<Item = Self> {
        policies_shown(policy).into_iter().map(Self::Hit).chain([Self::Miss])
    }

    /// The statistic that counts the buckets it passes.
    pub fn statistic(self) -> Statistic {
        match self {
            Self::Hit(policy) => policy.displacement(),
            Self::Miss => Statistic::Miss,
        }
    }

    pub fn title(self) -> String {
        match self {
            Self::Hit(policy) => format!("hit, {}", policy_title(policy)),
            Self::Miss => "miss".to_owned(),
        }
    }
}

/// The name in JSON and CSV.
impl fmt::Display for Search {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Hit(policy) => write!(f, "hit-{policy}"),
            Self::Miss => f.write_str("miss"),
        }
    }
}
