//! The supported range of the limit model, which its error messages quote.

pub(crate) const LARGEST_LIMIT_BUCKET: u64 = 4096;
pub(crate) const HIGHEST_LIMIT_LOAD: f64 = 0.9999;
