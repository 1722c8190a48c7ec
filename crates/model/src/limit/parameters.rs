//! The limit model's bucket size and load, and constants derived from them.

use crate::{Load, numeric::tree};

#[derive(Debug, Clone, Copy)]
pub(super) struct Parameters {
    pub bucket_size: usize,
    pub load: Load,
}

impl Parameters {
    pub fn keys_per_bucket(self) -> f64 {
        self.bucket_size as f64 * self.load.get()
    }

    /// α − 1 − ln α: how far below the tree function's branch point α·e^(−α) lies.
    pub fn depth(self) -> f64 {
        tree::exp_remainder(self.load.ln())
    }

    /// ln R: a long block is e^(−this) times rarer for each further bucket.
    pub fn block_decay(self) -> f64 {
        self.bucket_size as f64 * self.depth()
    }
}
