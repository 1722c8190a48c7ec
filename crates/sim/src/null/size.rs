//! A table's size, and how many of its neighbouring buckets can be merged in a draw.

use linprobe_model::Shape;

/// Buckets are merged only while a merged one spans under this share of the distance, 1/ln R,
/// over which overflows are correlated. The total then hardly changes, but for a constant.
const MERGED_SPAN: f64 = 0.08;

/// Merging leaves at least this many buckets.
const FEWEST_MERGED_BUCKETS: u64 = 1 << 13;

/// A shape as plain numbers, whose bucket size may be that of merged buckets.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Size {
    pub bucket_size: u64,
    pub buckets: u64,
    pub keys: u64,
}

impl Size {
    pub fn of(shape: Shape) -> Self {
        let (bucket_size, buckets) = (shape.bucket_size().get(), shape.buckets().get());
        Self { bucket_size, buckets, keys: shape.keys().get() }
    }

    pub fn keys_per_bucket(self) -> f64 {
        self.keys as f64 / self.buckets as f64
    }

    /// How many neighbours can be treated as one bucket.
    pub fn mergeable(self) -> u64 {
        let load = self.keys_per_bucket() / self.bucket_size as f64;
        let ln_r = (self.bucket_size as f64 * (load - 1.0 - load.ln())).abs();
        ((MERGED_SPAN / ln_r) as u64).min(self.buckets / FEWEST_MERGED_BUCKETS).max(1)
    }

    /// Drops a few full buckets so that `group` divides the rest. The free slots stay the same.
    pub fn trimmed(self, group: u64) -> Self {
        let dropped = self.buckets % group;
        Self {
            buckets: self.buckets - dropped,
            keys: self.keys - dropped * self.bucket_size,
            ..self
        }
    }

    pub fn merged(self, group: u64) -> Self {
        Self { bucket_size: self.bucket_size * group, buckets: self.buckets / group, ..self }
    }
}
