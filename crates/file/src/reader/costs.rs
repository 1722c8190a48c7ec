//! The pages that a lookup reads, as predicted and as measured.

use linprobe_model::{BucketCount, BucketSize, ExactModel, KeyCount, Shape, Statistic};

use super::{Reader, iter::Records};
use crate::{Error, Layout, ReadAt, format};

/// Enough to know the mean of a miss within about 0.1%.
const ABSENT_KEYS: u64 = 100_000;

/// The mean pages that a lookup reads, those of spilled records included.
///
/// ```
/// # use linprobe_file::{Builder, Reader};
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("squares.lp");
/// let mut builder = Builder::create(&path)?;
/// for number in 0..100_000_u64 {
///     builder.add(&number.to_le_bytes(), &number.pow(2).to_le_bytes())?;
/// }
/// let predicted = builder.finish()?.predicted_costs()?;
/// let measured = Reader::open(&path)?.measured_costs()?;
///
/// assert!(predicted.per_hit <= Some(1.03));
/// assert!((measured.per_miss - predicted.per_miss).abs() < 0.02);
/// # Ok::<(), linprobe_file::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct PageCosts {
    /// For a stored key; `None` if there is none.
    pub per_hit: Option<f64>,
    /// For an absent key.
    pub per_miss: f64,
}

impl Layout {
    /// What the exact model predicts for a random hash.
    pub fn predicted_costs(&self) -> Result<PageCosts, Error> {
        if self.keys == 0 {
            return Ok(PageCosts { per_hit: None, per_miss: 1.0 });
        }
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
        let spilled = self.spilled_pages as f64 / self.keys as f64;
        Ok(PageCosts { per_hit: Some(1.0 + displaced + spilled), per_miss: 1.0 + passed })
    }
}

impl<S: ReadAt> Reader<S> {
    /// Looks up every stored key, and 100,000 absent ones that are the same on every run.
    pub fn measured_costs(&self) -> Result<PageCosts, Error> {
        self.measured_costs_with_progress(|_| ())
    }

    /// The same, telling `progress` what share is done, from 0 to 1.
    pub fn measured_costs_with_progress(
        &self,
        mut progress: impl FnMut(f64),
    ) -> Result<PageCosts, Error> {
        let (mut lookups, all) = (0_u64, (self.layout().keys + ABSENT_KEYS) as f64);
        let mut pages_to_find = |key: &[u8]| {
            lookups += 1;
            if lookups.is_multiple_of(1024) {
                progress((lookups as f64 / all).min(1.0));
            }
            let mut pages = 0;
            self.find(key, self.hash(key), |read| pages += read)
                .map(|found| (pages, found.is_some()))
        };

        let (mut records, mut hits, mut hit_pages) = (Records::new(&self.pages), 0_u64, 0);
        while let Some(record) = records.next()? {
            hits += 1;
            hit_pages += pages_to_find(record.key())?.0;
        }

        let (mut misses, mut miss_pages) = (0, 0);
        for index in (0_u64..).map(u64::to_le_bytes) {
            let (pages, is_present) =
                pages_to_find(&[index, format::hash(&index, 0).to_le_bytes()].concat())?;
            if !is_present {
                (misses, miss_pages) = (misses + 1, miss_pages + pages);
            }
            if misses == ABSENT_KEYS {
                break;
            }
        }
        Ok(PageCosts {
            per_hit: (hits > 0).then(|| hit_pages as f64 / hits as f64),
            per_miss: miss_pages as f64 / misses as f64,
        })
    }
}
