//! The parameters that describe a table, and the model that they select.

use linprobe_model::{
    BucketCount, BucketSize, Error, ExactModel, KeyCount, LimitModel, OfferedLoad, Policy, Shape,
};
use linprobe_sim::{Probing, Wrap};
use serde::Deserialize;

use crate::{
    Failure, Stage,
    front_end::progress_of,
    message,
    message::{Call, Parameter, call, parameter, setting, switch},
    request::{self, AnyLoad, Count},
    show::fields::{ModelFields, ShapeFields},
    variant::{Design, Models, VariantModel},
};

/// The buckets of the table whose simulation stands in for an infinite one. Some probing schemes
/// need a power of two.
const LARGE_TABLE: u64 = 1 << 17;

/// A bucket size with two of the next three describes a finite table. With the load alone, it
/// describes the infinite table of a limit model.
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
    pub load: Option<AnyLoad>,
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

/// The table of `buckets` with the most keys that do not exceed `load`.
pub(crate) fn filled(
    size: BucketSize,
    buckets: BucketCount,
    load: AnyLoad,
) -> Result<Shape, Error> {
    match load {
        AnyLoad::BelowOne(load) => Shape::filled_to(size, buckets, load),
        AnyLoad::AtLeastOne(load) => load.shape_with_buckets(size, buckets),
    }
}

/// Whether a request makes sense for a table with more keys than slots.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Excess {
    /// Only if the table's design drops keys.
    IfDropped,
    Allowed,
}

impl Table {
    fn load(&self, design: &Design, excess: Excess) -> Result<Option<AnyLoad>, Failure> {
        if excess == Excess::IfDropped && !design.can_drop_keys() {
            self.load.map(AnyLoad::below_one).transpose()?;
        }
        Ok(self.load)
    }

    /// The finite table, if exactly two of `buckets`, `keys` and `load` are given.
    fn finite(&self, design: &Design, excess: Excess) -> Result<Option<Shape>, Failure> {
        let size = bucket_size(self.bucket_size)?;
        let keys = self.keys.map(|Count(keys)| KeyCount::new(keys));
        Ok(Some(match (buckets(self.buckets)?, keys, self.load(design, excess)?) {
            (Some(buckets), Some(keys), None) => Shape::new(size, buckets, keys)?,
            (Some(buckets), None, Some(load)) => filled(size, buckets, load)?,
            (None, Some(keys), Some(AnyLoad::BelowOne(load))) => Shape::for_keys(size, keys, load)?,
            (None, Some(keys), Some(AnyLoad::AtLeastOne(load))) => {
                load.shape_for_keys(size, keys)?
            }
            _ => return Ok(None),
        }))
    }

    pub(crate) fn shape(&self, design: &Design, excess: Excess) -> Result<Shape, Failure> {
        let [buckets, keys, load] = ["buckets", "keys", "load"].map(parameter);
        self.finite(design, excess)?.ok_or_else(|| {
            Failure::input(message!("give exactly two of {}, {} and {}", buckets, keys, load))
        })
    }

    /// Whether a size was given, and not only a load.
    pub(crate) fn has_size(&self) -> bool {
        self.buckets.is_some() || self.keys.is_some()
    }

    pub fn model(&self, design: &Design, excess: Excess) -> Result<ChosenModel, Failure> {
        let (size, shape) = (bucket_size(self.bucket_size)?, self.finite(design, excess)?);
        let load = match (shape, self.load) {
            (Some(shape), _) if design.is_plain() => return Ok(ChosenModel::Exact(shape)),
            (Some(shape), _) => AnyLoad::new(ShapeFields::from(shape).load)?,
            (None, Some(load)) if !self.has_size() => load,
            _ => return Err(no_table()),
        };
        let chosen = match load {
            _ if !design.is_plain() => {
                design.model(size, load).map(|it| it.map(|it| ChosenModel::Variant(it.into())))
            }
            AnyLoad::BelowOne(load) => {
                LimitModel::new(size, load).map(|it| Some(ChosenModel::Limit(it.into())))
            }
            AnyLoad::AtLeastOne(load) => Ok(Some(ChosenModel::Overloaded(size, load))),
        };
        let refusal = match chosen {
            Ok(Some(chosen)) => return Ok(chosen),
            Ok(None) => Failure::input("no formula is known for this design").about("probing"),
            Err(error @ Error::InvalidLoad { .. }) => return Err(error.into()),
            Err(error) => error.into(),
        };
        let needs_power_of_two = matches!(design.probing, Probing::Triangular | Probing::Swiss);
        let shape = shape.filter(|it| !needs_power_of_two || it.buckets().get().is_power_of_two());
        let table = shape.map_or_else(|| large_table(size, load), finite_table);
        let simulate = call("simulate", table.into_iter().chain(design.arguments()));
        Err(refusal.with_advice(message!("{} estimates it", simulate)))
    }
}

