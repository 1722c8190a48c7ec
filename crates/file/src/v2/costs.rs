//! The predicted and measured cost of lookups.

use super::{header::Header, tally::Tally};
use crate::{Error, PageCosts};

impl Header {
    /// For a file with keys.
    pub fn predicted_costs(&self) -> Result<PageCosts, Error> {
        let room = self.geometry().room();
        let load = self.table_used as f64 / (self.buckets * room) as f64;
        // Where one page holds everything, no hash makes any difference.
        let model = (self.table_used > room).then(|| self.lengths.model(room, load)).transpose()?;
        let hit = |pages, in_heap: u64| {
            let in_table = model.as_ref().map_or(1.0, |model| model.reads_per_hit(pages));
            Some(in_table + in_heap as f64 / self.keys as f64)
        };
        let miss = |pages| model.as_ref().map_or(1.0, |model| model.reads_per_miss(pages));
        Ok(PageCosts {
            per_hit: hit(1, self.spilled_pages),
            per_miss: miss(1),
            reads_per_hit: hit(self.read_pages, self.spilled_keys),
            reads_per_miss: miss(self.read_pages),
        })
    }

    pub(super) fn measured_costs(&self, tally: &Tally) -> PageCosts {
        let [hits, misses] = tally.needs();
        let hit = |pages, in_heap| (self.keys > 0).then(|| hits.reads(pages, in_heap));
        PageCosts {
            per_hit: hit(1, self.spilled_pages),
            per_miss: misses.reads(1, 0),
            reads_per_hit: hit(self.read_pages, self.spilled_keys),
            reads_per_miss: misses.reads(self.read_pages, 0),
        }
    }
}
