//! The fields that several verbs share, and how they are written in JSON and CSV.

use std::fmt;

use linprobe_model::{BucketSize, LimitModel, OfferedLoad, Policy, Shape};
use serde::{Serialize, Serializer};

use super::number::{counted, real};

/// Where predicted figures come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Source {
    Limit,
    Exact,
    /// Random tables of the same shape.
    Simulation,
}

impl Source {
    pub fn title(self) -> &'static str {
        match self {
            Self::Limit => "the limit model",
            Self::Exact => "the exact model",
            Self::Simulation => "simulation",
        }
    }
}

/// A figure for each of some policies. In JSON it is an object.
#[derive(Debug, Clone)]
pub struct ByPolicy<T>(pub Vec<(Policy, T)>);

impl<T> ByPolicy<T> {
    pub fn get(&self, policy: Policy) -> Option<&T> {
        self.0.iter().find(|(own, _)| *own == policy).map(|(_, figure)| figure)
    }
}

impl<T: Serialize> Serialize for ByPolicy<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        as_object(&self.0, serializer)
    }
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

impl fmt::Display for ShapeFields {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (keys, buckets) = (counted(self.keys, "key"), counted(self.buckets, "bucket"));
        let (slots, load) = (counted(self.bucket_size, "slot"), real(self.load));
        write!(f, "{keys} in {buckets} of {slots} (load {load})")
    }
}

/// A model's name and parameters, as JSON has them.
#[derive(Debug, Clone, Copy, Serialize)]
#[serde(tag = "model", rename_all = "kebab-case")]
pub enum ModelFields {
    /// An infinite table has no buckets or keys to count, so those are `null`.
    Limit {
        bucket_size: u64,
        buckets: (),
        keys: (),
        load: f64,
    },
    Exact(ShapeFields),
}

impl From<&LimitModel> for ModelFields {
    fn from(model: &LimitModel) -> Self {
        Self::limit(model.bucket_size(), model.load().into())
    }
}

impl ModelFields {
    pub fn limit(bucket_size: BucketSize, load: OfferedLoad) -> Self {
        Self::Limit { bucket_size: bucket_size.get(), buckets: (), keys: (), load: load.get() }
    }

    pub fn source(self) -> Source {
        match self {
            Self::Limit { .. } => Source::Limit,
            Self::Exact(_) => Source::Exact,
        }
    }
}

impl fmt::Display for ModelFields {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Limit { bucket_size, load, .. } => {
                let slots = counted(bucket_size, "slot");
                write!(f, "Buckets of {slots} at load {load:?}, by the limit model")
            }
            Self::Exact(shape) => write!(f, "{shape}, by the exact model"),
        }
    }
}

/// The CSV columns of the JSON object `parent`.
pub fn columns<const N: usize>(parent: &str, fields: [&str; N]) -> [String; N] {
    fields.map(|field| format!("{parent}_{field}"))
}

/// Those of a `confidence_interval`.
pub const INTERVAL_COLUMNS: [&str; 2] = ["confidence_interval_low", "confidence_interval_high"];

/// Serialises pairs as an object that keeps their order.
pub fn as_object<S: Serializer>(
    pairs: &[(impl ToString, impl Serialize)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, value)| (name.to_string(), value)))
}

/// Serialises a value as it is displayed.
pub fn by_name<S: Serializer>(value: &impl fmt::Display, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(value)
}

pub fn by_name_or_null<S: Serializer>(
    value: &Option<impl fmt::Display>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    value.as_ref().map(ToString::to_string).serialize(serializer)
}
