//! The weights of the blocks that meet a bound and of those that break it.

use crate::{
    Shape,
    exact::ladder::path,
    numeric::{poisson::ln_poisson, tree::exp_remainder},
};

/// The chances of blocks in the limit model at a table's own load: by their free slots from 1,
/// and then by their buckets from 0.
pub(super) type Weights = Vec<Vec<f64>>;

/// A weight under this is dropped before it slows the arithmetic.
const SMALLEST: f64 = 1e-290;

pub(super) fn flushed(weight: f64) -> f64 {
    if weight < SMALLEST { 0.0 } else { weight }
}

/// The blocks that meet a bound, and those that do not.
pub(super) struct Sorted {
    pub within: Weights,
    pub beyond: Weights,
}

/// The probability that `keys` hash to a bucket in that model.
pub(super) fn own_keys(shape: Shape, keys: u64) -> f64 {
    let (b, ln_load) = (shape.bucket_size().get() as f64, path::ln_load(shape));
    if keys == 0 {
        return (-b * ln_load.exp()).exp();
    }
    let ln_share = ln_load - ((keys as f64 - b) / b).ln_1p();
    flushed((ln_poisson(keys, 0.0) - keys as f64 * exp_remainder(ln_share)).exp())
}
