//! The six figures in which an audit compares a table with those of a random hash.

use linprobe_sim::Costs;
use serde::Serialize;

use crate::show::number::{or_missing, real, significant};

pub const FIELDS: [&str; 6] = [
    "mean_displacement",
    "p99_displacement",
    "p99.9_displacement",
    "max_displacement",
    "mean_miss",
    "longest_block",
];

/// An extreme is a whole number when observed, and a mean of whole numbers when expected.
#[derive(Serialize)]
pub struct CostFields<Extreme> {
    pub mean_displacement: f64,
    p99_displacement: u64,
    #[serde(rename = "p99.9_displacement")]
    p999_displacement: u64,
    max_displacement: Extreme,
    mean_miss: Option<f64>,
    longest_block: Option<Extreme>,
}

impl<Extreme: Copy + std::fmt::Display> CostFields<Extreme> {
    pub fn new(costs: Costs, extreme: fn(f64) -> Extreme) -> Self {
        Self {
            mean_displacement: costs.mean_displacement,
            p99_displacement: costs.p99_displacement,
            p999_displacement: costs.p999_displacement,
            max_displacement: extreme(costs.max_displacement),
            mean_miss: costs.mean_miss,
            longest_block: costs.longest_block.map(extreme),
        }
    }

    pub fn reads_per_miss(&self) -> Option<f64> {
        self.mean_miss.map(|passed| passed + 1.0)
    }

    /// The six for people, the miss in buckets read.
    pub fn cells(&self) -> [String; 6] {
        let mean = self.mean_displacement;
        let whole = |extreme: Extreme| format!("{extreme:.0}");
        [
            significant(mean, if mean < 1.0 { 4 } else { 5 }),
            self.p99_displacement.to_string(),
            self.p999_displacement.to_string(),
            whole(self.max_displacement),
            or_missing(self.reads_per_miss(), real),
            or_missing(self.longest_block, whole),
        ]
    }
}
