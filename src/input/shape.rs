//! The flags that describe a table.

use std::error::Error;

use linprobe_model::{BucketCount, BucketSize, KeyCount, LimitModel, Load, Shape};

use super::count;
use crate::failure::Failure;

type Parsed<T> = Result<T, Box<dyn Error + Send + Sync>>;

fn bucket_size(text: &str) -> Parsed<BucketSize> {
    Ok(BucketSize::new(count::parse(text)?)?)
}

pub fn buckets(text: &str) -> Parsed<BucketCount> {
    Ok(BucketCount::new(count::parse(text)?)?)
}

fn keys(text: &str) -> Parsed<KeyCount> {
    Ok(KeyCount::new(count::parse(text)?))
}

/// `-b`, which every verb takes.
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
            _ => return Err(Failure::input("give exactly two of -m, -n and --load")),
        })
    }

    /// The limit model, which `--load` alone selects.
    pub fn limit_model(&self) -> Result<LimitModel, Failure> {
        match (self.table.buckets, self.keys, self.table.load) {
            (None, None, Some(load)) => Ok(LimitModel::new(self.table.bucket_size(), load)?),
            (Some(_), Some(_), None) => {
                let shape = self.shape()?;
                shape.check_fit()?;
                let (keys, slots) = (shape.keys().get(), shape.slots());
                let nearest = match LimitModel::for_shape(shape) {
                    Ok(_) => format!("--load {keys}/{slots} for the limit model"),
                    Err(_) => "`linprobe simulate`".to_owned(),
                };
                Err(Failure::input(format!(
                    "-m {} with -n {keys} selects the exact model, which this version lacks; \
                     use {nearest}",
                    shape.buckets().get(),
                )))
            }
            _ => Err(Failure::input("give --load, such as --load 0.9, without -m or -n")),
        }
    }
}
