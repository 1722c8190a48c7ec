//! The same names and phrases in every verb's output.

use linprobe_model::{Policy, Shape, Statistic};
use serde::Serialize;

use super::number::{counted, real};

pub const PASSED_NOT_READ: &str =
    "Displacement and miss count the buckets passed, one fewer than are read.";

/// Where predicted figures come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Source {
    Limit,
    Exact,
    /// Random tables of the same shape.
    Simulation,
}

/// A real table's shape, as JSON has it.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct ShapeFields {
    pub bucket_size: u64,
    pub buckets: u64,
    pub keys: u64,
    pub load: f64,
}

impl From<Shape> for ShapeFields {
    fn from(shape: Shape) -> Self {
        Self {
            bucket_size: shape.bucket_size().get(),
            buckets: shape.buckets().get(),
            keys: shape.keys().get(),
            load: shape.keys().get() as f64 / shape.slots() as f64,
        }
    }
}

impl std::fmt::Display for ShapeFields {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (keys, buckets) = (counted(self.keys, "key"), counted(self.buckets, "bucket"));
        let (slots, load) = (counted(self.bucket_size, "slot"), real(self.load));
        write!(f, "{keys} in {buckets} of {slots} (load {load})")
    }
}

/// A model's name and parameters, as JSON has them.
#[derive(Debug, Clone, Copy, Serialize)]
#[serde(tag = "model", rename_all = "kebab-case")]
pub enum ModelFields {
    Limit { bucket_size: u64, load: f64 },
    Exact(ShapeFields),
}

impl ModelFields {
    pub fn source(self) -> Source {
        match self {
            Self::Limit { .. } => Source::Limit,
            Self::Exact(_) => Source::Exact,
        }
    }
}

impl std::fmt::Display for ModelFields {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Self::Limit { bucket_size, load } => {
                let slots = counted(bucket_size, "slot");
                write!(f, "Buckets of {slots} at load {load:?}, by the limit model")
            }
            Self::Exact(shape) => write!(f, "{shape}, by the exact model"),
        }
    }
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
        let policies = policy.map_or(vec![Policy::Fcfs, Policy::RobinHood], |policy| vec![policy]);
        policies.into_iter().map(Self::Hit).chain([Self::Miss])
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
impl std::fmt::Display for Search {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Hit(policy) => write!(f, "hit-{policy}"),
            Self::Miss => f.write_str("miss"),
        }
    }
}
