//! Chooses which random tables to fill, within a fixed amount of work.

use linprobe_model::{BucketCount, BucketSize, Copies, KeyCount, Shape};

/// The usual work, in keys and buckets counted. It is multiplied if that would say too little.
const WORK: f64 = 4e6;
const MULTIPLES: [f64; 2] = [1.0, 4.0];

const MOST_TABLES: f64 = 2000.0;

/// Buckets that are 1/ln R apart are nearly independent. A sample needs this many such stretches,
/// and a smaller table needs as many to stand in for a larger one.
const FEWEST_STRETCHES: f64 = 50.0;

/// A nearly full table is one long stretch, but it says as much about a key as this many do.
const STRETCHES_IN_ANY_TABLE: f64 = 12.5;

/// A smaller table with this many stretches and buckets is as good as a larger one.
const AMPLE_STRETCHES: f64 = 400.0;
const AMPLE_BUCKETS: f64 = 4096.0;

/// The table whose statistics are estimated.
#[derive(Debug, Clone)]
pub struct Subject {
    bucket_size: BucketSize,
    load: f64,
    /// `None` for the infinite table of a limit model.
    pub(super) shape: Option<Shape>,
    pub(super) copies: Option<Copies>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Sampling {
    pub shape: Shape,
    pub tables: u64,
    /// Whether the shape is the subject's own.
    pub is_exact: bool,
}

/// ln R: each further full bucket makes a run e^this times rarer.
pub(super) fn run_decay(bucket_size: BucketSize, load: f64) -> f64 {
    bucket_size.get() as f64 * (load - 1.0 - load.ln()).max(0.0)
}

pub(super) fn load_of(shape: Shape) -> f64 {
    shape.keys().get() as f64 / shape.slots() as f64
}

impl Subject {
    /// The table must have keys, and room for them.
    pub fn finite(shape: Shape) -> Self {
        Self {
            bucket_size: shape.bucket_size(),
            load: load_of(shape),
            shape: Some(shape),
            copies: None,
        }
    }

    pub fn infinite(bucket_size: BucketSize, load: f64, copies: Option<Copies>) -> Self {
        Self { bucket_size, load, shape: None, copies }
    }

    /// The variance of a bucket's own keys over their mean, which is 1 without repeated keys.
    fn dispersion(&self) -> f64 {
        self.copies.as_ref().map_or(1.0, |copies| {
            let squares =
                copies.shares().iter().map(|&(count, share)| share * (count as f64).powi(2));
            squares.sum::<f64>() / copies.mean()
        })
    }

    /// The work to store a key and move it under LCFS, if counting it takes 1.
    pub(super) fn cost_under_lcfs(&self) -> f64 {
        let b = self.bucket_size.get() as f64;
        let in_full_table =
            self.shape.map_or(f64::INFINITY, |it| (it.buckets().get() as f64 / b).sqrt());
        let moves =
            (self.dispersion() * self.load / (2.0 * b * (1.0 - self.load))).min(in_full_table);
        2.0 / self.load + moves * (1.0 + b / 32.0)
    }

    /// `None` if even the most work allowed would give a poor estimate.
    pub(super) fn sampling(&self, work_per_key: f64) -> Option<Sampling> {
        let keys_per_bucket = self.bucket_size.get() as f64 * self.load;
        let work_per_bucket = 1.0 + keys_per_bucket * work_per_key;
        let decay = run_decay(self.bucket_size, self.load).min(1.0) / self.dispersion();
        let own = |all_buckets: f64| {
            let shape = self.shape?;
            let buckets = shape.buckets().get() as f64;
            let tables = (all_buckets / buckets).floor().min(MOST_TABLES);
            let stretches = tables * (buckets * decay).max(STRETCHES_IN_ANY_TABLE);
            (stretches >= FEWEST_STRETCHES).then_some(Sampling {
                shape,
                tables: tables as u64,
                is_exact: true,
            })
        };
        let smaller = |all_buckets: f64| {
            let tables =
                (all_buckets / AMPLE_BUCKETS.max(AMPLE_STRETCHES / decay)).floor().max(1.0);
            let buckets = (all_buckets / tables).floor();
            let keys = KeyCount::new((buckets * keys_per_bucket).round() as u64);
            let shape =
                Shape::new(self.bucket_size, BucketCount::new(buckets as u64).ok()?, keys).ok()?;
            (buckets * decay >= FEWEST_STRETCHES && keys.get() > 0).then_some(Sampling {
                shape,
                tables: tables as u64,
                is_exact: false,
            })
        };
        let all_buckets = MULTIPLES.map(|multiple| multiple * WORK / work_per_bucket);
        all_buckets.into_iter().find_map(|buckets| own(buckets).or_else(|| smaller(buckets)))
    }
}
