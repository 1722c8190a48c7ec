//! The flags that describe a table.

use linprobe_model::{Load, Policy};
use linprobe_reports::{request::Count, table::Table};

use super::choices;

/// `-b` alone.
#[derive(clap::Args)]
pub struct BucketSizeArg {
    /// Slots in each bucket; 1 is ordinary linear probing
    #[arg(short, long, value_name = "B", allow_hyphen_values = true)]
    pub bucket_size: Count,
}

#[derive(clap::Args)]
pub struct TableArgs {
    #[command(flatten)]
    size: BucketSizeArg,

    /// Number of buckets in the table
    #[arg(short = 'm', long, value_name = "M", allow_hyphen_values = true)]
    buckets: Option<Count>,

    /// Number of keys in the table
    #[arg(short = 'n', long, value_name = "N", allow_hyphen_values = true)]
    keys: Option<Count>,

    /// Load factor: the share of slots in use, such as 0.9, 90% or 7/8
    #[arg(long, allow_hyphen_values = true)]
    load: Option<Load>,
}

impl TableArgs {
    pub fn table(&self) -> Table {
        let Self { buckets, keys, load, .. } = *self;
        Table { bucket_size: Some(self.size.bucket_size), buckets, keys, load }
    }
}

/// `--policy`, for the verbs that show two policies without it.
#[derive(clap::Args)]
pub struct PolicyArg {
    /// Which key moves on when a bucket is full: the new key (fcfs, first come first served), the one closest to its home bucket (robin-hood), or the oldest (lcfs, last come first served) [default: both fcfs and robin-hood]
    #[arg(long, value_parser = choices::policy(), ignore_case = true)]
    pub policy: Option<Policy>,
}

/// `--no-wrap`, for the verbs that fill or predict a given table.
#[derive(clap::Args)]
pub struct WrapArg {
    /// Lose the keys that run past the last bucket, instead of wrapping around to the first (the parking problem)
    #[arg(long)]
    pub no_wrap: bool,
}

/// The flags of every verb that fills random tables.
#[derive(clap::Args)]
pub struct SeedArg {
    /// Seed for the random keys; the same seed always gives the same results [default: 0]
    #[arg(long, allow_hyphen_values = true)]
    pub seed: Option<Count>,
}
