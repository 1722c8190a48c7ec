//! The parameters that describe a table, and the model that they select.

use linprobe_model::{
    BucketCount, BucketSize, ExactModel, KeyCount, LimitModel, Load, Model, Shape,
};
use linprobe_sim::Wrap;
use serde::Deserialize;

use crate::{
    Failure, Stage,
    front_end::progress_of,
    message,
    message::{Parameter, parameter, setting},
    request::{self, Count},
    show::fields::ModelFields,
};

/// A bucket size with two of the other three describes a finite table. With the load alone, it
/// describes the infinite table of the limit model.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default)]
pub struct Table {
    #[serde(deserialize_with = "request::optional")]
    pub bucket_size: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub buckets: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub keys: Option<Count>,
    #[serde(deserialize_with = "request::optional")]
    pub load: Option<Load>,
}

pub(crate) fn bucket_size(given: Option<Count>) -> Result<BucketSize, Failure> {
    Ok(BucketSize::new(request::required(given, "bucket_size")?.0)?)
}

pub(crate) fn buckets(given: Option<Count>) -> Result<Option<BucketCount>, Failure> {
    Ok(given.map(|Count(buckets)| BucketCount::new(buckets)).transpose()?)
}

pub(crate) fn wrap(no_wrap: bool) -> Wrap {
    if no_wrap { Wrap::Never } else { Wrap::Around }
}

/// The arguments that describe `shape` in a suggested call.
pub(crate) fn arguments(shape: Shape) -> Vec<Parameter> {
    vec![
        setting("bucket_size", shape.bucket_size().get()),
        setting("buckets", shape.buckets().get()),
        setting("keys", shape.keys().get()),
    ]
}

impl Table {
    /// The finite table, if exactly two of `buckets`, `keys` and `load` are given.
    fn finite(&self) -> Result<Option<Shape>, Failure> {
        let size = bucket_size(self.bucket_size)?;
        let keys = self.keys.map(|Count(keys)| KeyCount::new(keys));
        Ok(Some(match (buckets(self.buckets)?, keys, self.load) {
            (Some(buckets), Some(keys), None) => Shape::new(size, buckets, keys)?,
            (Some(buckets), None, Some(load)) => Shape::filled_to(size, buckets, load)?,
            (None, Some(keys), Some(load)) => Shape::for_keys(size, keys, load)?,
            _ => return Ok(None),
        }))
    }

    pub(crate) fn shape(&self) -> Result<Shape, Failure> {
        let [buckets, keys, load] = ["buckets", "keys", "load"].map(parameter);
        self.finite()?.ok_or_else(|| {
            Failure::input(message!("give exactly two of {}, {} and {}", buckets, keys, load))
        })
    }

    pub fn model(&self) -> Result<ChosenModel, Failure> {
        if let (None, None, Some(load)) = (self.buckets, self.keys, self.load) {
            let model = LimitModel::new(bucket_size(self.bucket_size)?, load)?;
            return Ok(ChosenModel::Limit(model.into()));
        }
        let [buckets, keys, load] = ["buckets", "keys", "load"].map(parameter);
        self.finite()?.map(ChosenModel::Exact).ok_or_else(|| {
            Failure::input(message!(
                "give {} and {} for a table of that size, or one of them with {}, or {} alone for \
                 a very large table (the limit model)",
                buckets,
                keys,
                load.clone(),
                load
            ))
        })
    }
}

/// The model that a [`Table`] selects.
pub enum ChosenModel {
    Limit(Box<LimitModel>),
    Exact(Shape),
}

pub(crate) fn exact_model(shape: Shape, progress: &dyn Stage) -> ExactModel {
    ExactModel::new(shape).with_cancellable_progress(progress_of(progress))
}

impl ChosenModel {
    /// The model, which reports its longer computations to `progress`.
    pub fn start(&self, progress: &dyn Stage) -> Box<dyn Model> {
        match self {
            Self::Limit(model) => model.clone(),
            Self::Exact(shape) => Box::new(exact_model(*shape, progress)),
        }
    }

    pub fn fields(&self) -> ModelFields {
        match self {
            Self::Limit(model) => model.as_ref().into(),
            Self::Exact(shape) => ModelFields::Exact((*shape).into()),
        }
    }
}
