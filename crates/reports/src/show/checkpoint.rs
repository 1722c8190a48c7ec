//! The simulated costs of a table at one point in its churn, which `simulate` and `compare` show.

use linprobe_sim::{Checkpoint, Observation};
use serde::Serialize;

use super::{
    grid::Grid,
    number::{or_missing, percent, real},
    summary::{BucketsRead, Summary},
};

type Share = fn(&Costs) -> f64;

const ENDLESS: &str = "endless";

pub const ENDLESS_MEANS: &str = "An endless miss never ends: no bucket is left that would stop it.";

#[derive(Debug, Clone, Copy, Serialize)]
pub struct Costs {
    pub churn: f64,
    pub buckets_read: BucketsRead,
    pub dropped: f64,
    pub tombstones: f64,
    /// The share of tables in which a miss never ends.
    pub endless_misses: f64,
}

impl From<&Checkpoint> for Costs {
    fn from(checkpoint: &Checkpoint) -> Self {
        let reads = |it: &Observation| Summary::observed(it.histogram()).in_buckets_read();
        Self {
            churn: checkpoint.churn(),
            buckets_read: BucketsRead {
                hit: reads(checkpoint.hit()),
                miss: checkpoint.miss().map(reads).unwrap_or_default(),
                robin_hood_miss: checkpoint.early_miss().map(reads).unwrap_or_default(),
            },
            dropped: checkpoint.dropped().histogram().mean(),
            tombstones: checkpoint.tombstones(),
            endless_misses: checkpoint.endless_misses(),
        }
    }
}

impl Costs {
    /// The miss that stops early if the table allows it, and otherwise the ordinary one.
    pub fn best_miss(&self) -> Summary {
        let BucketsRead { miss, robin_hood_miss, .. } = self.buckets_read;
        if robin_hood_miss.mean.is_some() { robin_hood_miss } else { miss }
    }

    pub fn is_endless(&self) -> bool {
        self.best_miss().mean.is_none()
    }

    /// A row for each of `rows`. Columns that would hold only zeros are left out.
    pub fn grid(title: &str, rows: &[(String, Self)]) -> Grid {
        let shares: [(&str, Share); 2] =
            [("dropped", |it| it.dropped), ("tombstones", |it| it.tombstones)];
        let shares =
            || shares.iter().filter(|(_, share)| rows.iter().any(|(_, it)| share(it) > 0.0));
        let header = [title, "hit", "p99", "miss", "p99"];
        let mut grid = Grid::new(header.into_iter().chain(shares().map(|&(name, _)| name)));
        for (label, costs) in rows {
            let cells = |reads: Summary| {
                [
                    reads.mean.map_or(ENDLESS.to_owned(), real),
                    or_missing(reads.p99, |k| k.to_string()),
                ]
            };
            let reads = [costs.buckets_read.hit, costs.best_miss()].into_iter().flat_map(cells);
            grid.row(label, reads.chain(shares().map(|(_, share)| percent(share(costs)))));
        }
        grid
    }
}
