//! The predicted and measured number of pages that a lookup reads.

use linprobe_model::{BucketCount, BucketSize, ExactModel, KeyCount, Shape, Statistic};

use super::{header::Header, scan::Scan};
use crate::{Error, PageCosts, ReadAt, coding::hash};

/// Enough to know the mean of a miss within about 0.1%.
const ABSENT_KEYS: u64 = 100_000;

impl Header {
    /// For a file with keys.
    pub fn predicted_costs(&self) -> Result<PageCosts, Error> {
        let (b, m) = (BucketSize::new(self.bucket_size)?, BucketCount::new(self.buckets)?);
        let model = |keys| Shape::new(b, m, KeyCount::new(keys)).map(ExactModel::new);
        let displaced = model(self.keys)?.mean(Statistic::DisplacementRobinHood)?;

        // A miss goes as far as one more key would, except that it stops at a page's end if the
        // keys before it just fill the page. Past the model's reach that hardly counts.
        let passed = match model(self.keys + 1)?.distribution(Statistic::RobinHoodRank) {
            Ok(ahead) => {
                let beyond = (1..).map(|pages| ahead.sf(pages * self.bucket_size));
                beyond.take_while(|&share| share > 0.0).sum()
            }
            Err(_) => displaced,
        };
        let hit = |in_heap: u64| Some(1.0 + displaced + in_heap as f64 / self.keys as f64);
        Ok(PageCosts {
            per_hit: hit(self.spilled_pages),
            per_miss: 1.0 + passed,
            reads_per_hit: hit(self.spilled_keys),
            reads_per_miss: 1.0 + passed,
        })
    }
}

#[derive(Default)]
struct Totals {
    lookups: u64,
    pages: u64,
    reads: u64,
}

impl<S: ReadAt> Scan<'_, S> {
    /// Looks up every stored key, and absent ones that are the same on every run. Both come in the
    /// order of their hashes, so the file is read in long ranges.
    pub fn measure(mut self, mut progress: impl FnMut(f64)) -> Result<PageCosts, Error> {
        let Header { keys, seed, .. } = *self.pages.header();
        let (mut hits, mut misses, mut done) = (Totals::default(), Totals::default(), 0_u64);
        let mut look_up = |scan: &Self, key: &[u8], totals: &mut Totals, is_stored: bool| {
            done += 1;
            if done.is_multiple_of(1024) {
                progress((done as f64 / (keys + ABSENT_KEYS) as f64).min(1.0));
            }
            let (mut pages, mut reads) = (totals.pages, totals.reads);
            let count = |read| (pages, reads) = (pages + read, reads + 1);
            if scan.pages.find(key, hash(key, seed), count)?.is_none() || is_stored {
                *totals = Totals { lookups: totals.lookups + 1, pages, reads };
            }
            Ok::<_, Error>(())
        };
        while let Some(record) = self.next_record()? {
            look_up(&self, record.key(), &mut hits, true)?;
        }
        let key = |index: u64| [index, hash(&index.to_le_bytes(), 0)].map(u64::to_le_bytes);
        for first in (0..).step_by(ABSENT_KEYS as usize) {
            let mut absent: Vec<_> = (first..first + ABSENT_KEYS).map(key).collect();
            absent.sort_by_cached_key(|key| hash(key.as_flattened(), seed));
            absent
                .iter()
                .try_for_each(|key| look_up(&self, key.as_flattened(), &mut misses, false))?;
            if misses.lookups > ABSENT_KEYS / 2 {
                break;
            }
        }
        let per_hit = |total: u64| (hits.lookups > 0).then(|| total as f64 / hits.lookups as f64);
        Ok(PageCosts {
            per_hit: per_hit(hits.pages),
            per_miss: misses.pages as f64 / misses.lookups as f64,
            reads_per_hit: per_hit(hits.reads),
            reads_per_miss: misses.reads as f64 / misses.lookups as f64,
        })
    }
}
