//! The table that the records call for.

use linprobe_model::{BucketSize, Budget, KeyCount, Planner, Policy, Statistic};

use super::{BuildOptions, census::Census};
use crate::{Cap, Error, Layout, format};

const DEFAULT_PAGES_PER_HIT: f64 = 1.03;

/// A seed is given up if the mean displacement is over twice the predicted, and this much more.
const NOTICEABLE_DISPLACEMENT: f64 = 0.01;

#[derive(Debug)]
pub(super) struct Plan {
    /// Its salt is still only the content's digest.
    layout: Layout,
    /// Longer ones spill.
    pub longest_record: u64,
    pub most_displacement: f64,
}

impl Plan {
    pub fn new(options: &BuildOptions, census: &Census) -> Result<Self, Error> {
        let bucket = census.best_bucket();
        let table = table(&options.budgets, bucket.size, census.keys.max(1))?;
        let displacement = table.model().mean(Statistic::DisplacementRobinHood)?;
        let layout = Layout {
            page_size: options.page_size,
            bucket_size: bucket.size,
            buckets: table.shape().buckets().get(),
            spare_buckets: 0,
            keys: census.keys,
            records: census.records,
            seed: 0,
            salt: census.digest,
            heap_len: bucket.heap_len,
            spilled_keys: 0,
            spilled_pages: 0,
        };
        let most_displacement = 2.0 * displacement + NOTICEABLE_DISPLACEMENT;
        Ok(Self { layout, longest_record: bucket.longest_record, most_displacement })
    }

    /// The layout under that seed, before any record is written.
    pub fn layout(&self, seed: u64) -> Layout {
        let layout = Layout { seed, ..self.layout };
        Layout { salt: format::hash(&layout.encode(), 0), ..layout }
    }
}

/// The fewest buckets of that size that keep to the budgets.
pub(super) fn table(
    budgets: &[Cap],
    bucket_size: u64,
    keys: u64,
) -> Result<linprobe_model::Plan, Error> {
    let default = budgets.is_empty().then(|| Cap::mean(DEFAULT_PAGES_PER_HIT)).transpose()?;
    let budgets = budgets.iter().copied().chain(default).map(Budget::Hit);
    let planner = budgets.fold(Planner::new(Policy::RobinHood), Planner::budget);
    Ok(planner.fewest_buckets(BucketSize::new(bucket_size)?, KeyCount::new(keys))?)
}
