//! The flags that describe a table.

use std::error::Error;

use linprobe_model::{
    BucketCount, BucketSize, ExactModel, KeyCount, LimitModel, Load, Model, Policy, Shape,
};
use linprobe_sim::Wrap;

use super::{count, names};
use crate::{Failure, Stage, show::fields::ModelFields};

type Parsed<T> = Result<T, Box<dyn Error + Send + Sync>>;

pub fn bucket_size(text: &str) -> Parsed<BucketSize> {
    Ok(BucketSize::new(count::parse(text)?)?)
}

pub fn buckets(text: &str) -> Parsed<BucketCount> {
    Ok(BucketCount::new(count::parse(text)?)?)
}

pub fn keys(text: &str) -> Parsed<KeyCount> {
    Ok(KeyCount::new(count::parse(text)?))
}

/// `-b` alone.
#[derive(clap::Args)]
pub struct BucketSizeArg {
    /// Slots in a bucket; 1 is ordinary linear probing
    #[arg(short, long, value_name = "B", value_parser = bucket_size, allow_hyphen_values = true)]
    pub bucket_size: BucketSize,
}

/// `-b`, and `-m` or `--load` or both.
#[derive(clap::Args)]
pub struct TableArgs {
    #[command(flatten)]
    size: BucketSizeArg,

    /// Buckets in the table
    #[arg(short = 'm', long, value_name = "M", value_parser = buckets, allow_hyphen_values = true)]
    pub buckets: Option<BucketCount>,

    /// Share of slots in use, such as 0.9, 90% or 7/8
    #[arg(long, allow_hyphen_values = true)]
    pub load: Option<Load>,
}

impl TableArgs {
    pub fn bucket_size(&self) -> BucketSize {
        self.size.bucket_size
    }
}

/// Those and `-n`.
#[derive(clap::Args)]
pub struct ShapeArgs {
    #[command(flatten)]
    table: TableArgs,

    /// Keys in the table
    #[arg(short = 'n', long, value_name = "N", value_parser = keys, allow_hyphen_values = true)]
    keys: Option<KeyCount>,
}

impl ShapeArgs {
    /// The table that any two of `-m`, `-n` and `--load` describe.
    pub fn shape(&self) -> Result<Shape, Failure> {
        let size = self.table.bucket_size();
        Ok(match (self.table.buckets, self.keys, self.table.load) {
            (Some(buckets), Some(keys), None) => Shape::new(size, buckets, keys)?,
            (Some(buckets), None, Some(load)) => Shape::filled_to(size, buckets, load)?,
            (None, Some(keys), Some(load)) => Shape::for_keys(size, keys, load)?,
            _ => return Err(Failure::input("give exactly two of --buckets, --keys and --load")),
        })
    }

    /// The limit model for `--load` alone, and otherwise the exact model of the table.
    pub fn model(&self) -> Result<ChosenModel, Failure> {
        match (self.table.buckets, self.keys, self.table.load) {
            (None, None, Some(load)) => {
                Ok(ChosenModel::Limit(LimitModel::new(self.table.bucket_size(), load)?.into()))
            }
            (Some(_), Some(_), None) | (Some(_), None, Some(_)) | (None, Some(_), Some(_)) => {
                Ok(ChosenModel::Exact(self.shape()?))
            }
            _ => Err(Failure::input(
                "give --buckets and --keys for a real table, or one of them with --load, or --load \
                 alone for the limit model",
            )),
        }
    }
}

/// `--policy`, for the verbs that show two without it.
#[derive(clap::Args)]
pub struct PolicyArg {
    /// Which key leaves a full bucket [default: both fcfs and robin-hood]
    #[arg(long, value_parser = names::policy(), ignore_case = true)]
    policy: Option<Policy>,
}

impl PolicyArg {
    pub fn get(&self) -> Option<Policy> {
        self.policy
    }
}

/// `--no-wrap`, for the verbs that fill or predict a given table.
#[derive(clap::Args)]
pub struct WrapArg {
    /// Lose the keys that pass the last bucket (the parking problem)
    #[arg(long)]
    no_wrap: bool,
}

impl WrapArg {
    pub fn get(&self) -> Wrap {
        if self.no_wrap { Wrap::Never } else { Wrap::Around }
    }
}

/// What the flags ask to have predicted.
pub enum ChosenModel {
    Limit(Box<LimitModel>),
    Exact(Shape),
}

impl ChosenModel {
    /// The model, which reports its longer work to `progress`.
    pub fn start(&self, progress: &dyn Stage) -> Box<dyn Model> {
        match self {
            Self::Limit(model) => model.clone(),
            Self::Exact(shape) => {
                Box::new(ExactModel::new(*shape).with_progress(progress.reporter()))
            }
        }
    }

    pub fn fields(&self) -> ModelFields {
        match self {
            Self::Limit(model) => model.as_ref().into(),
            Self::Exact(shape) => ModelFields::Exact((*shape).into()),
        }
    }
}