fn no_table() -> Failure {
    let [buckets, keys, load] = ["buckets", "keys", "load"].map(parameter);
    Failure::input(message!(
        "give {} and {} for a table of that size, or one of them with {}, or {} alone for a very \
         large table (the limit model)",
        buckets,
        keys,
        load.clone(),
        load
    ))
}

fn finite_table(shape: Shape) -> [Parameter; 3] {
    [
        setting("bucket_size", shape.bucket_size().get()),
        setting("buckets", shape.buckets().get()),
        setting("keys", shape.keys().get()),
    ]
}

fn large_table(size: BucketSize, load: impl std::fmt::Display) -> [Parameter; 3] {
    [setting("bucket_size", size.get()), setting("buckets", LARGE_TABLE), setting("load", load)]
}

/// The model that a [`Table`] selects.
pub enum ChosenModel {
    Exact(Shape),
    Limit(Box<LimitModel>),
    Variant(Box<VariantModel>),
    /// An infinite table with at least as many keys as slots. It has only `home-keys`.
    Overloaded(BucketSize, OfferedLoad),
}

pub(crate) fn exact_model(shape: Shape, progress: &dyn Stage) -> ExactModel {
    ExactModel::new(shape).with_cancellable_progress(progress_of(progress))
}

impl ChosenModel {
    /// The models, which report their longer computations to `progress`. Fails if they do not
    /// describe a table with this `policy`.
    pub fn start(&self, policy: Option<Policy>, progress: &dyn Stage) -> Result<Models, Failure> {
        Ok(match self {
            Self::Exact(shape) => Models::same(exact_model(*shape, progress)),
            Self::Limit(model) => Models::same(LimitModel::clone(model)),
            Self::Overloaded(size, load) => {
                Models::same(LimitModel::new(*size, AnyLoad::AtLeastOne(*load).below_one()?)?)
            }
            Self::Variant(variant) => match policy.filter(|&policy| !variant.covers(policy)) {
                Some(policy) if variant.design.probing != Probing::Linear => {
                    let message = message!("{} needs linear probing", setting("policy", policy));
                    return Err(Failure::input(message).about("policy"));
                }
                Some(policy) => {
                    let simulate = self.simulation(Some(policy));
                    let message = message!(
                        "no formula is known for {} with a probe limit; {} estimates it",
                        policy,
                        simulate
                    );
                    return Err(Failure::input(message).about("policy"));
                }
                None => variant.models.clone(),
            },
        })
    }

    pub fn fields(&self) -> ModelFields {
        match self {
            Self::Exact(shape) => ModelFields::Exact((*shape).into()),
            Self::Limit(model) => model.as_ref().into(),
            Self::Variant(model) => ModelFields::limit(model.bucket_size, model.load.offered()),
            Self::Overloaded(size, load) => ModelFields::limit(*size, *load),
        }
    }

    pub fn design(&self) -> Design {
        self.variant().map_or(Design::PLAIN, |variant| variant.design.clone())
    }

    pub fn variant(&self) -> Option<&VariantModel> {
        if let Self::Variant(variant) = self { Some(variant) } else { None }
    }

    /// The `simulate` call that measures this table.
    pub(crate) fn simulation(&self, policy: Option<Policy>) -> Call {
        let (table, is_overfull) = match self {
            Self::Exact(shape) => (finite_table(*shape), shape.check_fit().is_err()),
            Self::Limit(model) => (large_table(model.bucket_size(), model.load()), false),
            Self::Variant(model) => (large_table(model.bucket_size, model.load), false),
            Self::Overloaded(size, load) => (large_table(*size, load), true),
        };
        let policy = policy.map(|policy| setting("policy", policy));
        let arguments = table.into_iter().chain(self.design().arguments()).chain(policy);
        call("simulate", arguments.chain(is_overfull.then(|| switch("no_wrap"))))
    }
}
