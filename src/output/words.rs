//! The same names and phrases in every verb's output.

use linprobe_model::{LimitModel, Policy, Shape, Statistic};
use serde::Serialize;

use super::number::{counted, real};

/// Where predicted figures come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Model {
    Limit,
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

/// The limit model's parameters, as JSON has them.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct LimitFields {
    pub model: Model,
    bucket_size: u64,
    load: f64,
}

impl From<&LimitModel> for LimitFields {
    fn from(model: &LimitModel) -> Self {
        Self {
            model: Model::Limit,
            bucket_size: model.bucket_size().get(),
            load: model.load().get(),
        }
    }
}

impl std::fmt::Display for LimitFields {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let slots = counted(self.bucket_size, "slot");
        write!(f, "buckets of {slots} at load {:?}, by the limit model", self.load)
    }
}

/// The limit model of a real table, with a note where it is a poor guide or there is none.
pub fn model_beside(shape: Shape, consequence_of_none: &str) -> Option<LimitModel> {
    /// With this many times √slots free, the model's mean is about 6% too high.
    const FEW_FREE_SLOTS: f64 = 4.0;

    let free = shape.slots().saturating_sub(shape.keys().get());
    let model = LimitModel::for_shape(shape);
    match &model {
        Err(_) if free == 0 => {
            super::note(&format!("the limit model needs a load below 1, so {consequence_of_none}"));
        }
        Err(error) => super::note(&format!("{error}, so {consequence_of_none}")),
        Ok(_) if (free as f64) < FEW_FREE_SLOTS * (shape.slots() as f64).sqrt() => {
            let free = counted(free, "free slot");
            super::note(&format!(
                "with only {free}, the limit model overstates this table's costs"
            ));
        }
        Ok(_) => {}
    }
    model.ok()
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
