//! The flags that describe a table.

use linprobe_model::{Copies, Load, Policy};
use linprobe_reports::{
    request::{AnyLoad, Count},
    table::Table,
    variant::Variant,
};
use linprobe_sim::Probing;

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

    /// Load factor: the keys divided by the slots, such as 0.9, 90% or 7/8; it may be 1 or more if the table can drop keys
    #[arg(long, allow_hyphen_values = true)]
    load: Option<AnyLoad>,
}

impl TableArgs {
    pub fn table(&self) -> Table {
        let Self { buckets, keys, load, .. } = *self;
        Table { bucket_size: Some(self.size.bucket_size), buckets, keys, load }
    }
}

/// The flags for tables that differ from plain linear probing.
#[derive(clap::Args)]
pub struct VariantArgs {
    /// Which buckets a key tries: the next one (linear), steps of 1, 2, 3, ... (triangular), equal steps that depend on the key (double), windows of B slots as in hashbrown (swiss), or the emptier of two (two-choice) [default: linear]
    #[arg(long, value_parser = choices::one_of(Probing::ALL, Probing::name), ignore_case = true)]
    probing: Option<Probing>,

    #[command(flatten)]
    limit: ProbeLimitArg,

    #[command(flatten)]
    copies: CopiesArg,
}

impl VariantArgs {
    pub fn variant(self) -> Variant {
        Variant {
            probing: self.probing,
            probe_limit: self.limit.probe_limit,
            copies: self.copies.copies,
        }
    }
}

#[derive(clap::Args)]
pub struct ProbeLimitArg {
    /// Let a key try at most K buckets, and drop a key if they have no room, as a cache does
    #[arg(long, value_name = "K", allow_hyphen_values = true)]
    pub probe_limit: Option<Count>,
}

#[derive(clap::Args)]
pub struct CopiesArg {
    /// Store each distinct key this many times, as a hash join does: 3, or shares of the distinct keys as in 1:0.5,2:0.3,8:0.2. The keys and the load count every copy
    #[arg(long, allow_hyphen_values = true)]
    pub copies: Option<Copies>,
}

#[derive(clap::Args)]
pub struct RebuildArg {
    /// Rebuild a table that deletes by tombstone whenever its keys and tombstones exceed this load
    #[arg(long, value_name = "LOAD", allow_hyphen_values = true)]
    pub rebuild_at: Option<Load>,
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
